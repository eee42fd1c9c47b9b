// A bound on work, in vertices and hyperedges visited, so that a search ends at the same place on every
// machine.
#pragma once

#include <cstddef>

namespace gcs::decomposition {

class Budget {
 public:
  /// Enough to search a small graph to the end, and linear in the size of a large one.
  explicit Budget(std::size_t size) : left_(2'000'000 + (500 * size)) {}

  /// Returns whether any is left.
  bool spend(std::size_t work) {
    left_ = work < left_ ? left_ - work : 0;
    return left_ != 0;
  }
  bool spent() const { return left_ == 0; }

 private:
  std::size_t left_;
};

}  // namespace gcs::decomposition
