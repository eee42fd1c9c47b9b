#include "compiler/syntax/source.h"

#include <algorithm>
#include <utility>

#include "compiler/syntax/encoding.h"

namespace gcs {

Source::Source(std::string name, std::string_view bytes)
    : name_(std::move(name)), text_(syntax::decode_to_utf8(bytes)), line_starts_{0} {
  for (std::size_t at = 0; at < text_.size(); ++at) {
    if (text_[at] == '\n' || (text_[at] == '\r' && text_[at + 1] != '\n')) {
      line_starts_.push_back(static_cast<std::uint32_t>(at + 1));
    }
  }
}

std::string_view Source::text(SourceRange range) const {
  return std::string_view(text_).substr(std::min<std::size_t>(range.begin, text_.size()),
                                        range.end - range.begin);
}

LineColumn Source::locate(std::uint32_t offset) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  const std::string_view before = text({*(next_line - 1), offset});
  const auto trailing_bytes = std::ranges::count_if(before, syntax::continues_code_point);
  return {.line = static_cast<std::uint32_t>(next_line - line_starts_.begin()),
          .column = static_cast<std::uint32_t>(std::ssize(before) - trailing_bytes + 1)};
}

SourceRange Source::line_range(std::uint32_t line) const {
  line = std::clamp<std::uint32_t>(line, 1, line_count());
  SourceRange range{line_starts_[line - 1],
                    line < line_count() ? line_starts_[line] : static_cast<std::uint32_t>(text_.size())};
  while (range.end > range.begin && (text_[range.end - 1] == '\n' || text_[range.end - 1] == '\r'))
    --range.end;
  return range;
}

}  // namespace gcs
