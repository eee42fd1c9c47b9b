#include "compiler/completion/free_completion.h"

#include <llvm/ADT/StringSet.h>

#include <algorithm>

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
  bool layout = true;
  bool likeness = true;
  Kind first_of_all = Kind::Length;  ///< The dimensions up to this kind are taken wherever they are.
  bool leaves = false;
  std::uint64_t variant = 0;
  bool by_places = false;      ///< Coordinates have no side to be misread off the sketch.
  bool moves_undrawn = false;  ///< What has no `near` may end up in another of its solutions.
};

constexpr std::array kStyles{
    Style{},
    Style{.first_of_all = Kind::Radius},
    Style{.likeness = false, .first_of_all = Kind::Radius},
    Style{false, false, Kind::Leaf, true},
    Style{false, false, Kind::Leaf},
    Style{false, false, Kind::Leaf, false, 0, true},
    Style{false, false, Kind::Leaf, false, 1},
    Style{false, false, Kind::Radius, false, 2},
    Style{false, false, Kind::Leaf, false, 3},
    Style{.layout = false, .likeness = false, .first_of_all = Kind::Leaf, .moves_undrawn = true},
};

/// The measurements that would finish a tree decomposition of the figure, if it has one.
Suggestions suggest_leaves(const Examination& examined, const Scene& scene) {
  if (examined.model.space == 3) return {};
  const graph::ConstraintGraph graph = graph::build_graph(examined.incidence, *examined.analysis.solved);
  const graph::Primitives primitives = graph::primitives_of(graph, graph::whole_figure(graph));
  const auto leaves = decomposition::missing_leaves(primitives.graph);
  if (!leaves) return {};
  const auto named = [&](graph::Vertex vertex) {
    const graph::Primitives::Primitive& primitive = primitives.primitives[vertex];
    if (!primitive.line) return primitive.entity;
    const auto others = scene.curves_at(graph.rays[primitive.line].to);
    for (const EntityId curve : scene.curves_at(graph.rays[primitive.line].from)) {
      if (scene.entity(curve).kind != EntityKind::Arc && llvm::is_contained(others, curve)) return curve;
    }
    return EntityId();
  };
  Suggestions suggestions;
  for (const auto& [first, second] : *leaves) {
    const std::array pair{named(first), named(second)};
    if (!pair[0] || !pair[1]) continue;
    const bool lines =
        std::ranges::none_of(pair, [&](EntityId id) { return scene.entity(id).kind == EntityKind::Point; });
    suggestions.push_back({Kind::Leaf, 0, scene.call(lines ? "angle" : "distance", {pair[0], pair[1]})});
  }
  return suggestions;
}

class FreeCompletion {
 public:
  FreeCompletion(Examiner& examiner, const Examination& original, Examined start)
      : examiner_(examiner), original_(original), start_(std::move(start)) {}

  Finished run();

 private:
  Selection select(const Examination& current, Suggestions suggestions) const;
  Examined add_relations(const Examined& current, Suggestions (*suggest)(const Scene&));
  Examined add_dimensions(const Examined& current, const Style& style);
  Examined complete(const Style& style);
  bool is_hard(const planning::BuildStep& step) const;
  Finished judge(Examined examined) const;
  /// Bans the least welcome addition in each step that is not explicit. Returns whether there was any.
  bool ban_obstacles(const Examination& examined);

  Examiner& examiner_;
  const Examination& original_;
  Examined start_;
  llvm::StringSet<> banned_;
};

Selection FreeCompletion::select(const Examination& current, Suggestions suggestions) const {
  std::erase_if(suggestions, [&](const Suggestion& suggestion) { return banned_.contains(suggestion.text); });
  return {current, std::move(suggestions)};
}

Examined FreeCompletion::add_relations(const Examined& current, Suggestions (*suggest)(const Scene&)) {
  if (current->analysis.dof() == 0) return current;
  Suggestions suggestions = suggest(Scene(*current));
  if (suggestions.empty()) return current;
  Selection selection = select(*current, std::move(suggestions));
  selection.take_up_to(Kind::Equality);
  return examiner_.add_what_holds(
      current, std::move(selection).taken(),
      [&](const Examination& tried) { return tried.distance_from(*start_) <= kSnap; }, kMostTries);
}

Examined FreeCompletion::add_dimensions(const Examined& current, const Style& style) {
  const Scene scene(*current);
  Suggestions suggestions = suggest_dimensions(scene, style.variant);
  for (Suggestion& suggestion : suggestions) {
    if (style.by_places && suggestion.kind != Kind::Place)
      suggestion = {Kind::Last, static_cast<double>(suggestion.kind), std::move(suggestion.text)};
  }
  if (style.leaves) {
    Suggestions leaves = suggest_leaves(*current, scene);
    if (leaves.empty()) return current;
    std::ranges::move(leaves, std::back_inserter(suggestions));
  }
  Selection selection = select(*current, std::move(suggestions));
  selection.take_up_to(style.first_of_all);
  selection.hold_one_by_one(style.variant);
  Additions taken = std::move(selection).taken();
  if (taken.empty()) return current;
  if (Examined rounded = with_round_values(examiner_, *current, taken, *start_)) return rounded;
  // At a special position the rank misleads, and some of them must go.
  for (Addition& addition : taken) addition.round(kTolerances[4]);
  const Examined held = examiner_.add_what_holds(
      current, taken,
      [&](const Examination& tried) { return tried.distance_from(*start_, style.moves_undrawn) <= kShift; },
      2 * kMostTries);
  // The sketch may show the other side of a dimension than the solution does, and the same side of the next.
  if (held == current) {
    for (const Addition& addition : taken) banned_.insert(addition.text);
  }
  return held;
}

Examined FreeCompletion::complete(const Style& style) {
  Examined current = start_;
  if (style.layout) current = add_relations(current, suggest_layout);
  if (style.layout) current = add_relations(current, suggest_contacts);
  if (style.likeness) current = add_relations(current, suggest_likeness);
  for (int round = 0; round < kMostRounds && current->analysis.dof() > 0; ++round) {
    const std::size_t bans = banned_.size();
    const bool grew = std::exchange(current, add_dimensions(current, style)) != current;
    if (grew ? round >= 2 && examiner_.spent() : banned_.size() == bans || examiner_.spent()) break;
  }
  return current;
}

bool FreeCompletion::is_hard(const planning::BuildStep& step) const {
  const auto is_loose = [&](EntityId id) {
    return examiner_.draft().part_of(id) < original_.analysis.loose_parts.size();
  };
  // Which part of a floating figure is the loose one is a matter of view.
  return step.step_class != StepClass::Explicit &&
         (original_.model.floating || std::ranges::any_of(step.entities, is_loose));
}

Finished FreeCompletion::judge(Examined examined) const {
  Finished finished{std::move(examined)};
  for (const planning::BuildStep& step : finished.examined->analysis.construction->steps) {
    if (!is_hard(step)) continue;
    std::size_t& largest = finished.hardness[step.step_class == StepClass::Numeric ? 0 : 1];
    largest = std::max(largest, step.outputs.size());
    ++finished.hardness[2];
  }
  return finished;
}

bool FreeCompletion::ban_obstacles(const Examination& examined) {
  const planning::Construction& construction = *examined.analysis.construction;
  const std::size_t before = banned_.size();
  for (const planning::BuildStep& step : construction.steps) {
    if (!is_hard(step)) continue;
    std::optional<std::size_t> last;
    construction.causes.walk(step.cause, [&](planning::CauseId id) {
      const planning::Cause& cause = construction.causes[id];
      const StatementId statement =
          cause.equation ? construction.graph.equations[cause.equation].statement : StatementId();
      if (statement) last = std::max(last, examined.addition_in(examined.model.origin(statement).range));
      return !cause.built;
    });
    if (last && *last >= start_->additions.size()) banned_.insert(examined.additions[*last].text);
  }
  return banned_.size() > before;
}

Finished FreeCompletion::run() {
  Finished best = judge(start_);
  if (start_->analysis.dof() == 0) return best;
  const auto worth = [](const Finished& finished) {
    return std::pair(finished.examined->analysis.dof(), finished.hardness);
  };
  for (const Style& style : kStyles) {
    // Whatever they cost, the leaves are sure to be explicit if there are any, and places are sure to finish.
    const bool needed = &style == kStyles.data() || style.leaves ||
                        ((style.by_places || style.moves_undrawn) && best.examined->analysis.dof() > 0);
    if ((examiner_.spent() || style.moves_undrawn) && !needed) continue;
    banned_.clear();
    for (int bans = 0; bans <= (&style == kStyles.data() ? kMostBans : 1); ++bans) {
      const Finished finished = judge(complete(style));
      if (worth(finished) < worth(best)) best = finished;
      if (best.is_explicit()) return best;
      if (examiner_.spent() || !ban_obstacles(*finished.examined)) break;
    }
  }
  return best;
}

}  // namespace

Examined with_round_values(Examiner& examiner, const Examination& base, Additions additions,
                           const Examination& reference) {
  const auto examine = [&](double tolerance) {
    Additions all = base.additions;
    for (Addition& addition : additions) addition.round(tolerance);
    all.insert(all.end(), additions.begin(), additions.end());
    return examiner.examine(std::move(all));
  };
  for (std::size_t level = 0; level < kTolerances.size(); ++level) {
    Examined tried = examine(kTolerances[level]);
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

Finished complete_freely(Examiner& examiner, const Examination& original, const Examined& start) {
  const bool was_hasty = examiner.is_hasty();
  examiner.set_hasty(start->analysis.as_sketched);
  Finished finished = FreeCompletion(examiner, original, start).run();
  examiner.set_hasty(was_hasty);
  return finished;
}

}  // namespace gcs::completion
