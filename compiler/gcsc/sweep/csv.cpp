#include "compiler/gcsc/sweep/csv.h"

#include <algorithm>
#include <utility>

#include "compiler/gcsc/common/call_error.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc::sweep {
namespace {

using Charset = Encoding::Charset;

constexpr std::size_t kBlockSize = std::size_t{1} << 17U;
constexpr std::size_t kLongestRow = std::size_t{1} << 24U;
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// UTF-8 and Windows-1252 differ only within cells, so each cell is decoded by itself.
void tidy(std::string& cell) {
  if (std::ranges::any_of(cell, [](unsigned char byte) { return byte >= 0x80; })) {
    cell = decode_to_utf8(cell);
    for (const std::string_view blank : {"\u00A0", "\u202F", "\u2009", "\u3000", "\u200B", "\uFEFF"}) {
      for (std::size_t at = cell.find(blank); at != std::string::npos; at = cell.find(blank, at))
        cell.replace(at, blank.size(), " ");
    }
  }
  // Old programs end a file with Ctrl-Z.
  constexpr std::string_view kBlanks = " \t\n\x1A";
  cell.erase(cell.find_last_not_of(kBlanks) + 1);
  cell.erase(0, cell.find_first_not_of(kBlanks));
}

}  // namespace

CsvReader::CsvReader(std::istream& stream, std::string name) : stream_(stream), name_(std::move(name)) {
  refill();
  if (text_.starts_with("PK\x03\x04") || text_.starts_with("\xD0\xCF\x11\xE0"))
    throw CallError::table(name_ + " is a workbook or an archive; save its sheet as CSV");
  if (text_.find('\0') < text_.find_last_not_of('\0') && text_.find_last_not_of('\0') != std::string::npos)
    throw CallError::table(name_ + " is not text in UTF-8, UTF-16 or Windows-1252; save it as CSV in UTF-8");
  while (text_.starts_with(kUtf8Mark)) text_.erase(0, kUtf8Mark.size());
}

bool CsvReader::refill() {
  at_ = 0;
  text_.resize(kBlockSize);
  stream_.read(text_.data(), kBlockSize);
  text_.resize(static_cast<std::size_t>(stream_.gcount()));
  if (stream_.bad()) throw CallError::file("cannot read " + quote(name_));
  if (!encoding_) encoding_ = encoding_of(text_);
  const bool big = encoding_->charset == Charset::Utf16Big;
  if (big || encoding_->charset == Charset::Utf16Little) {
    std::string bytes = (big ? "\xFE\xFF" : "\xFF\xFE") + std::exchange(undecoded_, {}) + text_;
    const auto last = static_cast<unsigned char>(bytes[bytes.size() - (big ? 2 : 1)]);
    if (text_.size() == kBlockSize && last >= 0xD8 && last < 0xDC) {
      undecoded_ = bytes.substr(bytes.size() - 2);  // The first half of a pair.
      bytes.resize(bytes.size() - 2);
    }
    text_ = decode_to_utf8(bytes);
  }
  return !text_.empty();
}

int CsvReader::take() {
  const int next = peek();
  if (next == kEnd) return kEnd;
  ++at_;
  if (next != '\r' && next != '\n') return next;
  if (next == '\r' && peek() == '\n') ++at_;
  ++line_;
  return '\n';
}

void CsvReader::count_character(std::uint64_t line) {
  if (++row_size_ > kLongestRow)
    throw CallError::table(name_ + ':' + std::to_string(line) + ": this row does not end; is a quote open?");
}

void CsvReader::read_quoted(std::string& cell) {
  const std::uint64_t line = line_;
  for (int next = take(); next != '"' || peek() == '"'; next = take()) {
    if (next == kEnd)
      throw CallError::table(name_ + ':' + std::to_string(line) + ": a quote is never closed");
    cell += static_cast<char>(next == '"' ? take() : next);
    count_character(line);
  }
}

bool CsvReader::read_cell(std::string& cell) {
  cell.clear();
  for (bool blank = true;;) {
    const int next = take();
    count_character(line_);
    if (next == kEnd || next == '\n') return false;
    if (next == static_cast<unsigned char>(separator_)) return true;
    if (next == '"' && blank) {
      read_quoted(cell);
    } else {
      cell += static_cast<char>(next);
    }
    blank = blank && next == ' ';
  }
}

bool CsvReader::read(CsvRecord& record) {
  while (peek() != kEnd) {
    record.line = line_;
    row_size_ = 0;
    std::size_t count = 0;
    for (bool more = true; more; ++count) {
      if (count == record.cells.size()) record.cells.emplace_back();
      more = read_cell(record.cells[count]);
      tidy(record.cells[count]);
    }
    while (count > 0 && record.cells[count - 1].empty()) --count;
    record.cells.resize(count);
    if (count > 0) return true;
  }
  return false;
}

std::string csv_text(std::string_view text) {
  std::string cell = printable(text);
  const std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@").find(cell[first]) != std::string_view::npos)
    cell.insert(0, "'");
  // Some spreadsheets would start a new cell at a semicolon.
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace gcs::gcsc::sweep
