// A test that plays an editor's preview, against the real server.
#pragma once

#include <gtest/gtest.h>

#include <ranges>
#include <stdexcept>
#include <string>

#include "lsp/protocol/protocol_error.h"
#include "tests/lsp/editor.h"

namespace gcs::test {

using lsp::ErrorCode;

class Preview : public testing::Test {
 protected:
  void open(std::string_view text) {
    editor_.initialize();
    editor_.open(text_ = text);
  }

  Json ask(std::string_view method, std::string_view params = "{}") {
    const Json answer = editor_.response(editor_.post(method, json(params)));
    if (!answer.contains("result")) throw std::runtime_error(answer.dump());
    return answer.at("result");
  }

  Json figure(std::string_view params = R"({"scale": 10})") { return ask("gcs/figure", params); }

  /// Returns the message.
  std::string expect_refusal(std::string_view method, std::string_view params, ErrorCode code) {
    const Json answer = editor_.response(editor_.post(method, json(params)));
    EXPECT_EQ(answer.at("error").at("code"), Json(static_cast<int>(code))) << params;
    return answer.at("error").at("message").get<std::string>();
  }

  /// Makes the edits of a result, last first, and returns the text. That must be ASCII.
  const std::string& apply(const Json& result) {
    const Json::array_t edits = result.at("edits");
    for (const Json& edit : std::views::reverse(edits)) {
      const Json& range = edit.at("range");
      const std::size_t start = offset_of(range.at("start"));
      text_.replace(start, offset_of(range.at("end")) - start, edit.at("newText").get<std::string>());
      editor_.replace(range, edit.at("newText").get<std::string>());
    }
    return text_;
  }

 private:
  std::size_t offset_of(const Json& position) const {
    std::size_t offset = 0;
    for (std::int64_t line = 0; line < position.at("line").get<std::int64_t>(); ++line)
      offset = text_.find('\n', offset) + 1;
    return offset + position.at("character").get<std::int64_t>();
  }

  Editor editor_;
  std::string text_;
};

}  // namespace gcs::test
