// Writes JSON straight into a string, with no tree in between: plans and solutions can be very large.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "solver/plan.h"

namespace gcs::format {

/// Where the items of an object or an array go.
enum class Lines : std::uint8_t { One, PerItem };

/// Calls must nest properly, and in an object each value must follow a `key`.
class JsonWriter {
 public:
  /// `indent` counts the levels, one item to a line, of the writer in which the text will be embedded.
  explicit JsonWriter(std::size_t indent = 0) : indent_(indent) {}

  void reserve(std::size_t bytes) { text_.reserve(bytes); }

  void begin_object(Lines lines = Lines::One) { open('{', lines); }
  void end_object() { close('}'); }
  void begin_array(Lines lines = Lines::One) { open('[', lines); }
  void end_array() { close(']'); }
  /// An array of what `write` writes for each item.
  void array(const auto& items, const auto& write, Lines lines = Lines::One) {
    begin_array(lines);
    for (const auto& item : items) write(item);
    end_array();
  }
  /// The same, with an object for each item, of which `write` writes the members.
  void objects(const auto& items, const auto& write, Lines lines = Lines::One) {
    const auto write_object = [&](const auto& item) {
      begin_object();
      write(item);
      end_object();
    };
    array(items, write_object, lines);
  }
  /// Keeps the next item of a `PerItem` list on the current line.
  void continue_line() { same_line_ = true; }

  JsonWriter& key(std::string_view name);
  /// Bytes that are not UTF-8 become U+FFFD.
  void string(std::string_view text);
  /// The shortest digits that read back exactly; `null` if the number is not finite.
  void number(double value);
  void integer(std::int64_t value);
  void boolean(bool value);
  /// What another writer has finished.
  void embed(std::string_view finished);

  /// The text, with a line end.
  std::string finish() &&;

 private:
  struct Level {
    Lines lines = Lines::One;
    bool empty = true;
  };

  void open(char bracket, Lines lines);
  void close(char bracket);
  void begin_item();
  void new_line();

  std::string text_;
  std::vector<Level> levels_;
  std::size_t indent_ = 0;
  bool after_key_ = false;
  bool same_line_ = false;
};

/// The value of a plan file's `summary`.
void write_summary(JsonWriter& json, const PlanSummary& summary);

/// For untrusted text, since nlohmann_json copies and writes its values recursively.
bool nests_deeper(std::string_view text, int levels);

}  // namespace gcs::format
