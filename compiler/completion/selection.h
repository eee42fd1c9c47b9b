// Picks, by the rank of the Jacobian, suggestions that each take away freedom.
#pragma once

#include "compiler/completion/additions.h"
#include "compiler/completion/holding_order.h"
#include "compiler/completion/suggestions/suggestions.h"
#include "compiler/graph/mobility.h"

namespace gcs::completion {

class Selection {
 public:
  Selection(const Figure& figure, Suggestions suggestions);

  /// Takes, in their order, those of the kinds up to `last` that are plainly independent.
  void take_up_to(Suggestion::Kind last);
  /// Holds what is left, one primitive at a time and each by those before it, so that no step is a large one.
  void hold_one_by_one();
  Additions taken() &&;

  /// For each loose part, the first few that would each take away some of its freedom.
  std::vector<Additions> alternatives(std::size_t count);

 private:
  struct Option {
    Suggestion::Kind kind;
    Addition addition;
    llvm::SmallVector<graph::Mobility::Row, 1> rows;
    llvm::SmallVector<bool, 1> holds;  ///< For each row: whether it does already.
    Tie entities;
    std::size_t part = 0;
  };
  struct Primitive {
    llvm::SmallVector<std::uint32_t, 3> columns;
    llvm::SmallVector<const Option*, 8> options;
  };

  void write_equations(Suggestions suggestions);
  /// Numbers the loose variables, and starts the mobility with the `stated` rows on them.
  std::vector<std::uint32_t> choose_columns(const graph::ConstraintGraph& graph,
                                            const numeric::SparseRows& jacobian,
                                            std::span<const std::uint32_t> stated);
  /// Takes it if each of its rows either is this strong or follows and holds, and not all follow.
  bool try_to_take(const Option& option, double least_strength, std::size_t most_work, bool keep = true);
  Tie tie_of(const graph::Mobility::Row& row) const;
  /// How far it moves under the motions that are left.
  double speed_of(const Primitive& primitive) const;
  void hold(const Primitive& primitive, llvm::function_ref<bool(const Option&)> is_ready);

  const Figure& figure_;
  std::vector<Option> options_;
  std::optional<graph::Mobility> mobility_;
  std::vector<EntityId> owners_;                 ///< By column.
  std::vector<std::size_t> parts_;               ///< By column.
  std::vector<graph::Mobility::Row> equations_;  ///< The figure's, and those taken.
  std::size_t most_work_ = 0;
  Additions taken_;
};

}  // namespace gcs::completion
