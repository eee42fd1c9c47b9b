#include "compiler/graph/verification.h"

#include <llvm/ADT/DenseMap.h>

#include "compiler/graph/couplings.h"
#include "compiler/model/incidence.h"
#include "compiler/model/joints.h"
#include "compiler/model/verifier.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::graph {
namespace {

class ResidualWriter final : public Verifier {
 public:
  ResidualWriter(const ConstraintGraph& graph, llvm::function_ref<Term(Term)> output);

  Verification write() &&;

  const Model& model() const override { return *graph_.model; }
  Term constant(double value) override { return formulas_.constant(value); }
  TermVec3 at(EntityId id) override { return vector(id, 0); }
  TermVec3 axis(EntityId id) override { return is(id, kSegment) ? vector(id, 1) - at(id) : vector(id, 1); }
  Term radius(EntityId round) override { return is(round, kArc) ? shapes_[round][2] : shapes_[round].back(); }

  Axes<Term> axes(EntityId body) override;
  void expect_no_length(Term length) override { add(CheckKind::Agrees, length); }
  void expect_no_way(const TermVec3& way) override { add(CheckKind::Agrees, magnitude(way)); }
  void expect_no_angle(Term degrees) override { add(CheckKind::AgreesAngle, degrees); }
  void expect_apart(EntityId a, EntityId b) override {
    add(CheckKind::Positive, magnitude(at(b) - at(a)), "measures between points that would fall together");
  }
  void expect_as_sketched(EntityId id) override {
    if (!entity(id).placement.exact && entity(id).placement.given()) expect_placed(id);
  }

 private:
  void note_source(Term stand_in, Term source);
  TermVec3 vector(EntityId id, std::size_t which) {
    const Term* terms = &shapes_[id][which * model().space];
    return {terms[0], terms[1], model().space == 3 ? terms[2] : constant(0)};
  }
  Term term(ExprId root) {
    return expressions_.term(root,
                             [&](const Expr& expr) { return expr.measurement->value(*this, expr.entities); });
  }
  /// An exact placement follows the params, and a sketch does not.
  Term placed(const Placement& placement, ExprId expr) {
    return placement.exact ? term(expr) : constant(model().exprs[expr].value);
  }
  TermVec3 placed(const Placement& placement, llvm::ArrayRef<ExprId> parts) {
    return {placed(placement, parts[0]), placed(placement, parts[1]),
            parts.size() > 2 ? placed(placement, parts[2]) : constant(0)};
  }

  void add(CheckKind kind, Term residual, std::string_view problem = {}) {
    if (residual.is(0) && kind != CheckKind::Positive) return;
    result_.residuals.push_back(
        {.kind = kind, .term = residual, .subject = subject_, .statement = statement_, .problem = problem});
  }
  /// For a number without a unit, which is held to the tolerance of an angle in radians.
  void expect_zero(Term number, std::string_view problem) {
    add(CheckKind::AgreesAngle, (1 / numeric::kRadiansPerDegree) * number, problem);
  }
  void expect_direction(const TermVec3& unit, const TermVec3& way) {
    expect_zero(magnitude(unit - (way / magnitude(way))), "would not point the way that it is declared to");
  }
  void expect_placed(EntityId id);
  void expect_rigid(EntityId body);
  void expect_declared(EntityId id);
  void expect_stated(ConstraintId id, Couplings& couplings);

  const ConstraintGraph& graph_;
  Formulas& formulas_;
  Verification result_;
  ExpressionTerms expressions_;
  Store<EntityId, llvm::SmallVector<Term, 2>> shapes_;
  StatementId statement_;
  std::string subject_;
};

ResidualWriter::ResidualWriter(const ConstraintGraph& graph, llvm::function_ref<Term(Term)> output)
    : graph_(graph),
      formulas_(*graph.formulas),
      result_{.first = formulas_.size()},
      expressions_(*graph.model, formulas_, graph.sketch.size),
      shapes_(graph.shapes) {
  for (const ParamId id : graph.params.ids()) {
    const ParamTerms& own = expressions_.params()[id];
    note_source(own.input, graph.params[id].input);
    if (own.is_set) note_source(own.is_set, graph.params[id].is_set);
  }
  llvm::DenseMap<Slot, Term> stand_ins(2 * shapes_.size());
  for (auto& shape : shapes_) {
    for (Term& term : shape) {
      term = output(term);
      if (term.is_constant()) continue;
      Term& stand_in = stand_ins[term.slot()];
      if (!stand_in) {
        stand_in = formulas_.input(term.value(), std::abs(term.value()) + graph.sketch.size);
        note_source(stand_in, term);
      }
      term = stand_in;
    }
  }
}

void ResidualWriter::note_source(Term stand_in, Term source) {
  result_.sources.resize(formulas_.size() - result_.first, kNoSlot);
  result_.sources[stand_in.slot() - result_.first] = source.slot();
}

Axes<Term> ResidualWriter::axes(EntityId body) {
  const TermVec3 x = vector(body, 1);
  if (model().space == 2) return {x, {-x.y, x.x, x.z}, gcs::constant(formulas_, kUnturned.z)};
  return {x, vector(body, 2), cross(x, vector(body, 2))};
}

void ResidualWriter::expect_placed(EntityId id) {
  const Placement& placement = entity(id).placement;
  if (placement.radius) return expect_no_length(radius(id) - placed(placement, placement.radius));
  const EntityId body = entity(id).body;
  const auto turned = [&](const TermVec3& own) { return body ? axes(body)(own) : own; };
  const TermVec3 own = turned(placed(placement, placement.at));
  const TermVec3 way = (body ? at(body) + own : own) - at(id);
  const Chart chart = graph_.chart(id);
  if (is_axial(chart)) {
    expect_direction(axis(id), turned(placed(placement, placement.direction)));
    return chart == Chart::Plane ? expect_no_length(dot(way, axis(id))) : expect_no_way(cross(way, axis(id)));
  }
  expect_no_way(way);
  if (entity(id).is(kFrame)) {
    const Axes<Term> wanted = joint::frame_axes(
        placement.direction.empty() ? gcs::constant(formulas_, kUnturned.z)
                                    : placed(placement, placement.direction),
        placement.x_axis.empty() ? std::nullopt : std::optional(placed(placement, placement.x_axis)));
    for (const std::size_t i : {0, 1}) expect_direction(axes(id)[i], turned(wanted[i]));
  }
  if (chart != Chart::Body) return;
  const TermVec2 half = heading(0.5 * (placement.turn ? placed(placement, placement.turn) : constant(0)));
  const TermVec3 about = placement.direction.empty() ? gcs::constant(formulas_, kUnturned.z)
                                                     : normalized(placed(placement, placement.direction));
  const Axes<Term> wanted = rotation_of(half.x, half.y * about);
  for (int i = 0; i + 1 < model().space; ++i) expect_direction(axes(id)[i], wanted[i]);
}

void ResidualWriter::expect_rigid(EntityId body) {
  constexpr std::string_view kProblem = "would not be rigid";
  const Axes<Term> own = axes(body);
  expect_zero(magnitude(own.x) + -1, kProblem);
  if (model().space == 2) return;
  expect_zero(magnitude(own.y) + -1, kProblem);
  expect_zero(dot(own.x, own.y), kProblem);
}

// What an entity shares with its parts is in the same slots as theirs.
void ResidualWriter::expect_declared(EntityId id) {
  const Entity& declared = entity(id);
  const auto way_to = [&](std::size_t part) { return at(declared.parts[part]) - at(declared.parts[0]); };
  if (graph_.chart(id) == Chart::Body) expect_rigid(id);
  if (declared.placement.exact) expect_placed(id);
  switch (declared.kind) {
    using enum EntityKind;
    case Arc:
      for (const std::size_t end : {1, 2}) expect_no_length(magnitude(way_to(end)) - radius(id));
      return;
    case Line:
    case Plane:
      if (declared.placement.exact) return;
      return expect_direction(axis(id), declared.has_own_pose() ? axis(id)
                                        : declared.is_edge()    ? way_to(1)
                                                                : cross(way_to(1), way_to(2)));
    case Point:
    case Segment:
    case Circle:
    case Sphere:
    case Cylinder:
    case Body:
    case EntityKind::Frame:
      return;
  }
}

void ResidualWriter::expect_stated(ConstraintId id, Couplings& couplings) {
  const Constraint& constraint = model().constraints[id];
  if (constraint.relation != nullptr) return constraint.relation->verify(*this, constraint.operands);
  const Dimensioning dimensioning = as_dimensioning(model(), constraint);
  if (dimensioning && dimensioning.measurement->measurement->verify != nullptr)
    return dimensioning.measurement->measurement->verify(*this, dimensioning.measurement->entities,
                                                         term(dimensioning.value));
  const auto coupling =
      couplings.read(id, [&](const Expr& expr) { return expr.measurement->value(*this, expr.entities); });
  if (coupling && coupling->turn != nullptr)
    return coupling->turn->measurement->verify(*this, coupling->turn->entities, coupling->value);
  const Term left = coupling ? coupling->value : term(constraint.left);
  const Term difference = coupling ? left : left - term(constraint.right);
  const Dimension dimension = dimension_of(model(), constraint);
  if (dimension == Dimension{.length = 1}) return expect_no_length(difference);
  if (dimension == Dimension{.angle = 1}) return expect_no_angle(difference);
  add(CheckKind::Agrees, to_length(model(), constraint, graph_.sketch.size) * difference,
      "disagrees with the other constraints");
}

Verification ResidualWriter::write() && {
  result_.residuals.reserve(model().constraints.size());
  for (const EntityId id : model().entities.ids()) {
    if (entity(id).built_in()) continue;
    statement_ = entity(id).statement;
    subject_ = entity(id).name;
    expect_declared(id);
  }
  subject_ = "this";
  Couplings couplings(model(), expressions_, formulas_, false);
  for (const ConstraintId id : model().constraints.ids()) {
    statement_ = model().constraints[id].statement;
    if (!model().constraints[id].candidate) expect_stated(id, couplings);
  }
  for (const auto& [own, lap] : llvm::zip(couplings.laps(), graph_.space.laps))
    note_source(own.reference, lap.reference);
  return std::move(result_);
}

}  // namespace

Verification verify(const ConstraintGraph& graph, llvm::function_ref<Term(Term)> output) {
  return ResidualWriter(graph, output).write();
}

}  // namespace gcs::graph
