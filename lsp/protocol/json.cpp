#include "lsp/protocol/json.h"

#include <algorithm>

#include "lsp/protocol/protocol_error.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::inline protocol {
namespace {

/// An editor's text may hold half a surrogate pair. Refusing that edit would leave the two sides with
/// different texts, so it becomes U+FFFD, which is as wide.
void replace_lone_surrogates(std::string& text) {
  constexpr std::size_t kEscapeSize = 6;
  const auto is_surrogate = [&](std::size_t at, std::string_view second_digits) {
    return at + kEscapeSize <= text.size() && text.compare(at, 2, "\\u") == 0 &&
           (text[at + 2] == 'd' || text[at + 2] == 'D') &&
           second_digits.find(text[at + 3]) != std::string::npos;
  };
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
    if (is_surrogate(at, "89abAB") && is_surrogate(at + kEscapeSize, "cdefCDEF")) {
      at += kEscapeSize;
    } else if (is_surrogate(at, "89abcdefABCDEF")) {
      text.replace(at, kEscapeSize, "\\ufffd");
    }
  }
}

}  // namespace

std::optional<Json> parse_message(std::string text) {
  constexpr int kDeepest = 200;
  if (format::nests_deeper(text, kDeepest)) return std::nullopt;
  replace_lone_surrogates(text);
  Json message = Json::parse(text, /*cb=*/nullptr, /*allow_exceptions=*/false);
  if (message.is_discarded()) return std::nullopt;
  return std::make_optional(std::move(message));
}

const Json& member(const Json& json, std::string_view key) {
  static const Json missing;
  const auto found = json.find(std::string(key));
  return found != json.end() ? *found : missing;
}

std::span<const Json> items_of(const Json& json) {
  if (!json.is_array()) return {};
  return json.get_ref<const Json::array_t&>();
}

const std::string& string_of(const Json& json) {
  if (!json.is_string()) throw ProtocolError(ErrorCode::InvalidParams, "a string is missing");
  return json.get_ref<const std::string&>();
}

double number_of(const Json& json) {
  if (!json.is_number()) throw ProtocolError(ErrorCode::InvalidParams, "a number is missing");
  return json.get<double>();
}

std::int64_t integer_of(const Json& json) {
  constexpr double kLargest = 0x1p53;
  return static_cast<std::int64_t>(std::clamp(number_of(json), -kLargest, kLargest));
}

Json object(std::initializer_list<Member> members) {
  constexpr std::size_t kRoomForOptionalMembers = 3;
  Json json(Json::value_t::object);
  auto& list = json.get_ref<Json::object_t&>();
  list.reserve(members.size() + kRoomForOptionalMembers);
  for (const Member& member : members) list.emplace_back(member.key, std::move(member.value));
  return json;
}

std::string text_of(const Json& json) {
  return json.dump(/*indent=*/-1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

}  // namespace gcs::lsp::inline protocol
