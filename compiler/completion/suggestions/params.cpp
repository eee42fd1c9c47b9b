// The dimensions that a file's params are meant for.
#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/completion/suggestions/sketched_formulas.h"
#include "compiler/completion/suggestions/suggesters.h"
#include "compiler/completion/suggestions/worth_naming.h"

namespace gcs::completion::inline suggestions {
namespace {

constexpr std::array<std::string_view, 3> kCoordinates{"x", "y", "z"};
constexpr std::array<std::string_view, 3> kOffsets{"dx", "dy", "dz"};

class SketchedDimensions {
 public:
  explicit SketchedDimensions(Offers& offers)
      : offers_(offers), figure_(offers.figure()), formulas_(figure_.model()), axes_(figure_.model().space) {}

  void size_of(EntityId round);
  void between(EntityId from, EntityId to, EntityId segment);
  void place_of(EntityId point);

 private:
  /// If the figure has not left what it says.
  void offer(double cost, std::string_view name, llvm::SmallVector<EntityId, 3> operands, Sum formula,
             double measured);

  Offers& offers_;
  const Figure& figure_;
  SketchedFormulas formulas_;
  std::size_t axes_;
};

void SketchedDimensions::offer(double cost, std::string_view name, llvm::SmallVector<EntityId, 3> operands,
                               Sum formula, double measured) {
  if (std::abs(formulas_.value_of(formula) - measured) > figure_.slack(figure_.size())) return;
  // `w - margin` reads better than `-margin + w`.
  std::ranges::stable_partition(formula, [](const Summand& summand) { return summand.factor > 0; });
  if (formula.empty()) formula = {{0}};
  cost += 0.1 * static_cast<double>(formula.size());
  offers_.add(Kind::Sketched, cost,
              {.name = name, .operands = std::move(operands), .formula = std::move(formula)});
}

void SketchedDimensions::size_of(EntityId round) {
  const Entity& entity = figure_.entity(round);
  std::optional<Sum> radius = formulas_.radius(round);
  for (std::size_t axis = 0; entity.kind == EntityKind::Arc && axis < 2; ++axis) {
    for (const EntityId end : {entity.parts[1], entity.parts[2]}) {
      const std::optional<Sum> along = formulas_.offset(entity.parts[0], end, axis);
      if (along && formulas_.offset(entity.parts[0], end, 1 - axis) == Sum())
        radius = scaled(*along, std::copysign(1, formulas_.value_of(*along)));
    }
  }
  if (!radius || !SketchedFormulas::has_param(radius)) return;
  const double times = radius->front().factor == 0.5 ? 2 : 1;
  offer(0, times == 2 ? "diameter" : "radius", {round}, scaled(*radius, times),
        times * figure_.extent(round));
}

void SketchedDimensions::between(EntityId from, EntityId to, EntityId segment) {
  const Vec3 way = figure_.place(to) - figure_.place(from);
  // A `near` of plain numbers says nothing about a point that a param places.
  const auto is_plain = [&](EntityId point) {
    return !figure_.entity(point).placement.exact && !formulas_.has_param(point);
  };
  if ((figure_.entity(from).placement.exact && is_plain(to)) ||
      (figure_.entity(to).placement.exact && is_plain(from)))
    return;
  for (std::size_t axis = 0; axis < axes_; ++axis) {
    const std::optional<Sum> offset = formulas_.offset(from, to, axis);
    if (!offset || !SketchedFormulas::has_param(offset)) continue;
    bool is_along = norm(way) - std::abs(way[axis]) < 1e-3 * norm(way);
    for (std::size_t other = 0; other < axes_; ++other)
      is_along &= other == axis || !formulas_.may_part(from, to, other);
    const bool rises = way[axis] >= 0;
    const Sum size = scaled(*offset, rises ? 1 : -1);
    if (is_along && segment) {
      offer(1, "length", {segment}, size, norm(way));
    } else if (figure_.anchored()) {
      offer(2, kOffsets[axis], {rises ? from : to, rises ? to : from}, size, std::abs(way[axis]));
    } else if (is_along) {
      offer(2, "distance", {from, to}, size, norm(way));
    }
  }
}

// A number beside a param is meant as much as the param is.
void SketchedDimensions::place_of(EntityId point) {
  if (!formulas_.has_param(point)) return;
  for (std::size_t axis = 0; axis < axes_; ++axis) {
    if (const std::optional<Sum> formula = formulas_.coordinate(point, axis))
      offer(SketchedFormulas::has_param(formula) ? 3 : 4, kCoordinates[axis], {point}, *formula,
            figure_.place(point)[axis]);
  }
}

/// `by_value` is sorted.
void suggest_for(Offers& offers, ParamId id, std::span<const Nameable> by_value) {
  constexpr std::size_t kMost = 16;
  const Figure& figure = offers.figure();
  const Param& param = figure.model().params[id];
  std::multimap<double, SimpleConstraint> matches;
  for (const double factor : {1.0, 0.5, 2.0}) {
    const double value = factor * figure.model().exprs[param.definition].value;
    const double reach = (0.3 * std::abs(value)) + 2;
    for (auto match = std::ranges::lower_bound(by_value, value - reach, {}, &Nameable::value);
         match != by_value.end() && match->value <= value + reach; ++match) {
      const double off = std::abs(match->value - value) / match->slack;
      if (!(off <= 1) || (!param.bare && param.dimension != match->dimension) ||
          (factor != 1 && !match->is_halved))
        continue;
      SimpleConstraint constraint = match->constraint;
      constraint.formula.insert(constraint.formula.begin(), {factor, id});
      matches.emplace(match->handicap + off + (factor != 1 ? 3 : 0), std::move(constraint));
      if (matches.size() > kMost) matches.erase(std::prev(matches.end()));
    }
  }
  for (auto& [cost, constraint] : matches) offers.add(Kind::Param, cost, std::move(constraint));
}

}  // namespace

void suggest_what_is_sketched(Offers& offers) {
  const Figure& figure = offers.figure();
  if (figure.model().params.empty()) return;
  SketchedDimensions sketched(offers);
  for (const EntityId round : figure.rounds()) sketched.size_of(round);
  for (const EntityId segment : figure.segments())
    sketched.between(figure.entity(segment).parts[0], figure.entity(segment).parts[1], segment);
  for (const EntityId point : figure.points()) {
    if (figure.anchored()) sketched.place_of(point);
    for (const EntityId other : figure.neighbours(point).take_front(figure.anchored() ? 0 : 6))
      sketched.between(std::min(point, other), std::max(point, other), {});
  }
}

void suggest_params(Offers& offers) {
  constexpr std::size_t kMostParams = 200;
  const Model& model = offers.figure().model();
  std::vector<ParamId> unused;
  for (const ParamId id : model.params.ids()) {
    if (!model.params[id].used && unused.size() < kMostParams) unused.push_back(id);
  }
  if (unused.empty()) return;
  std::vector<Nameable> by_value = worth_naming(offers.figure());
  if (model.space == 3) llvm::append_range(by_value, spatial::joint_variables(offers.figure()));
  std::ranges::stable_sort(by_value, {}, &Nameable::value);
  for (const ParamId id : unused) suggest_for(offers, id, by_value);
}

}  // namespace gcs::completion::inline suggestions
