#include "lsp/protocol/json.h"

#include <algorithm>
#include <cmath>

#include "lsp/protocol/protocol_error.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::inline protocol {
namespace {

constexpr double kLargestInteger = 0x1p53;

}  // namespace

Json::Json() = default;
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json::Json(Kind kind, double number) : kind_(kind), number_(number) {}
Json::Json(std::string text) : kind_(Kind::String), text_(std::move(text)) {}
Json::Json(std::string_view text) : Json(std::string(text)) {}
Json::Json(const char* text) : Json(std::string(text)) {}
Json::Json(Array items) : kind_(Kind::Array), items_(std::move(items)) {}

Json Json::object(std::initializer_list<Member> members) {
  Json json(Kind::Object, 0);
  json.keys_.reserve(members.size());
  json.items_.reserve(members.size());
  for (const Member& member : members) json.add(member.key, std::move(member.value));
  return json;
}

Json Json::written(std::string finished) {
  Json json(std::move(finished));
  json.kind_ = Kind::Written;
  return json;
}

const Json& Json::operator[](std::string_view key) const {
  static const Json missing;
  const auto found = std::ranges::find(keys_, key);
  return found != keys_.end() ? items_[found - keys_.begin()] : missing;
}

bool Json::has(std::string_view key) const { return std::ranges::find(keys_, key) != keys_.end(); }

bool Json::contains(const Json& item) const { return std::ranges::find(items_, item) != items_.end(); }

const std::string& Json::string() const {
  if (!is_string()) throw ProtocolError(ErrorCode::InvalidParams, "a string is missing");
  return text_;
}

double Json::number() const {
  if (!is_number()) throw ProtocolError(ErrorCode::InvalidParams, "a number is missing");
  return number_;
}

std::int64_t Json::integer() const {
  return static_cast<std::int64_t>(std::clamp(number(), -kLargestInteger, kLargestInteger));
}

void Json::add(std::string_view key, Json value) {
  keys_.emplace_back(key);
  items_.push_back(std::move(value));
}

std::string Json::dump() const {
  format::JsonWriter writer;
  write(writer);
  std::string text = std::move(writer).finish();
  text.pop_back();
  return text;
}

void Json::write(format::JsonWriter& writer) const {
  switch (kind_) {
    case Kind::Null:
      writer.embed("null\n");
      break;
    case Kind::Boolean:
      writer.boolean(is_true());
      break;
    case Kind::Number:
      // The shortest form of 100000 is 1e+05, which a client may refuse for an integer.
      if (std::trunc(number_) == number_ && std::abs(number_) <= kLargestInteger) {
        writer.integer(integer());
      } else {
        writer.number(number_);
      }
      break;
    case Kind::String:
      writer.string(text_);
      break;
    case Kind::Array:
      writer.begin_array();
      for (const Json& item : items_) item.write(writer);
      writer.end_array();
      break;
    case Kind::Object:
      writer.begin_object();
      for (std::size_t i = 0; i < keys_.size(); ++i) items_[i].write(writer.key(keys_[i]));
      writer.end_object();
      break;
    case Kind::Written:
      writer.embed(text_);
      break;
  }
}

}  // namespace gcs::lsp::inline protocol
