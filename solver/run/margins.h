// The continuous quantities of a run that pass or touch zero where a plan stops having a solution. A check's
// own value often cannot tell: a miss is 0 wherever there is a solution, however nearly there is none.
#pragma once

#include <vector>

#include "solver/run/verdict.h"
#include "solver/runner.h"

namespace gcs::run {

class Margins {
 public:
  /// The plan must outlive it.
  explicit Margins(const Plan& plan);

  std::size_t count() const { return margins_.size(); }
  std::vector<double> read(const Runner& run) const;
  double figure_size(const Runner& run) const;
  /// What the margin's rounding is relative to.
  double unit(std::size_t margin, double figure_size) const;
  /// The check that fails if the margin is exactly 0, though no double may hit that place.
  const Check* singular_check(std::size_t margin) const { return margins_[margin].singular; }
  /// Whether it bounds the figure, which one that an unfinished figure's relaxation replaces need not.
  bool is_binding(const Check& check) const;

 private:
  enum class Kind : std::uint8_t { Value, Difference, BelowOne, Apart, Outside, Inside, Discriminant, Gap };
  enum class Unit : std::uint8_t { Length, One, Unknown };
  struct Margin {
    Kind kind = Kind::Value;
    Unit unit = Unit::Unknown;
    std::uint32_t source = 0;  ///< The slot of a `Value`, the separation of a `Gap`, or else an instruction.
    const Check* singular = nullptr;
  };

  void add_checks();
  void add_instructions();
  double read(const Margin& margin, const Runner& run) const;

  const Plan* plan_;
  Outline outline_;
  std::vector<Margin> margins_;
};

}  // namespace gcs::run
