// Whether some statements fix what another one says, and which of them it takes.
#pragma once

#include <optional>

#include "compiler/analysis/excerpt.h"

namespace gcs::analysis {

class Implication {
 public:
  enum class Claim : std::uint8_t {
    Holds,  ///< All of the statement holds wherever the others do.
    Fails,  ///< Some of it is off by the same amount wherever they hold.
  };

  /// `solved` is a sketch of the whole model in which the premises hold.
  Implication(const StatementIndex& index, const Sketch& solved, StatementId statement, Claim claim)
      : index_(index), solved_(solved), statement_(statement), claim_(claim) {}

  /// Tried by moving the figure as the premises allow.
  bool follows_from(const Group& premises) const;

  /// Premises from which it follows, none of which can be dropped. They start from `seed`, and take in its
  /// neighbours as needed.
  std::optional<Group> minimal_premises(Group seed, const llvm::DenseSet<std::uint32_t>& excluded) const;
  /// Drops from premises that it follows from all that it can. The first `seeded` come from a dependency.
  void trim(Group& premises, std::size_t seeded) const;

  /// Whether the statement fails in the solved figure.
  bool is_off() const;

 private:
  const StatementIndex& index_;
  const Sketch& solved_;
  StatementId statement_;
  Claim claim_;
};

}  // namespace gcs::analysis
