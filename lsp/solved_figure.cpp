#include "lsp/solved_figure.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "compiler/model/notation.h"
#include "compiler/model/units.h"
#include "compiler/support/numbers.h"
#include "lsp/numbers.h"
#include "lsp/solved_scene.h"
#include "solver/runner.h"

namespace gcs::lsp {
namespace {

using Place = std::complex<double>;

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

double degrees_of(Place way) { return std::arg(way) / kRadiansPerDegree; }

class Geometry {
 public:
  explicit Geometry(const compiler::Compilation& compilation)
      : model_(compilation.model), solved_(*compilation.solved) {}

  std::string describe(EntityId id) const {
    const Entity& entity = model_.entities[id];
    const auto part = [&](std::size_t i) { return place(entity.parts[i]); };
    switch (entity.kind) {
      case EntityKind::Segment:
        return "from " + text(part(0)) + " to " + text(part(1)) + ", length " +
               length(std::abs(part(1) - part(0))) + ", direction " + angle(degrees_of(part(1) - part(0)));
      case EntityKind::Line:
        return "through " + text(entity.has_own_pose() ? place(id) : part(0)) + ", direction " +
               angle(degrees_of(entity.has_own_pose() ? heading(id) : part(1) - part(0)));
      case EntityKind::Circle:
        return "centre " + text(part(0)) + ", radius " +
               length(entity.placement.exact ? value(entity.placement.radius) : solved_.geometry[id].radius);
      case EntityKind::Arc:
        return "centre " + text(part(0)) + ", radius " + length(std::abs(part(1) - part(0))) + ", sweep " +
               angle(std::fmod(degrees_of((part(2) - part(0)) / (part(1) - part(0))) + 360, 360));
      case EntityKind::Body:
        return "at " + text(place(id)) + ' ' + model_.unit + ", turned " + angle(degrees_of(heading(id)));
      default:
        return "at " + text(place(id)) + ' ' + model_.unit;
    }
  }

 private:
  double value(ExprId id) const { return model_.exprs[id].value; }

  Place place(EntityId id) const {
    const Entity& entity = model_.entities[id];
    if (!entity.placement.exact) return {solved_.geometry[id].at.x, solved_.geometry[id].at.y};
    const Place given(value(entity.placement.at[0]), value(entity.placement.at[1]));
    return entity.body ? place(entity.body) + (heading(entity.body) * given) : given;
  }

  /// Of a body, or of a line that has no points.
  Place heading(EntityId id) const {
    const Entity& entity = model_.entities[id];
    const Placement& placement = entity.placement;
    if (!placement.exact) return std::polar(1.0, solved_.geometry[id].direction * kRadiansPerDegree);
    if (placement.direction.empty())
      return std::polar(1.0, placement.turn ? value(placement.turn) * kRadiansPerDegree : 0);
    const Place given(value(placement.direction[0]), value(placement.direction[1]));
    return entity.body ? heading(entity.body) * given : given;
  }

  std::string text(Place at) const {
    return '(' + text_at_resolution(at.real(), solved_.size) + ", " +
           text_at_resolution(at.imag(), solved_.size) + ')';
  }
  std::string length(double amount) const { return quantity(model_, amount, kLength, solved_.size); }
  std::string angle(double degrees) const { return quantity(model_, degrees, kAngle, kAngleScale); }

  const Model& model_;
  const Sketch& solved_;
};

std::string spatial_words(const Model& model, const Sketch& solved, EntityId id) {
  const auto triple = [](const Vec3& vector, double scale) {
    return '(' + text_at_resolution(vector.x, scale) + ", " + text_at_resolution(vector.y, scale) + ", " +
           text_at_resolution(vector.z, scale) + ')';
  };
  const auto length = [&](double amount) { return quantity(model, amount, kLength, solved.size); };
  const drawing::Solid solid = drawing::Solid::of(spatial_shape(model, solved, id));
  const std::string at = triple(solid.at, solved.size);
  const std::string direction = triple(solid.direction, 1);
  switch (solid.kind) {
    case ShapeKind::Segment:
      return "from " + at + " to " + triple(solid.end, solved.size) + ", length " +
             length(norm(solid.end - solid.start)) + ", along " + direction;
    case ShapeKind::Line:
      return "through " + at + ", along " + direction;
    case ShapeKind::Plane:
      return "through " + at + ", normal " + direction;
    case ShapeKind::Sphere:
      return "centre " + at + ", radius " + length(solid.radius);
    case ShapeKind::Cylinder:
      return "axis through " + at + ", along " + direction + ", radius " + length(solid.radius);
    case ShapeKind::Body: {
      const Turn turn = turn_of(solid.axes);
      const std::string angle = quantity(model, turn.degrees, kAngle, kAngleScale);
      return "at " + at + ' ' + model.unit +
             (angle == "0°" ? ", not turned" : ", turned " + angle + " about " + triple(turn.about, 1));
    }
    default:
      return "at " + at + ' ' + model.unit;
  }
}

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
  if (compilation.model.space == 3) return spatial_words(compilation.model, *compilation.solved, id);
  return Geometry(compilation).describe(id);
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

}  // namespace gcs::lsp
