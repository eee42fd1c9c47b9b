// A file's text, and places in it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "compiler/support/id.h"

namespace gcs::inline support {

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

/// Copies share the text.
class Source {
 public:
  /// Decodes `bytes`. The text is valid UTF-8 whatever they hold.
  Source(std::string name, std::string_view bytes);

  const std::string& name() const { return file_->name; }
  const std::string& text() const { return file_->text; }
  std::string_view text(SourceRange range) const;
  LineColumn locate(std::uint32_t offset) const;
  /// The given line, without its line end.
  SourceRange line_range(std::uint32_t line) const;
  std::uint32_t line_count() const { return static_cast<std::uint32_t>(file_->line_starts.size()); }

 private:
  struct File {
    std::string name;
    std::string text;
    std::vector<std::uint32_t> line_starts;
  };
  std::shared_ptr<const File> file_;
};

using FileId = Id<Source>;
using InstanceId = Id<struct Instance>;

/// The file that was given to the compiler.
inline constexpr FileId kMainFile{0};

struct Sources : Store<FileId, Source> {
  Sources() = default;
  Sources(Source main) { add(std::move(main)); }
};

/// Where something was written, and in which instance it was made from that text. Origins are ordered as
/// the text is.
struct Origin {
  SourceRange range;
  FileId file = kMainFile;
  InstanceId instance;  ///< None at the top of a file.
  /// 0 for what a person wrote. What a `ModelBuilder` adds is numbered from 1, and has an empty range.
  std::uint32_t addition = 0;

  bool operator==(const Origin&) const = default;
  std::weak_ordering operator<=>(const Origin& other) const {
    return std::tie(file, range.begin, addition, instance) <=>
           std::tie(other.file, other.range.begin, other.addition, other.instance);
  }
};

/// One use of a block of statements. With its parents, it makes up an instance path.
struct Instance {
  enum class Kind : std::uint8_t {
    Body,
    Shape,
    Iteration,
    Closing,  ///< Holds only the end of a loop or a shape, so that nothing is put before that.
  };

  std::string name;  ///< "wheel", "bay[3].gusset", "i = 2"
  Origin origin;     ///< Of its name. That origin's instance is its parent.
  Kind kind = Kind::Body;
};

}  // namespace gcs::inline support
