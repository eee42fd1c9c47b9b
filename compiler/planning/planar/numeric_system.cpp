// A residual set in the plane, as a system in its own variables.
#include <algorithm>
#include <cmath>
#include <complex>

#include "compiler/planning/planar/propagation.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::planning::planar {
namespace {

using Point = std::complex<double>;

constexpr int kIterations = 80;
constexpr std::size_t kShakenStarts = 12;

/// z -> to + factor (z - from)
struct Similarity {
  Point from;
  Point to;
  Point factor = 1;
};

class PlanarSystem final : public NumericSystem {
 public:
  PlanarSystem(Construction& construction, Propagation& propagation, const Block& block);

  void load(std::size_t start, double shake, std::size_t trial) override;
  bool iterate(numeric::Newton& newton) override {
    return newton.solve(formulas_.values().data(), graph_.sketch.size, kIterations).converged;
  }
  std::vector<double> fingerprint() const override;
  std::string_view why() const override {
    return propagation_.is_polynomial(block_)
               ? "no part of it is rigid by itself, and it does not come down to three quadrics or a platform"
               : "one of its equations is not a quadric, as an arc's length is not";
  }
  void commit(BuildStep step, std::string_view problem) override;

 private:
  void survey_neighbours();
  void add_starts();
  double moved(VariableId id, const Similarity& move) const;
  double smallest_feature() const;

  Construction& construction_;
  ConstraintGraph& graph_;
  Formulas& formulas_;
  Propagation& propagation_;
  const Block& block_;
  std::vector<Term> unknowns_;
  std::vector<VariableId> neighbours_;  ///< The x of each known point that the equations have.
  std::vector<Similarity> starts_{Similarity()};
};

PlanarSystem::PlanarSystem(Construction& construction, Propagation& propagation, const Block& block)
    : construction_(construction),
      graph_(construction.graph),
      formulas_(*graph_.formulas),
      propagation_(propagation),
      block_(block) {
  survey_neighbours();
  llvm::DenseMap<Slot, Term> own;
  std::vector<EquationSystem::Unknown> unknowns;
  for (const VariableId id : block.variables) {
    const graph::Variable& variable = graph_.variables[id];
    unknowns_.push_back(formulas_.input(variable.term.value(), graph_.sketch.size / variable.scale));
    own[variable.term.slot()] = unknowns_.back();
    unknowns.push_back({.slot = unknowns_.back().slot(), .scale = variable.scale});
    if (!neighbours_.empty() &&
        (variable.kind == graph::Variable::Kind::X || variable.kind == graph::Variable::Kind::Y)) {
      const VariableId axis(neighbours_[0].index + (variable.kind == graph::Variable::Kind::X ? 0 : 1));
      unknowns.back().anchor = propagation.value(axis).slot();
    }
  }
  std::vector<Term> residuals;
  residuals.reserve(block.equations.size());
  for (const EquationId id : block.equations) {
    residuals.push_back(formulas_.substitute(graph_.residual(id), [&](Slot slot) {
      const VariableId variable = graph_.variable_at(slot);
      return !variable || own.count(slot) != 0 ? own.lookup(slot) : propagation.value(variable);
    }));
  }
  system = graph::make_system(formulas_, std::move(unknowns), residuals);
  if (!neighbours_.empty()) add_starts();
  start_count = starts_.size();
  shaken_count = kShakenStarts;
}

void PlanarSystem::survey_neighbours() {
  for (const EquationId id : block_.equations) {
    cause = construction_.causes.of(id, cause);
    has_angle |= graph_.equations[id].is_angular();
    for (const VariableId variable : graph_.variables_of(id)) {
      if (!propagation_.knows(variable)) continue;
      cause = construction_.causes.join(cause, propagation_.cause(variable));
      const VariableId x = graph_.first_variable[graph_.variables[variable].entity];
      if (graph_.variables[x].kind == graph::Variable::Kind::X && propagation_.knows(x) &&
          propagation_.knows(VariableId(x.index + 1))) {
        neighbours_.push_back(x);
      }
    }
  }
  sort_unique(neighbours_);
}

double PlanarSystem::moved(VariableId id, const Similarity& move) const {
  const graph::Variable& variable = graph_.variables[id];
  const Geometry& pose = graph_.sketch.geometry[variable.entity];
  const Point place(pose.at.x, pose.at.y);
  const Point image = move.to + (move.factor * (place - move.from));
  const double direction = (pose.direction * numeric::kRadiansPerDegree) + std::arg(move.factor);
  switch (variable.kind) {
    case graph::Variable::Kind::Radius:
      return pose.radius * std::abs(move.factor);
    case graph::Variable::Kind::Direction:
      return direction / numeric::kRadiansPerDegree;
    case graph::Variable::Kind::Offset:
      return ((image - place) * std::polar(1.0, -direction)).imag();
    default:
      return variable.kind == graph::Variable::Kind::X ? image.real() : image.imag();
  }
}

// The shift, and then the similarity, that best takes the neighbours from their sketch to where they lie.
void PlanarSystem::add_starts() {
  const auto sketched = [&](VariableId x) {
    return Point(graph_.variables[x].term.value(), graph_.variables[VariableId(x.index + 1)].term.value());
  };
  const auto built = [&](VariableId x) {
    return Point(propagation_.value(x).value(), propagation_.value(VariableId(x.index + 1)).value());
  };
  Similarity fit;
  for (const VariableId x : neighbours_) {
    fit.from += sketched(x) / static_cast<double>(neighbours_.size());
    fit.to += built(x) / static_cast<double>(neighbours_.size());
  }
  starts_.push_back(fit);
  Point correlation;
  double spread = 0;
  for (const VariableId x : neighbours_) {
    correlation += (built(x) - fit.to) * std::conj(sketched(x) - fit.from);
    spread += std::norm(sketched(x) - fit.from);
  }
  if (spread > 0 && std::abs(correlation) > 0) starts_.push_back({fit.from, fit.to, correlation / spread});
}

void PlanarSystem::load(std::size_t start, double shake, std::size_t trial) {
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    double& value = formulas_.values()[unknowns_[i].slot()];
    value = moved(block_.variables[i], starts_[start]);
    if (shake == 0) continue;
    const double shift =
        pseudo_random((std::uint64_t{trial - start_count} << 32U) + block_.variables[i].index) - 0.5;
    value += shake * graph_.sketch.size * shift / system.unknowns[i].scale;
  }
}

std::vector<double> PlanarSystem::fingerprint() const {
  std::vector<double> lengths(unknowns_.size());
  for (std::size_t i = 0; i < lengths.size(); ++i)
    lengths[i] = unknowns_[i].value() * system.unknowns[i].scale;
  return lengths;
}

double PlanarSystem::smallest_feature() const {
  double smallest = HUGE_VAL;
  for (const Instruction& instruction : system.instructions) {
    const auto in = [&](std::size_t operand) { return formulas_.values()[instruction.operands[operand]]; };
    if (instruction.op == Op::Norm) smallest = std::min(smallest, std::hypot(in(0), in(1)));
  }
  for (const EquationId id : block_.equations) {
    if (graph_.equations[id].is_turn) smallest = std::min(smallest, graph_.lever(id));
  }
  return smallest;
}

void PlanarSystem::commit(BuildStep step, std::string_view problem) {
  formulas_.refresh(unknowns_[0].slot());
  system.feature = std::clamp(smallest_feature() / graph_.sketch.size, 1e-4, 1.0);
  const CauseId chosen = step.cause;
  construction_.add_system_step(std::move(step), std::move(system), problem);
  propagation_.give(block_.variables, unknowns_, chosen, false);
}

}  // namespace

std::unique_ptr<NumericSystem> Propagation::numeric_system(const ResidualSet& set) {
  return std::make_unique<PlanarSystem>(construction_, *this, set.block);
}

}  // namespace gcs::planning::planar
