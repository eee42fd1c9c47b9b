#include "compiler/printing/sketch_update.h"

#include <llvm/ADT/ArrayRef.h>

#include <algorithm>
#include <cmath>

#include "compiler/model/geometry.h"
#include "compiler/support/numbers.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::printing {
namespace {

class SketchWriter {
 public:
  SketchWriter(const Model& model, double size) : model_(model), size_(size) {}

  void write(const Entity& entity, const Geometry& pose) {
    const Placement& placement = entity.placement;
    if (!placement.given()) return;
    switch (entity.kind) {
      case EntityKind::Point:
        return set(placement.at, pose.at, size_);
      case EntityKind::Line:
      case EntityKind::Plane:
        return write_endless(entity, pose);
      case EntityKind::Circle:
      case EntityKind::Sphere:
      case EntityKind::Cylinder:
        return set(placement.radius, pose.radius, size_);
      case EntityKind::Body:
        set(placement.at, pose.at, size_);
        return model_.space == 3 ? write_rotation(placement, turn_of(pose.axes))
                                 : write_turn(placement, pose.direction);
      case EntityKind::Segment:
      case EntityKind::Arc:
        return;
    }
  }

  std::vector<Edit> finish() && {
    std::ranges::stable_sort(edits_, {}, [](const Edit& edit) { return edit.range.begin; });
    return std::move(edits_);
  }

 private:
  /// The point of a line or a plane moves the shortest way onto it.
  void write_endless(const Entity& entity, const Geometry& pose) {
    const Vec3 flat{numeric::sine(pose.direction, 1), numeric::sine(pose.direction, 0)};
    const Vec3 direction = model_.space == 3 ? pose.axes.z : flat;
    const Vec3 stated = model_.vector_of(entity.placement.at);
    const Vec3 sideways = across(stated - pose.at, direction);
    set(entity.placement.at, entity.kind == EntityKind::Line ? stated - sideways : pose.at + sideways, size_);
    write_direction(entity.placement, direction);
  }

  /// It keeps its length.
  void write_direction(const Placement& placement, const Vec3& direction) {
    if (placement.direction.empty()) return;
    const double length = norm(model_.vector_of(placement.direction));
    set(placement.direction, length * direction, length);
  }

  /// Whole turns are kept.
  void write_turn(const Placement& placement, double degrees) {
    const double stated = placement.turn ? value(placement.turn) : 0;
    const double solved = stated + std::remainder(degrees - stated, 360);
    if (placement.turn) {
      set(placement.turn, solved, kAngleScale);
    } else if (const std::string text = text_at_resolution(solved, kAngleScale); text != "0") {
      append(placement, " turn " + text);
    }
  }

  /// The axis keeps its sense, and stays as it is if there is no turn about it.
  void write_rotation(const Placement& placement, const Turn& turn) {
    const Vec3 stated = placement.direction.empty() ? kUnturned.z : model_.vector_of(placement.direction);
    const double sense = dot(stated, turn.about) < 0 ? -1 : 1;
    const Vec3 about = sense * turn.about;
    write_turn(placement, sense * turn.degrees);
    if (text_at_resolution(turn.degrees, kAngleScale) == "0") return;
    write_direction(placement, about);
    if (placement.direction.empty() && norm(about - stated) > resolution(1))
      append(placement, " about (" + text_at_resolution(about.x, 1) + ", " + text_at_resolution(about.y, 1) +
                            ", " + text_at_resolution(about.z, 1) + ')');
  }

  /// Editors differ on the order of edits that touch, so what follows an edit joins it.
  void append(const Placement& placement, const std::string& text) {
    if (edits_.empty() || edits_.back().range.end != placement.range.end)
      edits_.push_back({{placement.range.end, placement.range.end}, ""});
    edits_.back().text += text;
  }

  double value(ExprId id) const { return model_.exprs[id].value; }

  void set(llvm::ArrayRef<ExprId> tuple, const Vec3& solved, double scale) {
    for (std::size_t i = 0; i < tuple.size(); ++i) set(tuple[i], solved[i], scale);
  }

  void set(ExprId id, double solved, double scale) {
    if (std::abs(value(id) - solved) > resolution(scale))
      edits_.push_back({model_.exprs[id].range, text_at_resolution(solved, scale)});
  }

  const Model& model_;
  double size_;
  std::vector<Edit> edits_;
};

}  // namespace

std::vector<Edit> sketch_update(const Model& model, const Sketch& solved) {
  SketchWriter writer(model, solved.size);
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (!entity.placement.exact && !entity.placement.relative && model.statements[entity.statement].editable)
      writer.write(entity, solved.geometry[id]);
  }
  return std::move(writer).finish();
}

}  // namespace gcs::printing
