#include "solver/format/json_writer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "solver/number_text.h"

namespace gcs::format {
namespace {

/// The length of the well-formed multi-byte character that `text` starts with, or 0 (Unicode, table 3-7).
std::size_t multibyte_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (text.size() < length) return 0;
  for (const char byte : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(byte) & 0xC0U) != 0x80U) return 0;
  }
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
  const bool not_a_character = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
  return overlong || not_a_character ? 0 : length;
}

bool is_plain(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte >= 0x20 && byte < 0x80 && c != '"' && c != '\\';
}

/// Appends the character that `text` starts with, which is not plain, and returns its length.
std::size_t append_special(std::string& out, std::string_view text) {
  const auto byte = static_cast<unsigned char>(text.front());
  if (byte >= 0x80) {
    const std::size_t length = multibyte_length(text);
    out += length == 0 ? "\\ufffd" : text.substr(0, length);
    return std::max<std::size_t>(length, 1);
  }
  if (byte == '\n') {
    out += "\\n";
  } else if (byte < 0x20) {
    constexpr std::string_view kHex = "0123456789abcdef";
    out += "\\u00";
    out += kHex[byte / 16U];
    out += kHex[byte % 16U];
  } else {
    out += '\\';
    out += text.front();
  }
  return 1;
}

}  // namespace

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  text_ += ": ";
  after_key_ = true;
  return *this;
}

void JsonWriter::string(std::string_view text) {
  begin_item();
  text_ += '"';
  while (!text.empty()) {
    const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
    text_ += text.substr(0, plain);
    text.remove_prefix(plain);
    if (!text.empty()) text.remove_prefix(append_special(text_, text));
  }
  text_ += '"';
}

void JsonWriter::number(double value) {
  begin_item();
  if (!std::isfinite(value)) {
    text_ += "null";
  } else if (value == 0 && std::signbit(value)) {
    text_ += "-0.0";  // Readers take "-0" for an integer, and drop its sign.
  } else {
    append_number(text_, value);
  }
}

void JsonWriter::integer(std::int64_t value) {
  begin_item();
  std::array<char, 24> digits;
  text_.append(digits.data(),
               std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr - digits.data());
}

void JsonWriter::embed(std::string_view finished) {
  begin_item();
  text_ += finished.substr(0, finished.size() - 1);
}

void JsonWriter::boolean(bool value) {
  begin_item();
  text_ += value ? "true" : "false";
}

std::string JsonWriter::finish() && {
  text_ += '\n';
  return std::move(text_);
}

void JsonWriter::open(char bracket, Lines lines) {
  begin_item();
  text_ += bracket;
  levels_.push_back({.lines = lines});
  if (lines == Lines::PerItem) ++indent_;
}

void JsonWriter::close(char bracket) {
  const Level level = levels_.back();
  levels_.pop_back();
  if (level.lines == Lines::PerItem) {
    --indent_;
    if (!level.empty) new_line();
  }
  text_ += bracket;
}

void JsonWriter::begin_item() {
  if (std::exchange(after_key_, false) || levels_.empty()) return;
  Level& level = levels_.back();
  const bool first = std::exchange(level.empty, false);
  const bool same_line = std::exchange(same_line_, false) || level.lines == Lines::One;
  if (!first) text_ += ',';
  if (!same_line) {
    new_line();
  } else if (!first) {
    text_ += ' ';
  }
}

void JsonWriter::new_line() {
  text_ += '\n';
  text_.append(indent_, ' ');
}

void write_summary(JsonWriter& json, const PlanSummary& summary) {
  json.begin_object();
  json.key("explicit").integer(summary.explicit_steps);
  json.key("algebraic").integer(summary.algebraic_steps);
  json.key("numeric").integer(summary.numeric_steps);
  json.key("mdof").integer(summary.mdof);
  json.end_object();
}

bool nests_deeper(std::string_view text, int levels) {
  int depth = 0;
  bool quoted = false;
  bool escaped = false;
  for (const char c : text) {
    if (quoted) {
      quoted = escaped || c != '"';
      escaped = !escaped && c == '\\';
    } else if (c == '"') {
      quoted = true;
    } else if (c == '[' || c == '{') {
      if (++depth > levels) return true;
    } else if (c == ']' || c == '}') {
      depth = std::max(depth - 1, 0);
    }
  }
  return false;
}

}  // namespace gcs::format
