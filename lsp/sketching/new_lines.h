// New statements for a file, each put where a person would put it.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "compiler/model/builder.h"

namespace gcs::lsp::sketching {

/// In the order in which a file has them.
enum class Section : std::uint8_t { Params, Points, Curves, Constraints };

class NewLines {
 public:
  explicit NewLines(const Model& model) : model_(model), names_(model) {}

  /// The first of `wanted` that is free; or else the first with a number after it.
  std::string name(llvm::ArrayRef<std::string> wanted);
  /// Several that belong together, all with the same number if any is taken.
  std::vector<std::string> names(llvm::ArrayRef<std::string> wanted);
  /// The first capital letter that is free.
  std::string point_name();

  void add(Section section, std::string line) {
    lines_[static_cast<std::size_t>(section)].push_back(std::move(line));
  }
  /// Each section goes after the last statement of its kind, or else opens a paragraph.
  std::vector<Edit> edits() const;

 private:
  const Model& model_;
  FreshNames names_;
  std::array<std::vector<std::string>, 4> lines_;
};

}  // namespace gcs::lsp::sketching
