// Each kind keeps well clear of the poses where two solutions merge, so that a rough sketch shows just one.
#include "tests/compiler/spatial_generator.h"

#include <numbers>
#include <utility>

namespace gcs::test {
namespace {

using enum ShapeKind;
using Id = std::size_t;

constexpr double kDegree = std::numbers::pi / 180;
/// How far the sketch is off in each coordinate, and in degrees.
constexpr double kRoughness = 0.3;

Axes<double> turn_about(const Vec3& axis, double degrees) {
  return rotation_of(std::cos(degrees * kDegree / 2), std::sin(degrees * kDegree / 2) * normalized(axis));
}

Vec3 scatter(Random& random, double reach) {
  return {random.between(-reach, reach), random.between(-reach, reach), random.between(-reach, reach)};
}

Axes<double> any_turn(Random& random) {
  const Vec3 axis = scatter(random, 1);
  return turn_about(axis, random.between(0, 180));
}

Axes<double> quarter_turn(std::size_t axis) { return rotation_of(1.0, kUnturned[axis]); }

Pose flat(const Vec3& at, const Vec3& direction) { return {at, axes_about(normalized(direction))}; }

struct Joint {
  Id parent = 0;
  Id child = 0;
  Pose seat;
};

class Builder {
 public:
  Builder(bool anchored, Random& random) : anchored_(anchored), random_(random) {}

  void tetrahedra();
  void octahedron();
  void flats();
  void tree(bool square);
  void shafts(std::size_t count, std::size_t hinges_every);
  void platform();
  void hexapod();
  Figure finish() { return std::move(figure_); }

 private:
  Vec3 at(Id id) const { return figure_.entities[id].solution.at; }
  Vec3 direction(Id id) const { return figure_.entities[id].solution.axes.z; }
  ShapeKind kind(Id id) const { return figure_.entities[id].kind; }
  std::string text(const std::string& word, Id a, Id b) const {
    return call(word, {figure_.entities[a].name, figure_.entities[b].name});
  }
  Vec3 scatter(double reach) { return test::scatter(random_, reach); }
  Axes<double> tilt(double degrees) { return turn_about(scatter(1), degrees); }
  Axes<double> orientation(bool square);

  Id add(ShapeKind kind, const Pose& solution, bool exact = false);
  /// With no body, it is exact.
  Id member(std::optional<Id> body, ShapeKind kind, const Pose& solution);
  /// What a platform stands on: the world, or a body of its own if the figure floats.
  std::optional<Id> ground();
  void base_triangle(const std::array<Vec3, 3>& corners);

  void relate(const std::string& word, Id a, Id b, bool takes_one);
  /// From a point, or between skew lines.
  void distance(Id a, Id b);
  void angle(Id a, Id b);
  Id root();
  /// Adds a body near one of these, to be mated with it.
  Joint branch(std::vector<Id>& bodies, bool square);
  /// Relates two new members that lie alike.
  void mate(const Joint& joint, const std::string& word, ShapeKind kind, const Vec3& way, bool takes_one);
  void shaft(const Joint& joint, bool keyed);
  void lock(const Joint& joint);
  void leg(std::optional<Id> base, Id top, const Pose& seat);

  bool anchored_;
  Random& random_;
  Figure figure_{.space = 3};
};

Axes<double> Builder::orientation(bool square) {
  if (!square) return any_turn(random_);
  Axes<double> axes = kUnturned;
  for (std::uint32_t count = random_.below(5); count > 0; --count)
    axes = quarter_turn(random_.below(3))(axes);
  return axes;
}

Id Builder::add(ShapeKind kind, const Pose& solution, bool exact) {
  const Id id = figure_.entities.size();
  const Pose sketch = exact ? solution : solution(Pose{scatter(kRoughness), tilt(kRoughness)});
  figure_.entities.push_back(
      {kind, std::string(name_of(kind)) + std::to_string(id), solution, sketch, exact});
  return id;
}

Id Builder::member(std::optional<Id> body, ShapeKind kind, const Pose& solution) {
  const Id id = add(kind, solution, true);
  if (!body) return id;
  FigureEntity& entity = figure_.entities[id];
  entity.name = figure_.entities[*body].name + '.' + entity.name;
  entity.sketch = figure_.entities[*body].solution.to_own(solution);
  entity.body = body;
  return id;
}

std::optional<Id> Builder::ground() {
  if (anchored_) return std::nullopt;
  return add(Body, {scatter(10), any_turn(random_)});
}

void Builder::base_triangle(const std::array<Vec3, 3>& corners) {
  for (const Vec3& corner : corners) add(Point, {corner}, anchored_);
  if (anchored_) return;
  for (Id i = 0; i < 3; ++i) distance(i, (i + 1) % 3);
}

void Builder::relate(const std::string& word, Id a, Id b, bool takes_one) {
  figure_.state({.text = text(word, a, b), .takes_one = takes_one});
}

void Builder::distance(Id a, Id b) {
  const Vec3 way = at(b) - at(a);
  double length = norm(kind(b) == Line ? across(way, direction(b)) : way);
  if (kind(b) == Plane) length = std::abs(dot(way, direction(b)));
  if (kind(a) == Line) length = std::abs(dot(way, normalized(cross(direction(a), direction(b)))));
  figure_.state({.text = text("distance", a, b), .value = length});
}

void Builder::angle(Id a, Id b) {
  const double degrees = std::acos(dot(direction(a), direction(b))) / kDegree;
  figure_.state({.text = text("angle", a, b),
                 .value = kind(a) == kind(b) ? degrees : std::abs(90 - degrees),
                 .is_angle = true});
}

void Builder::tetrahedra() {
  base_triangle({Vec3{0, 0, 0}, {random_.between(40, 50), 0, 0}, {random_.between(15, 30), 40, 0}});
  // Each point goes on the outside of a face that has nothing there yet.
  std::vector<std::array<Id, 3>> faces = {{0, 1, 2}, {0, 2, 1}};
  for (std::uint32_t count = 3 + random_.below(3); count > 0; --count) {
    const auto face = faces.begin() + random_.below(faces.size());
    const auto [a, b, c] = *face;
    faces.erase(face);
    const Vec3 outward = normalized(cross(at(b) - at(a), at(c) - at(a)));
    const Id apex = add(Point, {((at(a) + at(b) + at(c)) / 3.0) + (36.0 * outward) + scatter(6)});
    for (const Id corner : {a, b, c}) distance(corner, apex);
    faces.insert(faces.end(), {{a, b, apex}, {b, c, apex}, {c, a, apex}});
  }
}

void Builder::octahedron() {
  const auto corner = [&](double degrees, double height) {
    return turn_about(kUnturned.z, degrees)(Vec3{40, 0, height}) + scatter(5);
  };
  base_triangle({corner(0, 0), corner(120, 0), corner(240, 0)});
  for (const double degrees : {60, 180, 300}) add(Point, {corner(degrees, 55)});
  for (Id i = 0; i < 3; ++i) {
    distance(3 + i, 3 + ((i + 1) % 3));
    distance(3 + i, i);
    distance(3 + i, (i + 1) % 3);
  }
}

void Builder::flats() {
  base_triangle({Vec3{0, 0, 0}, {random_.between(50, 70), 0, 0}, {random_.between(15, 30), 50, 0}});
  const Vec3 up = turn_about(kUnturned.x, -random_.between(25, 40))(kUnturned.z);
  const Id floor = add(Plane, flat(at(0), up));
  relate("on", 0, floor, true);
  relate("on", 1, floor, true);
  distance(2, floor);

  const Vec3 out = turn_about(up, random_.between(40, 60))(kUnturned.x);
  const Id wall = add(Plane, flat(-20.0 * out, out));
  relate("perpendicular", floor, wall, true);
  distance(0, wall);
  distance(1, wall);

  const Vec3 sideways = cross(up, out);
  const Id edge = add(Line, flat(at(wall), sideways));
  relate("on", edge, floor, false);
  relate("on", edge, wall, false);

  const Vec3 way = turn_about(up, random_.between(30, 50))(out);
  const Id rail = add(Line, flat(at(2), way));
  relate("on", 2, rail, false);
  relate("parallel", rail, floor, true);
  angle(rail, wall);

  const Id slider = add(Point, {at(2) + (random_.between(30, 50) * way)});
  relate("on", slider, rail, false);
  distance(slider, wall);

  const Id ball = add(Point, {(35.0 * (up + out - sideways)) + scatter(8)});
  for (const Id other : {floor, wall, Id{0}}) distance(ball, other);
  const Id roller = add(Point, {at(2) + (30.0 * (way + up + cross(up, way))) + scatter(5)});
  for (const Id other : {floor, wall, rail}) distance(roller, other);
}

Id Builder::root() {
  const Id body = add(Body, {});
  if (anchored_) {
    figure_.entities[body].sketch = {};
    figure_.state({.text = call("fix", {figure_.entities[body].name}), .takes_one = false});
  }
  return body;
}

Joint Builder::branch(std::vector<Id>& bodies, bool square) {
  const Id parent = bodies[random_.below(bodies.size())];
  const Pose seat{at(parent) + scatter(30), orientation(square)};
  bodies.push_back(add(Body, {seat.at + scatter(30), orientation(square)}));
  return {parent, bodies.back(), seat};
}

void Builder::mate(const Joint& joint, const std::string& word, ShapeKind kind, const Vec3& way,
                   bool takes_one) {
  const Id first = member(joint.parent, kind, flat(joint.seat.at, way));
  relate(word, first, member(joint.child, kind, flat(joint.seat.at, way)), takes_one);
}

void Builder::shaft(const Joint& joint, bool keyed) {
  mate(joint, "coincident", Line, joint.seat.axes.z, false);
  mate(joint, "coincident", Plane, joint.seat.axes.z, true);
  if (keyed) mate(joint, "parallel", Plane, joint.seat.axes.x, true);
}

/// A keyed shaft, a block in a corner, or a ball that cannot turn.
void Builder::lock(const Joint& joint) {
  const auto& [centre, axes] = joint.seat;
  const std::uint32_t form = random_.below(3);
  if (form == 0) {
    shaft(joint, true);
  } else if (form == 1) {
    for (std::size_t i = 0; i < 3; ++i) mate(joint, "coincident", Plane, axes[i], i == 2);
  } else {
    mate(joint, "coincident", Point, axes.z, false);
    mate(joint, "parallel", Line, axes.z, false);
    const Id first = member(joint.parent, Line, flat(centre, axes.x));
    angle(first, member(joint.child, Line, flat(centre, axes.y)));
  }
}

void Builder::tree(bool square) {
  std::vector<Id> bodies = {root()};
  for (std::uint32_t count = 3 + random_.below(2); count > 0; --count) lock(branch(bodies, square));
  for (const Id body : bodies) member(body, Point, {at(body) + scatter(20)});
}

void Builder::shafts(std::size_t count, std::size_t hinges_every) {
  std::vector<Id> bodies = {root()};
  for (std::size_t i = 1; i < count; ++i)
    shaft(branch(bodies, false), hinges_every == 0 || i % hinges_every != 0);
}

/// A distance that holds the top along the seat's z axis. Its translation lies on a plane, sphere or
/// cylinder.
void Builder::leg(std::optional<Id> base, Id top, const Pose& seat) {
  constexpr std::array<std::array<ShapeKind, 2>, 4> kPairs = {
      {{Point, Plane}, {Point, Point}, {Point, Line}, {Line, Line}}};
  const auto [upper, lower] = kPairs.at(random_.below(kPairs.size()));
  const Vec3 foot = seat(Vec3{0, 0, -random_.between(40, 60)});
  const Id first = member(top, upper, flat(seat.at, seat.axes.y));
  distance(first, member(base, lower, flat(foot, lower == Plane ? seat.axes.z : seat.axes.x)));
}

void Builder::platform() {
  const std::optional<Id> base = ground();
  const Id top = add(Body, {Vec3{0, 0, 50} + scatter(10), any_turn(random_)});
  // An angle stops the turn about the normal of its two lines, and the three normals are these.
  const Axes<double> stops = any_turn(random_);
  const auto line = [&](std::optional<Id> body, const Vec3& way) {
    return member(body, Line, flat(scatter(20), way));
  };
  const auto hold = [&](Id lower, const Vec3& stop) {
    angle(lower, line(top, turn_about(stop, random_.between(50, 130))(direction(lower))));
  };
  const auto line_across = [&](const Vec3& stop) {
    return line(base, turn_about(stop, random_.between(20, 70))(cross(stop, stops.x + stops.y + stops.z)));
  };
  const std::uint32_t form = random_.below(3);
  if (form == 0) {
    hold(line_across(stops.x), stops.x);
    hold(line_across(stops.y), stops.y);
  } else if (const Id shared = line(base, stops.z); form == 1) {
    hold(shared, stops.x);
    hold(shared, stops.y);
  } else {
    relate("parallel", shared, line(top, stops.z), false);
  }
  hold(line_across(stops.z), stops.z);

  const Axes<double> legs = any_turn(random_);
  for (std::size_t i = 0; i < 3; ++i) {
    const Axes<double> axes = tilt(10)(Axes<double>{legs[(i + 1) % 3], legs[(i + 2) % 3], legs[i]});
    leg(base, top, {at(top) + scatter(20), axes});
  }
  member(base, Point, {scatter(20)});
  member(top, Point, {at(top) + scatter(20)});
}

void Builder::hexapod() {
  const std::optional<Id> base = ground();
  const Id top = add(Body, {Vec3{0, 0, 60} + scatter(5), any_turn(random_)});
  for (const double pair : {0, 120, 240}) {
    for (const double side : {-1, 1}) {
      const auto corner = [&](double degrees, const Vec3& first) {
        return Pose{turn_about(kUnturned.z, pair + (side * degrees))(first) + scatter(3)};
      };
      const Id foot = member(base, Point, corner(10, {55, 0, 0}));
      distance(foot, member(top, Point, corner(48, {35, 0, 60})));
    }
  }
}

}  // namespace

Figure finished_figure(SpatialKind kind, bool anchored, Random& random) {
  Builder builder(anchored, random);
  switch (kind) {
    case SpatialKind::Tetrahedra:
      builder.tetrahedra();
      break;
    case SpatialKind::Octahedron:
      builder.octahedron();
      break;
    case SpatialKind::Flats:
      builder.flats();
      break;
    case SpatialKind::Tree:
    case SpatialKind::SquareTree:
      builder.tree(kind == SpatialKind::SquareTree);
      break;
    case SpatialKind::Platform:
      builder.platform();
      break;
    case SpatialKind::Hexapod:
      builder.hexapod();
      break;
  }
  return builder.finish();
}

Figure mated_tree(std::size_t bodies, std::size_t hinges_every, Random& random) {
  Builder builder(true, random);
  builder.shafts(bodies, hinges_every);
  return builder.finish();
}

std::vector<Axes<double>> trial_turns(Random& random) {
  std::vector<Axes<double>> turns = {any_turn(random), any_turn(random)};
  for (std::size_t axis = 0; axis < 3; ++axis)
    turns.insert(turns.end(), {quarter_turn(axis), rotation_of(0.0, kUnturned[axis])});
  return turns;
}

}  // namespace gcs::test
