#include "compiler/analysis/joint_words.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/StringMap.h>

#include "compiler/graph/chart.h"
#include "compiler/graph/mates.h"
#include "compiler/model/vocabulary.h"

namespace gcs::analysis {
namespace {

/// A measure is kept if it changes by less than this fraction of the move.
constexpr double kKept = 1e-5;
constexpr std::size_t kMostFeatures = 12;

/// A point of something that has moved, as its holder sees it.
struct Mark {
  Vec3 before;
  Vec3 after;
};

/// Names a motion by what it keeps.
class Joint {
 public:
  Joint(const ConstraintGraph& graph, llvm::ArrayRef<Mark> marks) : graph_(graph), marks_(marks) {
    for (const Mark& mark : marks) move_ = std::max(move_, norm(mark.after - mark.before));
  }

  bool is_still() const { return move_ <= 100 * kTolerance * graph_.sketch.size; }
  /// About the first of the features that fits the tightest kind of joint.
  std::string verb(llvm::ArrayRef<EntityId> features) const;

 private:
  const Entity& entity(EntityId id) const { return graph_.model->entities[id]; }
  Vec3 at(EntityId id) const { return value_of(graph_.shape_vector(id)); }
  Vec3 direction(EntityId id) const {
    const Vec3 second = value_of(graph_.shape_vector(id, 1));
    if (entity(id).is(kFrame)) return cross(second, value_of(graph_.shape_vector(id, 2)));
    return entity(id).kind == EntityKind::Segment ? normalized(second - at(id)) : second;
  }
  bool keeps(llvm::function_ref<double(const Vec3&)> measure) const {
    return std::ranges::all_of(marks_, [&](const Mark& mark) {
      return std::abs(measure(mark.after) - measure(mark.before)) <= kKept * move_;
    });
  }
  bool keeps_distance(EntityId point) const {
    return keeps([&](const Vec3& mark) { return norm(mark - at(point)); });
  }
  bool keeps_level(const Vec3& normal) const {
    return keeps([&](const Vec3& mark) { return dot(mark, normal); });
  }
  bool keeps_radius(EntityId line) const {
    return keeps([&](const Vec3& mark) { return norm(across(mark - at(line), direction(line))); });
  }
  bool slides_along(EntityId line) const {
    const Axes<double> axes = axes_about(direction(line));
    return keeps_level(axes.x) && keeps_level(axes.y);
  }
  bool turns() const {
    const Vec3 shift = marks_[0].after - marks_[0].before;
    return std::ranges::any_of(
        marks_, [&](const Mark& mark) { return norm(mark.after - mark.before - shift) > kKept * move_; });
  }

  const ConstraintGraph& graph_;
  llvm::ArrayRef<Mark> marks_;
  double move_ = 0;
};

std::string Joint::verb(llvm::ArrayRef<EntityId> features) const {
  constexpr KindSet kAxes = kStraight | kCylinder | kFrame;
  constexpr KindSet kCenters = kPoint | kSphere | kFrame;
  const auto first = [&](KindSet kinds, llvm::function_ref<bool(EntityId)> fits) {
    const auto* found =
        std::ranges::find_if(features, [&](EntityId id) { return entity(id).is(kinds) && fits(id); });
    return found == features.end() ? EntityId() : *found;
  };
  if (const EntityId line = first(kAxes, [&](EntityId id) { return slides_along(id); }))
    return "slide along " + entity(line).name;
  if (const EntityId line =
          first(kAxes, [&](EntityId id) { return keeps_radius(id) && keeps_level(direction(id)); }))
    return "turn about " + entity(line).name;
  const EntityId plane = first(kPlane, [&](EntityId id) { return keeps_level(direction(id)); });
  if (const EntityId pivot = first(kCenters, [&](EntityId id) { return keeps_distance(id); })) {
    const auto is_second = [&](EntityId id) {
      return norm(at(id) - at(pivot)) > kKept * graph_.sketch.size && keeps_distance(id);
    };
    if (const EntityId second = first(kCenters, is_second))
      return "turn about the line from " + entity(pivot).name + " to " + entity(second).name;
    return plane ? "turn about " + entity(pivot).name + ", parallel to " + entity(plane).name
                 : "swivel about " + entity(pivot).name;
  }
  if (const EntityId line = first(kAxes, [&](EntityId id) { return keeps_radius(id); }))
    return "turn about " + entity(line).name + " and slide along it";
  if (plane) return (turns() ? "slide and turn parallel to " : "slide parallel to ") + entity(plane).name;
  return marks_.size() > 1 && !turns() ? "slide" : "";
}

class JointWalk {
 public:
  JointWalk(const Probe& probe, const Block& part);

  std::vector<JointMotion> run();

 private:
  struct Node {
    llvm::SmallVector<MateId, 4> mates;
    EntityId holder;  ///< None for all that is still.
    bool reached = false;
    std::size_t motion = 0;
  };

  const Entity& entity(EntityId id) const { return graph_.model->entities[id]; }
  /// The entity whose variables place a feature; none if it is still.
  EntityId mover_of(EntityId feature) const;
  graph::Frame<double> frame_now(EntityId id) const;
  std::vector<EntityId> walk_outward();
  llvm::SmallVector<EntityId, 8> named_by(MateId mate) const;
  std::vector<EntityId> features_of(EntityId id, EntityId holder) const;
  llvm::SmallVector<Mark, 4> marks_of(EntityId id, EntityId holder) const;
  std::string verb_of_axial(EntityId id) const;

  const Probe& probe_;
  const ConstraintGraph& graph_;
  llvm::MapVector<std::uint32_t, Node> nodes_;  ///< By entity.
  std::vector<EntityId> still_features_;
};

JointWalk::JointWalk(const Probe& probe, const Block& part) : probe_(probe), graph_(probe.graph()) {
  for (const VariableId id : part.variables) {
    const graph::Variable& variable = graph_.variables[id];
    if (variable.kind != graph::Variable::Kind::Radius &&
        std::abs(probe.displacement(id)) > 100 * kTolerance * probe.size())
      nodes_[variable.entity.index];
  }
  for (const MateId mate : graph::mates_of(graph_, part.equations)) {
    for (const EntityId id : graph::entities_of(graph_, mate)) {
      if (const auto node = nodes_.find(id.index); node != nodes_.end()) node->second.mates.push_back(mate);
    }
    for (const EntityId id : named_by(mate)) {
      if (still_features_.size() < kMostFeatures && !mover_of(id) && !llvm::is_contained(still_features_, id))
        still_features_.push_back(id);
    }
  }
  std::ranges::sort(still_features_);
}

EntityId JointWalk::mover_of(EntityId feature) const {
  for (const EntityId part : entity(feature).parts) {
    for (const EntityId own : {part, entity(part).body}) {
      if (own && nodes_.count(own.index) != 0) return own;
    }
  }
  const EntityId own = entity(feature).body ? entity(feature).body : feature;
  return nodes_.count(own.index) != 0 ? own : EntityId();
}

graph::Frame<double> JointWalk::frame_now(EntityId id) const {
  llvm::SmallVector<double, 6> values;
  for (const VariableId variable : graph_.variables_of(id))
    values.push_back(graph_.variables[variable].term.value() +
                     (probe_.displacement(variable) / graph_.variables[variable].scale));
  const Geometry& pose = graph_.sketch.geometry[id];
  return graph::charted<double>(graph_.chart(id), {pose.at, pose.axes}, values, 0);
}

llvm::SmallVector<EntityId, 8> JointWalk::named_by(MateId mate) const {
  const StatementId statement = graph_.equations[graph_.space.mates[mate].first].statement;
  const auto& constraints = graph_.model->constraints;
  const auto found = std::ranges::lower_bound(constraints, statement, {}, &Constraint::statement);
  if (found == constraints.end() || found->statement != statement) return {};
  llvm::SmallVector<EntityId, 8> named = entities_named(*graph_.model, *found);
  // A segment that moves may still turn about one of its ends.
  for (const EntityId id : entities_named(*graph_.model, *found)) named.append(entity(id).parts);
  return named;
}

std::vector<EntityId> JointWalk::walk_outward() {
  std::vector<EntityId> order;
  const auto reach = [&](EntityId id, EntityId holder) {
    const auto node = nodes_.find(id.index);
    if (node == nodes_.end() || std::exchange(node->second.reached, true)) return;
    node->second.holder = holder;
    order.push_back(id);
  };
  const auto is_to_still = [&](MateId mate) {
    return graph_.space.mates[mate].grounded ||
           std::ranges::any_of(graph::entities_of(graph_, mate),
                               [&](EntityId id) { return nodes_.count(id.index) == 0; });
  };
  for (const auto& [index, node] : nodes_) {
    if (std::ranges::any_of(node.mates, is_to_still)) reach(EntityId(index), {});
  }
  std::size_t next = 0;
  for (const auto& [index, node] : nodes_) {
    if (next == order.size()) reach(EntityId(index), {});
    for (; next < order.size(); ++next) {
      const EntityId holder = order[next];
      for (const MateId mate : nodes_[holder.index].mates) {
        for (const EntityId id : graph::entities_of(graph_, mate))
          reach(id, entity(holder).kind == EntityKind::Body ? holder : EntityId());
      }
    }
  }
  return order;
}

// The holder's come first, then a body's own, and last the world's axes and planes.
std::vector<EntityId> JointWalk::features_of(EntityId id, EntityId holder) const {
  const bool is_body = entity(id).kind == EntityKind::Body;
  std::vector<EntityId> features;
  for (const MateId mate : nodes_.find(id.index)->second.mates) {
    for (const EntityId named : named_by(mate)) {
      if (mover_of(named) == holder) features.push_back(named);
    }
  }
  sort_unique(features);

  // A member at its body's origin has no equation in which the body's turn appears.
  for (const EntityId member : graph_.model->members_of(id)) features.push_back(member);
  features.resize(std::min(features.size(), 2 * kMostFeatures));
  if (holder) return features;
  if (!is_body) llvm::append_range(features, still_features_);
  for (EntityId world(0); !graph_.model->floating && entity(world).built_in(); ++world.index)
    features.push_back(world);
  return features;
}

llvm::SmallVector<Mark, 4> JointWalk::marks_of(EntityId id, EntityId holder) const {
  const Geometry& pose = graph_.sketch.geometry[id];
  const graph::Frame<double> now = frame_now(id);
  llvm::SmallVector<Mark, 4> marks{{pose.at, now.at}};
  for (std::size_t i = 0; entity(id).kind == EntityKind::Body && i < 3; ++i)
    marks.push_back({pose.at + (probe_.size() * pose.axes[i]), now.at + (probe_.size() * now.axes[i])});
  if (!holder) return marks;
  const Geometry& held = graph_.sketch.geometry[holder];
  const graph::Frame<double> held_now = frame_now(holder);
  for (Mark& mark : marks) mark.after = held.at + held.axes(held_now.axes.to_own(mark.after - held_now.at));
  return marks;
}

std::string JointWalk::verb_of_axial(EntityId id) const {
  return norm(frame_now(id).axes.z - graph_.sketch.geometry[id].axes.z) > 100 * kTolerance ? "tilt"
                                                                                           : "shift sideways";
}

std::vector<JointMotion> JointWalk::run() {
  std::vector<JointMotion> motions;
  llvm::StringMap<std::size_t> by_verb;
  const auto motion_with = [&](const std::string& verb) {
    const auto [found, added] = by_verb.try_emplace(verb, motions.size());
    if (added) motions.push_back({.verb = verb});
    return found->second;
  };
  for (const EntityId id : walk_outward()) {
    Node& node = nodes_[id.index];
    if (entity(id).kind == EntityKind::Line || entity(id).kind == EntityKind::Plane) {
      node.motion = motion_with(verb_of_axial(id));
    } else {
      const llvm::SmallVector<Mark, 4> marks = marks_of(id, node.holder);
      const Joint joint(graph_, marks);
      node.motion = node.holder && joint.is_still() ? nodes_[node.holder.index].motion
                                                    : motion_with(joint.verb(features_of(id, node.holder)));
    }
    motions[node.motion].entities.push_back(id);
  }
  return motions;
}

}  // namespace

std::vector<JointMotion> joint_motions(const Probe& probe, const Block& part) {
  return JointWalk(probe, part).run();
}

}  // namespace gcs::analysis
