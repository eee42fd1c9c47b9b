#include "compiler/planning/spatial/figure.h"

#include "compiler/graph/mates.h"
#include "compiler/planning/decomposition.h"
#include "compiler/planning/spatial/assembly.h"
#include "compiler/planning/spatial/gauge.h"
#include "compiler/planning/spatial/sequence.h"

namespace gcs::planning::spatial {
namespace {

class FigureBuilder {
 public:
  FigureBuilder(Construction& construction, const SequenceOptions& options)
      : construction_(construction),
        graph_(construction.graph),
        formulas_(*graph_.formulas),
        options_(options),
        whole_(graph::whole_figure(graph_)),
        layout_(graph_) {}

  void build(Stage& stage);

 private:
  /// By the method's own tree, where the count is exact. Returns false if that is of no help.
  bool decompose_whole();
  void peel();
  TermVec3 place_of(EntityId id) const { return layout_.find(graph_.space.own[id].place)->vector(); }
  void move_all(const TermVec3& from, const Vec3& to, const Axes<double>& turn);
  void put_at_origin();
  void fit_to_sketch();
  void conclude();
  void leave_unfinished(Stage& stage);
  /// With the sketch's for what is not built.
  llvm::SmallVector<double, 6> chart_values_of(EntityId entity) const;

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  Formulas& formulas_;
  SequenceOptions options_;
  graph::Block whole_;
  Layout layout_;
};

bool FigureBuilder::decompose_whole() {
  const std::size_t freedom = graph_.model->floating ? graph_.rigid_freedom() : 0;
  const auto is_idle = [&](graph::EquationId id) { return graph_.variables_of(id).empty(); };
  if (options_.settled || whole_.variables.size() != whole_.equations.size() + freedom ||
      std::ranges::any_of(whole_.equations, is_idle))
    return false;
  const graph::Primitives primitives = graph::primitives_of(graph_, whole_);
  const Layout nothing(graph_);
  const std::optional<Layout> built =
      assemble(construction_, nothing, whole_, primitives, decompose(primitives.graph, options_.method), 0);
  if (!built) return construction_.has_failed();
  for (const auto& [index, value] : built->own()) layout_.set(graph::AttributeId(index), value);
  return true;
}

// Where the first base of a floating figure leaves more than closed forms can do, the methods know a better
// one.
void FigureBuilder::peel() {
  const Construction::Checkpoint checkpoint = construction_.checkpoint();
  graph::Block block = whole_;
  if (graph_.model->floating)
    llvm::append_range(block.equations, add_gauge(graph_, graph::base_entities(graph_)));
  std::vector<Piece> none;
  if (graph_.model->floating && options_.method == Method::Auto && !options_.settled &&
      whole_.variables.size() == block.equations.size()) {
    if (Sequence(construction_, layout_, block, none, options_).start() || construction_.has_failed()) return;
    construction_.roll_back(checkpoint);
    layout_ = Layout(graph_);
    if (decompose_whole()) return;
  }
  Sequence(construction_, layout_, std::move(block), none, options_).finish();
}

// By the order of the file, so that more constraints do not change it: the first body lies unturned at the
// origin, or else the first points do, along x and towards y.
void FigureBuilder::put_at_origin() {
  std::vector<TermVec3> points;
  for (const graph::Attribute& attribute : graph_.space.attributes) {
    if (attribute.kind == graph::Attribute::Kind::Rotation) {
      const Axes<double> axes =
          layout_.find(graph_.space.own[attribute.entity].turn)->axes().map([](Term part) {
            return part.value();
          });
      return move_all(place_of(attribute.entity), {}, axes.inverse());
    }
    if (graph_.model->entities[attribute.entity].kind == EntityKind::Point)
      points.push_back(place_of(attribute.entity));
  }
  std::vector<std::pair<Vec3, Vec3>> pairs;
  for (const TermVec3& point : points) {
    Vec3 way = gcs::value_of(point) - gcs::value_of(points[0]);
    if (!pairs.empty()) way = across(way, pairs[0].first);
    if (pairs.size() < 2 && norm(way) > 1e-3 * graph_.sketch.size)
      pairs.emplace_back(normalized(way), kUnturned[pairs.size()]);
  }
  if (!points.empty()) move_all(points[0], {}, graph::best_rotation(pairs));
}

void FigureBuilder::move_all(const TermVec3& from, const Vec3& to, const Axes<double>& turn) {
  const RigidMotion motion{from, constant(formulas_, to),
                           turn.map([&](double part) { return formulas_.constant(part); })};
  for (const graph::AttributeId id : graph_.space.attributes.ids())
    layout_.set(id, motion(graph_.space.attributes[id], *layout_.find(id)));
}

// The turn is the best for the params' defaults, and stays. A settled figure lies there already.
void FigureBuilder::fit_to_sketch() {
  const auto has_near = [](const Entity& entity) {
    return !entity.placement.exact && !entity.placement.at.empty();
  };
  if (std::ranges::none_of(graph_.model->entities, has_near)) return put_at_origin();
  std::vector<EntityId> drawn;
  for (const graph::Variable& variable : graph_.variables) {
    if (variable.kind == graph::Variable::Kind::X && graph_.sketch.geometry[variable.entity].given)
      drawn.push_back(variable.entity);
  }
  if (drawn.empty() || options_.settled) return;
  const TermVec3 start = place_of(drawn[0]);
  TermVec3 middle = start;
  Vec3 center;
  const double share = 1 / static_cast<double>(drawn.size());
  for (const EntityId id : drawn) {
    middle = middle + (formulas_.constant(share) * (place_of(id) - start));
    center = center + (share * graph_.sketch.geometry[id].at);
  }
  std::vector<std::pair<Vec3, Vec3>> pairs;
  for (const EntityId id : drawn) {
    const Geometry& pose = graph_.sketch.geometry[id];
    pairs.emplace_back(gcs::value_of(place_of(id)) - gcs::value_of(middle), pose.at - center);
    const graph::AttributeId turn = graph_.space.own[id].turn;
    // A turn by a small angle moves two of the three axes by it.
    const double lever = graph_.sketch.size / std::numbers::sqrt2;
    for (std::size_t i = 0; turn && i < 3; ++i)
      pairs.emplace_back(lever * gcs::value_of(layout_.find(turn)->vector(i)), lever * pose.axes[i]);
  }
  move_all(middle, center, graph::best_rotation(pairs));
}

void FigureBuilder::conclude() {
  if (graph_.model->floating) fit_to_sketch();
  for (const graph::AttributeId id : graph_.space.attributes.ids()) {
    const Value& value = *layout_.find(id);
    for (const Term term : value.terms) {
      construction_.values.add(term);
      construction_.value_causes.add(value.cause);
    }
  }
  require_figure(construction_);
}

void FigureBuilder::leave_unfinished(Stage& stage) {
  for (const graph::EquationId id : whole_.equations) {
    const graph::Attributes& read = graph_.space.mates[graph_.equations[id].mate].attributes;
    if (!layout_.has_all(read)) {
      stage.rest.equations.push_back(id);
      continue;
    }
    construction_.conditions.push_back(
        {graph_.equations[id].check(), layout_.built(graph_.error(id)), "this",
         construction_.causes.of(id, layout_.cause_of(construction_.causes, read))});
  }
  stage.reached = graph_.sketched();
  stage.causes.resize(graph_.variables.size());
  for (const graph::AttributeId id : graph_.space.attributes.ids()) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    const Value* value = layout_.find(id);
    const auto known = value != nullptr ? chart_values_of(attribute.entity) : llvm::SmallVector<double, 6>();
    for (std::uint32_t i = 0; i < attribute.freedom; ++i) {
      const graph::VariableId variable(attribute.first_variable.index + i);
      if (value == nullptr) {
        stage.rest.variables.push_back(variable);
        continue;
      }
      stage.reached[variable] = known[variable.index - graph_.first_variable[attribute.entity].index];
      stage.causes[variable] = value->cause;
    }
  }
}

llvm::SmallVector<double, 6> FigureBuilder::chart_values_of(EntityId entity) const {
  const Value* place = layout_.find(graph_.space.own[entity].place);
  if (place != nullptr && place->terms.size() == 1) return {place->terms[0].value()};
  const Geometry& pose = graph_.sketch.geometry[entity];
  graph::Frame<double> frame{place != nullptr ? gcs::value_of(place->vector()) : pose.at, pose.axes};
  const graph::AttributeId turn = graph_.space.own[entity].turn;
  if (const Value* axes = turn ? layout_.find(turn) : nullptr) {
    const std::size_t count = axes->terms.size() / 3;
    for (std::size_t i = 0; i < count; ++i) frame.axes[3 - count + i] = gcs::value_of(axes->vector(i));
  }
  return graph::chart_values(graph_, entity, frame);
}

void FigureBuilder::build(Stage& stage) {
  if (!construction_.has_failed() && (options_.method == Method::Auto || !decompose_whole())) peel();
  stage.finished = layout_.own().size() == graph_.space.attributes.size();
  stage.finished ? conclude() : leave_unfinished(stage);
  stage.fault = stage.finished ? find_fault(construction_) : first_failed_condition(construction_);
}

}  // namespace

Stage construct(const Incidence& incidence, const Sketch& sketch, const graph::Departures& departures,
                const SequenceOptions& options) {
  Stage stage{std::make_unique<Construction>(
      graph::build_graph(incidence, sketch, {.departures = departures}), departures)};
  require_valid_params(*stage.construction);
  FigureBuilder(*stage.construction, options).build(stage);
  stage.construction->work += stage.construction->graph.equations.size() + 1;
  return stage;
}

}  // namespace gcs::planning::spatial
