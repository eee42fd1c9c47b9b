// The numbers that say where a figure is, and that change continuously as it moves.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/plan.h"
#include "solver/triple.h"

namespace gcs::run {

class Pose {
 public:
  /// The plan must outlive it. Only the constructor allocates.
  explicit Pose(const Plan& plan);

  /// Notes the figure of the params' defaults, whose size this is.
  void calibrate(const double* slots, double size);

  std::size_t count() const { return lengths_.size() + directions_.size() + (9 * endless_.size()); }
  /// All are lengths.
  void read(const double* slots, std::span<double> numbers) const;

 private:
  /// A line may reverse, and the point that stands for it may slide, without its moving. So may a plane.
  struct Endless {
    const PlanEntity* entity = nullptr;
    Vec3 home;
  };

  Vec3 vector_at(const PlanEntity& entity, std::size_t index, const double* slots) const;

  std::size_t space_;
  double size_ = 1;
  std::vector<Slot> lengths_;
  std::vector<Slot> directions_;
  std::vector<Endless> endless_;
};

}  // namespace gcs::run
