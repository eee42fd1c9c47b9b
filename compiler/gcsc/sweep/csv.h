// CSV as spreadsheets save it and read it.
#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/support/encoding.h"

namespace gcs::gcsc::sweep {

struct CsvRecord {
  std::uint64_t line = 0;          ///< On which it starts.
  std::vector<std::string> cells;  ///< In UTF-8, and without blanks at their ends.
};

/// Holds only a block of the stream at a time. Throws a `CallError`.
class CsvReader {
 public:
  /// `name` is for messages.
  CsvReader(std::istream& stream, std::string name);

  /// The start of the text, before anything is read. Only UTF-16 is decoded in it.
  std::string_view head() const { return text_; }
  void set_separator(char separator) { separator_ = separator; }
  /// Passes over rows that are blank. False at the end.
  bool read(CsvRecord& record);

 private:
  static constexpr int kEnd = -1;

  bool refill();
  int peek() { return at_ < text_.size() || refill() ? static_cast<unsigned char>(text_[at_]) : kEnd; }
  /// Any line end comes as '\n'.
  int take();
  void read_quoted(std::string& cell);
  /// Returns whether another follows in its row.
  bool read_cell(std::string& cell);
  void count_character(std::uint64_t line);

  std::istream& stream_;
  std::string name_;
  std::optional<Encoding> encoding_;
  std::string undecoded_;
  std::string text_;
  std::size_t at_ = 0;
  std::uint64_t line_ = 1;
  std::size_t row_size_ = 0;
  char separator_ = ',';
};

/// Text as a cell, which no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

}  // namespace gcs::gcsc::sweep
