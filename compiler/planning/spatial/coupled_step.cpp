// Solves positions and radii together, where they come down to linear equations and square roots.
#include "compiler/graph/mates.h"
#include "compiler/planning/core/loci.h"
#include "compiler/planning/spatial/polynomials.h"
#include "compiler/planning/spatial/propagation.h"

namespace gcs::planning::spatial {
namespace {

/// Choices about equations take their subjects from here, apart from those about entities.
constexpr std::uint32_t kFirstEquation = 1U << 29U;

/// The forms of a radius, or of a position's coordinates. A line or a plane can only shift across itself, and
/// has none until its direction is known.
llvm::SmallVector<LinearForm, 3> add_unknowns(const ConstraintGraph& graph, const FrameValues& values,
                                              AttributeId id, RowSystem& rows) {
  const graph::Attribute& attribute = graph.space.attributes[id];
  if (attribute.kind == graph::Attribute::Kind::Radius)
    return {LinearForm::of(rows.add_unknown(graph.term(attribute.first).value()))};
  Axes<KnownValue> axes = kUnturned.map([](double part) { return KnownValue(part); });
  if (attribute.freedom < 3) {
    const AttributeId turn = graph.space.own[attribute.entity].turn;
    if (!values.has(turn)) return {};
    axes = axes_about(*graph.formulas, values(coordinates_of(graph, turn)));
  }
  const Vec3& center = graph.sketch.center;
  llvm::SmallVector<LinearForm, 3> forms{LinearForm::of(center.x), LinearForm::of(center.y),
                                         LinearForm::of(center.z)};
  for (std::uint32_t k = 0; k < attribute.freedom; ++k) {
    const KnownVec3& along = axes[attribute.freedom == 1 ? 2 : k];
    const UnknownId unknown =
        rows.add_unknown(dot(gcs::value_of(coordinates_of(graph, id)) - center, value_of(along)));
    for (std::size_t i = 0; i < 3; ++i) forms[i].add(LinearForm::of(unknown), along[i]);
  }
  return forms;
}

void solve(Construction& construction, RowSystem& rows) {
  planning::Loci loci(construction, rows);
  std::array<std::deque<std::pair<RowId, std::uint32_t>>, 2> queues;  // Linear rows, and curved ones.
  for (;;) {
    for (const RowId id : rows.take_changed())
      queues[rows[id].is_linear() ? 0 : 1].emplace_back(id, rows[id].version);
    auto& queue = queues[queues[0].empty() ? 1 : 0];
    if (queue.empty()) return;
    const auto [id, version] = queue.front();
    queue.pop_front();
    if (rows[id].version != version || rows[id].state != Row::State::Open) continue;
    if (!rows[id].is_linear()) {
      loci.solve(id, true);
    } else if (rows[id].forms[0].entries.size() <= kLongestRow) {
      rows.eliminate(id);
    }
  }
}

}  // namespace

bool Propagation::solve_explicitly(const ResidualSet& set) {
  const std::vector<AttributeId> attributes = attributes_having(graph_, set.block.variables);
  const auto is_turn = [&](AttributeId id) { return graph_.space.attributes[id].is_turn(); };
  if (!set.poses.empty() || std::ranges::any_of(attributes, is_turn)) return false;

  RowSystem rows(construction_);
  llvm::DenseMap<Slot, LinearForm> unknowns;
  for (const AttributeId id : attributes) {
    const llvm::SmallVector<LinearForm, 3> own = add_unknowns(graph_, values_, id, rows);
    if (own.empty()) return false;
    for (std::uint32_t i = 0; i < own.size(); ++i)
      unknowns[graph_.first_coordinate + graph_.space.attributes[id].first.index + i] = own[i];
  }
  const auto form_of = [&](Slot slot) -> std::optional<LinearForm> {
    if (!graph_.coordinate_at(slot)) return std::nullopt;
    return unknowns.count(slot) != 0 ? unknowns[slot] : LinearForm::of(values_(graph_.formulas->term(slot)));
  };
  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  for (const EquationId id : set.block.equations) {
    const graph::MateRecord& mate = graph_.space.mates[graph_.equations[id].mate];
    const auto row = polynomial_of(
        graph_, algebraic_forms(graph_, graph_.equations[id].mate)[id.index - mate.first.index], form_of);
    if (!row) return false;
    rows.add(*row, Row::Role::Equation, id.index + kFirstEquation,
             construction_.causes.of(id, values_.cause_of(construction_.causes, mate.attributes)));
  }
  solve(construction_, rows);

  std::vector<Value> found;
  for (const AttributeId id : attributes) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    Value& value = found.emplace_back();
    for (std::uint32_t i = 0; i < attribute.size(); ++i) {
      const LinearForm form =
          rows.reduced(unknowns[graph_.first_coordinate + attribute.first.index + i], value.cause);
      if (!form.is_constant()) {
        construction_.roll_back(checkpoint);
        return false;
      }
      value.terms.push_back(form.constant.term(*graph_.formulas));
    }
  }
  for (std::size_t i = 0; i < found.size(); ++i) build(attributes[i], std::move(found[i]), {});
  return true;
}

}  // namespace gcs::planning::spatial
