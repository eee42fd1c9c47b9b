#include "lsp/workspace/solved_figure.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

#include "compiler/model/geometry.h"
#include "compiler/model/units.h"
#include "compiler/support/numbers.h"
#include "solver/numeric/closed_forms.h"
#include "solver/runner.h"

namespace gcs::lsp::inline workspace {
namespace {

using numeric::kRadiansPerDegree;

/// "76.1577 mm", "30°", without the digits that mean nothing at this scale. A bare value has no unit.
std::string quantity(const Model& model, double value, std::optional<Dimension> dimension, double scale) {
  const std::string number = text_at_resolution(value, scale);
  if (dimension == kAngle) return number + "°";
  return dimension && *dimension != Dimension{} ? number + ' ' + unit_text(model.unit, *dimension) : number;
}

double degrees_of(const Vec3& way) { return std::atan2(way.y, way.x) / kRadiansPerDegree; }

}  // namespace

Store<EntityId, llvm::SmallVector<const analysis::LoosePart*, 1>> motions_of(
    const compiler::Compilation& compilation) {
  const auto& entities = compilation.model.entities;
  Store<EntityId, llvm::SmallVector<const analysis::LoosePart*, 1>> motions(entities.size());
  for (const analysis::LoosePart& part : compilation.loose_parts) {
    for (const EntityId id : part.entities) motions[id].push_back(&part);
  }
  for (const EntityId id : entities.ids()) {
    for (const EntityId part : entities[id].parts) {
      for (const analysis::LoosePart* motion : motions[part]) {
        if (!llvm::is_contained(motions[id], motion)) motions[id].push_back(motion);
      }
    }
    if (entities[id].body) motions[id] = motions[entities[id].body];
  }
  return motions;
}

std::string position_in_words(const compiler::Compilation& compilation, EntityId id) {
  const Model& model = compilation.model;
  const bool flat = model.space == 2;
  const double size = compilation.solved->size;
  const auto tuple = [&](const Vec3& vector, double scale) {
    return '(' + text_at_resolution(vector.x, scale) + ", " + text_at_resolution(vector.y, scale) +
           (flat ? "" : ", " + text_at_resolution(vector.z, scale)) + ')';
  };
  const auto length = [&](double amount) { return quantity(model, amount, kLength, size); };
  const auto angle = [&](double degrees) { return quantity(model, degrees, kAngle, kAngleScale); };

  // In the plane, members have no unknowns, and so are still where they were sketched.
  Sketch solved = *compilation.solved;
  if (flat) place_members(model, solved);
  const Geometry geometry = geometry_of(model, solved, id);
  const std::string at = tuple(geometry.at, size);
  const std::string radius = ", radius " + length(geometry.radius);
  const std::string way =
      flat ? ", direction " + angle(degrees_of(geometry.axis())) : ", along " + tuple(geometry.axis(), 1);
  switch (model.entities[id].kind) {
    case EntityKind::Point:
      return "at " + at + ' ' + model.unit;
    case EntityKind::Segment:
      return "from " + at + " to " + tuple(geometry.end, size) + ", length " +
             length(norm(geometry.end - geometry.start)) + way;
    case EntityKind::Line:
      return "through " + at + way;
    case EntityKind::Circle:
    case EntityKind::Sphere:
      return "centre " + at + radius;
    case EntityKind::Arc: {
      const double sweep = degrees_of(geometry.end - geometry.at) - degrees_of(geometry.start - geometry.at);
      return "centre " + at + radius + ", sweep " + angle(std::fmod(sweep + 360, 360));
    }
    case EntityKind::Plane:
      return "through " + at + ", normal " + tuple(geometry.axis(), 1);
    case EntityKind::Cylinder:
      return "axis through " + at + way + radius;
    case EntityKind::Frame:
      return "at " + at + ' ' + model.unit + ", normal " + tuple(geometry.axes.z, 1) + ", along " +
             tuple(geometry.axes.x, 1);
    case EntityKind::Body: {
      const std::string place = "at " + at + ' ' + model.unit;
      if (flat) return place + ", turned " + angle(std::remainder(geometry.direction, 360));
      const Turn turn = turn_of(geometry.axes);
      const std::string turned = angle(turn.degrees);
      return place +
             (turned == "0°" ? ", not turned" : ", turned " + turned + " about " + tuple(turn.about, 1));
    }
  }
  return {};
}

std::vector<std::string> measured_values(const compiler::Compilation& compilation) {
  if (!compilation.plan) return {};
  Runner runner(*compilation.plan);
  if (!runner.run()) return {};
  const Model& model = compilation.model;
  std::vector<std::string> values;
  for (const Measure& measure : model.measures) {
    const double value = runner.measure(values.size());
    const std::optional<Dimension> dimension = model.exprs[measure.value].dimension;
    // Six digits of its own, unless it is no more than the rounding error of a zero.
    const double noise = kTolerance * std::pow(compilation.solved->size, dimension ? dimension->length : 0);
    values.push_back(quantity(model, std::abs(value) > noise ? value : 0, dimension, value));
  }
  return values;
}

std::string value_of(const Model& model, const Param& param) {
  const Expr& definition = model.exprs[param.definition];
  return quantity(model, definition.value, definition.dimension, definition.value);
}

}  // namespace gcs::lsp::inline workspace
