#include <gmock/gmock.h>

#include <algorithm>
#include <cerrno>
#include <sstream>

#include "compiler/gcsc/driver.h"
#include "compiler/gcsc/sweep/csv.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;

Outcome sweep(std::vector<std::string> words, std::string_view source = kTriangle) {
  words.insert(words.begin(), {"sweep", "-"});
  return gcsc(words, source);
}

Outcome table(std::string_view bytes) {
  const Folder folder;
  return sweep({"--table", folder.write("in.csv", bytes), "--only", "B.x"});
}

TEST(Sweep, TakesNoSeparatorForTheEndOfATable) {
  EXPECT_EQ(table("sep=\xFF\nwidth\xFF"
                  "c\n40\xFF"
                  "50")
                .out,
            "width,c,status,B.x\n40,50,ok,40\n");
}

TEST(Sweep, HasARowForEachCombinationAndGoesOnAfterAFailure) {
  EXPECT_EQ(sweep({"--vary", "width=4cm:5cm:2", "--vary", "c=90:50:2", "--only", "B"}).out,
            "width,c,status,B.x,B.y\n"
            "40,90,\"long: distance(B, C) = c\",,\n"
            "40,50,ok,40,0\n"
            "50,90,\"long: distance(B, C) = c\",,\n"
            "50,50,ok,50,0\n");
}

TEST(Sweep, NamesEveryNumberOfEveryEntity) {
  EXPECT_EQ(sweep({"--vary", "c=50:50:1"}).out,
            "c,status,A.x,A.y,B.x,B.y,C.x,C.y,side.start.x,side.start.y,side.end.x,side.end.y,corner\n"
            "50,ok,0,0,40,0,0,30,0,0,0,30,90\n");
}

TEST(Sweep, GivesTheSameBytesOnAnyNumberOfThreads) {
  const auto on = [](const char* threads) {
    return sweep({"--vary", "c=0:80:70001", "--threads", threads}).out;
  };
  const std::string one = on("1");
  EXPECT_EQ(std::ranges::count(one, '\n'), 70002);
  EXPECT_TRUE(one == on("3"));
  EXPECT_TRUE(one == on("64"));
}

TEST(Sweep, StopsQuietlyWhenItsReaderHasGone) {
  struct ClosedPipe : std::streambuf {
    int overflow(int /*letter*/) override {
      errno = EPIPE;
      return EOF;
    }
  } pipe;
  std::istringstream in{std::string(kTriangle)};
  std::ostream out(&pipe);
  std::ostringstream err;
  const std::vector<std::string_view> words{"sweep", "-", "--vary", "c=20:60:1000000000000"};
  EXPECT_EQ(gcsc::run_gcsc(words, {.in = &in, .out = &out, .err = &err}), gcsc::ExitStatus::Done);
  EXPECT_EQ(err.str(), "");
}

TEST(Sweep, RefusesAWrongCall) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> calls = {
      {{}, "either '--vary"},
      {{"--vary", "c=1:2"}, "NAME=FROM:TO:COUNT"},
      {{"--vary", "c=1:2:0.5"}, "whole number"},
      {{"--vary", "c=1:2:2", "--vary", "c=1:2:2"}, "varied twice"},
      {{"--vary", "width=1deg:2:2"}, "an angle"},
      {{"--vary", "c=1:2:2", "--set", "c=1"}, "is swept"},
      {{"--vary", "c=1:2:2", "--only", "cornr"}, "did you mean 'corner'"},
      {{"--vary", "c=1:2:2", "--threads", "0"}, "'--threads'"},
      {{"--vary", "c=1:2:2", "-o", "a.xlsx"}, ".csv or .svg"}};
  for (const auto& [words, message] : calls) {
    const Outcome outcome = sweep(words);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(Sweep, WritesNoFormula) {
  EXPECT_EQ(gcsc::sweep::csv_text("-dx(A, B) = 3"), "\"'-dx(A, B) = 3\"");
  EXPECT_EQ(gcsc::sweep::csv_text(" =1+1"), "' =1+1");
  EXPECT_EQ(gcsc::sweep::csv_text("a;=\"b\""), "\"a;=\"\"b\"\"\"");
}

TEST(SweepTable, ReadsWhatSpreadsheetsSave) {
  const std::string tabs = "width\tc\r\n25.4\t50\r\n1270\t1260,5\r\n";
  for (const std::string& bytes :
       std::vector<std::string>{"\xEF\xBB\xBFwidth,c\r\n25.4,50\r\n1270,1260.5",
                                encode(tabs, {Encoding::Charset::Utf16Little, true}).value(),
                                encode(tabs, {Encoding::Charset::Utf16Big, false}).value(),
                                "Gr\366\337en;;\n;;\nWidth;c;\n25,4\xA0mm;50;\n;;\n1.270;1.260,5;\n",
                                "sep=|\rwidth|c\r25.4|50\r1270|1260.5\r",
                                "\"width (in)\",\"c\"\n\"1\", \"5 cm\"\n1.27 m,\"1,260.5\"\n"}) {
    const Outcome outcome = table(bytes);
    EXPECT_EQ(outcome.out, "width,c,status,B.x\n25.4,50,ok,25.4\n1270,1260.5,ok,1270\n") << bytes;
    EXPECT_EQ(outcome.err, "");
  }
  EXPECT_EQ(table("c\n50,5\n").out, "c,status,B.x\n50.5,ok,40\n");
}

TEST(SweepTable, NamesWhatItCannotRead) {
  for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
           {"width,c\n40,50\n\n40,#REF!\n", "in.csv:4: column B: cannot read '#REF!' as 'c'"},
           {"width,c\n40\n", "column B: 'c' has no value"},
           {"width,c\n40,5,50\n", "column C: '50' has no header"},
           {"width\n1,250\n", "write 1,2500 or 1250"},
           {"width\n1/2/2024\n", "is not a unit"},
           {"width (deg)\n1\n", "in.csv:1: column A: cannot set 'width'"},
           {"widht,c\n1,2\n", "did you mean 'width'?"},
           {"c,c\n1,2\n", "has a column already"},
           {"40,50\n", "the header must name params"},
           {"c\n\"50\n", "in.csv:2: a quote is never closed"},
           {"PK\x03\x04", "save its sheet as CSV"},
           {"", "is empty"}}) {
    const Outcome outcome = table(bytes);
    EXPECT_EQ(outcome.status, 1) << bytes;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(SweepTable, WarnsOfAColumnThatItLeavesOut) {
  const Outcome outcome = table("notes,c\n\"two\nlines\",50\n");
  EXPECT_EQ(outcome.out, "c,status,B.x\n50,ok,40\n");
  EXPECT_THAT(outcome.err, HasSubstr("'notes' is not a param"));
}

TEST(SweepTable, LeavesTheOutputAloneIfALateCellIsBad) {
  const Folder folder;
  std::string rows = "c\n";
  for (int i = 0; i < 100000; ++i) rows += "50\n";
  const std::string output = folder.write("out.csv", "old");
  EXPECT_THAT(sweep({"--table", folder.write("in.csv", rows + "x\n"), "-o", output}).err,
              HasSubstr("in.csv:100002:"));
  EXPECT_EQ(contents(output), "old");
  EXPECT_EQ(folder.names().size(), 2);
}

TEST(SweepDrawing, BreaksAPathWhereRowsFail) {
  const Folder folder;
  const std::string output = folder.path("paths.svg");
  ASSERT_EQ(sweep({"--vary", "width=-70:70:141", "--only", "C", "-o", output}).status, 0);
  const std::string svg = contents(output);
  int strokes = 0;
  for (std::size_t at = 0; (at = svg.find("<path stroke=", at + 1)) != std::string::npos;) ++strokes;
  EXPECT_EQ(strokes, 2);

  const Outcome none = sweep({"--vary", "c=90:99:3", "-o", output});
  EXPECT_EQ(none.status, 1);
  EXPECT_THAT(none.err, HasSubstr("no row has a solution"));
  EXPECT_EQ(contents(output), svg);
}

}  // namespace
}  // namespace gcs::test
