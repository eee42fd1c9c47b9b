#include "tests/compiler/mechanism_generator.h"

#include <array>
#include <cmath>
#include <numbers>

#include "compiler/model/geometry.h"

namespace gcs::test {
namespace {

struct Axis {
  std::string kind;
  Vec3 at;
  Vec3 along;
};

Vec3 random_vector(Random& random, double size = 100) {
  return {random.between(-size, size), random.between(-size, size), random.between(-size, size)};
}

Vec3 random_direction(Random& random) { return normalized(random_vector(random)); }

Pose random_pose(Random& random) {
  return {random_vector(random), rotation_of(random.between(-1, 1), random_vector(random, 1))};
}

Axes<double> spun(Random& random) {
  return rotation_of(random.between(-1, 1), random.between(-1, 1) * kUnturned.z);
}

/// A chain of new links from `from` to `to`, with these joints.
void add_chain(Mechanism& mechanism, const std::vector<Axis>& axes, Random& random, std::size_t from = 0,
               std::size_t to = 0) {
  for (const Axis& axis : axes) {
    const std::size_t next = &axis == &axes.back() ? to : mechanism.links.size();
    if (next != to) mechanism.links.push_back(random_pose(random));
    const Pose first{axis.at,
                     axes_about(normalized((random.chance(0.5) ? 1.0 : -1.0) * axis.along))(spun(random))};
    Pose second = first;
    if (axis.kind == "hinge" || axis.kind == "sleeve") second.axes = first.axes(spun(random));
    if (axis.kind == "slider" || axis.kind == "sleeve")
      second.at = first(Vec3{0, 0, random.between(-40, 40)});
    if (axis.kind == "ball") second.axes = random_pose(random).axes;
    mechanism.joints.push_back(random.chance(0.5)
                                   ? Mechanism::Joint{axis.kind, {from, next}, {first, second}}
                                   : Mechanism::Joint{axis.kind, {next, from}, {second, first}});
    from = next;
  }
}

Mechanism loop(const std::vector<Axis>& axes, Random& random, bool is_driven = true, int idle = 0) {
  Mechanism mechanism{.is_driven = is_driven, .idle = idle};
  add_chain(mechanism, axes, random);
  return mechanism;
}

Axis hinge_along(const Vec3& along, Random& random) { return {"hinge", random_vector(random), along}; }

Axis hinge_through(const Vec3& point, Random& random) {
  const Vec3 along = random_direction(random);
  return {"hinge", point + ((random.chance(0.5) ? 0 : random.between(-60, 60)) * along), along};
}

Axis any(const char* kind, Random& random) { return {kind, random_vector(random), random_direction(random)}; }

/// R is a hinge, and P a slider.
template <char... kJoints>
Mechanism planar(Random& random) {
  const Vec3 normal = random_direction(random);
  const auto axis = [&](char joint) {
    return joint == 'R' ? hinge_along(normal, random)
                        : Axis{"slider", random_vector(random), cross(normal, random_direction(random))};
  };
  return loop({axis(kJoints)...}, random);
}

/// A four-bar, with a second loop on its coupler. The second has two links, or is a triad.
template <bool kTriad>
Mechanism six_bar(Random& random) {
  const Vec3 normal = random_direction(random);
  const auto hinge = [&] { return hinge_along(normal, random); };
  Mechanism mechanism = kTriad ? loop({hinge(), hinge(), hinge(), hinge(), hinge()}, random)
                               : loop({hinge(), hinge(), hinge(), hinge()}, random);
  add_chain(mechanism, kTriad ? std::vector{hinge(), hinge()} : std::vector{hinge(), hinge(), hinge()},
            random, kTriad ? 3 : 2);
  return mechanism;
}

Mechanism spherical(Random& random) {
  const Vec3 center = random_vector(random);
  return loop({hinge_through(center, random), hinge_through(center, random), hinge_through(center, random),
               hinge_through(center, random)},
              random);
}

Mechanism universal(Random& random) {
  const Vec3 center = random_vector(random);
  const Vec3 input = random_direction(random);
  const Vec3 output = normalized(input + random_vector(random, 0.5));
  const Vec3 pin = cross(input, random_direction(random));
  return loop({{"hinge", center, input},
               {"hinge", center, pin},
               {"hinge", center, cross(pin, output)},
               {"hinge", center, output}},
              random);
}

Mechanism rssr(Random& random) {
  return loop({any("hinge", random), any("ball", random), any("ball", random), any("hinge", random)}, random,
              true, 1);
}

Mechanism rssp(Random& random) {
  return loop({any("hinge", random), any("ball", random), any("ball", random), any("slider", random)}, random,
              true, 1);
}

Mechanism rccc(Random& random) {
  return loop({any("hinge", random), any("sleeve", random), any("sleeve", random), any("sleeve", random)},
              random);
}

// A skew parallelogram, with each hinge square to the two sides that meet there.
Mechanism bennett(Random& random) {
  const Pose pose = random_pose(random);
  const auto opposite = [](const Vec3& corner) { return Vec3{-corner.x, -corner.y, corner.z}; };
  const Vec3 a = random_vector(random);
  const Vec3 b = random_vector(random);
  const std::array corners{pose(a), pose(b), pose(opposite(a)), pose(opposite(b))};
  const auto hinge = [&](std::size_t i) {
    return Axis{"hinge", corners[i],
                cross(corners[(i + 1) % 4] - corners[i], corners[(i + 3) % 4] - corners[i])};
  };
  return loop({hinge(0), hinge(1), hinge(2), hinge(3)}, random);
}

Mechanism sarrus(Random& random) {
  const Vec3 u = random_direction(random);
  const Vec3 v = random_direction(random);
  return loop({hinge_along(u, random), hinge_along(u, random), hinge_along(u, random), hinge_along(v, random),
               hinge_along(v, random), hinge_along(v, random)},
              random);
}

Mechanism with_wrist(std::vector<Axis> axes, Random& random) {
  const Vec3 wrist = random_vector(random);
  axes.insert(axes.end(), {hinge_through(wrist, random), hinge_through(wrist, random),
                           hinge_through(wrist, random), any("weld", random)});
  return loop(axes, random, false);
}

Mechanism elbow_arm(Random& random) {
  const Vec3 elbow = random_direction(random);
  return with_wrist({any("hinge", random), hinge_along(elbow, random), hinge_along(elbow, random)}, random);
}

Mechanism telescopic_arm(Random& random) {
  const Vec3 shoulder = random_vector(random);
  return with_wrist({hinge_through(shoulder, random), hinge_through(shoulder, random), any("slider", random)},
                    random);
}

Mechanism skew_arm(Random& random) {
  return with_wrist({any("hinge", random), any("hinge", random), any("hinge", random)}, random);
}

/// Three parallel axes, and two that meet.
Mechanism offset_wrist_arm(Random& random) {
  const Vec3 u = random_direction(random);
  const Vec3 wrist = random_vector(random);
  return loop({any("hinge", random), hinge_along(u, random), hinge_along(u, random), hinge_along(u, random),
               hinge_through(wrist, random), hinge_through(wrist, random)},
              random, false);
}

Mechanism seven_hinges(Random& random) {
  const auto hinge = [&] { return any("hinge", random); };
  return loop({hinge(), hinge(), hinge(), hinge(), hinge(), hinge(), hinge()}, random);
}

std::string tuple(const Vec3& vector) {
  return '(' + exact_text(vector.x) + ", " + exact_text(vector.y) + ", " + exact_text(vector.z) + ')';
}

}  // namespace

std::string Mechanism::text(Drawn drawn, bool with_driver, Random& random) const {
  std::vector<std::string> frames(links.size());
  std::string statements;
  for (std::size_t i = 0; i < joints.size(); ++i) {
    std::vector<std::string> names;
    for (const std::size_t end : {0, 1}) {
      const std::size_t link = joints[i].links[end];
      const Pose own = links[link].to_own(joints[i].frames[end]);
      frames[link] += "frame f" + std::to_string(i) + " = " + tuple(own.at) + " normal " + tuple(own.axes.z) +
                      " along " + tuple(own.axes.x) + '\n';
      names.push_back((link > 0 ? 'k' + std::to_string(link) + ".f" : "f") + std::to_string(i));
    }
    statements += call(joints[i].kind, names) + '\n';
    if (i > 0 || !is_driven || !with_driver) continue;
    const Vec3 x = joints[0].frames[0].axes.to_own(joints[0].frames[1].axes.x);
    statements += "param t = " + exact_text(std::atan2(x.y, x.x) * 180 / std::numbers::pi) + '\n' +
                  call("turn", names) + " = t\n";
  }
  std::string text = "space 3d\n" + frames[0];
  for (std::size_t link = 1; link < links.size(); ++link) {
    text += "body k" + std::to_string(link);
    const Turn turn = turn_of(links[link].axes(rotation_of(1.0, random_vector(random, 0.0005))));
    if (drawn == Drawn::Nearly)
      text += " near " + tuple(links[link].at + random_vector(random, 0.05)) + " turn " +
              exact_text(turn.degrees) + " about " + tuple(turn.about);
    text += " {\n" + frames[link] + "}\n";
  }
  return text + statements;
}

std::span<const MechanismKind> mechanism_kinds() {
  using enum StepClass;
  static constexpr auto kKinds = std::to_array<MechanismKind>({
      {"four_bar", planar<'R', 'R', 'R', 'R'>, Explicit, 2},
      {"slider_crank", planar<'R', 'R', 'R', 'P'>, Explicit, 2},
      {"slotted_lever", planar<'R', 'R', 'P', 'R'>, Explicit, 2},
      {"scotch_yoke", planar<'R', 'R', 'P', 'P'>, Explicit, 1},
      {"oldham", planar<'R', 'P', 'P', 'R'>, Explicit, 1},
      {"six_bar", six_bar<false>, Explicit, 4},
      {"spherical", spherical, Explicit, 2},
      {"universal", universal, Explicit, 2},
      {"rssr", rssr, Explicit, 2},
      {"rssp", rssp, Explicit, 2},
      {"rccc", rccc, Explicit, 2},
      {"bennett", bennett, Explicit, 1},
      {"sarrus", sarrus, Explicit, 4},
      {"elbow_arm", elbow_arm, Explicit, 8},
      {"telescopic_arm", telescopic_arm, Explicit, 8},
      {"offset_wrist_arm", offset_wrist_arm, Explicit, 8},
      {"skew_arm", skew_arm, Algebraic, 8},
      {"triad", six_bar<true>, Numeric, 6},
      {"seven_hinges", seven_hinges, Numeric, 16},
  });
  return kKinds;
}

}  // namespace gcs::test
