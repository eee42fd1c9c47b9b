#include "compiler/analysis/freedom.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

#include <algorithm>
#include <cmath>

#include "compiler/analysis/motion_words.h"
#include "compiler/graph/elimination.h"
#include "compiler/graph/rigid_motions.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {
namespace {

/// How far a variable is pushed, as a fraction of its feature.
constexpr double kPush = 0.03;
/// After so short a glide, a true motion is corrected by the square of it, and a double root taken back
/// whole.
constexpr double kGlide = 2e-5;
constexpr double kTakenBack = 1e-3;
constexpr std::size_t kMostDescribed = 3;

Block holding(Block block, std::vector<VariableId> held) {
  std::ranges::sort(held);
  std::erase_if(block.variables, [&](VariableId id) { return std::ranges::binary_search(held, id); });
  return block;
}

/// Studies one connected part of the figure.
class Component {
 public:
  Component(Probe& probe, Block block) : probe_(probe), block_(std::move(block)) {}

  void find_loose_parts(std::vector<LoosePart>& parts);

 private:
  /// Pushes the first `count` of these, holds the rest, and lets the other variables of the block follow.
  bool push(const Block& block, const std::vector<VariableId>& drivers, std::size_t count, double amount);
  /// The same, in whichever sense and however little it takes.
  bool push_somehow(const Block& block, const std::vector<VariableId>& drivers, std::size_t count);
  /// In a mix of all its motions. Along a chain of joints, held variables determine the others too badly.
  bool push_all() {
    return (probe_.graph().in_space() && regular_ && probe_.glide(block_, kPush)) ||
           push_somehow(block_, drivers_, drivers_.size());
  }
  void confirm(std::span<const VariableId> suspects);
  std::vector<VariableId> moving_variables(const graph::Elimination& elimination);
  LoosePart describe(const Block& part);

  Probe& probe_;
  Block block_;
  /// Independent variables that really can move.
  std::vector<VariableId> drivers_;
  llvm::DenseMap<std::uint32_t, double> mixed_;  ///< By variable: its displacement when all are pushed.
  bool regular_ = true;
};

bool Component::push(const Block& block, const std::vector<VariableId>& drivers, std::size_t count,
                     double amount) {
  probe_.reset(block.variables);
  for (const VariableId id : std::span(drivers).first(count)) {
    probe_[id] += amount * (0.5 + (0.5 * pseudo_random(id.index))) * probe_.feature(id);
  }
  return probe_.project(holding(block, drivers));
}

bool Component::push_somehow(const Block& block, const std::vector<VariableId>& drivers, std::size_t count) {
  // A shorter push would hide the miss of a double root, which goes with its square.
  for (double amount = kPush; amount > (regular_ ? 1e-5 : 1e-3); amount /= 8) {
    if (push(block, drivers, count, amount) || push(block, drivers, count, -amount)) return true;
  }
  return false;
}

void Component::confirm(std::span<const VariableId> suspects) {
  std::vector<VariableId> tried(suspects.begin(), suspects.end());
  tried.insert(tried.end(), drivers_.begin(), drivers_.end());
  if (push_somehow(block_, tried, suspects.size())) {
    drivers_ = std::move(tried);
  } else if (suspects.size() > 1) {
    confirm(suspects.first(suspects.size() / 2));
    confirm(suspects.subspan(suspects.size() / 2));
  }
}

// A slider at its dead centre has no speed, and yet moves.
std::vector<VariableId> Component::moving_variables(const graph::Elimination& elimination) {
  std::vector<VariableId> moving = drivers_;
  const bool pushed = push_all();
  if (pushed) {
    for (const VariableId id : block_.variables) mixed_[id.index] = probe_.displacement(id);
    const double noise = (!regular_ ? 1e-6 : probe_.graph().in_space() ? 1e-7 : 1e-9) * probe_.size();
    std::ranges::copy_if(block_.variables, std::back_inserter(moving),
                         [&](VariableId id) { return std::abs(probe_.displacement(id)) > noise; });
  }
  // A turn that is nearly about one of an entity's own axes moves the others' variables too little to be
  // seen.
  if (!pushed || (regular_ && probe_.graph().in_space())) {
    std::vector<graph::Elimination::Entry> speeds;
    for (const std::uint32_t column : elimination.free_columns())
      speeds.push_back({column, 0.5 + pseudo_random(column)});
    const auto owner = [&](VariableId id) { return probe_.graph().variables[id].entity.index; };
    llvm::DenseSet<std::uint32_t> seen;
    for (const VariableId id : moving) seen.insert(owner(id));
    for (const auto& [column, speed] : elimination.motion(speeds)) {
      if (!pushed || seen.contains(owner(block_.variables[column])))
        moving.push_back(block_.variables[column]);
    }
  }
  probe_.reset(block_.variables);
  sort_unique(moving);
  return moving;
}

LoosePart Component::describe(const Block& part) {
  std::vector<VariableId> drivers;
  std::ranges::set_intersection(part.variables, drivers_, std::back_inserter(drivers));
  MotionWords words(probe_, part, drivers.size());
  for (const VariableId id : part.variables) probe_.displace(id, mixed_.lookup(id.index));
  const bool told = probe_.graph().in_space() && words.observe_all_at_once();
  for (std::size_t i = 0; !told && i < std::min(drivers.size(), kMostDescribed); ++i) {
    std::swap(drivers[0], drivers[i]);
    if (push_somehow(part, drivers, 1)) words.observe();
  }
  probe_.reset(part.variables);
  auto owners = mapped(part.variables, [&](VariableId id) { return probe_.graph().variables[id].entity; });
  return {words.entities(), part.variables, std::move(owners), static_cast<int>(drivers.size()),
          words.sentence()};
}

void Component::find_loose_parts(std::vector<LoosePart>& parts) {
  const graph::Elimination elimination(probe_.jacobian(block_), {}, {});
  if (elimination.free_columns().empty()) return;
  std::vector<VariableId> suspects;
  for (const std::uint32_t column : elimination.free_columns()) suspects.push_back(block_.variables[column]);
  // Mates that overlap depend on each other wherever they hold, and hide no double root.
  regular_ = elimination.dependent_rows().empty() ||
             (probe_.graph().in_space() && probe_.glide(block_, kGlide).value_or(1) < kTakenBack);
  if (regular_) {
    drivers_ = suspects;
  } else {
    confirm(suspects);
    probe_.reset(block_.variables);
  }
  if (drivers_.empty()) return;
  std::ranges::sort(drivers_);

  // An entity belongs to one part, though no equation may tie its x to its y.
  const Block moving{moving_variables(elimination), block_.equations};
  for (const Block& part : graph::split_into_components(probe_.graph(), moving, graph::Grain::Entities)) {
    if (LoosePart loose = describe(part); loose.dof > 0) parts.push_back(std::move(loose));
  }
}

LoosePart join_parts(const Model& model, std::span<const LoosePart* const> parts) {
  LoosePart whole;
  std::vector<std::pair<VariableId, EntityId>> variables;
  for (const LoosePart* part : parts) {
    whole.dof += part->dof;
    llvm::append_range(whole.entities, part->entities);
    for (std::size_t i = 0; i < part->variables.size(); ++i)
      variables.emplace_back(part->variables[i], part->owners[i]);
  }
  std::ranges::sort(variables);
  for (const auto& [variable, owner] : variables) {
    whole.variables.push_back(variable);
    whole.owners.push_back(owner);
  }
  sort_unique(whole.entities);
  whole.motion = run::list_in_words(model.names_of(whole.entities)) + " can move in " +
                 std::to_string(whole.dof) + " ways";
  return whole;
}

// No equation ties the corners of a traced outline together, and yet it is one thing to its author.
std::vector<LoosePart> join_outlines(const Model& model, std::vector<LoosePart> parts) {
  DisjointSets drawn(model.entities.size());
  for (const EntityId id : model.entities.ids()) {
    for (const EntityId part : model.entities[id].parts) {
      if (model.entities[id].is_through_points() && !model.entities[part].built_in())
        drawn.join(id.index, part.index);
    }
  }
  for (const LoosePart& part : parts) {
    for (const EntityId owner : part.owners) drawn.join(part.owners[0].index, owner.index);
  }
  llvm::MapVector<std::uint32_t, llvm::SmallVector<LoosePart*, 1>> outlines;
  for (LoosePart& part : parts) outlines[drawn.find(part.owners[0].index)].push_back(&part);
  std::vector<LoosePart> fewer;
  for (auto& [root, own] : outlines) {
    if (own.size() > kMostDescribed) {
      fewer.push_back(join_parts(model, own));
      continue;
    }
    for (LoosePart* part : own) fewer.push_back(std::move(*part));
  }
  return fewer;
}

}  // namespace

std::vector<LoosePart> find_loose_parts(Probe& probe) {
  const ConstraintGraph& graph = probe.graph();
  Block figure = probe.whole();
  if (graph.model->floating) figure = holding(std::move(figure), graph::grounding_variables(graph));
  std::vector<LoosePart> parts;
  for (Block& block : graph::split_into_components(graph, figure, graph::Grain::Entities)) {
    Component(probe, std::move(block)).find_loose_parts(parts);
  }
  return join_outlines(*graph.model, std::move(parts));
}

}  // namespace gcs::analysis
