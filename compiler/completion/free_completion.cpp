#include "compiler/completion/free_completion.h"

#include <algorithm>
#include <set>

#include "compiler/completion/selection.h"
#include "compiler/decomposition/methods.h"
#include "compiler/graph/primitives.h"

namespace gcs::completion {
namespace {

using Kind = Suggestion::Kind;

/// How far points may move, as fractions of the figure: to meet relations, and then to meet round values.
constexpr double kSnap = 0.016;
constexpr double kShift = 0.018;
constexpr std::array kTolerances{1e-2, 2e-3, 1e-4, 1e-6, 1e-9, 1e-14};
constexpr int kMostBans = 4;
constexpr int kMostRounds = 12;
constexpr std::size_t kMostTries = 5;

struct Style {
  bool layout = false;    ///< Whether to add the coincidences, alignments and contacts that the figure shows.
  bool likeness = false;  ///< The same for symmetries and equal sizes.
  Kind first_of_all = Kind::Leaf;  ///< The dimensions up to this kind are taken wherever they are.
  bool leaves = false;             ///< Whether to finish a tree decomposition.
  std::uint64_t variant = 0;
  bool by_places = false;      ///< Coordinates have no side to be misread off the sketch.
  bool moves_undrawn = false;  ///< What has no `near` may end up in another of its solutions.
};

constexpr std::array kStyles{
    Style{.layout = true, .likeness = true, .first_of_all = Kind::Length},
    Style{.layout = true, .likeness = true, .first_of_all = Kind::Radius},
    Style{.layout = true, .first_of_all = Kind::Radius},
    Style{.leaves = true},
    Style{},
    Style{.by_places = true},
    Style{.variant = 1},
    Style{.first_of_all = Kind::Radius, .variant = 2},
    Style{.variant = 3},
    Style{.moves_undrawn = true},
};

/// The measurements that would finish a tree decomposition of the figure, if it has one.
Suggestions suggest_leaves(const Trial& trial, const Figure& figure) {
  if (trial.model.space == 3) return {};
  const graph::ConstraintGraph graph = graph::build_graph(trial.incidence, *trial.analysis.solved);
  const graph::Primitives primitives = graph::primitives_of(graph, graph::whole_figure(graph));
  const auto leaves = decomposition::missing_leaves(primitives.graph);
  if (!leaves) return {};
  const auto named = [&](graph::Vertex vertex) {
    const graph::Primitives::Primitive& primitive = primitives.primitives[vertex];
    if (!primitive.line) return primitive.entity;
    const auto others = figure.curves_at(graph.rays[primitive.line].to);
    for (const EntityId curve : figure.curves_at(graph.rays[primitive.line].from)) {
      if (figure.entity(curve).kind != EntityKind::Arc && llvm::is_contained(others, curve)) return curve;
    }
    return EntityId();
  };
  Suggestions suggestions;
  for (const auto& [first, second] : *leaves) {
    const std::array pair{named(first), named(second)};
    if (!pair[0] || !pair[1]) continue;
    const bool lines =
        std::ranges::none_of(pair, [&](EntityId id) { return figure.entity(id).kind == EntityKind::Point; });
    suggestions.push_back({Kind::Leaf, 0, {lines ? "angle" : "distance", {pair[0], pair[1]}}});
  }
  return suggestions;
}

class FreeCompletion {
 public:
  FreeCompletion(TrialRunner& trials, const Trial& original, TrialPtr start)
      : trials_(trials), original_(original), start_(std::move(start)) {}

  Finished run();

 private:
  Selection select(const Trial& current, Suggestions suggestions) const;
  TrialPtr add_relations(const TrialPtr& current, Lot lot);
  TrialPtr add_dimensions(const TrialPtr& current, const Style& style);
  TrialPtr complete(const Style& style);
  bool is_hard(const planning::BuildStep& step) const;
  Finished judge(TrialPtr trial) const;
  /// Bans the least welcome addition in each step that is not explicit. Returns whether there was any.
  bool ban_obstacles(const Trial& trial);

  TrialRunner& trials_;
  const Trial& original_;
  TrialPtr start_;
  std::set<SimpleConstraint> banned_;
};

Selection FreeCompletion::select(const Trial& current, Suggestions suggestions) const {
  std::erase_if(suggestions,
                [&](const Suggestion& suggestion) { return banned_.contains(suggestion.constraint); });
  return {current, std::move(suggestions)};
}

TrialPtr FreeCompletion::add_relations(const TrialPtr& current, Lot lot) {
  if (current->analysis.dof() == 0) return current;
  Suggestions suggestions = suggest_relations(Figure(*current), lot);
  if (suggestions.empty()) return current;
  Selection selection = select(*current, std::move(suggestions));
  selection.take_up_to(Kind::Equality);
  return trials_.add_what_holds(
      current, std::move(selection).taken(),
      [&](const Trial& tried) { return tried.distance_from(*start_) <= kSnap; }, kMostTries);
}

TrialPtr FreeCompletion::add_dimensions(const TrialPtr& current, const Style& style) {
  const Figure figure(*current);
  Suggestions suggestions = suggest_dimensions(figure, style.variant);
  for (Suggestion& suggestion : suggestions) {
    if (style.by_places && suggestion.kind != Kind::Place)
      suggestion = {Kind::Last, static_cast<double>(suggestion.kind), std::move(suggestion.constraint)};
  }
  if (style.leaves) {
    Suggestions leaves = suggest_leaves(*current, figure);
    if (leaves.empty()) return current;
    std::ranges::move(leaves, std::back_inserter(suggestions));
  }
  Selection selection = select(*current, std::move(suggestions));
  selection.take_up_to(style.first_of_all);
  selection.hold_one_by_one(style.variant);
  Additions taken = std::move(selection).taken();
  if (taken.empty()) return current;
  if (TrialPtr rounded = with_round_values(trials_, *current, taken, *start_)) return rounded;
  // At a special position the rank misleads, and some of them must go.
  for (Addition& addition : taken) addition.round(kTolerances[4]);
  const TrialPtr held = trials_.add_what_holds(
      current, taken,
      [&](const Trial& tried) { return tried.distance_from(*start_, style.moves_undrawn) <= kShift; },
      2 * kMostTries);
  // The sketch may show the other side of a dimension than the solution does, and the same side of the next.
  if (held == current) {
    for (const Addition& addition : taken) banned_.insert(addition.constraint);
  }
  return held;
}

TrialPtr FreeCompletion::complete(const Style& style) {
  TrialPtr current = start_;
  if (style.layout) current = add_relations(current, Lot::Layout);
  if (style.layout) current = add_relations(current, Lot::Contacts);
  if (style.likeness) current = add_relations(current, Lot::Likeness);
  for (int round = 0; round < kMostRounds && current->analysis.dof() > 0; ++round) {
    const std::size_t bans = banned_.size();
    const bool grew = std::exchange(current, add_dimensions(current, style)) != current;
    if (grew ? round >= 2 && trials_.spent() : banned_.size() == bans || trials_.spent()) break;
  }
  return current;
}

bool FreeCompletion::is_hard(const planning::BuildStep& step) const {
  const auto is_loose = [&](EntityId id) {
    return trials_.placer().part_of(id) < original_.analysis.loose_parts.size();
  };
  // Which part of a floating figure is the loose one is a matter of view.
  return step.step_class != StepClass::Explicit &&
         (original_.model.floating || std::ranges::any_of(step.entities, is_loose));
}

Finished FreeCompletion::judge(TrialPtr trial) const {
  Finished finished{std::move(trial)};
  for (const planning::BuildStep& step : finished.trial->analysis.construction->steps) {
    if (!is_hard(step)) continue;
    std::size_t& largest = finished.hardness[step.step_class == StepClass::Numeric ? 0 : 1];
    largest = std::max(largest, step.outputs.size());
    ++finished.hardness[2];
  }
  return finished;
}

bool FreeCompletion::ban_obstacles(const Trial& trial) {
  const planning::Construction& construction = *trial.analysis.construction;
  const std::size_t before = banned_.size();
  for (const planning::BuildStep& step : construction.steps) {
    if (!is_hard(step)) continue;
    std::optional<std::size_t> last;
    construction.causes.walk(step.cause, [&](planning::CauseId id) {
      const planning::Cause& cause = construction.causes[id];
      const StatementId statement =
          cause.equation ? construction.graph.equations[cause.equation].statement : StatementId();
      if (statement) last = std::max(last, trial.addition_at(trial.model.origin(statement)));
      return !cause.built;
    });
    if (last && *last >= start_->additions.size()) banned_.insert(trial.additions[*last].constraint);
  }
  return banned_.size() > before;
}

Finished FreeCompletion::run() {
  Finished best = judge(start_);
  if (start_->analysis.dof() == 0) return best;
  const auto worth = [](const Finished& finished) {
    return std::pair(finished.trial->analysis.dof(), finished.hardness);
  };
  for (const Style& style : kStyles) {
    // Whatever they cost, the leaves are sure to be explicit if there are any, and places are sure to finish.
    const bool needed = &style == kStyles.data() || style.leaves ||
                        ((style.by_places || style.moves_undrawn) && best.trial->analysis.dof() > 0);
    if ((trials_.spent() || style.moves_undrawn) && !needed) continue;
    banned_.clear();
    for (int bans = 0; bans <= (&style == kStyles.data() ? kMostBans : 1); ++bans) {
      const Finished finished = judge(complete(style));
      if (worth(finished) < worth(best)) best = finished;
      if (best.is_explicit()) return best;
      if (trials_.spent() || !ban_obstacles(*finished.trial)) break;
    }
  }
  return best;
}

}  // namespace

TrialPtr with_round_values(TrialRunner& trials, const Trial& base, Additions additions,
                           const Trial& reference) {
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
    const double distance = solves ? tried->distance_from(reference) : 10 * kShift;
    if (distance <= kShift) return tried;
    // The shift goes with the tolerance, so levels that cannot be enough are passed over.
    const double needed = kTolerances[level] * kShift / distance;
    while (level + 2 < kTolerances.size() && kTolerances[level + 1] > needed) ++level;
  }
  return nullptr;
}

Finished complete_freely(TrialRunner& trials, const Trial& original, const TrialPtr& start) {
  const bool was_hasty = trials.is_hasty();
  trials.set_hasty(start->analysis.as_sketched);
  Finished finished = FreeCompletion(trials, original, start).run();
  trials.set_hasty(was_hasty);
  return finished;
}

}  // namespace gcs::completion
