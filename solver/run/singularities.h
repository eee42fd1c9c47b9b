// The places at which a plan's formulas can pass from one solution to another, or come to an end.
//
// Each has a gap, which is about 1 far from there, and falls to 0 there. A fork is an instruction with two
// roots, and its gap closes where they meet. The others are divisors, directions of vectors that may vanish,
// and limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/plan.h"

namespace gcs::run {

class Singularities {
 public:
  /// The plan must outlive it. Only the constructor allocates.
  explicit Singularities(const Plan& plan);

  /// Notes the figure of the params' defaults, whose size this is.
  void calibrate(const double* slots, double size);

  std::size_t fork_count() const { return forks_.size(); }
  std::size_t count() const { return forks_.size() + vanishing_.size(); }

  /// Runs some of the plan's instructions. A fork that is `switched` takes the root that was not recorded.
  void execute(std::uint32_t begin, std::uint32_t end, std::span<const char> switched, double* slots) const;
  /// The forks' gaps come first. What the relaxation replaces has none that is a number, if `relaxed`.
  void read(const double* slots, bool relaxed, std::span<double> gaps) const;
  /// The length by which a fork has no root.
  double miss(std::size_t fork, const double* slots) const;

 private:
  /// A number, or a vector of two.
  struct Vanishing {
    Slot x = 0;
    Slot y = kNoSlot;
    bool is_replaced = false;
    bool is_limit = false;
    double scale = 1;

    double length(const double* slots) const;
  };

  double gap_of(const Instruction& fork, const double* slots) const;

  const Plan* plan_;
  std::uint32_t first_replaced_ = UINT32_MAX;
  double size_ = 1;
  std::vector<std::uint32_t> forks_;  ///< Into the instructions.
  std::vector<Vanishing> vanishing_;
};

}  // namespace gcs::run
