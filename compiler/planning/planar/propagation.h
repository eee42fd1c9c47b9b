// Builds what directions, linear systems and loci can: the first stage of planning.
//
// Beside the variables, each length, each class of directions and each measured angle is an unknown of its
// own. Most equations are linear in those. A span ties them to its ends: way = length * direction.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/MapVector.h>

#include <array>
#include <vector>

#include "compiler/planning/core/closed_forms.h"
#include "compiler/planning/core/loci.h"
#include "compiler/planning/core/row_system.h"
#include "compiler/planning/planar/directions.h"

namespace gcs::planning::planar {

class Propagation final : public ClosedForms {
 public:
  /// The block's equations have no variables but its own.
  Propagation(Construction& construction, Block block);
  Propagation(const Propagation&) = delete;
  Propagation& operator=(const Propagation&) = delete;

  void run() override;
  bool knows(VariableId id) const override { return variables_.count(id.index) != 0 && value(id); }
  Block remainder() const override;
  bool hold_what_is_free(Block& rest, Holding holding) override;
  /// The least that has a rigid part to split off is a triangle on a known point.
  bool may_split(const ResidualSet& set) const override { return set.block.variables.size() >= 4; }
  std::unique_ptr<Merger> merger(const Block& block, const graph::Primitives& primitives,
                                 std::size_t count) override;
  bool solve_algebraically(const ResidualSet& set) override;
  std::unique_ptr<NumericSystem> numeric_system(const ResidualSet& set) override;
  /// The spans that are built must run the way that was assumed.
  void add_guards() override;
  void write_values() override;
  void write_progress(BuildResult& result) override;

  /// None while it is unknown.
  Term value(VariableId id) const { return state(id).value; }
  CauseId cause(VariableId id) const { return state(id).cause; }
  /// Whether all of the block's equations are rows.
  bool is_polynomial(const Block& block) const;

  /// Takes values that were found in another way. With `own_steps`, they become explicit steps.
  void give(std::span<const VariableId> variables, std::span<const Term> values, CauseId cause,
            bool own_steps);
  /// Takes a value that another propagation has built.
  void inherit(VariableId id, Term value, CauseId cause);

 private:
  using Pair = std::array<LinearForm, 2>;

  struct VariableState {
    UnknownId unknown;  ///< A free line's direction has none.
    Term value;
    CauseId cause;
  };
  struct Span {
    UnknownId length;
    bool directed = false;
    bool has_sense = false;  ///< Whether an equation tells it from its reverse.
    bool measured = false;   ///< Whether its length or direction was read off its ends.
    RowId watch;
    RowId norm;
    RowId cross;
    std::array<RowId, 2> components;
  };
  struct Group {
    std::array<UnknownId, 2> direction;
    RowId unit;
    bool has_sense = false;  ///< Whether reversing it changes any equation.
  };
  struct Turn {
    graph::Quantity quantity;
    UnknownId unknown;
  };
  struct Task {
    RowId row;
    std::uint32_t version;
  };
  /// Unlike a deque, it allocates nothing for a small cluster.
  class Queue {
   public:
    bool empty() const { return tasks_.empty(); }
    void push_back(Task task) { tasks_.push_back(task); }
    Task pop_front() {
      const Task task = tasks_[first_++];
      if (first_ == tasks_.size()) {
        tasks_.clear();
        first_ = 0;
      }
      return task;
    }

   private:
    llvm::SmallVector<Task, 32> tasks_;
    std::size_t first_ = 0;
  };
  enum Tier : std::uint8_t { Watched, Single, Alias, Short, Rotated, Curved, Long, Doubtful, TierCount };

  const VariableState& state(VariableId id) const { return variables_.find(id.index)->second; }

  // propagation_rows.cpp
  void direct(RayId ray, bool has_sense, std::vector<RayId>& directed);
  void survey_quantity(Slot slot, std::vector<RayId>& directed);
  void survey(std::vector<RayId>& directed, std::vector<EquationId>& turns);
  void add_unknowns();
  void note_senses();
  void add_span_rows(RayId id);
  void add_turn_row(Slot slot);
  bool add_equation_row(EquationId id);
  double shift(VariableId id) const;
  LinearForm variable_form(VariableId id) const;
  LinearForm leaf_form(Slot slot, CauseId& cause);
  Pair way(RayId span) const;
  /// The unit vector of a ray, times the lever.
  Pair direction(Ray ray, CauseId& cause) const;

  // propagation_watches.cpp
  void inspect_span(RowId id);
  void inspect_turn(RowId id);
  void inspect_line(RowId id);
  void set_direction(RayId ray, const std::array<KnownValue, 2>& unit, CauseId cause);

  // propagation.cpp
  void schedule(RowId id);
  void perform(RowId id, Tier tier);
  void eliminate(RowId id);
  void record(VariableId id, Term value, CauseId cause, bool own_step);
  void collect_solved();
  void add_given_row(VariableId id);
  bool retry_postponed();
  /// The values so far, and the sketch's for the rest.
  graph::Configuration reached() const;
  /// Requires that the rows which have no unknown left, and are plainly off, hold.
  void require_spent_rows();
  void append_open_entities(RowId id, llvm::SmallVectorImpl<EntityId>& entities) const;

  Construction& construction_;
  ConstraintGraph& graph_;
  Formulas& formulas_;
  Block block_;
  RowSystem rows_;
  Loci loci_;
  Directions directions_;

  llvm::DenseMap<std::uint32_t, VariableState> variables_;
  llvm::MapVector<std::uint32_t, Span> spans_;  ///< By ray.
  llvm::MapVector<Slot, Turn> turns_;
  std::vector<Group> groups_;
  std::vector<EquationId> postponed_;  ///< Surplus, not polynomials yet, or with a magnitude.
  std::array<Queue, TierCount> queues_;
  bool holds_all_ = false;
};

}  // namespace gcs::planning::planar
