#include "compiler/completion/fidelity.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/elimination.h"
#include "compiler/graph/system_builder.h"
#include "solver/run/verdict.h"

namespace gcs::completion {
namespace {

/// How far a point may move, as a fraction of the figure.
constexpr double kMostMove = 0.018;
constexpr std::array kTolerances{kRoughest, 2e-3, 1e-4, 1e-6, 1e-9, 1e-14};

/// How many first-order motions it has beside its true ones.
int hidden_rank_of(const Trial& trial) {
  const graph::ConstraintGraph graph = graph::build_graph(trial.incidence, *trial.analysis.solved);
  const graph::Elimination elimination(
      graph::jacobian_of(graph, graph::whole_figure(graph), graph.sketched()), {}, {});
  return static_cast<int>(elimination.free_columns().size()) - trial.analysis.dof();
}

}  // namespace

Fidelity::Fidelity(const Trial& drawn, const Precision& precision) : drawn_(drawn) {
  const Figure figure(drawn.incidence, drawn.analysis, precision);
  gaps_.emplace(figure);
  if (!figure.is_crowded()) hidden_rank_ = hidden_rank_of(drawn);
}

double Fidelity::farthest_move(const Trial& trial, bool only_drawn) const {
  const Model& model = drawn_.model;
  // With no sketch, a floating figure in the plane has no place of its own to keep.
  const auto is_drawn = [](const Entity& entity) {
    return !entity.built_in() && !entity.placement.at.empty();
  };
  if (model.floating && model.space == 2 && std::ranges::none_of(model.entities, is_drawn)) return 0;
  run::Extent extent;
  double farthest = 0;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.built_in() || entity.is(kind_set(EntityKind::Line) | kPlane) || entity.is_added()) continue;
    const Geometry& own = trial.analysis.solved->geometry[id];
    const Geometry& before = drawn_.analysis.solved->geometry[id];
    if (only_drawn && !before.given) continue;
    if (entity.has_own_radius()) {
      extent.add_radius(before.radius);
      farthest = std::max(farthest, std::abs(own.radius - before.radius));
    } else if (entity.has_own_pose()) {
      extent.add_point(before.at.x, before.at.y);
      extent.add_height(before.at.z);
      farthest = std::max(farthest, norm(own.at - before.at));
    }
  }
  return farthest > 0 ? farthest / extent.size() : 0;
}

double Fidelity::strain(const Trial& trial, bool only_drawn) const {
  return std::max(farthest_move(trial, only_drawn) / kMostMove,
                  gaps_->change_in(trial.incidence, *trial.analysis.solved));
}

bool Fidelity::is_regular(const Trial& trial) const {
  return !hidden_rank_ || hidden_rank_of(trial) <= *hidden_rank_;
}

TrialPtr with_round_values(TrialRunner& trials, const Trial& base, Additions additions,
                           const Fidelity& fidelity) {
  const auto run = [&](double tolerance) {
    Additions all = base.additions;
    for (Addition& addition : additions) addition.round(tolerance);
    all.insert(all.end(), additions.begin(), additions.end());
    return trials.run(std::move(all));
  };
  for (std::size_t level = 0; level < kTolerances.size(); ++level) {
    TrialPtr tried = run(kTolerances[level]);
    const bool solves = !has_errors(tried->diagnostics);
    if (solves && !tried->is_as_sound_as(base)) return nullptr;
    const double strain = solves ? fidelity.strain(*tried) : 10;
    if (strain <= 1) return tried;
    // The strain goes with the tolerance, so levels that cannot be enough are passed over.
    const double needed = kTolerances[level] / strain;
    while (level + 2 < kTolerances.size() && kTolerances[level + 1] > needed) ++level;
  }
  return nullptr;
}

}  // namespace gcs::completion
