#include "solver/verdict.h"

#include <charconv>

namespace gcs {

std::string format_number(double value, int digits) {
  std::array<char, 40> text{};
  char* end =
      std::to_chars(text.data(), text.data() + text.size(), value + 0.0, std::chars_format::general, digits)
          .ptr;
  return {text.data(), end};
}

std::string list_in_words(const std::vector<std::string>& items, std::size_t most) {
  const std::size_t named = items.size() <= most ? items.size() : most - 1;
  std::string text;
  for (std::size_t i = 0; i < named; ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  return named < items.size() ? text + " and " + std::to_string(items.size() - named) + " more" : text;
}

std::string describe_failure(CheckKind kind, std::string_view subject, double value, std::string_view unit) {
  const std::string what(subject);
  const auto length = [&](double amount) { return format_number(amount) + ' ' + std::string(unit); };
  if (kind == CheckKind::Converges && std::isnan(value)) {
    return what + " cannot follow these params without jumping to another solution";
  }
  if (kind == CheckKind::Determined || (kind == CheckKind::Meets && !std::isfinite(value))) {
    return what + " cannot be built: the constraints do not meet in one place";
  }
  if (!std::isfinite(value)) return what + " has no value with these params";
  switch (kind) {
    case CheckKind::Meets:
    case CheckKind::Converges:
      return what + " cannot be built: the constraints miss each other by " + length(std::abs(value));
    case CheckKind::Agrees:
      return what + " disagrees with the other constraints by " + length(std::abs(value));
    case CheckKind::AgreesAngle:
      return what + " disagrees with the other constraints by " + format_number(std::abs(value)) + " degrees";
    case CheckKind::NotNegative:
      return what + " would be " + length(value) + ", and cannot be negative";
    case CheckKind::Positive:
      return what + " would be " + length(value) + ", and must be positive";
    default:
      return what + " would turn over";
  }
}

double Extent::size() const {
  if (!std::isfinite(sum_)) return NAN;
  if (low_[0] > high_[0]) return radius_ > 0 ? 2 * radius_ : 1;
  double diagonal = std::hypot(high_[0] - low_[0], high_[1] - low_[1]);
  if (top_ > bottom_) diagonal = std::hypot(diagonal, top_ - bottom_);
  const double extent = std::max(diagonal, 2 * radius_);
  const double far = std::max({-low_[0], -low_[1], -bottom_, high_[0], high_[1], top_});
  if (extent > 0) return std::max(extent, 1e-4 * far);
  return far > 0 ? far : 1;
}

Verdict::Verdict(const Plan& plan) : plan_(&plan) {
  checks_.reserve(plan.checks.size());
  for (const Check& check : plan.checks) checks_.push_back({check.slot, check.kind});
  for (const PlanEntity& entity : plan.entities) {
    // In space, an assembly may have nothing but lines and planes.
    if (entity.kind == ShapeKind::Line && plan.space == 2) continue;
    points_.push_back({entity.slots[0], entity.slots[1]});
    if (plan.space == 3) heights_.push_back(entity.slots[2]);
    if (has_radius(entity.kind)) radii_.push_back(plan.space == 2 ? entity.slots[2] : entity.slots.back());
  }
  std::ranges::sort(points_);
  points_.erase(std::ranges::unique(points_).begin(), points_.end());
}

double Verdict::size(const double* slots) const {
  Extent extent;
  for (const auto& [x, y] : points_) extent.add_point(slots[x], slots[y]);
  for (const Slot z : heights_) extent.add_height(slots[z]);
  for (const Slot radius : radii_) extent.add_radius(slots[radius]);
  return extent.size();
}

std::size_t Verdict::first_failing(const double* slots, double size, bool relaxed) const {
  const auto search = [&](std::size_t begin, std::size_t end) {
    while (begin < end && holds(checks_[begin].kind, slots[checks_[begin].slot], size)) ++begin;
    return begin;
  };
  if (!relaxed || !plan_->relaxation) return search(0, checks_.size());
  const std::size_t found = search(0, plan_->relaxation->first_check);
  return found < plan_->relaxation->first_check ? found
                                                : search(plan_->relaxation->end_check, checks_.size());
}

const Separation* Verdict::first_collapsed(const double* slots, double size) const {
  const double least = kDegenerate * size;
  for (const Separation& separation : plan_->separations) {
    const auto is_close = [&](Slot start, Slot end) {
      return !(std::abs(slots[end] - slots[start]) > least);
    };
    if (std::ranges::equal(separation.start, separation.end, is_close)) return &separation;
  }
  return nullptr;
}

bool Verdict::passes(const double* slots, bool relaxed) const {
  const double figure = size(slots);
  if (relaxed && plan_->relaxation &&
      !holds(CheckKind::Converges, slots[plan_->relaxation->system.miss], figure)) {
    return false;
  }
  return std::isfinite(figure) && first_failing(slots, figure, relaxed) == checks_.size() &&
         first_collapsed(slots, figure) == nullptr;
}

double Verdict::finite_size(const double* slots) const {
  if (const double whole = size(slots); std::isfinite(whole)) return whole;
  Extent finite;
  for (const auto& [x, y] : points_) {
    if (std::isfinite(slots[x] + slots[y])) finite.add_point(slots[x], slots[y]);
  }
  return finite.size();
}

bool Verdict::relaxing_may_help(const double* slots) const {
  return plan_->relaxation &&
         first_failing(slots, finite_size(slots), false) >= plan_->relaxation->first_check;
}

Failure Verdict::failure(const double* slots) const {
  const double figure = finite_size(slots);
  if (const std::size_t index = first_failing(slots, figure, false); index < checks_.size()) {
    const Check& check = plan_->checks[index];
    const double value = slots[check.slot];
    return {describe_failure(check.kind, check.subject, value, plan_->unit), check.statements,
            std::isfinite(value) ? std::abs(value) : 0, check.kind};
  }
  if (const Separation* separation = first_collapsed(slots, figure)) {
    const PlanEntity& entity = plan_->entities[separation->entity];
    return {entity.name + " would shrink to a point", {entity.statement}};
  }
  for (const PlanEntity& entity : plan_->entities) {
    if (std::ranges::all_of(entity.slots, [&](Slot slot) { return std::isfinite(slots[slot]); })) continue;
    return {entity.name + " has no position with these params", {entity.statement}};
  }
  return {"the figure is too large to compute"};
}

}  // namespace gcs
