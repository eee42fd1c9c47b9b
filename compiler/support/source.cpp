#include "compiler/support/source.h"

#include <algorithm>
#include <utility>

#include "compiler/support/encoding.h"

namespace gcs::inline support {

Source::Source(std::string name, std::string_view bytes) {
  File file{std::move(name), decode_to_utf8(bytes), {0}};
  const std::string& text = file.text;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n'))
      file.line_starts.push_back(static_cast<std::uint32_t>(at + 1));
  }
  file_ = std::make_shared<const File>(std::move(file));
}

std::string_view Source::text(SourceRange range) const {
  return std::string_view(text()).substr(std::min<std::size_t>(range.begin, text().size()),
                                         range.end - range.begin);
}

LineColumn Source::locate(std::uint32_t offset) const {
  const auto next_line = std::ranges::upper_bound(file_->line_starts, offset);
  const std::string_view before = text({*(next_line - 1), offset});
  const auto trailing_bytes = std::ranges::count_if(before, continues_code_point);
  return {.line = static_cast<std::uint32_t>(next_line - file_->line_starts.begin()),
          .column = static_cast<std::uint32_t>(std::ssize(before) - trailing_bytes + 1)};
}

SourceRange Source::line_range(std::uint32_t line) const {
  line = std::clamp<std::uint32_t>(line, 1, line_count());
  SourceRange range{file_->line_starts[line - 1], line < line_count()
                                                      ? file_->line_starts[line]
                                                      : static_cast<std::uint32_t>(text().size())};
  while (range.end > range.begin && (text()[range.end - 1] == '\n' || text()[range.end - 1] == '\r'))
    --range.end;
  return range;
}

}  // namespace gcs::inline support
