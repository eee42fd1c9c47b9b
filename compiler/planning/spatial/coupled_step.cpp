#include "compiler/graph/mates.h"
#include "compiler/planning/loci.h"
#include "compiler/planning/spatial/polynomials.h"
#include "compiler/planning/spatial/steps.h"

namespace gcs::planning::spatial {
namespace {

/// Eliminating longer rows would fill the others in.
constexpr std::size_t kLongestRow = 64;
/// Choices about equations take their subjects from here, apart from those about entities.
constexpr std::uint32_t kFirstEquation = 1U << 29U;

/// The forms of a radius, or of a position's coordinates. A line or a plane can only shift across itself, and
/// has none until its direction is known.
llvm::SmallVector<Form, 3> add_unknowns(const graph::ConstraintGraph& graph, const Layout& layout,
                                        graph::AttributeId id, RowSystem& rows) {
  const graph::Attribute& attribute = graph.space.attributes[id];
  if (attribute.kind == graph::Attribute::Kind::Radius)
    return {Form::of(rows.add_unknown(graph.term(attribute.first).value()))};
  Axes<Known> axes = kUnturned.map([](double part) { return Known(part); });
  if (attribute.freedom < 3) {
    const graph::AttributeId turn = graph.space.own[attribute.entity].turn;
    if (!layout.has(turn)) return {};
    axes = axes_about(*graph.formulas, layout(coordinates_of(graph, turn)));
  }
  const Vec3& center = graph.sketch.center;
  llvm::SmallVector<Form, 3> forms{Form::of(center.x), Form::of(center.y), Form::of(center.z)};
  for (std::uint32_t k = 0; k < attribute.freedom; ++k) {
    const Vec& along = axes[attribute.freedom == 1 ? 2 : k];
    const UnknownId unknown =
        rows.add_unknown(dot(gcs::value_of(coordinates_of(graph, id)) - center, value_of(along)));
    for (std::size_t i = 0; i < 3; ++i) forms[i].add(Form::of(unknown), along[i]);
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

bool add_coupled_step(Construction& construction, const Layout& layout, ClosedForms& forms,
                      const Knot& knot) {
  const graph::ConstraintGraph& graph = construction.graph;
  const auto is_turn = [&](graph::AttributeId id) { return graph.space.attributes[id].is_turn(); };
  if (!knot.pieces.empty() || std::ranges::any_of(knot.attributes, is_turn)) return false;

  RowSystem rows(construction);
  llvm::DenseMap<Slot, Form> unknowns;
  for (const graph::AttributeId id : knot.attributes) {
    const llvm::SmallVector<Form, 3> own = add_unknowns(graph, layout, id, rows);
    if (own.empty()) return false;
    for (std::uint32_t i = 0; i < own.size(); ++i)
      unknowns[graph.first_coordinate + graph.space.attributes[id].first.index + i] = own[i];
  }
  const auto form_of = [&](Slot slot) -> std::optional<Form> {
    if (!graph.coordinate_at(slot)) return std::nullopt;
    return unknowns.count(slot) != 0 ? unknowns[slot] : Form::of(layout(graph.formulas->term(slot)));
  };
  const Construction::Checkpoint checkpoint = construction.checkpoint();
  for (const graph::EquationId id : knot.block.equations) {
    const graph::MateRecord& mate = graph.space.mates[graph.equations[id].mate];
    const auto row = polynomial_of(
        graph, algebraic_forms(graph, graph.equations[id].mate)[id.index - mate.first.index], form_of);
    if (!row) return false;
    rows.add(*row, Row::Role::Equation, id.index + kFirstEquation,
             construction.causes.of(id, layout.cause_of(construction.causes, mate.attributes)));
  }
  solve(construction, rows);

  std::vector<Value> values;
  for (const graph::AttributeId id : knot.attributes) {
    const graph::Attribute& attribute = graph.space.attributes[id];
    Value& value = values.emplace_back();
    for (std::uint32_t i = 0; i < attribute.size(); ++i) {
      const Form form =
          rows.reduced(unknowns[graph.first_coordinate + attribute.first.index + i], value.cause);
      if (!form.is_constant()) {
        construction.roll_back(checkpoint);
        return false;
      }
      value.terms.push_back(form.constant.term(*graph.formulas));
    }
  }
  for (std::size_t i = 0; i < values.size(); ++i) forms.build(knot.attributes[i], std::move(values[i]), {});
  return true;
}

}  // namespace gcs::planning::spatial
