#include "compiler/drafting/shown_dimensions.h"

#include <map>
#include <tuple>

#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"

namespace gcs::inline drafting {
namespace {

/// Expressions that are made in the same way get the same number.
Store<ExprId, std::size_t> value_numbers(const Model& model) {
  std::map<std::tuple<ExprKind, ParamId, double, std::size_t, std::size_t>, std::size_t> known;
  Store<ExprId, std::size_t> numbers;
  const auto number_of = [&](ExprId id) { return id ? numbers[id] : 0; };
  for (const Expr& expr : model.exprs) {
    const double value = expr.kind == ExprKind::Number ? expr.value : 0;
    numbers.add(expr.measured ? 0
                              : known
                                    .try_emplace({expr.kind, expr.param, value, number_of(expr.left),
                                                  number_of(expr.right)},
                                                 known.size() + 1)
                                    .first->second);
  }
  return numbers;
}

}  // namespace

std::vector<ShownDimension> shown_dimensions(const Model& model) {
  const bool has_patterns = model.elaborated && model.space == 2;
  const Store<ExprId, std::size_t> numbers =
      has_patterns ? value_numbers(model) : Store<ExprId, std::size_t>();
  std::map<std::tuple<FileId, std::uint32_t, std::size_t>, std::size_t> first_of_pattern;
  std::vector<ShownDimension> shown;
  const auto add = [&](ShownDimension dimension, ExprId value) {
    if (const Origin& origin = model.origin(dimension.statement); has_patterns && origin.instance) {
      const auto [first, is_new] =
          first_of_pattern.try_emplace({origin.file, origin.range.begin, numbers[value]}, shown.size());
      if (!is_new) {
        ++shown[first->second].repeats;
        return;
      }
    }
    shown.push_back(std::move(dimension));
  };
  for (const ConstraintId id : model.constraints.ids()) {
    const Constraint& constraint = model.constraints[id];
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (!constraint.candidate && dimensioning &&
        dimensioning.measurement->measurement->reads == MeasurementKind::Reads::Entities)
      add({*dimensioning.measurement, constraint.statement, id}, dimensioning.value);
  }
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (has_patterns && entity.is(kCircle) && entity.placement.exact)
      add({{.measurement = find_measurement("diameter"), .entities = {id}}, entity.statement},
          entity.placement.radius);
  }
  return shown;
}

}  // namespace gcs::inline drafting
