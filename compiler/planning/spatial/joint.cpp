#include "compiler/planning/spatial/joint.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/mates.h"
#include "compiler/planning/core/row_system.h"
#include "compiler/planning/spatial/contacts.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;

/// Directions at a smaller sine are too nearly parallel to give a frame.
constexpr double kOffAxis = 1e-4;

/// A vector on each side: the other's, and the body's.
using Pair = std::array<KnownVec3, 2>;

Pair sides_of(const Element& a, const Element& b) { return a.moves ? Pair{b.at, a.at} : Pair{a.at, b.at}; }

class JointReader {
 public:
  JointReader(const Mover& mover, Contacts contacts, Joint& joint)
      : mover_(mover), graph_(mover.graph()), contacts_(std::move(contacts)), joint_(joint) {}

  bool read() { return read_axis() || read_ball() || read_planes(); }

 private:
  void note(const Contact& contact) {
    joint_.cause = mover_.construction.causes.join(joint_.cause, contact.cause);
  }
  void use(const Contact& contact) {
    note(contact);
    joint_.mates.push_back(contact.mate);
  }
  static bool is_match(const Contact& contact) {
    return contact.kind == Parallel && contact.u && contact.v && contact.u->moves != contact.v->moves &&
           (!contact.value || contact.value->is_steady());
  }
  bool is_along_axis(const Element& direction) const {
    return are_parallel(direction.at, joint_.frames[direction.moves ? 1 : 0].axes.z);
  }
  void set_origins(const Contact& contact) {
    joint_.frames[0].at = contact.fixed();
    joint_.frames[1].at = contact.moving();
    use(contact);
  }
  void set_axes(const Pair& x) {
    for (const std::size_t end : {0, 1}) {
      Axes<KnownValue>& axes = joint_.frames[end].axes;
      axes = {x[end], cross(axes.z, x[end]), axes.z};
    }
  }
  /// The two directions of a match, in the same sense.
  Pair directed(const Contact& match);
  bool read_axis();
  bool read_two_points();
  void read_turn();
  void read_travel();
  bool read_ball();
  /// A plane of the world's in which a point of the body lies, as its normal and its level.
  std::optional<std::pair<KnownVec3, KnownValue>> plane_of(const Contact& offset, const KnownVec3& point);
  bool read_planes();

  const Mover& mover_;
  ConstraintGraph& graph_;
  Contacts contacts_;
  Joint& joint_;
};

Pair JointReader::directed(const Contact& match) {
  Pair pair = sides_of(*match.u, *match.v);
  bool same = match.value && match.value->value() < 90;
  if (!match.value) {
    const graph::Choice sense{graph::Choice::Kind::Heading, match.mate.index, 0, mover_.construction.scope};
    same = mover_.construction.choose(sense, !(dot(sketch_of(pair[0]), sketch_of(pair[1])) < 0));
    joint_.cause = mover_.construction.causes.of(sense, joint_.cause);
  }
  if (!same) pair[1] = -pair[1];
  return pair;
}

bool JointReader::read_axis() {
  for (const Contact& match : contacts_) {
    if (!is_match(match)) continue;
    const Pair lines = sides_of(*match.u, *match.v);
    const auto is_on_axis = [&](const Contact& contact) {
      return contact.spans() &&
             (contact.kind == Together ||
              (contact.kind == OnLine && are_parallel(contact.u->at, lines[contact.u->moves ? 1 : 0])));
    };
    const Contact* origin = std::ranges::min_element(
        contacts_, {}, [&](const Contact& contact) { return is_on_axis(contact) ? contact.kind : Other; });
    if (!is_on_axis(*origin)) continue;
    const graph::MateRecord mate = graph_.space.mates[match.mate];
    const auto u = mover_.element(graph::axes_about(graph_, mate.u).x, joint_.cause);
    const auto v = mover_.element(graph::axes_about(graph_, mate.v).x, joint_.cause);
    if (!u || !v) continue;
    const Pair z = directed(match);
    joint_.frames[0].axes.z = z[0];
    joint_.frames[1].axes.z = z[1];
    set_axes(sides_of(*u, *v));
    use(match);
    set_origins(*origin);
    if (origin->kind == Together) joint_.travel = 0;
    read_turn();
    read_travel();
    return true;
  }
  return read_two_points();
}

bool JointReader::read_two_points() {
  const Contact* first = nullptr;
  for (const Contact& contact : contacts_) {
    if (contact.kind != Together || !contact.spans()) continue;
    if (first == nullptr) first = &contact;
    const Pair ways{contact.fixed() - first->fixed(), contact.moving() - first->moving()};
    if (std::min(norm(value_of(ways[0])), norm(value_of(ways[1]))) < kOffAxis * graph_.sketch.size) continue;
    for (const std::size_t end : {0, 1}) {
      const KnownVec3 z = normalized(ways[end]);
      const Axes<KnownValue> axes = axes_about(mover_.formulas(), z);
      const Axes<double> drawn = gcs::axes_about(sketch_of(z));
      const bool is_own = end == 1 || joint_.bodies[0];
      const Vec3 x = is_own ? graph_.sketch.geometry[joint_.bodies[end]].axes(value_of(axes.x)) : drawn.x;
      joint_.frames[end].axes = {with_sketch(axes.x, x), with_sketch(axes.y, cross(sketch_of(z), x)), z};
    }
    set_origins(*first);
    use(contact);
    joint_.travel = 0;
    return true;
  }
  return false;
}

void JointReader::read_turn() {
  for (const Contact& contact : contacts_) {
    if (!contact.u || !contact.v || contact.u->moves == contact.v->moves) continue;
    if (contact.kind == Twist && contact.value &&
        is_along_axis({cross(contact.u->at, contact.w->at), contact.u->moves})) {
      const TermVec2 way = heading(contact.value->term(mover_.formulas()));
      const KnownVec3 turned = (KnownValue(way.x) * contact.u->at) + (KnownValue(way.y) * contact.w->at);
      set_axes(sides_of({turned, contact.u->moves}, *contact.v));
      use(contact);
    } else if (is_match(contact) &&
               sine_between(contact.u->at, joint_.frames[contact.u->moves ? 1 : 0].axes.z) > 1 - 1e-12) {
      set_axes(directed(contact));
      use(contact);
    } else {
      continue;
    }
    joint_.turn = Phase{1, 0};
    return;
  }
}

void JointReader::read_travel() {
  for (const Contact& contact : contacts_) {
    if (joint_.travel) return;
    if (contact.kind != Offset || !contact.spans() || !is_along_axis(*contact.u)) continue;
    const auto& [other, own] = joint_.frames;
    const bool forward = dot(value_of(contact.u->at), value_of((contact.u->moves ? own : other).axes.z)) > 0;
    joint_.travel = (forward ? contact.outward() : -contact.outward()) -
                    dot(contact.moving() - own.at, own.axes.z) +
                    dot(contact.fixed() - other.at, other.axes.z);
    use(contact);
  }
}

bool JointReader::read_ball() {
  const Contact* center = std::ranges::find_if(
      contacts_, [](const Contact& contact) { return contact.kind == Together && contact.spans(); });
  if (center == contacts_.end()) return false;
  set_origins(*center);
  return joint_.is_ball = true;
}

// If the body keeps its tilt to a plane, each of its points keeps its height above it.
std::optional<std::pair<KnownVec3, KnownValue>> JointReader::plane_of(const Contact& offset,
                                                                      const KnownVec3& point) {
  if (offset.kind != Offset || !offset.spans() || offset.u->moves) return std::nullopt;
  const KnownVec3& normal = offset.u->at;
  const KnownValue level = dot(normal, offset.fixed()) + offset.outward();
  const KnownVec3 way = point - offset.moving();
  if (norm(way).is_below(kVanishing * graph_.sketch.size)) return std::pair(normal, level);
  for (const Contact& match : contacts_) {
    if (!is_match(match) || !match.value) continue;
    const Pair pair = directed(match);
    if (!are_parallel(pair[0], normal)) continue;
    note(match);
    return std::pair(normal, level + (dot(pair[0], normal) * dot(pair[1], way)));
  }
  return std::nullopt;
}

// A point that three planes place, as its three coordinates do, is as good as a ball.
bool JointReader::read_planes() {
  for (const Contact& first : contacts_) {
    if (joint_.bodies[0] || first.kind != Offset || !first.spans()) continue;
    llvm::SmallVector<std::pair<KnownVec3, KnownValue>, 3> planes;
    llvm::SmallVector<const Contact*, 3> used;
    for (const Contact& contact : contacts_) {
      const auto plane = plane_of(contact, first.moving());
      if (!plane || planes.size() == 3) continue;
      const double gain = planes.empty()       ? 1
                          : planes.size() == 1 ? sine_between(planes[0].first, plane->first)
                                               : dot(value_of(cross(planes[0].first, planes[1].first)),
                                                     value_of(plane->first));
      if (std::abs(gain) < kOffAxis) continue;
      planes.push_back(*plane);
      used.push_back(&contact);
    }
    if (planes.size() < 3) continue;
    KnownVec3 sum;
    for (std::size_t i = 0; i < 3; ++i) {
      sum = sum + (planes[i].second * cross(planes[(i + 1) % 3].first, planes[(i + 2) % 3].first));
      use(*used[i]);
    }
    joint_.frames[0].at = with_sketch(sum / dot(planes[0].first, cross(planes[1].first, planes[2].first)),
                                      sketch_of(first.moving()));
    joint_.frames[1].at = first.moving();
    return joint_.is_ball = true;
  }
  return false;
}

Frame<double> sketch_of(const Frame<KnownValue>& frame) {
  return {spatial::sketch_of(frame.at), frame.axes.map([](KnownValue part) { return part.sketch(); })};
}

std::vector<AttributeId> attributes_of(const ConstraintGraph& graph, EntityId body) {
  return {graph.space.own[body].place, graph.space.own[body].turn};
}

}  // namespace

double Joint::sketched_turn() const {
  return std::atan2(sketched.axes.x.y - sketched.axes.y.x, sketched.axes.x.x + sketched.axes.y.y);
}

Frame<KnownValue> Joint::pose_of(std::size_t end) const {
  const Phase phase = turn.value_or(Phase{1, 0});
  const Frame<KnownValue> motion = screw(phase[0], phase[1], travel.value_or(0));
  return frames[1 - end] * (end == 1 ? motion : inverse(motion)) * inverse(frames[end]);
}

std::optional<Joint> read_joint(Construction& construction, const FrameValues& known, EntityId body,
                                EntityId other, llvm::ArrayRef<MateId> mates) {
  const ConstraintGraph& graph = construction.graph;
  const std::vector<AttributeId> attributes = attributes_of(graph, body);
  const FrameValues own = in_own_frame(graph, attributes);
  FrameValues others = other ? in_own_frame(graph, attributes_of(graph, other)) : FrameValues(graph);
  for (const MateId mate : mates) {
    for (const AttributeId id : graph.space.mates[mate].attributes) {
      if (!other && !own.has(id) && known.has(id)) others.set(id, *known.find(id));
    }
  }
  const Hints hints;
  const Mover mover{construction, others, own, hints, attributes};
  Contacts contacts;
  for (const MateId mate : mates) {
    Contact& contact = contacts.emplace_back(mover.contact(mate));
    const Term value = graph.space.mates[mate].value;
    if (!value || !value.is_measured()) continue;
    // A value that is measured on the other body is meant in the world, and not in that body's own frame.
    const graph::Attributes read = graph::attributes_of(graph, value);
    contact.value = known.has_all(read) ? std::optional(known(value)) : std::nullopt;
    contact.cause = construction.causes.join(contact.cause, known.cause_of(construction.causes, read));
    if (!contact.value) contacts.pop_back();
  }
  Joint joint{.bodies = {other, body}};
  joint.frames[0].axes = joint.frames[1].axes = kUnturned.map([](double part) { return KnownValue(part); });
  if (!JointReader(mover, std::move(contacts), joint).read()) return std::nullopt;
  if (!other && !joint.is_ball) {
    // Or else the rounding in what is known would grow with each loop that is built on another.
    Axes<KnownValue>& axes = joint.frames[0].axes;
    axes.z = normalized(axes.z);
    axes.x = normalized(across(axes.x, axes.z));
    axes.y = cross(axes.z, axes.x);
  }
  joint.sketched = inverse(sketch_of(joint.frames[0])) * sketch_of(joint.frames[1]);
  // So far, all has had its place in the sketch's world. In its own body, it lies where it does in any
  // figure.
  const auto in_body = [](KnownValue part) { return part.with_sketch(part.value()); };
  for (std::size_t end = other ? 0 : 1; end < 2; ++end)
    joint.frames[end] = {joint.frames[end].at.map(in_body), joint.frames[end].axes.map(in_body)};
  return joint;
}

Value turn_value(Formulas& formulas, const Axes<KnownValue>& axes, CauseId cause) {
  Value value{.cause = cause};
  for (std::size_t i = 0; i < 3; ++i) value.append(terms_of(formulas, axes[i]));
  return value;
}

Value place_value(Formulas& formulas, const KnownVec3& at, CauseId cause) {
  Value value{.cause = cause};
  value.append(terms_of(formulas, at));
  return value;
}

}  // namespace gcs::planning::spatial
