// Documents that import others, and the figure of one with a count.
#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "lsp/protocol/uri.h"
#include "tests/lsp/editor.h"

namespace gcs::test {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPin = "shape pin(size) {\n  point at = (size, 0)\n}\n";
constexpr std::string_view kMain =
    "import \"my parts.gcs\"\npin p(3)\nmeasure m = x(p.at)\nrectangle r(origin, 2, 1)\n";

class Importer : public testing::Test {
 protected:
  Importer() {
    fs::create_directories(folder);
    std::ofstream(folder / "my parts.gcs") << kPin;
    editor.initialize(
        R"({"capabilities": {"textDocument": {"publishDiagnostics": {"relatedInformation": true}}}})");
    open(main_uri, kMain);
  }
  void TearDown() override { fs::remove_all(folder); }

  void open(const std::string& uri, std::string_view text) {
    editor.notify("textDocument/didOpen", {{"textDocument", {{"uri", uri}, {"version", 1}, {"text", text}}}});
  }
  Json next_diagnostics() {
    while (true) {
      const Json published = editor.notification("textDocument/publishDiagnostics");
      if (published.at("uri") == main_uri) return published.at("diagnostics");
    }
  }
  Json ask(const std::string& method, const std::string& uri, Json at, Json params = Json::object()) {
    constexpr int kId = 99;
    params["textDocument"] = {{"uri", uri}};
    params["position"] = std::move(at);
    editor.send(
        Json{{"jsonrpc", "2.0"}, {"id", kId}, {"method", "textDocument/" + method}, {"params", params}}
            .dump());
    return editor.response(kId).at("result");
  }

  fs::path folder = fs::temp_directory_path() / ("gcs-imports-" + std::to_string(getpid()));
  std::string main_uri = lsp::uri_of((folder / "main.gcs").string());
  std::string parts_uri = lsp::uri_of((folder / "my parts.gcs").string());
  Editor editor;
};

TEST_F(Importer, IsCheckedAgainWithTheUnsavedTextAndThenWithTheDisk) {
  EXPECT_EQ(next_diagnostics(), Json::array());
  open(parts_uri, "\nshape pin(size) { point at = (sise, 0) }\n");
  const Json message = next_diagnostics().at(0);
  EXPECT_EQ(message.at("range").at("start").at("line"), 1);
  EXPECT_EQ(message.at("relatedInformation").at(0).at("location"),
            (Json{{"uri", parts_uri}, {"range", range(position(1, 30), position(1, 34))}}));

  editor.notify("textDocument/didClose", {{"textDocument", {{"uri", parts_uri}}}});
  EXPECT_EQ(next_diagnostics(), Json::array());
  fs::remove(folder / "my parts.gcs");
  editor.notify("workspace/didChangeWatchedFiles",
                {{"changes", Json::array({{{"uri", parts_uri}, {"type", 3}}})}});
  EXPECT_EQ(next_diagnostics().at(0).at("code"), "import");
}

TEST_F(Importer, GoesToDefinitionsInImportsAndInTheLibrary) {
  EXPECT_EQ(ask("definition", main_uri, position(0, 10)).at(0).at("uri"), parts_uri);
  EXPECT_EQ(ask("definition", main_uri, position(2, 17)).at(0),
            (Json{{"uri", parts_uri}, {"range", range(position(1, 8), position(1, 10))}}));

  const Json place = ask("definition", main_uri, position(3, 2)).at(0);
  std::ifstream library(lsp::path_of(place.at("uri").get<std::string>()));
  std::string line;
  for (int left = place.at("range").at("start").at("line"); left >= 0; --left) std::getline(library, line);
  EXPECT_THAT(line, testing::StartsWith("shape rectangle("));
}

TEST_F(Importer, IsRenamedAlongWithWhatItImports) {
  const Json from_importer = ask("rename", main_uri, position(2, 17), {{"newName", "tip"}}).at("changes");
  EXPECT_EQ(from_importer.at(main_uri).at(0).at("range"), range(position(2, 16), position(2, 18)));
  EXPECT_EQ(from_importer.at(parts_uri).at(0).at("range"), range(position(1, 8), position(1, 10)));
  open(parts_uri, kPin);
  EXPECT_EQ(ask("rename", parts_uri, position(1, 9), {{"newName", "tip"}}).at("changes"), from_importer);
}

TEST(CountSlider, MovesInWholeStepsAndCompilesTheFigureAgain) {
  Editor editor;
  editor.initialize();
  editor.open("param n = 3\nfor i in range(n) { point P[i] near (i, 0) }\n");
  const Json figure =
      editor.response(editor.post("gcs/figure", json(R"({"params": {"n": 5}})"))).at("result");
  EXPECT_EQ(figure.at("params").at(0),
            json(R"({"name": "n", "value": 3, "unit": "", "min": 1, "max": 13, "step": 1})"));
  ASSERT_EQ(figure.at("entities").size(), 5U);
  // One `near` serves all five.
  EXPECT_EQ(figure.at("entities").at(0).at("draggable"), false);
}

}  // namespace
}  // namespace gcs::test
