// A file's text, and places in it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gcs {

/// Byte offsets into a `Source`'s UTF-8 text; the end is exclusive.
struct SourceRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  bool operator==(const SourceRange&) const = default;
};

/// Both count from 1, and columns count code points.
struct LineColumn {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

class Source {
 public:
  /// Decodes `bytes`. The text is valid UTF-8 whatever they hold.
  Source(std::string name, std::string_view bytes);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }
  std::string_view text(SourceRange range) const;
  LineColumn locate(std::uint32_t offset) const;
  /// The given line, without its line end.
  SourceRange line_range(std::uint32_t line) const;
  std::uint32_t line_count() const { return static_cast<std::uint32_t>(line_starts_.size()); }

 private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

}  // namespace gcs
