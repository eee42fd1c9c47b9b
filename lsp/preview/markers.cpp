#include "lsp/preview/markers.h"

#include <cmath>
#include <map>

#include "compiler/drawing/layout.h"
#include "compiler/model/vocabulary.h"

namespace gcs::lsp::preview {
namespace {

using drawing::planar;
using drawing::Vec2;

/// In pixels.
constexpr double kAside = 12;
constexpr double kApart = 17;

Vec2 way_of(Vec2 way) {
  return norm(way) > 0 ? (1 / norm(way)) * way : Vec2{std::sqrt(0.5), -std::sqrt(0.5)};
}

}  // namespace

Vec2 anchor_of(const Model& model, const drawing::FlatFigure& figure, llvm::ArrayRef<EntityId> entities) {
  const auto drawn = [&](EntityId id) -> const drawing::DrawnEntity& { return figure.entities[id.index]; };
  const auto* declared = llvm::find_if(entities, [&](EntityId id) { return !model.entities[id].built_in(); });
  const EntityId first = declared != entities.end() ? *declared : entities[0];
  if (entities.size() == 2 &&
      llvm::all_of(entities, [&](EntityId id) { return model.entities[id].is(kSegment | kArc); })) {
    for (const EntityId end : llvm::makeArrayRef(model.entities[entities[0]].parts).take_back(2)) {
      if (llvm::is_contained(llvm::makeArrayRef(model.entities[entities[1]].parts).take_back(2), end))
        return planar(drawn(end).at);
    }
  }
  const drawing::DrawnEntity& entity = drawn(first);
  if (model.entities[first].is(kSegment)) return 0.5 * planar(entity.start + entity.end);
  if (!model.entities[first].is(kRound)) return planar(entity.at);
  const Vec2 chord = planar(entity.end - entity.start);
  return planar(entity.at) +
         (entity.radius * way_of(entity.kind == EntityKind::Arc ? Vec2{chord.y, -chord.x} : Vec2{}));
}

std::vector<Marker> markers_of(const Model& model, const drawing::FlatFigure& figure) {
  std::vector<Marker> markers;
  std::map<std::pair<double, double>, int> taken;
  // Dimensions keep to the outside, so markers go inward.
  const Vec2 middle = 0.5 * (figure.box.low + figure.box.high);
  const auto add = [&](const Constraint& constraint, llvm::ArrayRef<EntityId> about) {
    const Vec2 at = anchor_of(model, figure, about);
    Vec2 inward = way_of(middle - at);
    if (about.size() == 1 && model.entities[about[0]].is(kSegment)) {
      const Vec2 way = planar(figure.entities[about[0].index].axis());
      inward = std::copysign(1.0, dot(inward, {-way.y, way.x})) * Vec2{-way.y, way.x};
    }
    const int earlier = taken[{at.x, at.y}]++;
    markers.push_back({constraint.statement, constraint.relation->name, at,
                       (kAside * inward) + ((kApart * earlier) * Vec2{inward.y, -inward.x})});
  };
  for (const Constraint& constraint : model.constraints) {
    if (constraint.relation == nullptr || constraint.candidate ||
        model.statements[constraint.statement].generated)
      continue;
    const std::string_view name = constraint.relation->name;
    const llvm::ArrayRef<EntityId> operands = constraint.operands;
    const bool is_on_both = name == "equal" || name == "parallel" || name == "symmetric" ||
                            ((name == "horizontal" || name == "vertical") && operands.size() == 2);
    add(constraint, is_on_both ? operands.take_front(1) : operands);
    if (is_on_both && !model.entities[operands[1]].built_in()) add(constraint, operands.slice(1, 1));
  }
  if (markers.size() > drawing::kMaxAnnotations) markers.clear();
  return markers;
}

}  // namespace gcs::lsp::preview
