#include "compiler/planning/sequence.h"

#include <algorithm>

#include "compiler/planning/assembly.h"

namespace gcs::planning {
namespace {

constexpr int kDeepestPlatform = 8;
/// Looking for a way to split an equation's block takes about as long as planning this many.
constexpr std::size_t kSplitWork = 10;

}  // namespace

bool Sequence::start() {
  do {
    forms_.run();
    rest_ = forms_.remainder();
    done_ = rest_.variables.empty() && forms_.has_placed_children();
  } while (!done_ && options_.settled && !construction_.has_failed() &&
           forms_.hold_what_is_free(rest_, options_.holding));
  return done_;
}

std::vector<ResidualSet> Sequence::residual_sets() const {
  graph::Incidences incidences = graph::incidences_of(construction_.graph, rest_);
  const std::vector<std::uint32_t> poses = forms_.add_poses(rest_, incidences);
  const graph::Weighting weighting = graph::maximal_weighting(incidences, unknown_count() + poses.size());
  if (!weighting.perfect()) return {};

  std::vector<ResidualSet> sets;
  for (const std::vector<std::uint32_t>& rows : graph::residual_sets(incidences, weighting)) {
    ResidualSet set;
    for (const std::uint32_t row : rows) {
      if (row < rest_.equations.size()) set.block.equations.push_back(rest_.equations[row]);
      const std::uint32_t column = weighting.variable_of[row];
      column < unknown_count() ? set.block.variables.push_back(rest_.variables[column])
                               : set.poses.push_back(poses[column - unknown_count()]);
    }
    std::ranges::sort(set.block.equations);
    std::ranges::sort(set.block.variables);
    sort_unique(set.poses);
    if (!set.block.variables.empty()) sets.push_back(std::move(set));
  }
  return sets;
}

bool Sequence::split(const ResidualSet& set) {
  if (options_.depth > kDeepestPlatform || !forms_.may_split(set)) return false;
  graph::Primitives primitives = graph::primitives_of(construction_.graph, set.block);
  // These cut a sequence only where it must solve several primitives together, and the ground cannot be
  // built.
  if (options_.method == Method::CTree || options_.method == Method::DTree)
    primitives = graph::with_ground_apart(std::move(primitives));
  construction_.work += kSplitWork * set.block.equations.size();
  const auto assemble_by = [&](const decomposition::ClusterTree& tree) {
    return assemble(construction_, forms_, set.block, primitives, tree, options_);
  };
  return (options_.method != Method::Sequence &&
          assemble_by(trees_.decompose(primitives.graph, options_.method))) ||
         assemble_by(split_off_platform(primitives));
}

bool Sequence::solve(const ResidualSet& set) {
  return forms_.solve_explicitly(set) || split(set) || forms_.solve_algebraically(set) ||
         add_numeric_step(construction_, forms_, set, options_.settled, options_.finder);
}

// Once the closed forms have found only a part of a set, the sets that follow are out of date.
bool Sequence::solve_in_turn(const std::vector<ResidualSet>& sets) {
  const auto is_known = [&](VariableId id) { return forms_.knows(id); };
  for (const ResidualSet& set : sets) {
    if (std::ranges::none_of(set.block.variables, is_known)) {
      if (construction_.has_failed() || !solve(set)) return false;
      forms_.run();
    }
    if (!std::ranges::all_of(set.block.variables, is_known)) break;
  }
  return !sets.empty();
}

bool Sequence::finish() {
  while (!done_ && !construction_.has_failed() && solve_in_turn(residual_sets())) start();
  forms_.add_guards();
  return done_;
}

}  // namespace gcs::planning
