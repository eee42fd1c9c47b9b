#include "solver/run/verdict.h"

#include "solver/number_text.h"
#include "solver/shape_schema.h"

namespace gcs::run {
namespace {

double gap_of(const Separation& separation, const double* slots) {
  const auto along = [&](std::size_t axis) {
    return slots[separation.end[axis]] - slots[separation.start[axis]];
  };
  return gap(along(0), along(1), separation.start.size() == 3 ? along(2) : 0);
}

const PlanLimit* limit_of(const Plan& plan, std::size_t check) {
  const auto found = std::ranges::lower_bound(plan.limits, check, {}, &PlanLimit::check);
  return found != plan.limits.end() && found->check == check ? &*found : nullptr;
}

}  // namespace

std::string describe_limit(std::string_view subject, std::string_view problem, double found, double bound,
                           std::string_view unit) {
  const std::string what = std::string(subject) + ' ' + std::string(problem);
  if (!std::isfinite(found)) return std::string(subject) + " has no value with these params";
  int digits = 6;
  while (digits < 15 && number_text(found, digits) == number_text(bound, digits)) ++digits;
  const auto amount = [&](double value) {
    return number_text(value + 0.0, digits) + (unit.empty() ? "" : " ") + std::string(unit);
  };
  if (std::isnan(bound)) return what + " by " + amount(-found);
  return what + ": " + amount(found) + (found < bound ? " is less than " : " is more than ") + amount(bound);
}

std::string list_in_words(const std::vector<std::string>& items, std::size_t most) {
  const std::size_t named = items.size() <= most ? items.size() : most - 1;
  std::string text;
  for (std::size_t i = 0; i < named; ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  return named < items.size() ? text + " and " + std::to_string(items.size() - named) + " more" : text;
}

std::string describe_failure(CheckKind kind, std::string_view subject, double value, std::string_view unit,
                             std::string_view problem) {
  const std::string what(subject);
  const auto length = [&](double amount) { return number_text(amount) + ' ' + std::string(unit); };
  if (kind == CheckKind::Converges && std::isnan(value)) {
    return what + " cannot follow these params without jumping to another solution";
  }
  if (kind == CheckKind::Determined || (kind == CheckKind::Meets && !std::isfinite(value))) {
    return what + " cannot be built: the constraints do not meet in one place";
  }
  if (!std::isfinite(value)) return what + " has no value with these params";
  if (!problem.empty()) return what + ' ' + std::string(problem);
  switch (kind) {
    case CheckKind::Meets:
    case CheckKind::Converges:
      return what + " cannot be built: the constraints miss each other by " + length(std::abs(value));
    case CheckKind::Agrees:
      return what + " disagrees with the other constraints by " + length(std::abs(value));
    case CheckKind::AgreesAngle:
      return what + " disagrees with the other constraints by " + number_text(std::abs(value)) + " degrees";
    case CheckKind::NotNegative:
      return what + " would be " + length(value) + ", and cannot be negative";
    case CheckKind::Positive:
      return what + " would be " + length(value) + ", and must be positive";
    default:
      return what + " would turn over";
  }
}

Outline Outline::of(const Plan& plan) {
  Outline outline;
  for (const PlanEntity& entity : plan.entities) {
    // In space, an assembly may have nothing but lines and planes.
    if (entity.kind == ShapeKind::Line && plan.space == 2) continue;
    outline.points.push_back({entity.slots[0], entity.slots[1]});
    if (plan.space == 3) outline.heights.push_back(entity.slots[2]);
    int first = 0;
    for (const ShapeField field : schema_of(entity.kind).fields) {
      if (field == ShapeField::Radius) outline.radii.push_back(entity.slots[first]);
      first += slots_in(field, plan.space);
    }
  }
  std::ranges::sort(outline.points);
  outline.points.erase(std::ranges::unique(outline.points).begin(), outline.points.end());
  return outline;
}

void Outline::add_to(Extent& extent, const double* slots) const {
  Extent own = extent;  // Unlike a reference, it cannot alias the slots, and so stays in registers.
  for (const auto& [x, y] : points) own.add_point(slots[x], slots[y]);
  for (const Slot z : heights) own.add_height(slots[z]);
  for (const Slot radius : radii) own.add_radius(slots[radius]);
  extent = own;
}

Verdict::Verdict(const Plan& plan) : plan_(&plan), outline_(Outline::of(plan)), changing_outline_(outline_) {
  checks_.reserve(plan.checks.size());
  for (const Check& check : plan.checks) checks_.push_back({check.slot, check.kind});
  changing_checks_.reserve(checks_.size());
  changing_separations_.reserve(plan.separations.size());
}

double Verdict::size(const double* slots) const {
  Extent extent;
  outline_.add_to(extent, slots);
  return extent.size();
}

void Verdict::narrow(const double* slots, const std::vector<char>& changes) {
  const auto is_changing = [&](Slot slot) { return changes[slot] != 0; };
  const auto divide = [](const auto& all, auto& changing, auto is_one, auto settle) {
    changing.clear();
    for (const auto& item : all) is_one(item) ? changing.push_back(item) : settle(item);
  };
  steady_extent_ = {};
  divide(
      outline_.points, changing_outline_.points,
      [&](const auto& point) { return std::ranges::any_of(point, is_changing); },
      [&](const auto& point) { steady_extent_.add_point(slots[point[0]], slots[point[1]]); });
  divide(outline_.heights, changing_outline_.heights, is_changing,
         [&](Slot z) { steady_extent_.add_height(slots[z]); });
  divide(outline_.radii, changing_outline_.radii, is_changing,
         [&](Slot radius) { steady_extent_.add_radius(slots[radius]); });

  for (std::size_t i = 0; i < kCheckKinds; ++i) steady_worst_[i] = best_for(static_cast<CheckKind>(i));
  const auto settle = [&](CheckKind kind, double value) {
    double& worst = steady_worst_[static_cast<std::size_t>(kind)];
    worst = worse(kind, worst, value);
  };
  divide(
      checks_, changing_checks_, [&](const Packed& check) { return is_changing(check.slot); },
      [&](const Packed& check) { settle(check.kind, slots[check.slot]); });
  changing_separations_.clear();
  for (const Separation& separation : plan_->separations) {
    const bool changing = std::ranges::any_of(separation.start, is_changing) ||
                          std::ranges::any_of(separation.end, is_changing);
    changing ? changing_separations_.push_back(&separation)
             : settle(CheckKind::Positive, gap_of(separation, slots));
  }
}

bool Verdict::still_passes(const double* slots) const {
  Extent extent = steady_extent_;
  changing_outline_.add_to(extent, slots);
  const double figure = extent.size();
  for (std::size_t i = 0; i < kCheckKinds; ++i) {
    if (!holds(static_cast<CheckKind>(i), steady_worst_[i], figure)) return false;
  }
  return std::isfinite(figure) &&
         std::ranges::all_of(
             changing_checks_,
             [&](const Packed& check) { return holds(check.kind, slots[check.slot], figure); }) &&
         std::ranges::all_of(changing_separations_, [&](const Separation* separation) {
           return holds(CheckKind::Positive, gap_of(*separation, slots), figure);
         });
}

std::size_t Verdict::first_failing(const double* slots, double size, bool relaxed, std::size_t from) const {
  const auto search = [&](std::size_t begin, std::size_t end) {
    while (begin < end && holds(checks_[begin].kind, slots[checks_[begin].slot], size)) ++begin;
    return begin;
  };
  if (!relaxed || !plan_->relaxation) return search(from, checks_.size());
  const std::size_t found = search(from, plan_->relaxation->first_check);
  return found < plan_->relaxation->first_check
             ? found
             : search(std::max<std::size_t>(from, plan_->relaxation->end_check), checks_.size());
}

const Separation* Verdict::first_collapsed(const double* slots, double size) const {
  for (const Separation& separation : plan_->separations) {
    if (!holds(CheckKind::Positive, gap_of(separation, slots), size)) return &separation;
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
  for (const auto& [x, y] : outline_.points) {
    if (std::isfinite(slots[x] + slots[y])) finite.add_point(slots[x], slots[y]);
  }
  return finite.size();
}

Verdict::Cause Verdict::failed_check(std::size_t index, const double* slots) const {
  const PlanLimit* limit = limit_of(*plan_, index);
  if (limit == nullptr) return {Cause::Kind::Check, index, slots[checks_[index].slot]};
  return {Cause::Kind::Check, index, slots[checks_[index].slot], slots[limit->found],
          limit->bound == kNoSlot ? NAN : slots[limit->bound]};
}

Verdict::Cause Verdict::cause(const double* slots, bool relaxed) const {
  const double figure = finite_size(slots);
  const Separation* collapsed = first_collapsed(slots, figure);
  if (std::size_t index = first_failing(slots, figure, relaxed); index < checks_.size()) {
    // A length may be too small only beside what a failed step has thrown far away.
    const auto is_dwarfed = [&](std::size_t i) {
      return checks_[i].kind == CheckKind::Positive && slots[checks_[i].slot] > 0;
    };
    std::size_t later = index;
    while (later < checks_.size() && is_dwarfed(later))
      later = first_failing(slots, figure, relaxed, later + 1);
    if (later < checks_.size()) index = later;
    const auto miss = [&](std::size_t i) {
      const double value = std::abs(slots[checks_[i].slot]);
      return checks_[i].kind == CheckKind::Agrees        ? value / figure
             : checks_[i].kind == CheckKind::AgreesAngle ? value * numeric::kRadiansPerDegree
                                                         : 0;
    };
    for (std::size_t i = index; relaxed && miss(index) > 0 && i < checks_.size(); ++i) {
      if (miss(i) > miss(index)) index = i;
    }
    // An edge that has shrunk away has no direction for a statement to be measured by.
    const bool is_effect =
        collapsed != nullptr && std::isfinite(size(slots)) && (miss(index) > 0 || std::isnan(miss(index)));
    if (!is_effect) return failed_check(index, slots);
  }
  if (collapsed != nullptr) return {Cause::Kind::Separation, collapsed->entity};
  for (std::size_t i = 0; i < plan_->entities.size(); ++i) {
    if (!std::ranges::all_of(plan_->entities[i].slots, [&](Slot slot) { return std::isfinite(slots[slot]); }))
      return {Cause::Kind::Entity, i};
  }
  return {};
}

std::optional<Verdict::Cause> Verdict::vanishing(const double* slots) const {
  std::optional<Cause> least;
  double length = 1e-5 * finite_size(slots);
  for (std::size_t i = plan_->relaxation->end_check; i < checks_.size(); ++i) {
    // Another length that cannot be negative may have been 0 all along.
    const bool is_sense = checks_[i].kind == CheckKind::NotNegative && !plan_->checks[i].problem.empty() &&
                          limit_of(*plan_, i) == nullptr;
    if ((!is_sense && checks_[i].kind != CheckKind::Positive) || !(slots[checks_[i].slot] < length)) continue;
    length = slots[checks_[i].slot];
    least = {Cause::Kind::Check, i};
  }
  const Separation* collapsed = least ? nullptr : first_collapsed(slots, length / kDegenerate);
  return collapsed != nullptr ? Cause{Cause::Kind::Separation, collapsed->entity} : least;
}

Failure Verdict::failure(const Cause& cause) const {
  switch (cause.kind) {
    case Cause::Kind::Check: {
      const Check& check = plan_->checks[cause.index];
      if (const PlanLimit* limit = limit_of(*plan_, cause.index)) {
        return {describe_limit(check.subject, check.problem, cause.found, cause.bound, limit->unit),
                check.statements, std::abs(cause.found - (std::isnan(cause.bound) ? 0 : cause.bound)),
                check.kind, limit->stated};
      }
      return {describe_failure(check.kind, check.subject, cause.value, plan_->unit, check.problem),
              check.statements,
              std::isfinite(cause.value) && check.problem.empty() ? std::abs(cause.value) : 0, check.kind};
    }
    case Cause::Kind::Separation:
    case Cause::Kind::Entity: {
      const PlanEntity& entity = plan_->entities[cause.index];
      const bool shrinks = cause.kind == Cause::Kind::Separation;
      return {entity.name + (shrinks ? " would shrink to a point" : " has no position with these params"),
              {entity.statement}};
    }
    case Cause::Kind::Jump:
      return {
          describe_failure(CheckKind::Converges, "the figure", NAN, plan_->unit),
          cause.index < checks_.size() ? plan_->checks[cause.index].statements : std::vector<std::uint32_t>(),
          0, CheckKind::Converges};
    case Cause::Kind::Distance:
      return {"the figure cannot be followed so far at once"};
    case Cause::Kind::Size:
      break;
  }
  return {"the figure is too large to compute"};
}

Failure Verdict::failure_on_the_way(const Cause& cause) const {
  Failure found = failure(cause);
  if (cause.kind == Cause::Kind::Check && std::isfinite(cause.value)) {
    const Check& check = plan_->checks[cause.index];
    if (check.kind == CheckKind::Meets || check.kind == CheckKind::Converges) {
      found.message = check.subject + " comes to a dead point";
    } else if (!check.problem.empty()) {
      found.message = check.subject + ' ' + check.problem;
    } else if (is_upper_bound(check.kind)) {
      found.message = check.subject + " disagrees with the other constraints";
    } else if (check.kind == CheckKind::NotNegative || check.kind == CheckKind::Positive) {
      found.message = check.subject + " would shrink to nothing";
    }
  }
  found.message += " on the way to these params";
  found.amount = 0;
  return found;
}

}  // namespace gcs::run
