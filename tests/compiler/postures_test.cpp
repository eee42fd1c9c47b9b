// Every posture of six-axis arms with no closed form, against Newton's method from many random starts.
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "tests/compiler/listing.h"
#include "tests/compiler/random_starts.h"

namespace gcs::test {
namespace {

using Eigen::VectorXd;

/// Denavit and Hartenberg's figures: a link's length, its offset, and its twist in degrees.
using Arm = std::array<Vec3, 6>;

Pose tip_of(const Vec3& link) {
  const double half = link.z * std::numbers::pi / 360;
  return {{link.x, 0, link.y}, rotation_of(std::cos(half), Vec3{std::sin(half), 0, 0})};
}

/// Of each link, and last of the tool. The turns are in half turns.
std::vector<Pose> poses_of(const Arm& arm, const VectorXd& turns) {
  std::vector<Pose> poses(1);
  for (std::size_t i = 0; i < arm.size(); ++i) {
    const double half = turns[static_cast<Eigen::Index>(i)] * std::numbers::pi / 2;
    poses.back() = poses.back()(Pose{{}, rotation_of(std::cos(half), Vec3{0, 0, std::sin(half)})});
    poses.push_back(poses.back()(tip_of(arm[i])));
  }
  return poses;
}

void expect_all_postures(const Arm& arm, Random& random) {
  constexpr Vec3 kMark{10, 20, 30};
  VectorXd drawn(6);
  for (double& turn : drawn) turn = random.between(-1, 1);
  const Pose goal = poses_of(arm, drawn).back();
  const auto frame = [](const std::string& name, const Pose& pose) {
    return "frame " + name + " = " + tuple_of(pose.at, 3) + " normal " + tuple_of(pose.axes.z, 3) +
           " along " + tuple_of(pose.axes.x, 3) + "\n";
  };
  std::string text = "space 3d\n" + frame("ground", {}) + frame("goal", goal);
  std::string last = "ground";
  for (std::size_t i = 0; i < arm.size(); ++i) {
    const std::string name = "k" + std::to_string(i);
    text += "body " + name + " {\n" + frame("root", {}) + frame("tip", tip_of(arm[i])) +
            "point mark = " + tuple_of(kMark, 3) + "\n}\n" + call("hinge", {last, name + ".root"}) + "\n";
    last = name + ".tip";
  }
  text += call("weld", {last, "goal"});
  SCOPED_TRACE(text);

  const Listing listing = list(text);
  EXPECT_TRUE(listing.is_numeric && listing.complete);
  std::vector<VectorXd> listed;
  listed.reserve(listing.solutions.size());
  for (const Places& marks : listing.solutions) listed.push_back(shape_of(marks, 3));
  const auto misses = [&](const VectorXd& turns) {
    const Pose tool = poses_of(arm, turns).back();
    VectorXd off(9);
    for (int i = 0; i < 9; ++i)
      off[i] = (tool(100.0 * kUnturned[i / 3]) - goal(100.0 * kUnturned[i / 3]))[i % 3];
    return off;
  };
  const auto shape = [&](const VectorXd& turns) {
    Places marks;
    for (const Pose& pose : poses_of(arm, turns)) marks.push_back(pose(kMark));
    marks.pop_back();
    return shape_of(marks, 3);
  };
  const std::vector<VectorXd> iterated = from_random_starts(misses, shape, 6, 1000, random);
  EXPECT_EQ(iterated.size(), listed.size());
  for (const VectorXd& posture : iterated) EXPECT_TRUE(has(listed, posture)) << "one is missing";
}

TEST(Solutions, OfArmsWithNoClosedForm) {
  Random random(6);
  for (int round = 0; round < 3; ++round) {
    Arm general;
    for (Vec3& link : general)
      link = {random.between(20, 400), random.between(20, 300), random.between(-150, 150)};
    expect_all_postures(general, random);
    // Right angles and axes that meet, but no three in one point.
    expect_all_postures({{{0, 245, 90}, {540, 0, 0}, {0, 0, 90}, {0, 540, -90}, {0, 150, 90}, {0, 160, 0}}},
                        random);
    expect_all_postures({{{300, 0, 90}, {1000, 0, 0}, {0, 200, 90}, {1500, 0, 0}, {0, 0, 90}, {0, 0, 0}}},
                        random);
  }
}

}  // namespace
}  // namespace gcs::test
