// Bar frameworks and platforms with a known solution, as sources and as functions of some numbers.
#pragma once

#include <Eigen/Dense>
#include <functional>
#include <string>
#include <vector>

#include "tests/compiler/figure.h"
#include "tests/laman.h"

namespace gcs::test {

using Places = std::vector<Vec3>;
using Bar = BarGraph::Bar;

/// Points about 100 apart, bars between them, and a way to make any placing of them from some numbers.
struct Framework {
  int space = 2;
  Places solution;
  std::vector<Bar> bars;
  std::string text;
  Eigen::Index freedom = 0;
  std::function<Places(const Eigen::VectorXd&)> places;

  double length(const Bar& bar) const { return norm(solution[bar[0]] - solution[bar[1]]); }
};

std::string tuple_of(const Vec3& at, int space);
Vec3 random_place(Random& random, int space);

/// It floats.
Framework bar_framework(const BarGraph& graph, int space, bool sketched, Random& random);
/// The legs count the points of the base, and then those of the top.
Framework platform(const Places& base, const Places& top, std::vector<Bar> legs, const Pose& pose);

}  // namespace gcs::test
