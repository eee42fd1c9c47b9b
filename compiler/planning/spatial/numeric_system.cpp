// A residual set in space, as a system in its joints' variables, and six unknowns for each other body or
// child.
#include "compiler/graph/mates.h"
#include "compiler/planning/spatial/joint_tree.h"
#include "compiler/planning/spatial/propagation.h"
#include "compiler/planning/spatial/unknowns.h"

namespace gcs::planning::spatial {
namespace {

/// The rotors are centred again between rounds.
constexpr int kRounds = 6;
constexpr int kIterations = 20;
/// Iterating on this many takes as long as planning one equation.
constexpr std::size_t kInstructionsPerWork = 200;
constexpr std::size_t kShakenStarts = 24;

/// A similarity that takes the sketch towards where the step's neighbours lie.
struct Start {
  graph::Frame<double> from{{}, kUnturned};
  graph::Frame<double> to{{}, kUnturned};
  double factor = 1;
};

class SpatialSystem final : public NumericSystem {
 public:
  SpatialSystem(Construction& construction, Propagation& forms, llvm::ArrayRef<AttributeId> attributes,
                std::vector<SolvedCluster*> children);

  void load(std::size_t start, double shake, std::size_t trial) override {
    unknowns_.load(starts_[start].from, starts_[start].to, starts_[start].factor, shake, trial);
  }
  bool iterate(numeric::Newton& newton) override;
  std::vector<double> fingerprint() const override { return unknowns_.fingerprint(); }
  std::string_view why() const override {
    return "no part of it is rigid by itself, and its turn cannot be found apart from its place";
  }
  void commit(BuildStep step, std::string_view problem) override;

 private:
  void find_neighbours(llvm::ArrayRef<MateId> mates);
  void add_child(const SolvedCluster& child, const TermVec3& anchor);
  /// Adds that a child's copy of an attribute is the one that is there already.
  void add_agreement(AttributeId id, const Value& copy);
  void add_residuals(llvm::ArrayRef<MateId> mates);
  void add_starts();

  Construction& construction_;
  ConstraintGraph& graph_;
  Formulas& formulas_;
  const FrameValues& values_;
  Propagation& forms_;
  std::vector<SolvedCluster*> children_;
  Unknowns unknowns_;
  FrameValues trial_;
  std::vector<AttributeId> own_;  ///< Those that no child carries.
  std::vector<RigidMotion> motions_;
  std::vector<AttributeId> neighbours_;
  std::vector<Term> residuals_;
  std::vector<Term> senses_;  ///< Positive unless an axis has turned over, which its residuals do not show.
  Slot first_slot_ = formulas_.size();
  std::vector<Start> starts_;
  double feature_ = 1;
};

SpatialSystem::SpatialSystem(Construction& construction, Propagation& forms,
                             llvm::ArrayRef<AttributeId> attributes, std::vector<SolvedCluster*> children)
    : construction_(construction),
      graph_(construction.graph),
      formulas_(*graph_.formulas),
      values_(forms.values()),
      forms_(forms),
      children_(std::move(children)),
      unknowns_(graph_, Unknowns::Slots::Inputs),
      trial_(graph_, &values_) {
  std::vector<MateId> mates;
  for (const EntityId entity : graph::entities_having(graph_, attributes))
    llvm::append_range(mates, forms.mates_at(entity));
  sort_unique(mates);
  find_neighbours(mates);
  const auto position = std::ranges::find_if(neighbours_, [&](AttributeId id) {
    return graph_.space.attributes[id].kind == graph::Attribute::Kind::Position;
  });
  const TermVec3 anchor = position != neighbours_.end() ? values_.find(*position)->vector() : TermVec3{};

  for (const SolvedCluster* child : children_) add_child(*child, anchor);
  FrameValues sketched(graph_);
  for (const AttributeId id : attributes) {
    if (trial_.has(id)) continue;
    own_.push_back(id);
    const graph::Attribute& attribute = graph_.space.attributes[id];
    Value value;
    for (std::uint32_t i = 0; i < attribute.size(); ++i)
      value.terms.push_back(formulas_.constant(graph_.term(CoordinateId(attribute.first.index + i)).value()));
    sketched.set(id, std::move(value));
  }
  JointTree tree(construction, forms, unknowns_, trial_);
  tree.add(own_, sketched, anchor);
  cause = construction.causes.join(cause, tree.cause());
  std::erase_if(mates, [&](MateId id) { return tree.has(id); });
  add_residuals(mates);
  system = unknowns_.system(residuals_);
  add_starts();
  start_count = starts_.size();
  shaken_count = kShakenStarts;
}

void SpatialSystem::find_neighbours(llvm::ArrayRef<MateId> mates) {
  for (const MateId id : mates) llvm::append_range(neighbours_, graph_.space.mates[id].attributes);
  for (const SolvedCluster* child : children_) llvm::append_range(neighbours_, child->border);
  std::erase_if(neighbours_, [&](AttributeId id) { return !values_.has(id); });
  sort_unique(neighbours_);
}

void SpatialSystem::add_agreement(AttributeId id, const Value& copy) {
  const graph::Attribute& attribute = graph_.space.attributes[id];
  const Value& there = *trial_.find(id);
  cause = construction_.causes.join(cause, there.cause);
  for (std::size_t i = 0; 3 * i < copy.terms.size(); ++i) {
    TermVec3 off =
        formulas_.constant(attribute.is_turn() ? graph_.sketch.size : 1) * (copy.vector(i) - there.vector(i));
    if (!attribute.is_turn() && attribute.freedom < 3) {
      const TermVec3 direction = trial_.find(graph_.space.own[attribute.entity].turn)->vector();
      off = attribute.freedom == 2 ? across(off, direction) : dot(off, direction) * direction;
    }
    residuals_.insert(residuals_.end(), {off.x, off.y, off.z});
  }
}

// A child's own frame is near the sketch's.
void SpatialSystem::add_child(const SolvedCluster& child, const TermVec3& anchor) {
  const AttributeId reference = graph_.space.own[graph_.space.attributes[child.border[0]].entity].place;
  const TermVec3 sketched = constant(formulas_, gcs::value_of(coordinates_of(graph_, reference)));
  const RigidMotion& motion = motions_.emplace_back(RigidMotion{
      child.values.find(reference)->vector(), unknowns_.add_point(sketched, anchor),
      unknowns_.add_rotor(kUnturned.map([&](double part) { return formulas_.constant(part); }), 3)});
  for (const AttributeId id : llvm::reverse(child.border)) {
    Value copy = motion(graph_.space.attributes[id], *child.values.find(id));
    cause = construction_.causes.join(cause, copy.cause);
    trial_.has(id) ? add_agreement(id, copy) : trial_.set(id, std::move(copy));
  }
}

// Surplus equations stay in: which of them are surplus changes as the figure moves.
void SpatialSystem::add_residuals(llvm::ArrayRef<MateId> mates) {
  for (const MateId id : mates) {
    const graph::MateRecord& mate = graph_.space.mates[id];
    const graph::Equation& equation = graph_.equations[mate.first];
    const bool is_posed = std::ranges::any_of(
        children_, [&](const SolvedCluster* child) { return equation.cluster == child->cluster + 1; });
    if (is_posed || equation.role == graph::Equation::Role::Implied || !trial_.has_all(mate.attributes) ||
        values_.has_all(mate.attributes))
      continue;
    for (const EquationId own : mate.equations()) residuals_.push_back(trial_.built(graph_.residual(own)));
    cause = construction_.causes.of(
        mate.first,
        construction_.causes.join(cause, values_.cause_of(construction_.causes, mate.attributes)));
    has_angle |= equation.is_angular();
    if (mate.kind == Mate::Kind::Parallel && mate.value && mate.value.is(0))
      senses_.push_back(
          trial_.built(dot(graph_.space.bearings[mate.u].way, graph_.space.bearings[mate.v].way)));
    if (mate.kind == Mate::Kind::Distance)
      feature_ = std::min(feature_, std::abs(trial_.built(mate.value).value()) / graph_.sketch.size);
  }
}

void SpatialSystem::add_starts() {
  std::vector<std::pair<Vec3, Vec3>> places;
  std::vector<std::pair<Vec3, Vec3>> ways;
  for (const AttributeId id : neighbours_) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    for (std::size_t i = 0; attribute.freedom == 3 && 3 * i < attribute.size(); ++i) {
      const double scale = attribute.is_turn() ? graph_.sketch.size : 1;
      (attribute.is_turn() ? ways : places)
          .emplace_back(scale * gcs::value_of(coordinates_of(graph_, id, i)),
                        scale * gcs::value_of(values_.find(id)->vector(i)));
    }
  }
  Start fit;
  for (const auto& [sketched, built] : places) {
    fit.from.at = fit.from.at + (sketched / static_cast<double>(places.size()));
    fit.to.at = fit.to.at + (built / static_cast<double>(places.size()));
  }
  std::array<double, 2> spreads{};
  for (const auto& [sketched, built] : places) {
    ways.emplace_back(sketched - fit.from.at, built - fit.to.at);
    spreads = {spreads[0] + norm(ways.back().first), spreads[1] + norm(ways.back().second)};
  }
  fit.to.axes = graph::best_rotation(ways);
  starts_ = {{}, fit, fit};
  if (std::isnormal(spreads[1] / spreads[0])) starts_.back().factor = spreads[1] / spreads[0];
}

bool SpatialSystem::iterate(numeric::Newton& newton) {
  for (int round = 0; round < kRounds; ++round) {
    const numeric::Newton::Outcome outcome =
        newton.solve(formulas_.values().data(), graph_.sketch.size, kIterations);
    unknowns_.recentre(system);
    construction_.work += outcome.iterations * system.instructions.size() / kInstructionsPerWork;
    if (outcome.iterations == kIterations && round + 1 < kRounds) continue;
    if (!senses_.empty()) formulas_.refresh(first_slot_);
    return outcome.converged && std::ranges::all_of(senses_, [](Term sense) { return sense.value() > 0; });
  }
  return false;
}

void SpatialSystem::commit(BuildStep step, std::string_view problem) {
  const CauseId chosen = step.cause;
  system.feature = std::max(feature_, 1e-4);
  unknowns_.commit(construction_, std::move(system), std::move(step), problem);
  for (const AttributeId id : own_)
    forms_.give(
        id, {trial_.find(id)->terms, construction_.causes.built(graph_.space.attributes[id].entity, chosen)});
  for (std::size_t i = 0; i < motions_.size(); ++i) forms_.move(*children_[i], motions_[i], chosen);
}

}  // namespace

std::unique_ptr<NumericSystem> Propagation::numeric_system(const ResidualSet& set) {
  const std::vector<AttributeId> attributes = attributes_having(graph_, set.block.variables);
  std::vector<AttributeId> uncarried = attributes;
  std::vector<SolvedCluster*> posed;
  const auto pose = [&](SolvedCluster* child) {
    posed.push_back(child);
    std::erase_if(uncarried, [&](AttributeId id) { return child->values.has(id); });
  };
  for (const std::uint32_t index : set.poses) pose(children_[index]);
  // Three points have more unknowns than their pose.
  for (SolvedCluster* child : children_) {
    if (!child->placed && is_braced(*child) && child->border.size() == 3 &&
        std::ranges::includes(uncarried, child->border))
      pose(child);
  }
  return std::make_unique<SpatialSystem>(construction_, *this, attributes, std::move(posed));
}

}  // namespace gcs::planning::spatial
