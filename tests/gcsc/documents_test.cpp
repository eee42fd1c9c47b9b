// The examples, and the sources and pictures in the documentation, stay true.
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>
#include <sstream>

#include "compiler/compiler.h"
#include "compiler/semantics/build_model.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

namespace fs = std::filesystem;

fs::path in_project(std::string_view path) { return fs::path(GCS_SOURCE_DIR) / path; }

std::vector<fs::path> files_in(std::string_view folder, std::string_view extension) {
  std::vector<fs::path> files;
  for (const auto& entry : fs::directory_iterator(in_project(folder))) {
    if (entry.path().extension() == extension) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

struct Block {
  std::string place;
  std::string fence;  ///< Its opening line, without the indentation.
  std::string text;
};

std::vector<Block> blocks_of(const fs::path& page) {
  std::vector<Block> blocks;
  std::istringstream lines(contents(page));
  bool inside = false;
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    const std::string trimmed = line.substr(std::min(line.find_first_not_of(' '), line.size()));
    if (trimmed.starts_with("```")) {
      inside = !inside;
      if (inside)
        blocks.push_back(
            {.place = page.filename().string() + ':' + std::to_string(number), .fence = trimmed});
    } else if (inside) {
      blocks.back().text += line + '\n';
    }
  }
  return blocks;
}

/// The fenced blocks of all pages whose opening line is exactly `fence`.
std::vector<Block> blocks_of_documentation(std::string_view fence) {
  std::vector<fs::path> pages = files_in("docs", ".md");
  pages.push_back(in_project("README.md"));
  std::vector<Block> blocks;
  for (const fs::path& page : pages) {
    std::ranges::copy_if(blocks_of(page), std::back_inserter(blocks),
                         [&](const Block& block) { return block.fence == fence; });
  }
  return blocks;
}

/// A transcript is one `$ gcsc` call, which is made in `folder`, and what it prints.
void expect_transcript(const Block& transcript, const Folder& folder) {
  const std::string call = transcript.text.substr(0, transcript.text.find('\n') + 1);
  std::istringstream words(call.substr(std::string_view("$ gcsc").size()));
  const fs::path before = fs::current_path();
  fs::current_path(folder.path(""));
  const Outcome outcome = gcsc({std::istream_iterator<std::string>(words), {}});
  fs::current_path(before);
  EXPECT_EQ(transcript.text, call + outcome.err + outcome.out) << transcript.place;
}

void expect_solves(const std::string& text) {
  const Outcome from_source = gcsc({"solve", "-"}, text);
  EXPECT_EQ(from_source.status, 0) << from_source.err;
  EXPECT_EQ(gcsc({"solve", "-"}, gcsc({"compile", "-"}, text).out).out, from_source.out);
}

/// The arguments of each `#   gcsc ...` line.
std::vector<std::vector<std::string>> suggested_calls(const std::string& text) {
  constexpr std::string_view kPrompt = "#   gcsc ";
  std::vector<std::vector<std::string>> calls;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(kPrompt)) continue;
    std::vector<std::string>& call = calls.emplace_back();
    std::istringstream words(line.substr(kPrompt.size()));
    for (std::string word; words >> word;) {
      call.push_back(word.starts_with("examples/") ? in_project(word).string() : word);
    }
  }
  return calls;
}

/// The diagnostics with this code are on the lines that have a comment, and start with its text.
void expect_fires(Code code, const Block& example) {
  const Source source(example.place, example.text);
  std::vector<testing::Matcher<std::string>> wanted;
  for (std::uint32_t line = 1; line <= source.line_count(); ++line) {
    const std::string_view text = source.text(source.line_range(line));
    if (const std::size_t comment = text.find('#'); comment != std::string_view::npos)
      wanted.push_back(testing::StartsWith(std::to_string(line) + std::string(text.substr(comment + 1))));
  }
  std::vector<std::string> found;
  const bool of_completion = code == Code::PassedOver;
  const compiler::Compilation compilation = compiler::compile(
      source, {.completion = of_completion ? std::optional(completion::CompletionOptions{}) : std::nullopt});
  for (const Diagnostic& diagnostic :
       of_completion ? compilation.completion.value().notes : compilation.diagnostics) {
    if (diagnostic.code == code)
      found.push_back(std::to_string(source.locate(diagnostic.origin.range.begin).line) + ' ' +
                      diagnostic.message);
  }
  EXPECT_FALSE(found.empty()) << example.place;
  EXPECT_THAT(found, testing::ElementsAreArray(wanted)) << example.place;
}

TEST(Examples, SolveWithoutAMessageButForTheBicyclesFreedom) {
  const std::vector<fs::path> examples = files_in("examples", ".gcs");
  ASSERT_FALSE(examples.empty());
  for (const fs::path& example : examples) {
    SCOPED_TRACE(example.string());
    expect_solves(contents(example));
    if (example.stem() != "bicycle") {
      EXPECT_EQ(gcsc({"compile", example}).err, "");
    }
  }
}

TEST(Examples, TheBicycleMovesAsOneShouldAndNeedsNoIteration) {
  const compiler::Compilation bicycle =
      compiler::compile(Source("bicycle.gcs", contents(in_project("examples/bicycle.gcs"))));
  EXPECT_EQ(bicycle.dof, 5);
  EXPECT_EQ(bicycle.plan.value().summary().numeric_steps, 0U);
  std::string messages;
  for (const Diagnostic& diagnostic : bicycle.diagnostics) {
    EXPECT_EQ(compiler::status_of(diagnostic), compiler::Status::Under) << diagnostic.message;
    messages += diagnostic.message + '\n';
  }
  for (const std::string axis :
       {"frame.head_tube", "fork.dropouts", "frame.shell", "cranks.left_thread", "cranks.right_thread"})
    EXPECT_THAT(messages, testing::HasSubstr("can turn about " + axis));
}

TEST(Examples, TheCallsInTheirCommentsWork) {
  int count = 0;
  for (const fs::path& example : files_in("examples", ".gcs")) {
    for (const std::vector<std::string>& call : suggested_calls(contents(example))) {
      const Outcome outcome = gcsc(call);
      EXPECT_EQ(outcome.status, 0) << example << outcome.err;
      ++count;
    }
  }
  EXPECT_GT(count, 0);
}

TEST(Documentation, SourcesSolve) {
  const std::vector<Block> blocks = blocks_of_documentation("```gcs");
  ASSERT_FALSE(blocks.empty());
  for (const Block& block : blocks) {
    SCOPED_TRACE(block.place);
    expect_solves(block.text);
  }
}

TEST(Documentation, UnsolvedSourcesHaveNoErrors) {
  for (const Block& block : blocks_of_documentation("```gcs unsolved")) {
    const Source source(block.place, block.text);
    Diagnostics diagnostics;
    semantics::build_model(source, diagnostics);
    EXPECT_FALSE(has_errors(diagnostics)) << render(source, diagnostics.front());
  }
}

TEST(Documentation, EveryCodeHasAnExampleThatFiresIt) {
  constexpr std::array kCodes = {
#define GCS_DIAGNOSTIC(Name, text, severity) Code::Name,
#include "compiler/support/diagnostic_codes.def"
#undef GCS_DIAGNOSTIC
  };
  const std::string page = contents(in_project("docs/diagnostics.md"));
  for (const Code code : kCodes) {
    const std::string name(name_of(code));
    SCOPED_TRACE(name);
    EXPECT_TRUE(page.find("\n### " + name + '\n') != std::string::npos);
    if (code == Code::Unsupported) continue;  // No page can show one.
    const std::vector<Block> examples = blocks_of_documentation("```gcs " + name);
    EXPECT_FALSE(examples.empty());
    for (const Block& example : examples) expect_fires(code, example);
  }
}

TEST(Documentation, AFileBeyondTheStatedSizeIsUnsupported) {
  Diagnostics diagnostics;
  semantics::build_model(Source("huge.gcs", std::string((std::size_t{256} << 20U) + 1, ' ')), diagnostics);
  ASSERT_EQ(diagnostics.size(), 1U);
  EXPECT_EQ(diagnostics[0].code, Code::Unsupported);
}

TEST(Documentation, TheReadmeShowsThePlateAsItIs) {
  EXPECT_THAT(contents(in_project("README.md")),
              testing::HasSubstr("```gcs\n" + contents(in_project("examples/plate.gcs")) + "```\n"));
}

// Outside the tutorial, they are calls on triangle.gcs, which is the source on the page of commands.
TEST(Documentation, TranscriptsAreWhatGcscPrints) {
  const std::vector<Block> sources = blocks_of_documentation("```gcs");
  const auto triangle = std::ranges::find_if(
      sources, [](const Block& block) { return block.place.starts_with("commands.md"); });
  ASSERT_NE(triangle, sources.end());
  const Folder folder;
  folder.write("triangle.gcs", triangle->text);
  const std::vector<Block> transcripts = blocks_of_documentation("```console");
  EXPECT_FALSE(transcripts.empty());
  for (const Block& block : transcripts) {
    if (!block.place.starts_with("tutorial.md")) expect_transcript(block, folder);
  }
}

// Follows the page as its reader does. A `gcs append` block is added to plate.gcs for good, and a `gcs trial`
// block for the next transcript alone. A plain `gcs` block shows the whole file.
TEST(Documentation, TheTutorialLeadsFromAnEmptyFileToADxf) {
  const Folder folder;
  const std::string plate = folder.write("plate.gcs", "");
  std::optional<std::string> before_trial;
  for (const Block& block : blocks_of(in_project("docs/tutorial.md"))) {
    if (block.fence == "```console") {
      expect_transcript(block, folder);
      if (before_trial) folder.write("plate.gcs", *before_trial);
      before_trial.reset();
    } else if (block.fence == "```gcs append") {
      folder.write("plate.gcs", contents(plate) + block.text);
    } else if (block.fence == "```gcs trial") {
      before_trial = contents(plate);
      folder.write("plate.gcs", *before_trial + block.text);
    } else {
      EXPECT_EQ(block.text, contents(plate)) << block.place;
    }
  }
  EXPECT_EQ(contents(folder.path("plate.svg")), contents(in_project("docs/images/plate.svg")))
      << "To update it, solve the tutorial's whole file with -o docs/images/plate.svg";
  std::vector<std::string> shapes;
  std::istringstream dxf(contents(folder.path("plate.dxf")));
  std::copy_if(std::istream_iterator<std::string>(dxf), {}, std::back_inserter(shapes),
               [](const std::string& word) {
                 return word == "LINE" || word == "ARC" || word == "CIRCLE" || word == "POINT";
               });
  EXPECT_THAT(shapes,
              testing::UnorderedElementsAre("LINE", "LINE", "LINE", "ARC", "CIRCLE", "CIRCLE", "CIRCLE"));
}

void expect_current_picture(const std::string& name, const std::string& source) {
  const Folder folder;
  ASSERT_EQ(gcsc({"solve", folder.write(name + ".gcs", source), "-o", folder.path("out.svg")}).status, 0);
  EXPECT_EQ(contents(folder.path("out.svg")), contents(in_project("docs/images/" + name + ".svg")))
      << "To update it, save its source as " << name << ".gcs, and solve that with -o docs/images/" << name
      << ".svg";
}

TEST(Documentation, PicturesAreCurrent) {
  expect_current_picture("bracket", contents(in_project("examples/bracket.gcs")));
  expect_current_picture("bolt-plate", contents(in_project("examples/plate.gcs")));
  const std::vector<Block> shapes = blocks_of(in_project("docs/library.md"));
  EXPECT_EQ(shapes.size(), 5U);
  for (const Block& block : shapes) {
    const std::size_t last_line = block.text.rfind('\n', block.text.size() - 2) + 1;
    expect_current_picture(block.text.substr(last_line, block.text.find(' ', last_line) - last_line),
                           block.text);
  }
}

}  // namespace
}  // namespace gcs::test
