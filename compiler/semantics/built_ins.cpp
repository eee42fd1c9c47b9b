// The origin, the axes and the coordinate planes.
#include "compiler/semantics/names.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

namespace gcs::semantics {
namespace {

struct BuiltIn {
  std::string_view name;
  EntityKind kind;
  std::optional<int> axis;  ///< That it runs along, or that is its normal.
  int least_space;
};

constexpr auto kBuiltIns = std::to_array<BuiltIn>({
    {"origin", EntityKind::Point, std::nullopt, 2},
    {"x_axis", EntityKind::Line, 0, 2},
    {"y_axis", EntityKind::Line, 1, 2},
    {"z_axis", EntityKind::Line, 2, 3},
    {"xy_plane", EntityKind::Plane, 2, 3},
    {"yz_plane", EntityKind::Plane, 0, 3},
    {"zx_plane", EntityKind::Plane, 1, 3},
});

}  // namespace

bool is_built_in(std::string_view name) {
  return std::ranges::find(kBuiltIns, name, &BuiltIn::name) != kBuiltIns.end();
}

void declare_built_ins(Names& names, int space, Model* model) {
  const ExprId zero = model != nullptr ? model->exprs.add({.value = 0}) : ExprId();
  const ExprId one = model != nullptr ? model->exprs.add({.value = 1}) : ExprId();
  for (const BuiltIn& built_in : kBuiltIns) {
    if (space < built_in.least_space) continue;
    Entity entity{.name = std::string(built_in.name), .kind = built_in.kind, .placement = {.exact = true}};
    entity.placement.at.assign(space, zero);
    if (built_in.axis) {
      entity.placement.direction.assign(space, zero);
      entity.placement.direction[*built_in.axis] = one;
    }
    names.declare({.name = std::string(built_in.name),
                   .entity_kind = built_in.kind,
                   .progress = Progress::Built,
                   .entity = model != nullptr ? model->entities.add(std::move(entity)) : EntityId()});
  }
}

}  // namespace gcs::semantics
