#include "tests/compiler/random_starts.h"

#include <algorithm>
#include <optional>

namespace gcs::test {

using Eigen::VectorXd;

namespace {

std::optional<VectorXd> iterate(const Function& misses, VectorXd numbers) {
  for (int iteration = 0; iteration < 40; ++iteration) {
    const VectorXd off = misses(numbers);
    if (off.norm() < 1e-10) return numbers;
    Eigen::MatrixXd jacobian(off.size(), numbers.size());
    for (Eigen::Index i = 0; i < numbers.size(); ++i)
      jacobian.col(i) = (misses(numbers + (1e-7 * VectorXd::Unit(numbers.size(), i))) - off) / 1e-7;
    const VectorXd step = (jacobian.transpose() * jacobian).partialPivLu().solve(jacobian.transpose() * off);
    numbers -= std::min(1.0, 0.7 / step.norm()) * step;
  }
  return std::nullopt;
}

}  // namespace

VectorXd shape_of(const Places& places, int space) {
  std::vector<double> numbers;
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) numbers.push_back(norm(places[i] - places[j]));
  }
  const Vec3 normal = cross(places[1] - places[0], places[2] - places[0]);
  numbers.push_back(dot(normal, space == 2 ? Vec3{0, 0, 100} : places.back() - places[0]) / 1e4);
  return Eigen::Map<VectorXd>(numbers.data(), static_cast<Eigen::Index>(numbers.size()));
}

bool has(const std::vector<VectorXd>& shapes, const VectorXd& shape) {
  return std::ranges::any_of(shapes, [&](const VectorXd& other) { return (other - shape).norm() < 1e-4; });
}

std::vector<VectorXd> from_random_starts(const Function& misses, const Function& shape, Eigen::Index freedom,
                                         int starts, Random& random) {
  std::vector<VectorXd> shapes;
  for (int start = 0; start < starts; ++start) {
    VectorXd numbers(freedom);
    for (double& number : numbers) number = random.between(-1, 1);
    const std::optional<VectorXd> root = iterate(misses, numbers);
    if (root && !has(shapes, shape(*root))) shapes.push_back(shape(*root));
  }
  return shapes;
}

std::vector<VectorXd> from_random_starts(const Framework& framework, int starts, Random& random) {
  const auto misses = [&](const VectorXd& numbers) {
    const Places places = framework.places(numbers);
    VectorXd off(framework.freedom);
    for (Eigen::Index i = 0; i < off.size(); ++i) {
      const Bar& bar = framework.bars[i];
      off[i] = norm(places[bar[0]] - places[bar[1]]) - framework.length(bar);
    }
    return off;
  };
  const auto shape = [&](const VectorXd& numbers) {
    return shape_of(framework.places(numbers), framework.space);
  };
  return from_random_starts(misses, shape, framework.freedom, starts, random);
}

}  // namespace gcs::test
