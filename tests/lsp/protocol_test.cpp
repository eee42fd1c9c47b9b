// The server's life, its copy of the text, and what it makes of bad messages.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>

#include "tests/lsp/editor.h"

namespace gcs::test {
namespace {

Json error_code(const Json& response) { return response.at("error").at("code"); }

Json at(std::size_t line, std::size_t character) {
  return Json::object({{"position", position(line, character)}});
}

TEST(Lifecycle, RequestsBelongBetweenInitializeAndShutdown) {
  Editor editor;
  EXPECT_EQ(error_code(editor.response(editor.post("textDocument/hover"))), -32002);
  EXPECT_EQ(editor.initialize().at("capabilities").at("textDocumentSync").at("change"), 2);
  EXPECT_EQ(error_code(editor.response(editor.post("initialize"))), -32600);
  EXPECT_TRUE(editor.response(editor.post("shutdown")).contains("result"));
  EXPECT_EQ(error_code(editor.response(editor.post("textDocument/hover"))), -32600);
  editor.notify("exit", {});
  EXPECT_EQ(editor.server().wait(), 0);
}

TEST(Lifecycle, EndingWithoutShutdownIsAFailure) {
  Editor editor;
  editor.initialize();
  editor.server().write("Content-Length: 900000000\r\n\r\n{");
  editor.server().close_input();
  EXPECT_EQ(editor.server().wait(), 1);
}

TEST(Lifecycle, TheServerEndsWithItsEditorsProcess) {
  Process parent({"gcsc", "check", "-"});
  Editor editor;
  editor.initialize(Json::object({{"processId", parent.id()}}).dump());
  Process by_flag({"gcs-lsp", "--clientProcessId=" + std::to_string(parent.id())});
  EXPECT_EQ(editor.diagnostics(editor.open("point")).size(), 1);
  parent.close_input();
  parent.wait();
  EXPECT_EQ(editor.server().wait(), 1);
  EXPECT_EQ(by_flag.wait(), 1);
}

TEST(BadMessages, GetTheProtocolsErrors) {
  Editor editor;
  editor.initialize();
  editor.diagnostics(editor.open("point A"));
  const std::vector<std::pair<std::string, int>> cases = {
      {"{", -32700},
      {"", -32700},
      {"\"\xFF\"", -32700},
      {std::string(100000, '['), -32700},
      {std::string(100000, '[') + std::string(100000, ']'), -32700},
      {R"(["\"", ")" + std::string(1000, '[') + R"("])", -32600},
      {"[]", -32600},
      {R"({"id": 1})", -32600},
      {R"({"id": {}, "method": "shutdown"})", -32600},
      {R"({"id": "a", "method": "$/unknown"})", -32601},
      {R"({"id": 2, "method": "textDocument/hover", "params": 7})", -32602},
      {R"({"id": 3, "method": "textDocument/hover", "params": {"textDocument": {"uri": "file:///other"}}})",
       -32602},
      {R"({"id": 4, "method": "textDocument/hover", "params": {"textDocument": {"uri": "file:///figure.gcs"}}})",
       -32602},
  };
  for (const auto& [body, code] : cases) {
    editor.send(body);
    EXPECT_EQ(error_code(editor.receive()), code) << body.substr(0, 100);
  }
  editor.server().write("Content-Length: many\r\n\r\n{}");
  EXPECT_EQ(error_code(editor.receive()), -32700);

  // None of these has an answer.
  editor.notify("unknown", {});
  editor.notify("textDocument/didChange", json(R"({"textDocument": {"uri": 3}})"));
  editor.send(R"({"id": 5, "result": null})");
  const int id = editor.post("textDocument/definition", at(0, 6));
  EXPECT_EQ(editor.receive().at("id"), id);
}

TEST(Sync, PositionsOutsideTheTextAreClamped) {
  Editor editor;
  editor.initialize();
  editor.open("point A = (0, 0\r\npoint B = (1,");
  editor.replace(range(position(0, 500), position(0, 600)), ")");
  const int version = editor.replace(
      json(R"({"start": {"line": 1e30, "character": 0}, "end": {"line": 7, "character": -1}})"), " 1)");
  EXPECT_EQ(editor.diagnostics(version), json("[]"));
  EXPECT_EQ(editor.ask("hover", at(99, 99)), Json());
}

TEST(Sync, TheChangesOfOneMessageApplyInOrder) {
  Editor editor;
  editor.initialize();
  editor.open("old");
  const auto change = [](std::size_t line, std::size_t from, std::size_t to, const char* text) {
    return Json::object({{"range", range(position(line, from), position(line, to))}, {"text", text}});
  };
  editor.change({json(R"({"text": "point A\npoint B\n"})"), change(1, 6, 7, "C"),
                 change(0, 0, 0, "point D\n"), change(1, 6, 7, "E")});
  std::string names;
  const Json symbols = editor.ask("documentSymbol");
  for (const Json& symbol : symbols) names += symbol.at("name").get<std::string>();
  EXPECT_EQ(names, "DEC");
}

TEST(Sync, CharactersCountInTheNegotiatedEncoding) {
  for (const auto& [name, column] :
       std::map<std::string, std::size_t>{{"utf-8", 26}, {"utf-16", 23}, {"utf-32", 22}}) {
    Editor editor;
    const std::string offer = name == "utf-16" ? "[]" : R"(["other", ")" + name + "\"]";
    EXPECT_EQ(editor.initialize(R"({"capabilities": {"general": {"positionEncodings": )" + offer + "}}}")
                  .at("capabilities")
                  .at("positionEncoding"),
              name);
    const Json unknown = range(position(0, column), position(0, column + 1));
    EXPECT_EQ(editor.diagnostics(editor.open("point 𠀀é = (0, 0 + 1 *w)")).at(0).at("range"), unknown);
    EXPECT_EQ(editor.diagnostics(editor.replace(unknown, "2")), json("[]"));
  }
}

TEST(Sync, AByteOrderMarkAndHalfASurrogatePairKeepTheirWidth) {
  Editor editor;
  editor.initialize();
  editor.send(R"json({"method": "textDocument/didOpen", "params": {"textDocument":
      {"uri": "file:///figure.gcs", "version": 0, "text": "\ufeffpoint A = (\ud83d0, 0)"}}})json");
  EXPECT_EQ(editor.diagnostics(editor.replace(range(position(0, 12), position(0, 13)), "")), json("[]"));
}

TEST(Sync, ClosingClearsTheDiagnostics) {
  Editor editor;
  editor.initialize();
  EXPECT_EQ(editor.diagnostics(editor.open("point")).size(), 1);
  editor.notify("textDocument/didClose", Json::object({{"textDocument", Json::object({{"uri", kUri}})}}));
  EXPECT_EQ(editor.notification("textDocument/publishDiagnostics").at("diagnostics"), json("[]"));
}

TEST(Scheduling, AmidEditsAndCancellationsEachRequestIsAnsweredOnce) {
  Editor editor;
  editor.initialize();
  editor.open("point A = (0, 0)\npoint B near (3, 4)\n");
  std::map<std::int64_t, int> answers;
  int last_version = 0;
  for (int i = 0; i < 15; ++i) {
    const int id = editor.post("textDocument/codeAction",
                               Json::object({{"range", range(position(1, 0), position(1, 0))}}));
    answers[id] = 0;
    answers[editor.post("textDocument/hover", at(1, 6))] = 0;
    if (i % 2 == 0) editor.notify("$/cancelRequest", Json::object({{"id", id}}));
    last_version = editor.replace(range(position(2, 0), position(2, 0)), "#");
  }
  answers[editor.post("shutdown")] = 0;
  editor.notify("exit", {});

  std::int64_t version = 0;
  for (Json message = editor.receive(); !message.is_null(); message = editor.receive()) {
    if (message.contains("id")) {
      ++answers[message.at("id").get<std::int64_t>()];
      EXPECT_TRUE(message.contains("result") || error_code(message) == -32800 ||
                  error_code(message) == -32801);
    } else {
      EXPECT_GT(message.at("params").at("version").get<std::int64_t>(), version);
      version = message.at("params").at("version").get<std::int64_t>();
    }
  }
  EXPECT_EQ(version, last_version);
  for (const auto& [id, count] : answers) EXPECT_EQ(count, 1) << id;
}

// Completing the slow file takes far longer than all that is asked meanwhile.
TEST(Scheduling, ASlowFileHoldsUpNeitherAnotherFileNorACancelledRequest) {
  Editor editor;
  editor.initialize();
  const Json slow = Json::object({{"uri", "file:///slow.gcs"}, {"version", 1}, {"text", R"(
for i in range(20000) { point P[i] near (10 * i, 7 * (i % 2)) }
for i in range(19998) { distance(P[i], P[i + 2]) = 20; distance(P[i], P[i + 1]) = 12 }
)"}});
  const Json params = Json::object({{"textDocument", slow}});
  editor.notify("textDocument/didOpen", params);
  for (const int id : {100, 101})
    editor.send(Json::object({{"id", id}, {"method", "gcs/complete"}, {"params", params}}).dump());
  editor.notify("$/cancelRequest", json(R"({"id": 101})"));
  EXPECT_EQ(error_code(editor.response(101)), -32800);

  editor.open("point A = (0, 0)");
  EXPECT_TRUE(editor.ask("hover", at(0, 6)).contains("contents"));
  editor.notify("textDocument/didClose", params);
  EXPECT_EQ(error_code(editor.response(100)), -32801) << "it was still unfinished";
}

void expect_same_as_check(const Json& diagnostics, const std::string& text) {
  Process check({"gcsc", "check", "--json", "-"});
  check.write(text);
  check.close_input();
  const Json report = json(check.read_line());
  Json::array_t expected;
  for (const Json& item : report.at("diagnostics")) {
    expected.emplace_back(Json::array_t{
        item.at("code"), item.at("message"),
        position(item.at("line").get<std::int64_t>() - 1, item.at("column").get<std::int64_t>() - 1)});
  }
  Json::array_t published;
  for (const Json& item : diagnostics) {
    if (item.at("code") == "takes-part") continue;
    published.emplace_back(Json::array_t{item.at("code"), item.at("message"), item.at("range").at("start")});
  }
  EXPECT_EQ(published, expected) << text;
}

/// Each throws if it is answered with an error.
void ask_at(Editor& editor, std::size_t line, std::size_t column, bool everything) {
  for (const char* method : {"completion", "signatureHelp"}) editor.ask(method, at(line, column));
  if (!everything) return;
  for (const char* method : {"hover", "documentHighlight", "documentSymbol", "foldingRange", "formatting",
                             "inlayHint", "semanticTokens/full"})
    editor.ask(method, at(line, column));
}

// A finished example has no diagnostics, so some of the unfinished texts are compared too.
TEST(Typing, EachExampleEndsWithTheDiagnosticsOfCheck) {
  // Each key costs a compilation, so the rest of a long example is pasted at once.
  constexpr std::size_t kMostKeys = 3000;
  int examples = 0;
  for (const auto& entry : std::filesystem::directory_iterator(GCS_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".gcs") continue;
    SCOPED_TRACE(entry.path().string());
    ++examples;
    Editor editor;
    editor.initialize(R"({"capabilities": {"general": {"positionEncodings": ["utf-32"]}}})");
    Json diagnostics = editor.diagnostics(editor.open(""));
    std::ifstream file(entry.path());
    std::string typed;
    std::size_t line = 0;
    std::size_t column = 0;
    for (char byte = 0; typed.size() < kMostKeys && file.get(byte);) {
      std::string key(1, byte);
      while ((static_cast<unsigned>(file.peek()) & 0xC0U) == 0x80U) key += static_cast<char>(file.get());
      diagnostics =
          editor.diagnostics(editor.replace(range(position(line, column), position(line, column)), key));
      typed += key;
      line += byte == '\n' ? 1 : 0;
      column = byte == '\n' ? 0 : column + 1;
      ask_at(editor, line, column, typed.size() % 23 == 0);
      if (typed.size() % 397 == 0) expect_same_as_check(diagnostics, typed);
    }
    if (const std::string rest(std::istreambuf_iterator<char>(file), {}); !rest.empty()) {
      diagnostics =
          editor.diagnostics(editor.replace(range(position(line, column), position(line, column)), rest));
      typed += rest;
    }
    expect_same_as_check(diagnostics, typed);
  }
  EXPECT_GT(examples, 0);
}

}  // namespace
}  // namespace gcs::test
