#include "compiler/planning/spatial/joint_tree.h"

#include <algorithm>

#include "compiler/graph/mates.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::planning::spatial {
namespace {

/// Each equation has all the joints between its bodies and the ground, so a larger step is sparser without a
/// tree.
constexpr std::size_t kMostBodies = 40;

/// Whether the joint's variables leave its body's origin where it is.
bool keeps_origin(const Joint& joint, double size) {
  const Frame<KnownValue>& own = joint.frames[1];
  return (joint.is_ball || joint.travel) &&
         norm(joint.is_ball ? own.at : across(own.at, own.axes.z)).is_below(1e-12 * size);
}

}  // namespace

void JointTree::reach_from(EntityId body) {
  open_.erase(body);
  for (const MateId mate : forms_.mates_at(body)) {
    for (const EntityId other : graph::entities_of(graph_, mate)) {
      if (open_.contains(other) && !llvm::is_contained(reached_, other)) reached_.push_back(other);
    }
  }
}

// Mates with two bodies that move apart are no one joint, though they may look like one where those start.
bool JointTree::attach(EntityId body, bool by_ball) {
  std::vector<MateId> mates = mates_by_partner(graph_, trial_, body, forms_.mates_at(body))[{}];
  std::erase_if(mates, [&](MateId id) {
    return graph_.equations[graph_.space.mates[id].first].role == graph::Equation::Role::Implied;
  });
  return std::ranges::any_of(mates_by_partner(graph_, forms_.values(), body, mates),
                             [&](const auto& own) { return attach_by(own.second, body, by_ball); });
}

bool JointTree::attach_by(llvm::ArrayRef<MateId> mates, EntityId body, bool by_ball) {
  std::optional<Joint> joint = read_joint(construction_, trial_, body, {}, mates);
  const auto [place, turn] = graph_.space.own[body];
  if (!joint || joint->is_ball != by_ball || (trial_.has(turn) && !joint->turn)) return false;
  if (trial_.has(place) && !keeps_origin(*joint, graph_.sketch.size)) return false;
  if (!joint->is_ball && !joint->travel && !llvm::is_contained(attributes_, place)) return false;
  Formulas& formulas = *graph_.formulas;
  Frame<KnownValue> pose;
  if (joint->is_ball) {
    const Axes<Term> start =
        graph_.sketch.geometry[body].axes.map([&](double part) { return formulas.constant(part); });
    pose.axes = unknowns_.add_rotor(start, 3).map([](Term part) { return KnownValue(part); });
    pose.at = joint->frames[0].at - pose.axes(joint->frames[1].at);
  } else {
    if (!joint->turn) {
      const TermVec2 way = heading(unknowns_.add_turn(joint->sketched_turn() / numeric::kRadiansPerDegree));
      joint->turn = Phase{KnownValue(way.x), KnownValue(way.y)};
    }
    if (!joint->travel) joint->travel = KnownValue(unknowns_.add_travel(joint->sketched.at.z));
    pose = joint->pose_of(1);
  }
  if (!trial_.has(turn)) trial_.set(turn, turn_value(formulas, pose.axes, {}));
  if (!trial_.has(place)) trial_.set(place, place_value(formulas, pose.at, {}));
  for (const MateId mate : joint->mates) mates_.insert(mate.index);
  cause_ = construction_.causes.join(cause_, joint->cause);
  reach_from(body);
  return true;
}

void JointTree::grow() {
  for (bool grown = true; grown;) {
    for (; !reached_.empty(); reached_.pop_front()) {
      if (open_.contains(reached_.front())) attach(reached_.front(), false);
    }
    const std::vector<EntityId> rest(open_.begin(), open_.end());
    grown = std::ranges::any_of(rest, [&](EntityId body) { return attach(body, true); });
  }
}

void JointTree::add(llvm::ArrayRef<AttributeId> attributes, const FrameValues& start,
                    const TermVec3& anchor) {
  attributes_ = attributes;
  for (const EntityId entity : graph::entities_having(graph_, attributes)) {
    const AttributeId turn = graph_.space.own[entity].turn;
    if (graph_.chart(entity) == graph::Chart::Body &&
        (trial_.has(turn) || std::ranges::binary_search(attributes, turn)))
      open_.insert(entity);
  }
  if (open_.size() > kMostBodies) open_.clear();
  // What is joined to the ground itself goes before all that hangs on it.
  for (const EntityId body : open_) {
    if (mates_by_partner(graph_, trial_, body, forms_.mates_at(body)).contains({})) reached_.push_back(body);
  }
  const auto add_rest = [&](std::vector<AttributeId> rest) {
    std::erase_if(
        rest, [&](AttributeId id) { return trial_.has(id) || !std::ranges::binary_search(attributes, id); });
    unknowns_.add(rest, start, trial_, anchor);
  };
  for (grow(); open_.size() > 1; grow()) {
    const EntityId root = *open_.begin();
    add_rest({graph_.space.own[root].place, graph_.space.own[root].turn});
    reach_from(root);
  }
  add_rest(attributes);
}

}  // namespace gcs::planning::spatial
