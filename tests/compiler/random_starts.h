// The solutions that Newton's method finds from many random starts, with no use of the compiler.
#pragma once

#include <Eigen/Dense>
#include <functional>
#include <vector>

#include "tests/compiler/frameworks.h"

namespace gcs::test {

/// What no rigid motion changes, and a mirror does.
Eigen::VectorXd shape_of(const Places& places, int space);
bool has(const std::vector<Eigen::VectorXd>& shapes, const Eigen::VectorXd& shape);

using Function = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// The different shapes at which `misses` is 0.
std::vector<Eigen::VectorXd> from_random_starts(const Function& misses, const Function& shape,
                                                Eigen::Index freedom, int starts, Random& random);
std::vector<Eigen::VectorXd> from_random_starts(const Framework& framework, int starts, Random& random);

}  // namespace gcs::test
