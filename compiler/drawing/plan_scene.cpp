#include "compiler/drawing/plan_scene.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace gcs::drawing {

SpaceScene scene_of(const Plan& plan, const Runner& solved) {
  std::vector<Solid> solids;
  std::unordered_map<std::string_view, std::uint32_t> bodies;
  std::vector<bool> declares(plan.statements.size());
  for (const PlanEntity& entity : plan.entities) {
    Solid solid = Solid::of(solved.shape(solids.size()));
    solid.name = entity.name;
    solid.construction = entity.construction;
    if (const auto body = bodies.find(solid.name.substr(0, solid.name.find('.'))); body != bodies.end())
      solid.body = body->second;
    if (entity.kind == ShapeKind::Body) bodies.emplace(entity.name, solids.size());
    for (const std::uint32_t part : plan.statements[entity.statement].entities) {
      if (part != solid.body) solid.parts.push_back(part);
    }
    declares[entity.statement] = true;
    solids.push_back(std::move(solid));
  }
  std::vector<Link> links;
  for (std::size_t i = 0; i < plan.statements.size(); ++i) {
    if (!declares[i]) links.push_back(plan.statements[i].entities);
  }

  SpaceScene scene = make_scene(std::move(solids), links);
  const bool names_origin = std::ranges::any_of(plan.dimensions, [](const PlanDimension& dimension) {
    return std::ranges::count(dimension.operands, "origin") > 0;
  });
  if (names_origin && scene.reaches({})) scene.solids.push_back({.name = "origin", .construction = true});
  return scene;
}

}  // namespace gcs::drawing
