#include "solver/numeric/linearization.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "solver/numeric/arithmetic.h"

namespace gcs::numeric {
namespace {

using Partials = std::array<double, 4>;

[[gnu::always_inline]] inline Partials partials(const Instruction& instruction, const double* slots) {
  const auto in = [&](std::size_t operand) { return slots[instruction.operands[operand]]; };
  const double out = slots[instruction.result];
  // clang-format off
  switch (instruction.op) {
    case Op::Copy:     return {1};
    case Op::Negate:   return {-1};
    case Op::Add:      return {1, 1};
    case Op::Subtract: return {1, -1};
    case Op::Multiply: return {in(1), in(0)};
    case Op::Divide:   return {1 / in(1), -out / in(1)};
    case Op::Dot:      return {in(2), in(3), in(0), in(1)};
    case Op::Cross:    return {in(3), -in(2), -in(1), in(0)};
    // At the tip of the cone any direction leads away.
    case Op::Norm:     return out > 0 ? Partials{in(0) / out, in(1) / out} : Partials{0.6, 0.8};
    case Op::Power:    return {in(1) * std::pow(in(0), in(1) - 1), in(0) > 0 ? out * std::log(in(0)) : 0};
    case Op::Sqrt:     return {out > 0 ? 0.5 / out : 0};
    case Op::Abs:      return {in(0) < 0 ? -1.0 : 1.0};
    case Op::Min:      return in(1) < in(0) ? Partials{0, 1} : Partials{1, 0};
    case Op::Max:      return in(1) > in(0) ? Partials{0, 1} : Partials{1, 0};
    case Op::Sin:      return {sine(in(0), 1) * kRadiansPerDegree};
    case Op::Cos:      return {sine(in(0), 2) * kRadiansPerDegree};
    case Op::Asin:     return {1 / (kRadiansPerDegree * std::sqrt(1 - (in(0) * in(0))))};
    case Op::Acos:     return {-1 / (kRadiansPerDegree * std::sqrt(1 - (in(0) * in(0))))};
    case Op::Select:   return in(0) > 0 ? Partials{0, 1, 0} : Partials{0, 0, 1};
    // clang-format on
    case Op::Atan2: {
      const double squared = ((in(0) * in(0)) + (in(1) * in(1))) * kRadiansPerDegree;
      return {in(1) / squared, -in(0) / squared};
    }
    default:  // A floor is flat, and steps that choose a root are not part of equations.
      return {};
  }
}

}  // namespace

Linearization::Linearization(const EquationSystem& system)
    : system_(&system), residuals_(system.equations.size()), targets_(system.instructions.size()) {
  struct Source {
    Slot slot = kNoSlot;
    std::uint32_t column = UINT32_MAX;
    std::uint32_t row = UINT32_MAX;  ///< The equation for which `adjoint` holds.
    std::uint32_t adjoint = 0;
  };
  // Open addressing: a system's slots are scattered over those of a whole plan.
  std::size_t last = 0;
  for (const EquationSystem::Unknown& unknown : system.unknowns)
    last = std::max<std::size_t>(last, unknown.slot);
  for (const Instruction& instruction : system.instructions)
    last = std::max<std::size_t>(last, instruction.result);
  std::vector<Source> table(
      std::bit_ceil(std::min(last, 2 * (system.unknowns.size() + system.instructions.size())) + 2));
  const auto entry_for = [&](Slot slot) -> Source& {
    std::size_t at = (std::size_t{slot} * 5) & (table.size() - 1);
    while (table[at].slot != slot && table[at].slot != kNoSlot) at = (at + 1) & (table.size() - 1);
    return table[at];
  };
  const auto insert = [&](Slot slot) -> Source& {
    Source& source = entry_for(slot);
    source.slot = slot;
    return source;
  };
  for (const EquationSystem::Unknown& unknown : system.unknowns) {
    insert(unknown.slot).column = jacobian_.column_count++;
  }

  seeds_.reserve(system.equations.size());
  jacobian_.starts.reserve(system.equations.size() + 1);
  jacobian_.columns.reserve(4 * system.equations.size());
  const std::size_t first_entry = 1 + system.instructions.size();
  std::uint32_t next = 0;
  for (std::uint32_t row = 0; row < system.equations.size(); ++row) {
    const auto adjoint_of = [&](Slot slot) -> std::uint32_t {
      if (slot > last) return 0;
      Source& source = entry_for(slot);
      if (source.row == row) return source.adjoint;
      if (source.column == UINT32_MAX) return 0;
      source.row = row;
      source.adjoint = static_cast<std::uint32_t>(first_entry + jacobian_.columns.size());
      jacobian_.columns.push_back(source.column);
      return source.adjoint;
    };
    for (; next < system.equations[row].end; ++next) {
      const Instruction& instruction = system.instructions[next];
      const std::size_t count = std::min<std::size_t>(info(instruction.op).operands, Targets().size());
      for (std::size_t i = 0; i < count; ++i) targets_[next][i] = adjoint_of(instruction.operands[i]);
      Source& result = insert(instruction.result);
      result.row = row;
      result.adjoint = 1 + next;
    }
    seeds_.push_back(adjoint_of(system.equations[row].residual));
    jacobian_.starts.push_back(static_cast<std::uint32_t>(jacobian_.columns.size()));
  }
  jacobian_.values.resize(jacobian_.columns.size());
  adjoints_.resize(first_entry + jacobian_.columns.size());
}

double Linearization::evaluate(double* slots) {
  for (const Instruction& instruction : system_->instructions) execute(instruction, slots);
  double cost = 0;
  for (std::size_t row = 0; row < residuals_.size(); ++row) {
    residuals_[row] = slots[system_->equations[row].residual];
    cost += residuals_[row] * residuals_[row];
  }
  return cost;
}

void Linearization::differentiate(const double* slots) {
  std::ranges::fill(adjoints_, 0.0);
  for (const std::uint32_t seed : seeds_) adjoints_[seed] = 1;
  for (std::size_t i = targets_.size(); i-- > 0;) {
    const double adjoint = adjoints_[1 + i];
    const Instruction& instruction = system_->instructions[i];
    // Adding to the one that is thrown away would make each sum wait for the last.
    const auto pass_on = [&](std::size_t operand, double slope) {
      if (targets_[i][operand] != 0) adjoints_[targets_[i][operand]] += adjoint * slope;
    };
    const Partials slopes = partials(instruction, slots);
    pass_on(0, slopes[0]);
    pass_on(1, slopes[1]);
    if ((targets_[i][2] | targets_[i][3]) == 0) continue;
    pass_on(2, slopes[2]);
    pass_on(3, slopes[3]);
  }
  for (std::size_t entry = 0; entry < jacobian_.values.size(); ++entry) {
    const double slope = adjoints_[1 + targets_.size() + entry];
    jacobian_.values[entry] =
        std::isfinite(slope) ? slope / system_->unknowns[jacobian_.columns[entry]].scale : 0;
  }
}

double Linearization::miss() const {
  double largest = 0;
  for (const double residual : residuals_) {
    if (std::isnan(residual)) return residual;
    largest = std::max(largest, std::abs(residual));
  }
  return largest;
}

}  // namespace gcs::numeric
