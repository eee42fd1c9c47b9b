// A figure's construction as formulas: what planning makes, and what a plan is written from.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <optional>
#include <string>
#include <vector>

#include "compiler/graph/constraint_graph.h"
#include "compiler/planning/core/causes.h"
#include "solver/plan.h"

namespace gcs::planning::inline core {

struct BuildStep {
  StepClass step_class = StepClass::Explicit;
  llvm::SmallVector<EntityId, 1> entities;
  llvm::SmallVector<Term, 2> outputs;
  std::optional<std::uint32_t> unknowns;  ///< Those that it solves together, if not all of its outputs.
  CauseId cause;
  std::optional<EquationSystem> system;  ///< Over the formulas' slots.
  std::optional<std::uint32_t> cluster;  ///< In whose frame it builds.
  std::optional<std::uint32_t> moves;  ///< The cluster that it moves into that frame, if that is all it does.
  std::string_view why;                ///< Why a numeric step could not be split.
  bool turns = false;                  ///< Whether it finds only how its entities are turned.
  std::string_view how;                ///< In words, if its causes do not tell.
};

/// A rigid part that was solved in a frame of its own.
struct BuiltCluster {
  std::optional<std::uint32_t> parent;
  std::vector<EntityId> entities;
};

/// A choice that was made on the way, and that could give another figure.
struct Decision {
  graph::Choice choice;
  int alternatives = 2;
};

/// For loci whose miss is no length of the figure, as that of two angles is not.
inline constexpr const char* kNoMeeting = "cannot be built: the constraints do not meet";

constexpr bool is_agreement(CheckKind kind) {
  return kind == CheckKind::Agrees || kind == CheckKind::AgreesAngle;
}

/// What must hold for the construction to be a solution.
struct Condition {
  CheckKind kind = CheckKind::Agrees;
  Term term;
  std::string subject;  ///< If empty: whatever is built from its cause.
  CauseId cause;
  StatementId statement;  ///< Besides those of its cause.
  std::uint32_t choice_count = 0;
  bool of_measure = false;
  std::string_view problem;  ///< As a check's.
  graph::LimitId limit;
};

/// How what is free in a settled figure is kept.
enum class Holding : std::uint8_t {
  InPlace,     ///< By constants, in the world. That is the quickest, and is enough for the params' defaults.
  Shape,       ///< By inputs of the plan: lengths and angles relative to its neighbours.
  Everything,  ///< All that the closed forms leave, free or not. Other params then need the relaxation.
};

/// A value that keeps what is free as it was solved.
struct Hold {
  std::string what;
  Term input;
};

struct Construction {
  Construction(ConstraintGraph built_graph, graph::Departures chosen)
      : graph(std::move(built_graph)), departures(std::move(chosen)) {}

  ConstraintGraph graph;
  graph::Departures departures;
  Causes causes;
  std::vector<BuildStep> steps;
  std::vector<BuiltCluster> clusters;
  std::vector<Decision> decisions;
  /// The equations that came only when all their variables had values.
  std::vector<EquationId> checked;
  std::vector<Condition> conditions;  ///< In the order in which they come to matter.
  /// Where those about the finished figure begin, after those of the steps.
  std::size_t first_guard = 0;
  /// How many freedoms were held. A double root may count as one.
  std::size_t held_count = 0;
  std::vector<Hold> holds;  ///< Those that are inputs of the plan.
  /// Counts conditions in place of a plan's checks, and has the formulas' slots.
  std::optional<Relaxation> relaxation;

  /// Each coordinate's final value, and what it follows from.
  Store<CoordinateId, Term> values;
  Store<CoordinateId, CauseId> value_causes;

  /// In equations gone through, besides the figure's own once.
  std::size_t work = 0;
  /// Of the choices that are being made now.
  std::uint32_t scope = 0;
  std::uint32_t scope_count = 0;
  /// The first conditions, which are known to hold.
  std::size_t conditions_held = 0;

  /// Records the decision, and returns the alternative that the search is trying: 0 for the sketch's own.
  int decide(graph::Choice choice, int alternatives) {
    decisions.push_back({choice, alternatives});
    return departures.alternative(choice);
  }
  bool choose(graph::Choice choice, bool preferred) { return preferred == (decide(choice, 2) == 0); }
  /// An input that has this value. `spread` is the size of a typical change.
  Term hold(std::string what, double value, double spread) {
    return holds.emplace_back(Hold{std::move(what), graph.formulas->input(value, spread)}).input;
  }
  /// Notes that an equation holds one freedom.
  void count_hold(EquationId id) {
    causes.inherit(id, causes.add({.kind = Cause::Kind::Hold}));
    ++held_count;
  }
  /// Adds a step that the runtime solves by `system`, from the present values of its unknowns, and the
  /// condition that it converges.
  void add_system_step(BuildStep step, EquationSystem system, std::string_view problem = {});
  /// How many more equations it has than it takes.
  std::size_t surplus() const;

  /// Whether one of the conditions so far fails.
  bool has_failed();

  struct Checkpoint {
    std::size_t steps, clusters, decisions, conditions;
  };
  Checkpoint checkpoint() const;
  /// The formulas and equations that were made since stay, unused.
  void roll_back(const Checkpoint& to);
  /// Puts the steps from `first_step` on into a cluster, with the clusters that they are in.
  void adopt(std::uint32_t cluster, std::size_t first_step);

  /// The value of every formula that exists so far, by its slot, on the final values.
  std::vector<double> evaluate() const;
  Sketch solved_sketch() const { return graph.sketch_showing(evaluate()); }
  /// A measured term, on the final values.
  Term built(Term measured) const;
};

}  // namespace gcs::planning::inline core
