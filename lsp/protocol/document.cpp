#include "lsp/protocol/document.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "compiler/support/encoding.h"
#include "compiler/support/lists.h"
#include "lsp/protocol/json.h"
#include "lsp/protocol/uri.h"

namespace gcs::lsp::inline protocol {
namespace {

/// A `Source` drops a byte-order mark, and takes an early zero for UTF-16. Either would shift every position,
/// so they give way to characters of the same size and meaning.
std::string taken_literally(std::string text) {
  if (text.starts_with("\uFEFF")) text.replace(0, 3, "\u200B");
  std::replace(text.begin(), text.begin() + std::min<std::ptrdiff_t>(2, std::ssize(text)), '\0', '\1');
  return text;
}

}  // namespace

Document::Document(std::string uri, std::int64_t version, std::string text, PositionEncoding encoding)
    : uri_(std::move(uri)),
      version_(version),
      source_(file_name_of(uri_), taken_literally(std::move(text))),
      encoding_(encoding) {}

Document Document::changed(std::int64_t version, const Json& changes) const {
  std::string text = source_.text();
  // Editors list many changes from the end of the file backwards, and one table of lines serves for all
  // those.
  std::optional<Document> newer;
  const Document* lines = this;
  std::uint32_t first_changed = std::numeric_limits<std::uint32_t>::max();
  for (const Json& change : items_of(changes)) {
    if (member(change, "range").is_null()) {
      text = string_of(member(change, "text"));
      first_changed = 0;
      continue;
    }
    if (lines->range_of(member(change, "range")).end >= first_changed)
      lines = &newer.emplace(uri_, version, text, encoding_);
    const SourceRange replaced = lines->range_of(member(change, "range"));
    text.replace(replaced.begin, replaced.end - replaced.begin, string_of(member(change, "text")));
    first_changed = replaced.begin;
  }
  return {uri_, version, std::move(text), encoding_};
}

std::uint32_t Document::width_of(char byte) const {
  if (encoding_ == PositionEncoding::Utf8) return 1;
  if (continues_code_point(byte)) return 0;
  return encoding_ == PositionEncoding::Utf16 && static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

std::uint32_t Document::width_of(SourceRange range) const {
  std::uint32_t width = 0;
  for (const char byte : source_.text(range)) width += width_of(byte);
  return width;
}

std::uint32_t Document::offset_of(const Json& position) const {
  const std::string& text = source_.text();
  const std::int64_t line = integer_of(member(position, "line"));
  std::int64_t left = integer_of(member(position, "character"));
  if (line < 0) return 0;
  if (line >= source_.line_count()) return static_cast<std::uint32_t>(text.size());
  auto [offset, end] = source_.line_range(static_cast<std::uint32_t>(line) + 1);
  for (; offset < end && left >= width_of(text[offset]); ++offset) left -= width_of(text[offset]);
  while (continues_code_point(text[offset])) --offset;
  return offset;
}

SourceRange Document::range_of(const Json& range) const {
  const std::uint32_t start = offset_of(member(range, "start"));
  const std::uint32_t end = offset_of(member(range, "end"));
  return {std::min(start, end), std::max(start, end)};
}

SourceRange Document::lines_of(const Json& range) const {
  if (range.is_null()) return {0, static_cast<std::uint32_t>(source_.text().size())};
  const auto [begin, end] = range_of(range);
  return {source_.line_range(line_of(begin) + 1).begin, source_.line_range(line_of(end) + 1).end};
}

std::pair<std::uint32_t, std::uint32_t> Document::place_of(std::uint32_t offset) const {
  const std::uint32_t line = line_of(offset);
  return {line, width_of({source_.line_range(line + 1).begin, offset})};
}

Json Document::position(std::uint32_t offset) const {
  const auto [line, character] = place_of(offset);
  return object({{"line", line}, {"character", character}});
}

void Document::write_range(format::JsonWriter& out, SourceRange range) const {
  out.begin_object();
  for (const auto& [key, offset] : {std::pair("start", range.begin), {"end", range.end}}) {
    const auto [line, character] = place_of(offset);
    out.key(key).begin_object();
    out.key("line").integer(line);
    out.key("character").integer(character);
    out.end_object();
  }
  out.end_object();
}

Json Document::range(SourceRange range) const {
  return object({{"start", position(range.begin)}, {"end", position(range.end)}});
}

Json Document::location(SourceRange range) const {
  return object({{"uri", uri_}, {"range", this->range(range)}});
}

Json Document::text_edits(std::span<const Edit> edits) const {
  return mapped(edits, [&](const Edit& edit) {
    return object({{"range", range(edit.range)}, {"newText", edit.text}});
  });
}

Json Document::workspace_edit(std::span<const Edit> edits, const Client& client) const {
  if (!client.document_changes) return object({{"changes", object({{uri_, text_edits(edits)}})}});
  return object({{"documentChanges",
                  Json::array_t{object(
                      {{"textDocument",
                        object({{"uri", uri_}, {"version", version_ == kOnDisk ? Json() : Json(version_)}})},
                       {"edits", text_edits(edits)}})}}});
}

}  // namespace gcs::lsp::inline protocol
