// One try at a figure, with one set of choices.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "compiler/planning/method.h"
#include "compiler/planning/numeric_step.h"

namespace gcs::planning {

struct ConstructionAttempt {
  std::unique_ptr<Construction> construction;
  /// None if it is a solution.
  std::optional<Fault> fault;
  /// The choices that might mend the fault, the likeliest first.
  std::vector<graph::Choice> suspects;
  /// Whether the fault is that of an iteration, which proves nothing.
  bool iterated = false;
  bool is_first = false;  ///< Whether a search found it without departing from the sketch.
  /// The equations that it went through, as a measure of its cost.
  std::size_t work = 0;

  /// Whether every constraint holds. A limit may still be broken, and a measure have no value.
  bool solves() const { return !fault || fault->condition.of_measure; }
  bool breaks_limit() const { return fault && fault->condition.limit; }
};

class Planner {
 public:
  /// `settled` says that the sketches will be solutions. With a `finder`, a numeric step chooses among all
  /// its roots.
  Planner(const Incidence& incidence, Method method, bool settled = false,
          roots::RootFinder* finder = nullptr)
      : incidence_(incidence), method_(method), settled_(settled), finder_(finder) {}

  ConstructionAttempt attempt(const Sketch& sketch, const graph::Departures& departures);
  /// Builds a solution again, with what is free in it held by its shape. None if that fails.
  std::unique_ptr<Construction> keep_shape(const Sketch& solution);
  std::size_t total_work() const { return work_; }

 private:
  BuildResult construct(const Sketch& sketch, const graph::Departures& departures, bool settled,
                        Holding holding = Holding::InPlace, roots::RootFinder* finder = nullptr);
  BuildResult construct_settled(const Sketch& solution);
  ConstructionAttempt relax_and_construct(BuildResult result);

  const Incidence& incidence_;
  Method method_;
  bool settled_;
  roots::RootFinder* finder_;
  std::optional<RayId> base_;  ///< The best one for the attempts that are as settled as `settled_` says.
  std::size_t work_ = 0;
};

}  // namespace gcs::planning
