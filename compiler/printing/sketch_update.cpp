#include "compiler/printing/sketch_update.h"

#include <llvm/ADT/ArrayRef.h>

#include <algorithm>
#include <cmath>

#include <array>
#include <map>
#include <utility>
#include "compiler/model/geometry.h"
#include "compiler/printing/lines.h"
#include "compiler/support/numbers.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::printing {
namespace {

class SketchWriter {
 public:
  /// A number is rewritten if it is off by `least_change` times its last digit.
  SketchWriter(const Model& model, const Sketch& solved, double size, double least_change)
      : model_(model),
        size_(size),
        coarseness_(std::clamp(size / solved.size, 1.0, 100.0)),
        least_change_(least_change) {}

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
      case EntityKind::Frame:
      case EntityKind::Segment:
      case EntityKind::Arc:
        return;
    }
  }

  /// For one that has no `near`.
  void add(const Entity& entity, const Geometry& pose) {
    const std::uint32_t end =
        entity.has_own_radius() ? model_.origin(entity.statement).range.end : entity.origin.range.end;
    edits_.push_back({{end, end}, ' ' + near_text(entity, pose)});
    const Placement placement{.range = {end, end}};
    if (entity.kind == EntityKind::Body)
      model_.space == 3 ? write_rotation(placement, turn_of(pose.axes))
                        : write_turn(placement, pose.direction);
  }

  /// A list such as `point A, B` takes no `near`, so those that get one leave it for lines of their own.
  void split_list(llvm::ArrayRef<EntityId> list, llvm::ArrayRef<EntityId> moved, const Sketch& solved) {
    const Entity& first = model_.entities[list[0]];
    const Source& source = model_.sources[kMainFile];
    const SourceRange statement = model_.origin(first.statement).range;
    const std::string lead = line_end_of(source) + indent_at(source, statement.begin) +
                             std::string(source.text({statement.begin, first.origin.range.begin}));
    std::vector<std::string> staying;
    std::vector<std::string> leaving;
    for (const EntityId id : list) {
      const Entity& point = model_.entities[id];
      const std::string name(source.text(point.origin.range));
      std::ranges::binary_search(moved, id)
          ? leaving.push_back(name + ' ' + near_text(point, solved.geometry[id]))
          : staying.push_back(name);
    }
    if (staying.empty()) {
      staying.push_back(leaving.front());
      leaving.erase(leaving.begin());
    }
    const std::uint32_t line_end = source.line_range(source.locate(statement.end).line).end;
    const std::string rest(source.text({statement.end, line_end}));
    const auto as_it_is = [](const std::string& text) { return text; };
    edits_.push_back({{first.origin.range.begin, statement.end}, joined(staying, as_it_is)});
    const std::string lines = joined(leaving, [&](const std::string& text) { return lead + text; }, "");
    rest.empty() ? void(edits_.back().text += lines) : edits_.push_back({{line_end, line_end}, lines});
  }

  std::vector<Edit> finish() && {
    std::ranges::stable_sort(edits_, {}, [](const Edit& edit) { return edit.range.begin; });
    return std::move(edits_);
  }

 private:
  std::string tuple_text(const Vec3& vector, double scale) const {
    const std::array parts{vector.x, vector.y, vector.z};
    return '(' +
           joined(std::span(parts).first(model_.space),
                  [&](double part) { return text_at_resolution(part, scale); }) +
           ')';
  }

  Vec3 direction_of(const Geometry& pose) const {
    return model_.space == 3 ? pose.axes.z
                             : Vec3{numeric::sine(pose.direction, 1), numeric::sine(pose.direction, 0)};
  }

  std::string near_text(const Entity& entity, const Geometry& pose) const {
    if (entity.has_own_radius()) return "near radius " + text_at_resolution(pose.radius, size_);
    std::string at = "near " + tuple_text(pose.at, size_);
    if (!entity.is(kStraight | kPlane)) return at;
    return at + (entity.is(kPlane) ? " normal " : " along ") + tuple_text(direction_of(pose), coarseness_);
  }

  /// The point of a line or a plane moves the shortest way onto it.
  void write_endless(const Entity& entity, const Geometry& pose) {
    const Vec3 direction = direction_of(pose);
    const Vec3 stated = model_.vector_of(entity.placement.at);
    const Vec3 sideways = across(stated - pose.at, direction);
    set(entity.placement.at, entity.kind == EntityKind::Line ? stated - sideways : pose.at + sideways, size_);
    write_direction(entity.placement, direction);
  }

  /// It keeps its length.
  void write_direction(const Placement& placement, const Vec3& direction) {
    if (placement.direction.empty()) return;
    const double length = norm(model_.vector_of(placement.direction));
    set(placement.direction, length * direction, length * coarseness_);
  }

  /// Whole turns are kept.
  void write_turn(const Placement& placement, double degrees) {
    const double stated = placement.turn ? value(placement.turn) : 0;
    const double solved = stated + std::remainder(degrees - stated, 360);
    if (placement.turn) {
      set(placement.turn, solved, kAngleScale * coarseness_);
    } else if (const std::string text = text_at_resolution(solved, kAngleScale * coarseness_); text != "0") {
      append(placement, " turn " + text);
    }
  }

  /// The axis keeps its sense, and stays as it is if there is no turn about it.
  void write_rotation(const Placement& placement, const Turn& turn) {
    const Vec3 stated = placement.direction.empty() ? kUnturned.z : model_.vector_of(placement.direction);
    const double sense = dot(stated, turn.about) < 0 ? -1 : 1;
    const Vec3 about = sense * turn.about;
    write_turn(placement, sense * turn.degrees);
    if (text_at_resolution(turn.degrees, kAngleScale * coarseness_) == "0") return;
    write_direction(placement, about);
    if (placement.direction.empty() && norm(about - stated) > resolution(coarseness_))
      append(placement, " about (" + text_at_resolution(about.x, coarseness_) + ", " +
                            text_at_resolution(about.y, coarseness_) + ", " +
                            text_at_resolution(about.z, coarseness_) + ')');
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
    if (std::abs(value(id) - solved) > least_change_ * resolution(scale))
      edits_.push_back({model_.exprs[id].range, text_at_resolution(solved, scale)});
  }

  const Model& model_;
  double size_;
  double coarseness_;  ///< Of angles and directions.
  double least_change_;
  std::vector<Edit> edits_;
};

}  // namespace

std::vector<Edit> sketch_update(const Model& model, const Sketch& solved) {
  SketchWriter writer(model, solved, solved.size, 1);
  for (const EntityId id : model.entities.ids()) {
    if (has_own_sketch(model, id)) writer.write(model.entities[id], solved.geometry[id]);
  }
  return std::move(writer).finish();
}

std::vector<Edit> sketch_update(const Model& model, const Sketch& solved, llvm::ArrayRef<EntityId> moved,
                                double scale) {
  std::map<StatementId, std::vector<EntityId>> unsketched;
  for (const EntityId id : model.entities.ids()) {
    if (has_own_sketch(model, id) && !model.entities[id].placement.given())
      unsketched[model.entities[id].statement].push_back(id);
  }
  SketchWriter writer(model, solved, scale, 0.5);
  for (const EntityId id : moved) {
    const Entity& entity = model.entities[id];
    if (!has_own_sketch(model, id)) continue;
    const std::vector<EntityId> list = std::exchange(unsketched[entity.statement], {});
    if (entity.placement.given()) writer.write(entity, solved.geometry[id]);
    if (list.size() == 1) writer.add(entity, solved.geometry[id]);
    if (list.size() > 1) writer.split_list(list, moved, solved);
  }
  return std::move(writer).finish();
}

bool has_own_sketch(const Model& model, EntityId id) {
  const Entity& entity = model.entities[id];
  if (entity.placement.exact || entity.placement.relative || entity.body || entity.is_through_points())
    return false;
  const Statement& statement = model.statements[entity.statement];
  return statement.editable &&
         (entity.placement.given() || (!statement.generated && !entity.name.ends_with(']')));
}

}  // namespace gcs::printing
