// Builds the server's messages as nlohmann_json values.
#pragma once

#include <initializer_list>
#include <nlohmann/json.hpp>

#include "lsp/protocol/json_reading.h"

namespace gcs::lsp::inline protocol {

struct Member {
  std::string_view key;
  mutable Json value;
};

/// Takes the members' values. `Json`'s own braces would copy each whole subtree whenever the object grew.
Json object(std::initializer_list<Member> members);

/// Bytes that are not UTF-8 become U+FFFD.
std::string text_of(const Json& json);

}  // namespace gcs::lsp::inline protocol
