#include "compiler/planning/spatial/linkage.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/mates.h"
#include "compiler/planning/spatial/propagation.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;

constexpr std::size_t kLongestCycle = 12;
constexpr std::size_t kMostCycles = 12;
/// In mates gone through.
constexpr std::size_t kSearchBudget = 1500;
constexpr int kDeepestPlane = 4;

bool is_placed(const ConstraintGraph& graph, const FrameValues& known, EntityId entity) {
  const auto [place, turn] = graph.space.own[entity];
  return known.has(place) && (!turn || known.has(turn));
}

/// As `mates_by_partner` has it, if the mate joins the body to one thing.
std::optional<EntityId> partner_in(const ConstraintGraph& graph, const FrameValues& known, EntityId body,
                                   MateId id) {
  const graph::MateRecord& mate = graph.space.mates[id];
  // The value of a twist may be measured on any other bodies.
  const auto entities = mate.kind == Twist ? llvm::SmallVector<EntityId, 4>{graph.space.bearings[mate.u].body,
                                                                            graph.space.bearings[mate.v].body}
                                           : graph::entities_of(graph, id);
  EntityId partner;
  for (const EntityId entity : entities) {
    if (!entity || entity == body || is_placed(graph, known, entity)) continue;
    if (partner || graph.chart(entity) != graph::Chart::Body) return std::nullopt;
    partner = entity;
  }
  return llvm::is_contained(entities, body) ? std::optional(partner) : std::nullopt;
}

}  // namespace

std::map<EntityId, std::vector<MateId>> mates_by_partner(const ConstraintGraph& graph,
                                                         const FrameValues& known, EntityId body,
                                                         llvm::ArrayRef<MateId> mates) {
  std::map<EntityId, std::vector<MateId>> found;
  for (const MateId mate : mates) {
    if (const std::optional<EntityId> partner = partner_in(graph, known, body, mate))
      found[*partner].push_back(mate);
  }
  return found;
}

bool Linkage::is_open(EntityId body) const { return body && !is_placed(graph_, forms_.values(), body); }

llvm::SmallVector<EntityId, 4> Linkage::neighbours(EntityId body) const {
  llvm::SmallVector<EntityId, 4> found;
  int planes = 0;
  for (const MateId mate : forms_.mates_at(body)) {
    const Mate::Kind kind = graph_.space.mates[mate].kind;
    const auto partner = kind <= Offset ? partner_in(graph_, forms_.values(), body, mate) : std::nullopt;
    if (partner && (kind != Offset || (!*partner && ++planes == 3))) found.push_back(*partner);
  }
  sort_unique(found);
  return found;
}

void Linkage::find_cycles(Cycle& path, std::vector<Cycle>& cycles, std::size_t& budget) const {
  const std::size_t cost = forms_.mates_at(path.back()).size();
  if (cost > budget) return;
  budget -= cost;
  const auto others = neighbours(path.back());
  for (const EntityId next : others) {
    const auto* earlier = std::ranges::find(path, next);
    if (path.end() - earlier > 2) cycles.emplace_back(earlier, std::as_const(path).end());
  }
  for (const EntityId next : others) {
    if (llvm::is_contained(path, next) || path.size() == kLongestCycle) continue;
    // Each way gets its share, so that one large branch cannot hide a short loop in another.
    std::size_t share = next == others.back() ? budget : budget / 2;
    budget -= share;
    path.push_back(next);
    find_cycles(path, cycles, share);
    path.pop_back();
    budget += share;
  }
}

Joint* Linkage::joint_between(EntityId body, EntityId other) {
  if (!body || (other && other > body)) std::swap(body, other);
  const bool is_new = other ? !joints_.contains({other, body}) : !grounded_.contains(body);
  std::optional<Joint>& joint = other ? joints_[{other, body}] : grounded_[body];
  if (is_new)
    joint = read_joint(construction_, forms_.values(), body, other,
                       mates_by_partner(graph_, forms_.values(), body, forms_.mates_at(body))[other]);
  return joint ? &*joint : nullptr;
}

bool Linkage::settle(Joint& joint) {
  if (joint.is_ball) return false;
  const FrameValues& values = forms_.values();
  const auto attributes = [&](std::size_t end) { return graph_.space.own[joint.bodies[end]]; };
  const auto is_turned = [&](std::size_t end) {
    return !joint.bodies[end] || values.has(attributes(end).turn);
  };
  CauseId cause = joint.cause;
  const auto pose = [&](std::size_t end) {
    Frame<KnownValue> frame = screw<KnownValue>(1, 0, 0);
    if (!joint.bodies[end]) return frame;
    const auto [place, turn] = attributes(end);
    for (std::size_t i = 0; i < 3; ++i) frame.axes[i] = values(coordinates_of(graph_, turn, i));
    if (values.has(place)) frame.at = values(coordinates_of(graph_, place));
    cause = construction_.causes.join(cause, values.cause_of(construction_.causes, {place, turn}));
    return frame;
  };
  if (!joint.turn && is_turned(0) && is_turned(1)) {
    const Axes<KnownValue> first = pose(0).axes(joint.frames[0].axes);
    const KnownVec3 x = first.to_own(pose(1).axes(joint.frames[1].axes.x));
    joint.turn = Phase{x.x / hypot(x.x, x.y), x.y / hypot(x.x, x.y)};
    joint.cause = cause;
  }
  bool gained = false;
  for (std::size_t end = 0; end < 2 && joint.turn; ++end) {
    const bool can_place = joint.travel && !is_open(joint.bodies[1 - end]);
    if (!is_open(joint.bodies[end]) || !is_turned(1 - end) || (is_turned(end) && !can_place)) continue;
    const Frame<KnownValue> found = pose(1 - end) * joint.pose_of(end);
    const auto [place, turn] = attributes(end);
    if (!values.has(turn))
      forms_.build(turn, turn_value(*graph_.formulas, found.axes, cause),
                   "so that its loop of joints closes");
    if (can_place && !values.has(place))
      forms_.build(place, place_value(*graph_.formulas, found.at, cause), "by its joint");
    gained = true;
  }
  return gained;
}

bool Linkage::close(const Cycle& cycle) {
  std::vector<Crossing> loop;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    Joint* joint = joint_between(cycle[i], cycle[(i + 1) % cycle.size()]);
    if (joint == nullptr) return false;
    loop.push_back({joint, joint->bodies[0] != cycle[i]});
  }
  const auto count_known = [&] {
    std::size_t count = 0;
    for (const Crossing& crossing : loop) {
      if (crossing.joint->bodies[0])
        count += (crossing.joint->turn ? 1 : 0) + (crossing.joint->travel ? 1 : 0);
    }
    return count;
  };
  const std::size_t known = count_known();
  bool gained = false;
  do {
    while (!construction_.has_failed() &&
           std::ranges::any_of(loop, [&](const Crossing& crossing) { return settle(*crossing.joint); }))
      gained = true;
  } while (!construction_.has_failed() && std::ranges::any_of(cycle, [&](EntityId body) {
    return is_open(body);
  }) && close_loop_further(construction_, loop));
  return gained || count_known() > known;
}

bool Linkage::close_loops_at(EntityId body) {
  if (!is_open(body) || !llvm::is_contained(neighbours(body), EntityId())) return false;
  for (const MateId mate : forms_.mates_at(body)) {
    for (const EntityId other : graph::entities_of(graph_, mate)) {
      const auto found = joints_.find(std::minmax(body, other));
      if (found != joints_.end() && found->second && settle(*found->second)) return true;
    }
  }
  std::vector<Cycle> cycles;
  Cycle path{EntityId(), body};
  std::size_t budget = kSearchBudget;
  find_cycles(path, cycles, budget);
  std::ranges::stable_sort(cycles, {}, &Cycle::size);
  grounded_.clear();
  return std::ranges::any_of(llvm::makeArrayRef(cycles).take_front(kMostCycles),
                             [&](const Cycle& cycle) { return close(cycle); });
}

void Linkage::spread_plane(EntityId body, const Plane& plane, const KnownVec3& in_world, int depth) {
  const auto [first, last] = planes_.equal_range(body);
  if (std::any_of(first, last,
                  [&](const auto& own) { return norm(cross(own.second, value_of(in_world))) < 1e-9; }))
    return;
  planes_.emplace(body, value_of(in_world));
  if (depth > 0) {
    Formulas& formulas = *graph_.formulas;
    const BearingId normal = graph::add_rigid_bearing(graph_, {}, terms_of(formulas, in_world));
    const BearingId own = graph::add_rigid_bearing(graph_, body, terms_of(formulas, plane.normal));
    for (const Mate& mate : {Mate{.kind = Parallel, .u = own, .v = normal, .value = formulas.constant(0)},
                             Mate{Offset,
                                  graph_.shape_vector(body),
                                  constant(formulas, {}),
                                  normal,
                                  {},
                                  (-plane.level).term(formulas)}})
      forms_.add_implied(mate, plane.cause);
  }
  for (const EntityId next : neighbours(body)) {
    const Joint* joint = next && depth < kDeepestPlane ? joint_between(body, next) : nullptr;
    if (joint == nullptr || joint->is_ball) continue;
    const std::size_t end = joint->bodies[1] == next ? 1 : 0;
    const KnownVec3& axis = joint->frames[1 - end].axes.z;
    if ((!joint->turn && !are_parallel(axis, plane.normal)) ||
        (!joint->travel && !dot(axis, plane.normal).is_below(1e-11)))
      continue;
    const Frame<KnownValue> pose = joint->pose_of(end);
    spread_plane(next,
                 {pose.axes.to_own(plane.normal), plane.level - dot(plane.normal, pose.at),
                  construction_.causes.join(plane.cause, joint->cause)},
                 in_world, depth + 1);
  }
}

// The plane is the one through the world's origin, square to the hinge.
void Linkage::add_planar_mates(EntityId body) {
  if (!is_open(body)) return;
  const auto others = neighbours(body);
  if (others.size() < 2 || !llvm::is_contained(others, EntityId())) return;
  grounded_.clear();
  const Joint* joint = joint_between(body, {});
  if (joint == nullptr || joint->is_ball || !joint->travel) return;
  const KnownVec3 normal = joint->frames[0].axes.z;
  spread_plane(body, {joint->frames[1].axes.z, -dot(normal, joint->pose_of(1).at), joint->cause}, normal, 0);
}

}  // namespace gcs::planning::spatial
