// Names that lead through instances, such as `wheel.hub` and `bay[3].top`.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include <string>
#include <string_view>
#include <vector>

namespace gcs::inline support {

/// The steps of a name, outermost first. It refers to the text that it was read from.
class Path {
 public:
  explicit Path(std::string_view text) : text_(text) { llvm::StringRef(text).split(steps_, '.'); }

  llvm::ArrayRef<llvm::StringRef> steps() const { return steps_; }
  bool is_simple() const { return steps_.size() == 1; }
  /// The path of its first `count` steps, which must be at least one.
  std::string_view prefix(std::size_t count) const {
    return text_.substr(0, steps_[count - 1].end() - text_.data());
  }
  /// Without its last step; empty if it is simple.
  std::string_view parent() const { return is_simple() ? std::string_view() : prefix(steps_.size() - 1); }

 private:
  std::string_view text_;
  llvm::SmallVector<llvm::StringRef, 2> steps_;
};

/// A step without its indices.
inline std::string_view stem_of(std::string_view step) { return step.substr(0, step.find('[')); }

/// Those of `H[1,2]` are 1 and 2.
inline std::vector<long> indices_of(llvm::StringRef step) {
  std::vector<long> indices;
  llvm::StringRef rest = step.split('[').second;
  for (long index = 0; !rest.consumeInteger(10, index); rest = rest.substr(1)) indices.push_back(index);
  return indices;
}

/// The path of `name` within `parent`, which may be empty.
inline std::string path_in(std::string_view parent, std::string_view name) {
  return parent.empty() ? std::string(name) : std::string(parent).append(".").append(name);
}

}  // namespace gcs::inline support
