#include "compiler/planning/spatial/holding.h"

#include <numbers>

#include "compiler/planning/spatial/frame_values.h"

namespace gcs::planning::spatial {
namespace {

TermVec3 place_of(const Construction& construction, EntityId id) {
  return final_value(construction, construction.graph.space.own[id].place).vector();
}

void move_all(Construction& construction, const TermVec3& from, const Vec3& to, const Axes<double>& turn) {
  const ConstraintGraph& graph = construction.graph;
  const RigidMotion motion{from, constant(*graph.formulas, to),
                           turn.map([&](double part) { return graph.formulas->constant(part); })};
  for (const AttributeId id : graph.space.attributes.ids()) {
    const graph::Attribute& attribute = graph.space.attributes[id];
    std::ranges::copy(motion(attribute, final_value(construction, id)).terms,
                      &construction.values[attribute.first]);
  }
}

// By the order of the file, so that more constraints do not change it: the first body lies unturned at the
// origin, or else the first points do, along x and towards y.
void put_at_origin(Construction& construction) {
  const ConstraintGraph& graph = construction.graph;
  std::vector<TermVec3> points;
  for (const AttributeId id : graph.space.attributes.ids()) {
    const graph::Attribute& attribute = graph.space.attributes[id];
    if (attribute.kind == graph::Attribute::Kind::Rotation) {
      const Axes<double> axes =
          final_value(construction, id).axes().map([](Term part) { return part.value(); });
      return move_all(construction, place_of(construction, attribute.entity), {}, axes.inverse());
    }
    if (graph.model->entities[attribute.entity].is(kPoint))
      points.push_back(place_of(construction, attribute.entity));
  }
  std::vector<std::pair<Vec3, Vec3>> pairs;
  for (const TermVec3& point : points) {
    Vec3 way = gcs::value_of(point) - gcs::value_of(points[0]);
    if (!pairs.empty()) way = across(way, pairs[0].first);
    if (pairs.size() < 2 && norm(way) > 1e-3 * graph.sketch.size)
      pairs.emplace_back(normalized(way), kUnturned[pairs.size()]);
  }
  if (!points.empty()) move_all(construction, points[0], {}, graph::best_rotation(pairs));
}

}  // namespace

// The turn is the best for the params' defaults, and stays.
void fit_to_sketch(Construction& construction, bool settled) {
  const ConstraintGraph& graph = construction.graph;
  const auto has_near = [](const Entity& entity) {
    return !entity.placement.exact && !entity.placement.at.empty();
  };
  if (std::ranges::none_of(graph.model->entities, has_near)) return put_at_origin(construction);
  const std::vector<EntityId> drawn = graph.drawn_entities();
  if (drawn.empty() || settled) return;
  const TermVec3 start = place_of(construction, drawn[0]);
  TermVec3 middle = start;
  Vec3 center;
  const double share = 1 / static_cast<double>(drawn.size());
  for (const EntityId id : drawn) {
    middle = middle + (graph.formulas->constant(share) * (place_of(construction, id) - start));
    center = center + (share * graph.sketch.geometry[id].at);
  }
  std::vector<std::pair<Vec3, Vec3>> pairs;
  for (const EntityId id : drawn) {
    const Geometry& pose = graph.sketch.geometry[id];
    pairs.emplace_back(gcs::value_of(place_of(construction, id)) - gcs::value_of(middle), pose.at - center);
    const AttributeId turn = graph.space.own[id].turn;
    // A turn by a small angle moves two of the three axes by it.
    const double lever = graph.sketch.size / std::numbers::sqrt2;
    for (std::size_t i = 0; turn && i < 3; ++i)
      pairs.emplace_back(lever * gcs::value_of(final_value(construction, turn).vector(i)),
                         lever * pose.axes[i]);
  }
  move_all(construction, middle, center, graph::best_rotation(pairs));
}

}  // namespace gcs::planning::spatial
