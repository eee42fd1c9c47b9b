#include "compiler/printing/lines.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace gcs::printing {

std::string line_end_of(const Source& source) {
  const std::string& text = source.text();
  const std::size_t at = text.find_first_of("\r\n");
  return at == std::string::npos ? "\n" : text.substr(at, text.compare(at, 2, "\r\n") == 0 ? 2 : 1);
}

std::string indent_at(const Source& source, std::uint32_t offset) {
  return llvm::StringRef(source.text(source.line_range(source.locate(offset).line)))
      .take_while([](char c) { return c == ' ' || c == '\t'; })
      .str();
}

std::vector<Edit> removal_of(const Source& source, std::vector<SourceRange> statements) {
  const llvm::StringRef text = source.text();
  std::ranges::sort(statements, {}, &SourceRange::begin);
  std::vector<Edit> edits;
  for (SourceRange range : statements) {
    range.end = static_cast<std::uint32_t>(std::min(text.find_first_not_of(" \t;", range.end), text.size()));
    if (!edits.empty() && range.begin <= edits.back().range.end) {
      edits.back().range.end = std::max(edits.back().range.end, range.end);
    } else {
      edits.push_back({range, ""});
    }
  }
  for (auto& [range, nothing] : edits) {
    if (range.end < text.size() && text[range.end] != '\n' && text[range.end] != '\r') continue;
    const std::uint32_t line_start = source.line_range(source.locate(range.begin).line).begin;
    const llvm::StringRef before = text.slice(line_start, range.begin).rtrim(" \t;");
    range.begin = line_start + static_cast<std::uint32_t>(before.size());
    if (before.empty())
      range.end += text.substr(range.end).startswith("\r\n") ? 2 : range.end < text.size() ? 1 : 0;
  }
  return edits;
}

}  // namespace gcs::printing
