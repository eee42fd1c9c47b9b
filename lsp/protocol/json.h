// A JSON value that is cheap to compile. Only json_reader.cpp sees nlohmann_json.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gcs::format {
class JsonWriter;
}

namespace gcs::lsp::inline protocol {

class Json {
 public:
  using Array = std::vector<Json>;
  struct Member;

  Json();
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  template <class Number>
    requires std::integral<Number> || std::floating_point<Number>
  Json(Number value)
      : Json(std::same_as<Number, bool> ? Kind::Boolean : Kind::Number, static_cast<double>(value)) {}
  Json(std::string text);
  Json(std::string_view text);
  Json(const char* text);
  Json(Array items);
  /// Takes the members' values, so nesting copies nothing.
  static Json object(std::initializer_list<Member> members = {});
  /// What a `JsonWriter` has finished. It can be sent, but not looked into.
  static Json written(std::string finished);
  /// None if the text is not JSON, or is nested beyond reason.
  static std::optional<Json> parse(std::string_view text);

  bool is_null() const { return kind_ == Kind::Null; }
  bool is_number() const { return kind_ == Kind::Number; }
  bool is_string() const { return kind_ == Kind::String; }
  bool is_array() const { return kind_ == Kind::Array; }
  bool is_object() const { return kind_ == Kind::Object; }
  bool is_true() const { return kind_ == Kind::Boolean && number_ != 0; }
  bool operator==(const Json& other) const = default;

  /// Null if there is no such member, so that look-ups can be chained.
  const Json& operator[](std::string_view key) const;
  bool has(std::string_view key) const;
  /// An array's items or an object's values; none of anything else.
  const Array& items() const { return items_; }
  const std::vector<std::string>& keys() const { return keys_; }
  bool contains(const Json& item) const;

  // For a value of another type, these throw the protocol's "invalid params".
  const std::string& string() const;
  double number() const;
  /// Clamped to the integers that a double holds exactly.
  std::int64_t integer() const;

  /// Appends a member to an object.
  void add(std::string_view key, Json value);
  void push_back(Json item) { items_.push_back(std::move(item)); }

  std::string dump() const;

 private:
  enum class Kind : std::uint8_t { Null, Boolean, Number, String, Array, Object, Written };

  Json(Kind kind, double number);
  void write(format::JsonWriter& writer) const;

  Kind kind_ = Kind::Null;
  double number_ = 0;
  std::string text_;
  std::vector<std::string> keys_;
  Array items_;
};

struct Json::Member {
  std::string_view key;
  mutable Json value;
};

}  // namespace gcs::lsp::inline protocol
