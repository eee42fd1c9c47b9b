#include "lsp/preview_params.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/units.h"

namespace gcs::lsp {
namespace {

struct Travel {
  double min = 0;
  double max = 0;
  double step = 1;
};

Travel travel_of(double value, Dimension dimension, double size) {
  if (dimension == checking::kAngle && std::abs(value) <= 360)
    return value < 0 ? Travel{.min = -360, .max = 360} : Travel{.max = 360};
  const double reach = value != 0 ? 2 * std::abs(value) : std::pow(size, dimension.length);
  const double step = std::pow(10, std::floor(std::log10(reach / 100)));
  const double end = std::ceil(reach / step) * step;
  return {.min = value > 0 ? 0 : -end, .max = value < 0 ? 0 : end, .step = step};
}

std::string unit_of(const Model& model, Dimension dimension) {
  std::string text;
  for (const auto& [unit, power] : {std::pair(model.unit, dimension.length), {"deg", dimension.angle}}) {
    if (power != 0)
      text += (text.empty() ? "" : " ") + unit + (power == 1 ? "" : '^' + std::to_string(power));
  }
  return text;
}

}  // namespace

Json sliders_json(const Model& model, double size) {
  Store<ExprId, bool> derived(model.exprs.size());
  for (const ExprId id : model.exprs.ids()) {
    const Expr& expr = model.exprs[id];
    derived[id] = expr.kind == ExprKind::Param || (expr.left && derived[expr.left]) ||
                  (expr.right && derived[expr.right]);
  }
  Json::Array sliders;
  for (const Param& param : model.params) {
    if (derived[param.definition]) continue;
    const double value = model.exprs[param.definition].value;
    const Dimension dimension = param.dimension.value_or(Dimension{});
    const Travel travel = travel_of(value, dimension, size);
    sliders.push_back(Json::object({{"name", param.name},
                                    {"value", value},
                                    {"unit", unit_of(model, dimension)},
                                    {"min", travel.min},
                                    {"max", travel.max},
                                    {"step", travel.step}}));
  }
  return sliders;
}

Json measures_json(const Model& model, const Runner& run, double size) {
  Json::Array measures;
  for (const MeasureId id : model.measures.ids()) {
    const Measure& measure = model.measures[id];
    const Dimension dimension = model.exprs[measure.value].dimension.value_or(Dimension{});
    const double value = run.measure(id.index);
    const bool is_noise = std::abs(value) < kTolerance * std::pow(size, dimension.length);
    measures.push_back(Json::object(
        {{"name", measure.name}, {"value", is_noise ? 0 : value}, {"unit", unit_of(model, dimension)}}));
  }
  return measures;
}

}  // namespace gcs::lsp
