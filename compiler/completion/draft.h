// A file with constraints added where a person would put them.
#pragma once

#include <llvm/ADT/DenseSet.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/analysis/freedom.h"
#include "compiler/support/diagnostic.h"

namespace gcs::completion {

struct Addition {
  std::string text;             ///< A whole constraint, or else the measurement that has `value`.
  std::optional<double> value;  ///< As it was measured.
  /// A change of the value that is sure to be noticed, even if the value is far larger.
  double scale = 0;
  std::string number;     ///< The value as it is written.
  int paragraph = 0;      ///< Additions are written in the order of these, and then of what they are about.
  EntityId about;         ///< One of the entities that it holds.
  StatementId candidate;  ///< The file's own statement that it is, if any.

  std::string written() const { return value ? text + " = " + number : text; }
  /// To the fewest digits that change it by at most this fraction.
  void round(double tolerance);
};

/// An addition's, for a measurement in a figure of this size.
double scale_of(const Expr& measured, double size);

using Additions = std::vector<Addition>;

/// The first that the text has.
std::string line_end_of(const std::string& text);
/// Makes one of each run of insertions at one place.
std::vector<Edit> joined(std::vector<Edit> edits);

class Draft {
 public:
  Draft(const Source& source, const Model& model, const std::vector<analysis::LoosePart>& parts);

  const Source& source() const { return source_; }
  /// Into the loose parts; their count if it is in none.
  std::size_t part_of(EntityId entity) const { return entity ? parts_[entity] : places_.size() - 1; }

  /// One or two for each place, in the order of the file.
  std::vector<Edit> edits(std::span<const Addition> additions) const;
  /// `offsets` gets, for each addition, one within its statement.
  std::string text(std::span<const Addition> additions, std::vector<std::uint32_t>& offsets) const;

 private:
  struct Place {
    std::uint32_t offset = 0;  ///< The end of a line.
    std::string indent;
    bool after_declarations = false;
  };
  /// An edit for one addition, and where in its text the statement starts.
  struct OwnEdit {
    Edit edit;
    std::size_t addition;
    std::size_t start = 0;
  };

  Place place_after(StatementId statement) const;
  std::vector<OwnEdit> own_edits(std::span<const Addition> additions) const;

  const Source& source_;
  const Model& model_;
  std::string line_end_;
  Store<EntityId, std::size_t> parts_;
  llvm::DenseSet<std::uint32_t> members_;  ///< Their statements.
  std::vector<Place> places_;              ///< By part, and last the file's.
};

}  // namespace gcs::completion
