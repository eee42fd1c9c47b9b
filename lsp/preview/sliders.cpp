#include "lsp/preview/sliders.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/units.h"
#include "lsp/workspace/solved_figure.h"

namespace gcs::lsp::preview {
namespace {

Travel travel_of(double value, Dimension dimension, double size) {
  if (dimension == kAngle && std::abs(value) <= 360)
    return value < 0 ? Travel{.min = -360, .max = 360} : Travel{.max = 360};
  const double reach = value != 0 ? 2 * std::abs(value) : std::pow(size, dimension.length);
  const double step = std::pow(10, std::floor(std::log10(reach / 100)));
  const double end = std::ceil(reach / step) * step;
  return {.min = value > 0 ? 0 : -end, .max = value < 0 ? 0 : end, .step = step};
}

/// A slider stops at multiples of its step from its lower end, so the ends are the outermost multiples that
/// have a solution. Where the search was cut short, only what it has covered is known to have one.
Travel within(const ParamRange& range, Travel travel) {
  using enum RangeEnd::Kind;
  const bool has_min = range.min.kind == Bound || (range.min.kind == Unknown && range.min.value > travel.min);
  const bool has_max = range.max.kind == Bound || (range.max.kind == Unknown && range.max.value < travel.max);
  if (has_min) travel.min = range.min.value;
  if (has_max) travel.max = range.max.value;
  if (travel.min == travel.max) return travel;
  travel.step = std::min(travel.step, std::pow(10, std::floor(std::log10((travel.max - travel.min) / 50))));
  const auto steps = [&](const RangeEnd& end, double side) {
    return side * std::floor((side * end.value / travel.step) + (end.included ? 1e-9 : -1e-6));
  };
  // Dividing by a power of ten is exact where multiplying by its inverse is not.
  const auto times = [&](double count) {
    return (travel.step < 1 ? count / std::round(1 / travel.step) : count * travel.step) + 0.0;
  };
  if (has_min) travel.min = times(steps(range.min, -1));
  if (has_max) travel.max = times(steps(range.max, 1));
  return travel;
}

}  // namespace

std::vector<Slider> sliders_of(const Model& model, double size,
                               std::span<const std::optional<ParamRange>> ranges) {
  Store<ExprId, bool> derived(model.exprs.size());
  for (const ExprId id : model.exprs.ids()) {
    const Expr& expr = model.exprs[id];
    derived[id] = expr.kind == ExprKind::Param || (expr.left && derived[expr.left]) ||
                  (expr.right && derived[expr.right]);
  }
  std::vector<Slider> sliders;
  for (const ParamId id : model.params.ids()) {
    const Param& param = model.params[id];
    if (derived[param.definition]) continue;
    const double value = model.exprs[param.definition].value;
    const Dimension dimension = param.dimension.value_or(Dimension{});
    Travel travel = travel_of(value, dimension, size);
    if (param.count) travel = {.min = std::min(value, 1.0), .max = std::max(2 * value, value + 10)};
    if (id.index < ranges.size() && ranges[id.index]) travel = within(*ranges[id.index], travel);
    sliders.push_back({{param.name, value, unit_text(model.unit, dimension)}, travel, param.count});
  }
  return sliders;
}

std::vector<double> measured_by(const Model& model, const Runner& run) {
  return mapped(model.measures.ids(), [&](MeasureId id) { return run.measure(id.index); });
}

std::vector<Reading> measures_of(const Model& model, std::span<const double> values, double size) {
  std::vector<Reading> measures;
  for (const MeasureId id : model.measures.ids()) {
    const Measure& measure = model.measures[id];
    const Dimension dimension = model.exprs[measure.value].dimension.value_or(Dimension{});
    const double value = values[id.index];
    const bool is_noise = std::abs(value) < kTolerance * std::pow(size, dimension.length);
    measures.push_back({measure.name, is_noise ? 0 : value, unit_text(model.unit, dimension)});
  }
  return measures;
}

}  // namespace gcs::lsp::preview
