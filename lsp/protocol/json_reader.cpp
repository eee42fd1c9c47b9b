#include <nlohmann/json.hpp>

#include "lsp/protocol/json.h"

namespace gcs::lsp::inline protocol {
namespace {

/// Takes the events of nlohmann_json's parser.
class Builder {
 public:
  bool null() { return add({}); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double value, const std::string& /*digits*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::Array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(std::string& name) {
    open_.back().key = std::move(name);
    return true;
  }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  static bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                          const std::exception& /*error*/) {
    return false;
  }

  Json take() { return std::move(root_); }

 private:
  /// Values are destroyed and written recursively.
  static constexpr std::size_t kDeepest = 200;

  struct Container {
    Json value;
    std::string key;
  };

  bool open(Json value) {
    open_.push_back({std::move(value)});
    return open_.size() <= kDeepest;
  }
  bool close() {
    Json value = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(value));
  }
  bool add(Json value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back().value.is_object()) {
      open_.back().value.add(open_.back().key, std::move(value));
    } else {
      open_.back().value.push_back(std::move(value));
    }
    return true;
  }

  std::vector<Container> open_;
  Json root_;
};

/// An editor's text may hold half a surrogate pair. Refusing that edit would leave the two sides with
/// different texts, so it becomes U+FFFD, which is as wide.
std::string without_lone_surrogates(std::string_view json) {
  constexpr std::size_t kEscapeSize = 6;
  std::string text(json);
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
  return text;
}

}  // namespace

std::optional<Json> Json::parse(std::string_view text) {
  Builder builder;
  if (!nlohmann::json::sax_parse(without_lone_surrogates(text), &builder)) return std::nullopt;
  return builder.take();
}

}  // namespace gcs::lsp::inline protocol
