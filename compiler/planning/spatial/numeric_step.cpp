#include "compiler/graph/elimination.h"
#include "compiler/graph/mates.h"
#include "compiler/planning/spatial/steps.h"
#include "compiler/planning/spatial/unknowns.h"
#include "compiler/support/sort_unique.h"
#include "solver/numeric/newton.h"

namespace gcs::planning::spatial {
namespace {

/// The rotors are centred again between rounds.
constexpr int kRounds = 6;
constexpr int kIterations = 20;
/// Iterating on this many takes as long as planning one equation.
constexpr std::size_t kInstructionsPerWork = 200;
constexpr std::size_t kRandomStarts = 24;

/// A similarity that takes the sketch towards where the step's neighbours lie.
struct Start {
  graph::Frame<double> from{{}, kUnturned};
  graph::Frame<double> to{{}, kUnturned};
  double factor = 1;
};

class NumericStep {
 public:
  NumericStep(Construction& construction, const Layout& layout, ClosedForms& forms, const Knot& knot);
  bool solve(bool accept_singular);
  void commit();

 private:
  void find_neighbours(llvm::ArrayRef<graph::MateId> mates);
  void add_piece(const Piece& piece, const TermVec3& anchor);
  /// Adds that a piece's copy of an attribute is the one that is there already.
  void add_agreement(graph::AttributeId id, const Value& copy);
  void add_residuals(llvm::ArrayRef<graph::MateId> mates);
  std::vector<Start> starts_from_sketch();
  bool iterate(numeric::Newton& newton);
  bool is_singular();
  graph::Choice choice() const {
    return {graph::Choice::Kind::Iteration, knot_.attributes[0].index, 0, construction_.scope};
  }

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  Formulas& formulas_;
  const Layout& layout_;
  ClosedForms& forms_;
  const Knot& knot_;
  Unknowns unknowns_;
  Layout trial_;
  std::vector<graph::AttributeId> own_;  ///< Those that no piece carries.
  std::vector<RigidMotion> motions_;
  std::vector<graph::AttributeId> neighbours_;
  std::vector<Term> residuals_;
  EquationSystem system_;
  double feature_ = 1;
  bool has_angle_ = false;
  CauseId cause_;
};

NumericStep::NumericStep(Construction& construction, const Layout& layout, ClosedForms& forms,
                         const Knot& knot)
    : construction_(construction),
      graph_(construction.graph),
      formulas_(*graph_.formulas),
      layout_(layout),
      forms_(forms),
      knot_(knot),
      unknowns_(graph_, Unknowns::Slots::Inputs),
      trial_(graph_, &layout) {
  std::vector<graph::MateId> mates;
  for (const EntityId entity : entities_having(graph_, knot.attributes))
    llvm::append_range(mates, forms.mates_at(entity));
  sort_unique(mates);
  find_neighbours(mates);
  const auto position = std::ranges::find_if(neighbours_, [&](graph::AttributeId id) {
    return graph_.space.attributes[id].kind == graph::Attribute::Kind::Position;
  });
  const TermVec3 anchor = position != neighbours_.end() ? layout.find(*position)->vector() : TermVec3{};

  for (const Piece* piece : knot.pieces) add_piece(*piece, anchor);
  Layout sketched(graph_);
  for (const graph::AttributeId id : knot.attributes) {
    if (trial_.has(id)) continue;
    own_.push_back(id);
    const graph::Attribute& attribute = graph_.space.attributes[id];
    Value value;
    for (std::uint32_t i = 0; i < attribute.size(); ++i)
      value.terms.push_back(
          formulas_.constant(graph_.term(graph::CoordinateId(attribute.first.index + i)).value()));
    sketched.set(id, std::move(value));
  }
  unknowns_.add(own_, sketched, trial_, anchor);
  add_residuals(mates);
  system_ = unknowns_.system(residuals_);
}

void NumericStep::find_neighbours(llvm::ArrayRef<graph::MateId> mates) {
  for (const graph::MateId id : mates) llvm::append_range(neighbours_, graph_.space.mates[id].attributes);
  for (const Piece* piece : knot_.pieces) llvm::append_range(neighbours_, piece->border);
  std::erase_if(neighbours_, [&](graph::AttributeId id) { return !layout_.has(id); });
  sort_unique(neighbours_);
}

void NumericStep::add_agreement(graph::AttributeId id, const Value& copy) {
  const graph::Attribute& attribute = graph_.space.attributes[id];
  const Value& there = *trial_.find(id);
  cause_ = construction_.causes.join(cause_, there.cause);
  for (std::size_t i = 0; 3 * i < copy.terms.size(); ++i) {
    TermVec3 off =
        formulas_.constant(attribute.is_turn() ? graph_.sketch.size : 1) * (copy.vector(i) - there.vector(i));
    if (!attribute.is_turn() && attribute.freedom < 3) {
      const TermVec3 direction = trial_.find(graph_.space.own[attribute.entity].turn)->vector();
      off = attribute.freedom == 2 ? across(off, direction) : dot(off, direction) * direction;
    }
    residuals_.insert(residuals_.end(), {off.x, off.y, off.z});
  }
}

// A piece's own frame is near the sketch's.
void NumericStep::add_piece(const Piece& piece, const TermVec3& anchor) {
  const graph::AttributeId reference =
      graph_.space.own[graph_.space.attributes[piece.border[0]].entity].place;
  const TermVec3 sketched = constant(formulas_, gcs::value_of(coordinates_of(graph_, reference)));
  const RigidMotion& motion = motions_.emplace_back(RigidMotion{
      piece.layout.find(reference)->vector(), unknowns_.add_point(sketched, anchor),
      unknowns_.add_rotor(kUnturned.map([&](double part) { return formulas_.constant(part); }), 3)});
  for (const graph::AttributeId id : llvm::reverse(piece.border)) {
    Value copy = motion(graph_.space.attributes[id], *piece.layout.find(id));
    cause_ = construction_.causes.join(cause_, copy.cause);
    trial_.has(id) ? add_agreement(id, copy) : trial_.set(id, std::move(copy));
  }
}

// Surplus equations stay in: which of them are surplus changes as the figure moves.
void NumericStep::add_residuals(llvm::ArrayRef<graph::MateId> mates) {
  for (const graph::MateId id : mates) {
    const graph::MateRecord& mate = graph_.space.mates[id];
    const graph::Equation& equation = graph_.equations[mate.first];
    const bool is_posed = std::ranges::any_of(
        knot_.pieces, [&](const Piece* piece) { return equation.cluster == piece->cluster + 1; });
    if (is_posed || equation.role == graph::Equation::Role::Implied || !trial_.has_all(mate.attributes) ||
        layout_.has_all(mate.attributes))
      continue;
    for (const graph::EquationId own : mate.equations())
      residuals_.push_back(trial_.built(graph_.residual(own)));
    cause_ = construction_.causes.of(
        mate.first,
        construction_.causes.join(cause_, layout_.cause_of(construction_.causes, mate.attributes)));
    has_angle_ |= equation.is_angular();
    if (mate.kind == Mate::Kind::Distance)
      feature_ = std::min(feature_, std::abs(trial_.built(mate.value).value()) / graph_.sketch.size);
  }
}

std::vector<Start> NumericStep::starts_from_sketch() {
  std::vector<std::pair<Vec3, Vec3>> places;
  std::vector<std::pair<Vec3, Vec3>> ways;
  for (const graph::AttributeId id : neighbours_) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    for (std::size_t i = 0; attribute.freedom == 3 && 3 * i < attribute.size(); ++i) {
      const double scale = attribute.is_turn() ? graph_.sketch.size : 1;
      (attribute.is_turn() ? ways : places)
          .emplace_back(scale * gcs::value_of(coordinates_of(graph_, id, i)),
                        scale * gcs::value_of(layout_.find(id)->vector(i)));
    }
  }
  Start fit;
  for (const auto& [sketched, built] : places) {
    fit.from.at = fit.from.at + (sketched / static_cast<double>(places.size()));
    fit.to.at = fit.to.at + (built / static_cast<double>(places.size()));
  }
  std::array<double, 2> spreads{};
  for (const auto& [sketched, built] : places) {
    ways.emplace_back(sketched - fit.from.at, built - fit.to.at);
    spreads = {spreads[0] + norm(ways.back().first), spreads[1] + norm(ways.back().second)};
  }
  fit.to.axes = graph::best_rotation(ways);
  std::vector<Start> starts{{}, fit, fit};
  if (std::isnormal(spreads[1] / spreads[0])) starts.back().factor = spreads[1] / spreads[0];

  numeric::Linearization linearization(system_);
  std::ranges::stable_sort(starts, {}, [&](const Start& start) {
    unknowns_.load(start.from, start.to, start.factor);
    const double cost = linearization.evaluate(formulas_.values().data());
    return std::isnan(cost) ? HUGE_VAL : cost;
  });
  return starts;
}

bool NumericStep::iterate(numeric::Newton& newton) {
  for (int round = 0; round < kRounds; ++round) {
    const numeric::Newton::Outcome outcome =
        newton.solve(formulas_.values().data(), graph_.sketch.size, kIterations);
    unknowns_.recentre(system_);
    construction_.work += outcome.iterations * system_.instructions.size() / kInstructionsPerWork;
    if (outcome.iterations < kIterations || round + 1 == kRounds) return outcome.converged;
  }
  return false;
}

bool NumericStep::is_singular() {
  numeric::Linearization linearization(system_);
  linearization.evaluate(formulas_.values().data());
  linearization.differentiate(formulas_.values().data());
  return !graph::Elimination(linearization.jacobian(), {}, {}).free_columns().empty();
}

bool NumericStep::solve(bool accept_singular) {
  const std::vector<Start> starts = starts_from_sketch();
  const auto wanted = static_cast<std::size_t>(construction_.departures.alternative(choice()));
  numeric::Newton newton(system_);
  std::vector<std::vector<double>> found;
  for (std::size_t i = 0; i < starts.size() + (kRandomStarts * (1 + wanted)); ++i) {
    const Start& start = starts[i < starts.size() ? i : 0];
    unknowns_.load(start.from, start.to, start.factor,
                   i < starts.size() ? 0 : std::min(1.5, 0.02 * std::exp2(i - starts.size())), i);
    if (!iterate(newton)) continue;
    if (!accept_singular && is_singular()) return false;
    const std::vector<double> root = unknowns_.fingerprint();
    const auto is_near = [&](double a, double b) { return std::abs(a - b) <= 1e-5 * graph_.sketch.size; };
    if (std::ranges::any_of(found,
                            [&](const auto& other) { return std::ranges::equal(root, other, is_near); }))
      continue;
    if (found.size() == wanted) return true;
    found.push_back(root);
  }
  return false;
}

void NumericStep::commit() {
  const CauseId cause = construction_.causes.of(choice(), cause_);
  const std::string_view why =
      is_singular() ? "its root is a double one, which no closed form can tell from its neighbours"
                    : "no part of it is rigid by itself, and its turn cannot be found apart from its place";
  system_.feature = std::max(feature_, 1e-4);
  unknowns_.commit(construction_, std::move(system_),
                   {.step_class = StepClass::Numeric,
                    .entities = entities_having(graph_, knot_.attributes),
                    .cause = cause,
                    .why = why});
  if (has_angle_) construction_.conditions.back().problem = kNoMeeting;
  for (const graph::AttributeId id : own_)
    forms_.give(
        id, {trial_.find(id)->terms, construction_.causes.built(graph_.space.attributes[id].entity, cause)});
  for (std::size_t i = 0; i < motions_.size(); ++i) forms_.move(*knot_.pieces[i], motions_[i], cause);
}

}  // namespace

bool add_numeric_step(Construction& construction, const Layout& layout, ClosedForms& forms, const Knot& knot,
                      bool accept_singular) {
  NumericStep step(construction, layout, forms, knot);
  if (!step.solve(accept_singular)) return false;
  step.commit();
  return true;
}

}  // namespace gcs::planning::spatial
