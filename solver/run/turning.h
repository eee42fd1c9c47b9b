// The angles of a plan, none of which may change by much in one move: a figure that has turned all the way
// round looks as if it had not moved.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/plan.h"

namespace gcs::run {

class Turning {
 public:
  /// Only the constructor allocates.
  explicit Turning(const Plan& plan);

  /// The plan's laps come first.
  std::size_t count() const { return angles_.size(); }
  /// Whether it changes continuously. One that the steps have built may jump by a turn, or a part of one.
  bool is_continuous(std::size_t angle) const { return angle < continuous_; }
  /// If `relaxed`, what the steps have built is not a number.
  void read(const double* slots, bool relaxed, std::span<double> degrees) const;

 private:
  std::vector<Slot> angles_;
  std::size_t continuous_ = 0;
};

}  // namespace gcs::run
