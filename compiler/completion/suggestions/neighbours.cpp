#include "compiler/completion/suggestions/neighbours.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

namespace gcs::completion::inline suggestions {
namespace {

/// Squared distances and indices, sorted.
using Nearest = llvm::SmallVector<std::pair<double, std::uint32_t>, 9>;

/// Each range of `order_` has its median in the middle, by the axis along which it is longest.
class Tree {
 public:
  explicit Tree(const std::vector<Vec3>& points)
      : points_(points), order_(points.size()), axes_(points.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    split(order_);
  }

  Nearest nearest(std::uint32_t to, std::size_t count) const {
    Nearest found;
    search(order_, to, count, found);
    return found;
  }

 private:
  void split(std::span<std::uint32_t> range) {
    if (range.empty()) return;
    const auto spread = [&](std::size_t axis) {
      const auto [low, high] =
          std::ranges::minmax(range, {}, [&](std::uint32_t i) { return points_[i][axis]; });
      return points_[high][axis] - points_[low][axis];
    };
    const auto axis = std::ranges::max(std::array<std::size_t, 3>{0, 1, 2}, {}, spread);
    const std::size_t middle = range.size() / 2;
    std::ranges::nth_element(range, range.begin() + static_cast<std::ptrdiff_t>(middle), {},
                             [&](std::uint32_t i) { return std::pair(points_[i][axis], i); });
    axes_[range[middle]] = axis;
    split(range.first(middle));
    split(range.subspan(middle + 1));
  }

  void search(std::span<const std::uint32_t> range, std::uint32_t to, std::size_t count,
              Nearest& found) const {
    if (range.empty()) return;
    const std::size_t middle = range.size() / 2;
    const std::uint32_t median = range[middle];
    const auto apart = [&](std::size_t axis) { return points_[to][axis] - points_[median][axis]; };
    const std::pair entry((apart(0) * apart(0)) + (apart(1) * apart(1)) + (apart(2) * apart(2)), median);
    if (median != to) found.insert(std::ranges::lower_bound(found, entry), entry);
    if (found.size() > count) found.pop_back();
    const double across = apart(axes_[median]);
    search(across < 0 ? range.first(middle) : range.subspan(middle + 1), to, count, found);
    if (found.size() < count || across * across < found.back().first) {
      search(across < 0 ? range.subspan(middle + 1) : range.first(middle), to, count, found);
    }
  }

  const std::vector<Vec3>& points_;
  std::vector<std::uint32_t> order_;
  std::vector<std::size_t> axes_;
};

}  // namespace

std::vector<llvm::SmallVector<std::uint32_t, 8>> nearest_neighbours(const std::vector<Vec3>& points,
                                                                    std::size_t count) {
  const Tree tree(points);
  std::vector<llvm::SmallVector<std::uint32_t, 8>> neighbours(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    for (const auto& [distance, index] : tree.nearest(i, count)) neighbours[i].push_back(index);
  }
  return neighbours;
}

}  // namespace gcs::completion::inline suggestions
