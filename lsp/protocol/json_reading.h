// Reads a client's messages, which may hold anything.
//
// It only declares nlohmann_json's type, which is slow to compile. json.h defines it.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace gcs::lsp::inline protocol {

using Json = nlohmann::ordered_json;

/// None if the text is not JSON, or is nested beyond reason.
std::optional<Json> parse_message(std::string text);

/// Null if there is no such member, or no object to hold it.
const Json& member(const Json& json, std::string_view key);
template <class... Keys>
const Json& member(const Json& json, std::string_view key, std::string_view next, Keys... rest) {
  return member(member(json, key), next, rest...);
}

/// None unless it is an array.
std::span<const Json> items_of(const Json& json);

// For a value of another type, these throw the protocol's "invalid params".
const std::string& string_of(const Json& json);
double number_of(const Json& json);
/// Clamped to the integers that a double holds exactly.
std::int64_t integer_of(const Json& json);

}  // namespace gcs::lsp::inline protocol
