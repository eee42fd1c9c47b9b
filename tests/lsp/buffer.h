// A text with a cursor in it, open in the real server.
#pragma once

#include <algorithm>

#include "tests/lsp/editor.h"

namespace gcs::test {

using Strings = std::vector<std::string>;

inline constexpr std::string_view kPlainClient = R"({"capabilities": {}})";
inline constexpr std::string_view kActionClient =
    R"({"capabilities": {"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}})";
inline constexpr std::string_view kRichClient =
    R"({"initializationOptions": {"status": true}, "capabilities": {
  "workspace": {"workspaceEdit": {"documentChanges": true}},
  "textDocument": {
    "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
    "codeAction": {"codeActionLiteralSupport": {}},
    "completion": {"completionItem": {"snippetSupport": true}},
    "hover": {"contentFormat": ["markdown"]},
    "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}})";

inline std::string triangle(std::string_view rest = "") {
  return "point A = (0, 0)\npoint B = (40, 0)\npoint C near (1, 29)\ndistance(A, C) = 30\n" +
         std::string(rest);
}

inline std::string with_shapes(std::string_view rest) {
  return "param w = 3\npoint A, B\nsegment s(A, B)\ncircle c(A)\nbody k {\n  point pin = (w, 0)\n}\n" +
         std::string(rest);
}

inline Strings each(const Json& list, std::string_view key) {
  Strings values;
  for (const Json& item : list) values.push_back(item.at(std::string(key)).get<std::string>());
  return values;
}

/// An open document, which must be ASCII.
class Buffer {
 public:
  explicit Buffer(std::string marked, std::string_view client = kPlainClient) : text_(std::move(marked)) {
    const std::size_t mark = std::min(text_.find('|'), text_.size());
    text_.erase(mark, 1);
    const std::string_view before = std::string_view(text_).substr(0, mark);
    cursor_ = position(std::ranges::count(before, '\n'), mark - (before.rfind('\n') + 1));
    capabilities = editor.initialize(client).at("capabilities");
    diagnostics = editor.diagnostics(editor.open(text_));
  }

  Json ask(std::string_view method, std::string_view params = "{}") {
    return editor.ask(method, at_cursor(params));
  }

  Json at_cursor(std::string_view params) const {
    Json all = json(params);
    all["position"] = cursor_;
    return all;
  }

  Json actions(std::string_view params = "{}") {
    Json all = json(params);
    all["range"] = range(cursor_, cursor_);
    return editor.ask("codeAction", std::move(all));
  }

  /// The text after these edits.
  std::string edited(const Json& edits) const {
    Json::array_t sorted = edits;
    std::ranges::stable_sort(sorted, {},
                             [&](const Json& edit) { return offset_of(edit.at("range").at("start")); });
    std::string text = text_;
    for (; !sorted.empty(); sorted.pop_back()) {
      const std::size_t begin = offset_of(sorted.back().at("range").at("start"));
      text.replace(begin, offset_of(sorted.back().at("range").at("end")) - begin,
                   sorted.back().at("newText").get<std::string>());
    }
    return text;
  }
  std::string after(const Json& action) const {
    return edited(action.at("edit").at("changes").at(std::string(kUri)));
  }

  std::string text_at(std::int64_t line, std::int64_t column, std::int64_t length) const {
    return text_.substr(offset_of(position(line, column)), length);
  }

  Editor editor;
  Json capabilities;
  Json diagnostics;

 private:
  std::size_t offset_of(const Json& place) const {
    std::size_t offset = 0;
    for (std::int64_t line = place.at("line").get<std::int64_t>(); line > 0; --line)
      offset = text_.find('\n', offset) + 1;
    return offset + place.at("character").get<std::int64_t>();
  }

  std::string text_;
  Json cursor_;
};

}  // namespace gcs::test
