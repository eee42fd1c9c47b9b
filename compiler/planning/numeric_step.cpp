#include "compiler/planning/numeric_step.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include "compiler/graph/elimination.h"
#include "solver/numeric/arithmetic.h"
#include "solver/numeric/newton.h"

namespace gcs::planning {
namespace {

using Point = std::complex<double>;
using Start = std::vector<double>;

constexpr int kIterations = 80;
constexpr int kRandomStarts = 12;

/// z -> to + factor (z - from)
struct Similarity {
  Point from;
  Point to;
  Point factor = 1;
};

class NumericStep {
 public:
  NumericStep(Construction& construction, Propagation& propagation, const graph::Block& block);

  bool solve(bool accept_singular);
  void commit();

 private:
  void survey_neighbours();
  Start moved(const Similarity& move) const;
  std::vector<Start> starts_from_sketch();
  Start random_start(const Start& around, int attempt) const;
  void load(const Start& start);
  bool is_singular();
  double smallest_feature() const;
  graph::Choice choice() const {
    return {graph::Choice::Kind::Iteration, block_.variables[0].index, 0, construction_.scope};
  }

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  Formulas& formulas_;
  Propagation& propagation_;
  const graph::Block& block_;
  std::vector<Term> unknowns_;
  EquationSystem system_;
  std::vector<graph::VariableId> neighbours_;  ///< The x of each known point that the equations have.
  CauseId cause_;
};

NumericStep::NumericStep(Construction& construction, Propagation& propagation, const graph::Block& block)
    : construction_(construction),
      graph_(construction.graph),
      formulas_(*graph_.formulas),
      propagation_(propagation),
      block_(block) {
  survey_neighbours();
  llvm::DenseMap<Slot, Term> own;
  std::vector<EquationSystem::Unknown> unknowns;
  for (const graph::VariableId id : block.variables) {
    const graph::Variable& variable = graph_.variables[id];
    unknowns_.push_back(formulas_.input(variable.term.value(), graph_.sketch.size / variable.scale));
    own[variable.term.slot()] = unknowns_.back();
    unknowns.push_back({.slot = unknowns_.back().slot(), .scale = variable.scale});
    if (!neighbours_.empty() &&
        (variable.kind == graph::Variable::Kind::X || variable.kind == graph::Variable::Kind::Y)) {
      const graph::VariableId axis(neighbours_[0].index +
                                   (variable.kind == graph::Variable::Kind::X ? 0 : 1));
      unknowns.back().anchor = propagation.value(axis).slot();
    }
  }
  std::vector<Term> residuals;
  residuals.reserve(block.equations.size());
  for (const graph::EquationId id : block.equations) {
    residuals.push_back(formulas_.substitute(graph_.residual(id), [&](Slot slot) {
      const graph::VariableId variable = graph_.variable_at(slot);
      return !variable || own.count(slot) != 0 ? own.lookup(slot) : propagation.value(variable);
    }));
  }
  system_ = graph::make_system(formulas_, std::move(unknowns), residuals);
}

void NumericStep::survey_neighbours() {
  for (const graph::EquationId id : block_.equations) {
    cause_ = construction_.causes.of(id, cause_);
    for (const graph::VariableId variable : graph_.variables_of(id)) {
      if (!propagation_.knows(variable)) continue;
      cause_ = construction_.causes.join(cause_, propagation_.cause(variable));
      const graph::VariableId x = graph_.first_variable[graph_.variables[variable].entity];
      if (graph_.variables[x].kind == graph::Variable::Kind::X && propagation_.knows(x) &&
          propagation_.knows(graph::VariableId(x.index + 1))) {
        neighbours_.push_back(x);
      }
    }
  }
  std::ranges::sort(neighbours_);
  neighbours_.erase(std::ranges::unique(neighbours_).begin(), neighbours_.end());
}

Start NumericStep::moved(const Similarity& move) const {
  Start start;
  for (const graph::VariableId id : block_.variables) {
    const graph::Variable& variable = graph_.variables[id];
    const Geometry& pose = graph_.sketch.geometry[variable.entity];
    const Point place(pose.at.x, pose.at.y);
    const Point image = move.to + (move.factor * (place - move.from));
    const double direction = (pose.direction * numeric::kRadiansPerDegree) + std::arg(move.factor);
    switch (variable.kind) {
      case graph::Variable::Kind::Radius:
        start.push_back(pose.radius * std::abs(move.factor));
        break;
      case graph::Variable::Kind::Direction:
        start.push_back(direction / numeric::kRadiansPerDegree);
        break;
      case graph::Variable::Kind::Offset:
        start.push_back(((image - place) * std::polar(1.0, -direction)).imag());
        break;
      default:
        start.push_back(variable.kind == graph::Variable::Kind::X ? image.real() : image.imag());
    }
  }
  return start;
}

// Where the known neighbours lie far from their sketch, the block's sketch is taken along with them.
std::vector<Start> NumericStep::starts_from_sketch() {
  std::vector<Start> starts{moved({})};
  if (neighbours_.empty()) return starts;
  const auto sketched = [&](graph::VariableId x) {
    return Point(graph_.variables[x].term.value(),
                 graph_.variables[graph::VariableId(x.index + 1)].term.value());
  };
  const auto built = [&](graph::VariableId x) {
    return Point(propagation_.value(x).value(), propagation_.value(graph::VariableId(x.index + 1)).value());
  };
  Similarity fit;
  for (const graph::VariableId x : neighbours_) {
    fit.from += sketched(x) / static_cast<double>(neighbours_.size());
    fit.to += built(x) / static_cast<double>(neighbours_.size());
  }
  starts.push_back(moved(fit));
  Point correlation;
  double spread = 0;
  for (const graph::VariableId x : neighbours_) {
    correlation += (built(x) - fit.to) * std::conj(sketched(x) - fit.from);
    spread += std::norm(sketched(x) - fit.from);
  }
  if (spread > 0 && std::abs(correlation) > 0) {
    starts.push_back(moved({fit.from, fit.to, correlation / spread}));
  }

  numeric::Linearization linearization(system_);
  std::vector<std::pair<double, Start>> ranked;
  for (Start& start : starts) {
    load(start);
    const double cost = linearization.evaluate(formulas_.values().data());
    ranked.emplace_back(std::isnan(cost) ? HUGE_VAL : cost, std::move(start));
  }
  std::ranges::stable_sort(ranked, {}, &std::pair<double, Start>::first);
  for (std::size_t i = 0; i < ranked.size(); ++i) starts[i] = std::move(ranked[i].second);
  return starts;
}

Start NumericStep::random_start(const Start& around, int attempt) const {
  const double amount = std::min(1.5, 0.02 * std::exp2(attempt)) * graph_.sketch.size;
  Start start = around;
  for (std::size_t i = 0; i < start.size(); ++i) {
    const double shift =
        pseudo_random((static_cast<std::uint64_t>(attempt) << 32U) + block_.variables[i].index) - 0.5;
    start[i] += amount * shift / system_.unknowns[i].scale;
  }
  return start;
}

void NumericStep::load(const Start& start) {
  for (std::size_t i = 0; i < start.size(); ++i) formulas_.values()[unknowns_[i].slot()] = start[i];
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
  std::vector<Start> found;
  const auto is_current = [&](const Start& root) {
    for (std::size_t i = 0; i < root.size(); ++i) {
      if (std::abs(root[i] - unknowns_[i].value()) * system_.unknowns[i].scale > 1e-5 * graph_.sketch.size)
        return false;
    }
    return true;
  };
  for (std::size_t i = 0; i < starts.size() + (kRandomStarts * (1 + wanted)); ++i) {
    load(i < starts.size() ? starts[i] : random_start(starts[0], static_cast<int>(i - starts.size())));
    if (!newton.solve(formulas_.values().data(), graph_.sketch.size, kIterations).converged) continue;
    if (!accept_singular && is_singular()) return false;
    if (std::ranges::any_of(found, is_current)) continue;
    if (found.size() == wanted) return true;
    Start& root = found.emplace_back();
    for (const Term unknown : unknowns_) root.push_back(unknown.value());
  }
  return false;
}

double NumericStep::smallest_feature() const {
  double smallest = HUGE_VAL;
  for (const Instruction& instruction : system_.instructions) {
    const auto in = [&](std::size_t operand) { return formulas_.values()[instruction.operands[operand]]; };
    if (instruction.op == Op::Norm) smallest = std::min(smallest, std::hypot(in(0), in(1)));
  }
  for (const graph::EquationId id : block_.equations) {
    if (graph_.equations[id].is_turn) smallest = std::min(smallest, graph_.lever(id));
  }
  return smallest;
}

void NumericStep::commit() {
  formulas_.refresh(unknowns_[0].slot());
  const Term miss = formulas_.input(0, graph_.sketch.size);
  system_.miss = miss.slot();
  system_.feature = std::clamp(smallest_feature() / graph_.sketch.size, 1e-4, 1.0);
  const CauseId cause = construction_.causes.of(choice(), cause_);
  BuildStep step{
      .step_class = StepClass::Numeric, .outputs = {unknowns_.begin(), unknowns_.end()}, .cause = cause};
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    system_.unknowns[i].start = unknowns_[i].value();
    const EntityId entity = graph_.variables[block_.variables[i]].entity;
    if (step.entities.empty() || step.entities.back() != entity) step.entities.push_back(entity);
  }
  step.why =
      is_singular() ? "its root is a double one, which no closed form can tell from its neighbours"
      : propagation_.is_polynomial(block_)
          ? "no part of it is rigid by itself, and it does not come down to three quadrics or a platform"
          : "one of its equations is not a quadric, as an arc's length is not";
  step.system = std::move(system_);
  construction_.steps.push_back(std::move(step));
  const bool has_angle = std::ranges::any_of(
      block_.equations, [&](graph::EquationId id) { return graph_.equations[id].is_angular(); });
  construction_.conditions.push_back(
      {.kind = CheckKind::Converges, .term = miss, .cause = cause, .problem = has_angle ? kNoMeeting : ""});
  propagation_.give(block_.variables, unknowns_, cause, false);
}

}  // namespace

bool add_numeric_step(Construction& construction, Propagation& propagation, const graph::Block& block,
                      bool accept_singular) {
  NumericStep step(construction, propagation, block);
  if (!step.solve(accept_singular)) return false;
  step.commit();
  return true;
}

}  // namespace gcs::planning
