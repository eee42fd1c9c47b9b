#include "tests/compiler/frameworks.h"

#include <algorithm>
#include <utility>

namespace gcs::test {

using Eigen::VectorXd;

std::string tuple_of(const Vec3& at, int space) {
  return "(" + exact_text(at.x) + ", " + exact_text(at.y) + (space == 3 ? ", " + exact_text(at.z) : "") + ")";
}

Vec3 random_place(Random& random, int space) {
  return {random.between(-50, 50), random.between(-50, 50), space == 3 ? random.between(-50, 50) : 0};
}

Framework bar_framework(const BarGraph& graph, int space, bool sketched, Random& random) {
  Framework framework{.space = space, .bars = graph.bars, .text = space == 3 ? "space 3d\n" : ""};
  for (std::uint32_t i = 0; i < graph.points; ++i) {
    const Vec3& at = framework.solution.emplace_back(random_place(random, space));
    framework.text += "point P" + std::to_string(i) + (sketched ? " near " + tuple_of(at, space) : "") + "\n";
  }
  for (const Bar& bar : graph.bars) {
    framework.text += call("distance", {"P" + std::to_string(bar[0]), "P" + std::to_string(bar[1])}) + " = " +
                      exact_text(framework.length(bar)) + "\n";
  }
  framework.freedom = static_cast<Eigen::Index>(graph.bars.size());
  framework.places = [space, count = graph.points](const VectorXd& numbers) {
    Places places(count);
    Eigen::Index next = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      for (int axis = 0; axis < std::min<int>(space, i); ++axis) places[i][axis] = 80 * numbers[next++];
    }
    return places;
  };
  return framework;
}

Framework platform(const Places& base, const Places& top, std::vector<Bar> legs, const Pose& pose) {
  const auto posed = [=](const Pose& by) {
    Places places = base;
    for (const Vec3& own : top) places.push_back(by(own));
    return places;
  };
  Framework framework{3, posed(pose), std::move(legs), "space 3d\n", 6, [=](const VectorXd& numbers) {
                        const Axes<double> half = rotation_of(1.0, Vec3{numbers[3], numbers[4], numbers[5]});
                        return posed({80.0 * Vec3{numbers[0], numbers[1], numbers[2]}, half(half)});
                      }};
  for (std::size_t i = 0; i < base.size() + top.size(); ++i) {
    framework.text += (i == base.size() ? "body top {\npoint P" : "point P") + std::to_string(i) + " = " +
                      tuple_of(i < base.size() ? base[i] : top[i - base.size()], 3) + "\n";
  }
  framework.text += "}\n";
  for (const Bar& leg : framework.bars) {
    framework.text += call("distance", {"P" + std::to_string(leg[0]), "top.P" + std::to_string(leg[1])}) +
                      " = " + exact_text(framework.length(leg)) + "\n";
  }
  return framework;
}

}  // namespace gcs::test
