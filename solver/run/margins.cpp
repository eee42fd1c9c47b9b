#include "solver/run/margins.h"

namespace gcs::run {

Margins::Margins(const Plan& plan) : plan_(&plan), outline_(Outline::of(plan)) {
  add_checks();
  add_instructions();
  for (std::uint32_t i = 0; i < plan.separations.size(); ++i)
    margins_.push_back({Kind::Gap, Unit::Length, i});
}

bool Margins::is_binding(const Check& check) const {
  const auto index = static_cast<std::size_t>(&check - plan_->checks.data());
  return !plan_->relaxation || plan_->relaxation->determined || index < plan_->relaxation->first_check ||
         index >= plan_->relaxation->end_check;
}

void Margins::add_checks() {
  for (const Check& check : plan_->checks) {
    if (check.kind == CheckKind::Determined) {
      margins_.push_back({Kind::Value, Unit::One, check.slot, is_binding(check) ? &check : nullptr});
    } else if (!is_upper_bound(check.kind)) {
      margins_.push_back(
          {Kind::Value, check.kind == CheckKind::SameSense ? Unit::Unknown : Unit::Length, check.slot});
    }
  }
}

void Margins::add_instructions() {
  std::vector<const Check*> meeting(plan_->slot_count);
  for (const Check& check : plan_->checks) {
    if (check.kind == CheckKind::Meets && is_binding(check)) meeting[check.slot] = &check;
  }
  std::vector<char> watched(plan_->slot_count);
  const auto watch = [&](Slot slot) {
    if (watched[slot] == 0) margins_.push_back({Kind::Value, Unit::Unknown, slot});
    watched[slot] = 1;
  };
  for (std::uint32_t i = 0; i < plan_->instructions.size(); ++i) {
    const Instruction& instruction = plan_->instructions[i];
    switch (instruction.op) {
      case Op::Circles:
        margins_.push_back({Kind::Apart, Unit::Length, i, meeting[instruction.result + 2]});
        margins_.push_back({Kind::Outside, Unit::Length, i});
        margins_.push_back({Kind::Inside, Unit::Length, i});
        break;
      case Op::Quadratic:
        margins_.push_back({Kind::Discriminant, Unit::Length, i});
        watch(instruction.operands[0]);
        break;
      case Op::Asin:
      case Op::Acos:
        margins_.push_back({Kind::BelowOne, Unit::One, i});
        break;
      case Op::Min:
      case Op::Max:
        margins_.push_back({Kind::Difference, Unit::Unknown, i});
        break;
      case Op::Divide:
        watch(instruction.operands[1]);
        break;
      case Op::Sqrt:
      case Op::Power:
      case Op::Abs:
        watch(instruction.operands[0]);
        break;
      default:
        break;
    }
  }
}

double Margins::read(const Margin& margin, const Runner& run) const {
  const auto in = [&](std::size_t operand) {
    return run.value(plan_->instructions[margin.source].operands[operand]);
  };
  const auto apart = [&] {
    const double dx = in(3) - in(0);
    const double dy = in(4) - in(1);
    return std::sqrt((dx * dx) + (dy * dy));
  };
  switch (margin.kind) {
    case Kind::Value:
      return run.value(margin.source);
    case Kind::Difference:
      return in(0) - in(1);
    case Kind::BelowOne:
      return 1 - std::abs(in(0));
    case Kind::Apart:
      return apart();
    case Kind::Outside:
      return std::abs(in(2)) + std::abs(in(5)) - apart();
    case Kind::Inside:
      return apart() - std::abs(std::abs(in(2)) - std::abs(in(5)));
    case Kind::Discriminant: {
      // The square of half a chord, as a length.
      const double excess = ((in(1) * in(1)) - (in(0) * in(2))) / std::abs(in(0));
      return excess / (std::sqrt(std::abs(excess)) + std::abs(in(3)));
    }
    case Kind::Gap:
      break;
  }
  const Separation& separation = plan_->separations[margin.source];
  double squared = 0;
  for (std::size_t i = 0; i < separation.start.size(); ++i) {
    const double way = run.value(separation.end[i]) - run.value(separation.start[i]);
    squared += way * way;
  }
  return std::sqrt(squared);
}

std::vector<double> Margins::read(const Runner& run) const {
  std::vector<double> values;
  values.reserve(margins_.size());
  for (const Margin& margin : margins_) values.push_back(read(margin, run));
  return values;
}

double Margins::figure_size(const Runner& run) const {
  Extent extent;
  for (const auto& [x, y] : outline_.points) extent.add_point(run.value(x), run.value(y));
  for (const Slot z : outline_.heights) extent.add_height(run.value(z));
  for (const Slot radius : outline_.radii) extent.add_radius(run.value(radius));
  return extent.size();
}

double Margins::unit(std::size_t margin, double figure_size) const {
  const Unit unit = margins_[margin].unit;
  if (unit == Unit::Length) return figure_size;
  // It may be as small as an area.
  return unit == Unit::One ? 1 : 1e-6 * std::min(1.0, figure_size * figure_size);
}

}  // namespace gcs::run
