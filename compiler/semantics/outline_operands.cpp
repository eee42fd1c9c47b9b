#include "compiler/semantics/outline_operands.h"

#include <map>

#include "compiler/model/incidence.h"
#include "compiler/model/outline.h"
#include "compiler/semantics/passes.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

Vec3 image_in(EntityKind kind, const Geometry& mirror, const Vec3& point) {
  const Vec3 way = point - mirror.at;
  if (kind == EntityKind::Point) return point - (2.0 * way);
  const Vec3 sideways = across(way, mirror.axis());
  return point - (2.0 * (kind == EntityKind::Plane ? way - sideways : sideways));
}

/// Puts edges in order round the outline that they make.
class Chain {
 public:
  explicit Chain(const Incidence& incidence) : incidence_(incidence), model_(incidence.model()) {
    for (const Corner& corner : model_.corners) {
      corners_.emplace(corner.cut, &corner);
      for (std::size_t i = 0; i < 2; ++i) cuts_.emplace(std::pair(corner.sides[i], corner.ends[i]), &corner);
    }
  }

  /// Returns what is wrong with them, if anything.
  std::string order(llvm::SmallVectorImpl<EntityId>& operands) const {
    std::vector<EntityId> edges(operands.begin(), operands.end());
    if (edges.size() == 1 && model_.entities[edges[0]].is(kCircle)) return {};
    std::vector<EntityId> sorted = edges;
    sort_unique(sorted);
    if (sorted.size() < edges.size()) return "an edge is named twice";
    // A cut between two of them counts whether or not it is named.
    std::erase_if(edges, [&](EntityId id) {
      const auto corner = corners_.find(id);
      return corner != corners_.end() && std::ranges::all_of(corner->second->sides, [&](EntityId side) {
               return std::ranges::binary_search(sorted, side);
             });
    });
    std::multimap<EntityId, End> ends;
    for (const EntityId edge : edges) {
      if (model_.entities[edge].is(kCircle))
        return quote(model_.entities[edge].name) + " is an outline by itself";
      for (const std::uint32_t which : {0, 1})
        ends.emplace(incidence_.representative(point_at({edge, which})), End{edge, which});
    }
    for (const auto& [point, end] : ends) {
      if (ends.count(point) != 2)
        return "these edges do not close: " + std::to_string(ends.count(point)) + " of them " +
               (ends.count(point) == 1 ? "ends at " : "end at ") + quote(model_.entities[point_at(end)].name);
    }
    operands.clear();
    std::size_t count = 0;
    for (End entry{edges[0], 0}; count == 0 || entry.first != edges[0]; ++count) {
      operands.append({point_at(entry), entry.first});
      const End exit{entry.first, 1 - entry.second};
      const auto meeting = ends.lower_bound(incidence_.representative(point_at(exit)));
      entry = meeting->second == exit ? std::next(meeting)->second : meeting->second;
      const auto cut = cuts_.find(exit);
      if (cut != cuts_.end() && std::ranges::count(cut->second->sides, entry.first) > 0)
        operands.append({point_at(exit), cut->second->cut});
    }
    return count == edges.size() ? "" : "these edges make more than one outline";
  }

 private:
  using End = std::pair<EntityId, std::uint32_t>;  ///< An edge, and 0 for its start or 1 for its end.

  EntityId point_at(End end) const {
    const Entity& edge = model_.entities[end.first];
    return end.second == 0 ? outline::start_of(edge) : edge.parts.back();
  }

  const Incidence& incidence_;
  const Model& model_;
  std::map<EntityId, const Corner*> corners_;  ///< By their cuts.
  std::map<End, const Corner*> cuts_;
};

}  // namespace

void append_trims(const Model& model, ExpressionBuilder& expressions,
                  llvm::SmallVectorImpl<EntityId>& operands) {
  for (const EntityId side : {operands[0], operands[1]}) {
    for (const std::size_t index : expressions.corners_of(side)) {
      const Corner& corner = model.corners[index];
      operands.append(
          {side, model.entities[side].parts[corner.ends[corner.sides[0] == side ? 0 : 1]], corner.cut});
    }
  }
}

void add_cuts_between(const Model& model, ExpressionBuilder& expressions, std::vector<EntityId>& edges) {
  sort_unique(edges);
  std::vector<EntityId> cuts;
  for (const EntityId edge : edges) {
    for (const std::size_t index : expressions.corners_of(edge)) {
      const Corner& corner = model.corners[index];
      if (corner.sides[0] == edge && std::ranges::binary_search(edges, corner.sides[1]))
        cuts.push_back(corner.cut);
    }
  }
  edges.insert(edges.end(), cuts.begin(), cuts.end());
  sort_unique(edges);
}

void append_images(const Model& model, ExpressionBuilder& expressions,
                   llvm::SmallVectorImpl<EntityId>& operands) {
  const Entity& first = model.entities[operands[0]];
  llvm::SmallVector<EntityId, 3> images = model.entities[operands[1]].parts;
  const EntityKind mirror_kind = model.entities[operands[2]].kind;
  // A line reverses the way that an arc turns, and a point does not.
  if (first.is(kArc) && mirror_kind != EntityKind::Point) std::swap(images[1], images[2]);
  if (first.is(kSegment)) {
    const auto a = expressions.sketched(operands[0]);
    const auto b = expressions.sketched(operands[1]);
    const auto mirror = expressions.sketched(operands[2]);
    bool reversed = first.parts[0] == images[1] || first.parts[1] == images[0];
    if (!reversed && a && b && mirror)
      reversed = dot(image_in(mirror_kind, *mirror, a->end) - image_in(mirror_kind, *mirror, a->start),
                     b->end - b->start) < 0;
    if (reversed && first.parts[0] != images[0] && first.parts[1] != images[1])
      std::swap(images[0], images[1]);
  }
  for (std::size_t i = 0; i < images.size(); ++i) {
    // An end that is already some other end's image needs no second pair.
    if (i == 0 || first.parts[i] != images[i - 1] || images[i] != first.parts[i - 1])
      operands.append({first.parts[i], images[i]});
  }
}

void order_outlines(BuildContext& context, StatementId first) {
  Model& model = context.model;
  const auto is_outline = [](const Expr& expr) {
    return expr.measurement != nullptr && expr.measurement->reads == MeasurementKind::Reads::Outline;
  };
  if (std::ranges::none_of(model.exprs, is_outline)) return;
  const Incidence incidence(model);
  const Chain chain(incidence);
  const auto is_open = [&](StatementId statement, std::initializer_list<ExprId> sides) {
    for (const ExprId side : sides) {
      for (const ExprId id : measured_parts(model, side)) {
        Expr& expr = model.exprs[id];
        const std::string fault = statement >= first && is_outline(expr) ? chain.order(expr.entities) : "";
        if (fault.empty()) continue;
        const auto entered = context.enter(context.site_of(statement));
        context.report(Code::Type, expr.range, fault);
        return true;
      }
    }
    return false;
  };
  const auto keep_closed = [](auto& items, const auto& is_dropped) {
    items.resize(std::remove_if(items.begin(), items.end(), is_dropped) - items.begin());
  };
  keep_closed(model.constraints,
              [&](const Constraint& own) { return is_open(own.statement, {own.left, own.right}); });
  keep_closed(model.measures, [&](const Measure& own) { return is_open(own.statement, {own.value}); });
  keep_closed(model.limits, [&](const Limit& own) { return is_open(own.statement, {own.found, own.bound}); });
}

}  // namespace gcs::semantics
