#include "solver/run/singularities.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/numeric/arithmetic.h"

namespace gcs::run {
namespace {

/// A value that is smaller than this with the defaults may be nothing but rounding.
constexpr double kLeastScale = 1e-6;

}  // namespace

Singularities::Singularities(const Plan& plan) : plan_(&plan) {
  const auto start_of = [&](std::size_t step) { return step == 0 ? 0 : plan.steps[step - 1].end; };
  if (plan.relaxation) first_replaced_ = start_of(plan.relaxation->first_step);
  // The last step only measures the figure.
  const std::uint32_t built = plan.steps.empty() ? 0 : start_of(plan.steps.size() - 1);
  std::vector<char> divides(plan.slot_count);
  for (std::uint32_t i = 0; i < plan.instructions.size(); ++i) {
    const auto& [op, result, operands] = plan.instructions[i];
    if (op == Op::Circles || op == Op::Quadratic) forks_.push_back(i);
    if (i >= built) continue;
    const bool is_replaced = i >= first_replaced_;
    if (op == Op::Atan2) vanishing_.push_back({operands[0], operands[1], is_replaced});
    if (op == Op::Divide && operands[1] >= plan.initial.size() && std::exchange(divides[operands[1]], 1) == 0)
      vanishing_.push_back({.x = operands[1], .is_replaced = is_replaced});
  }
  for (const PlanLimit& limit : plan.limits)
    vanishing_.push_back({.x = plan.checks[limit.check].slot, .is_limit = true});
}

double Singularities::Vanishing::length(const double* slots) const {
  return y == kNoSlot ? std::abs(slots[x]) : std::sqrt((slots[x] * slots[x]) + (slots[y] * slots[y]));
}

void Singularities::calibrate(const double* slots, double size) {
  size_ = size;
  for (Vanishing& value : vanishing_)
    value.scale = value.is_limit ? size : std::max(kLeastScale, value.length(slots));
}

void Singularities::execute(std::uint32_t begin, std::uint32_t end, std::span<const char> switched,
                            double* slots) const {
  const Instruction* instructions = plan_->instructions.data();
  auto fork = static_cast<std::size_t>(std::ranges::lower_bound(forks_, begin) - forks_.begin());
  for (std::uint32_t next = begin; next < end; ++next, ++fork) {
    while (fork < forks_.size() && switched[fork] == 0) ++fork;
    const std::uint32_t stop = fork < forks_.size() ? std::min(forks_[fork], end) : end;
    for (; next < stop; ++next) numeric::execute(instructions[next], slots);
    if (next == end) return;
    // The side's slot is a constant that other instructions share.
    const Instruction& instruction = instructions[next];
    const std::size_t side = info(instruction.op).operands - 1U;
    const auto operand = [&](std::size_t i) { return (i == side ? -1 : 1) * slots[instruction.operands[i]]; };
    numeric::compute(instruction.op, operand, slots + instruction.result);
  }
}

// Both are about the sine of the angle at which the loci meet. For circles that also vanishes where their
// centres pass through each other, which exchanges left and right.
double Singularities::gap_of(const Instruction& fork, const double* slots) const {
  const auto in = [&](std::size_t i) { return slots[fork.operands[i]]; };
  if (fork.op == Op::Circles) {
    const double x = slots[fork.result] - in(0);
    const double y = slots[fork.result + 1] - in(1);
    return std::abs((((in(3) - in(0)) * y) - ((in(4) - in(1)) * x)) / (in(2) * in(5)));
  }
  const double a = in(0);
  const double b = in(1);
  const double c = in(2);
  const double radius = std::max(std::abs(in(3)), 0.01 * size_);
  return std::sqrt(std::max((b * b) - (a * c), 0.0) /
                   ((b * b) + std::abs(a * c) + (std::abs(a) * radius * radius)));
}

void Singularities::read(const double* slots, bool relaxed, std::span<double> gaps) const {
  auto next = gaps.begin();
  for (const std::uint32_t fork : forks_)
    *next++ = relaxed && fork >= first_replaced_ ? NAN : gap_of(plan_->instructions[fork], slots);
  for (const Vanishing& value : vanishing_)
    *next++ = relaxed && value.is_replaced ? NAN : value.length(slots) / value.scale;
}

double Singularities::miss(std::size_t fork, const double* slots) const {
  const Instruction& instruction = plan_->instructions[forks_[fork]];
  return slots[instruction.result + info(instruction.op).results - 1];
}

}  // namespace gcs::run
