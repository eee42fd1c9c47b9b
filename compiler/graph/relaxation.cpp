#include "compiler/graph/relaxation.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "solver/numeric/newton.h"

namespace gcs::graph {
namespace {

using Arms = std::vector<ConstraintGraph::Arm>;

constexpr int kIterations = 200;
constexpr int kRestarts = 6;
constexpr int kSlides = 30;
/// As a fraction of the figure.
constexpr double kLongestSlide = 0.5;
/// In instructions. Work is counted in such equations, and one on two bodies is several times as long.
constexpr std::size_t kTypicalEquation = 20;
/// Sliding stops before a span or a radius falls below this fraction of its size in the sketch.
constexpr double kSliver = 0.25;

/// Relaxes one connected part, in an array of all the formulas' values.
class Relaxer {
 public:
  Relaxer(const ConstraintGraph& graph, const Block& part, const EquationSystem& system, const Arms& arms,
          std::vector<double>& values)
      : graph_(graph), part_(part), system_(system), arms_(arms), values_(values), newton_(system) {}

  bool solve();
  void slide_towards_sketch();
  std::size_t iterations() const { return iterations_; }

 private:
  std::vector<double> save() const;
  void restore(const std::vector<double>& saved);
  bool project() {
    const numeric::Newton::Outcome outcome = newton_.solve(values_.data(), graph_.sketch.size, kIterations);
    iterations_ += outcome.iterations;
    return outcome.converged;
  }
  /// From each unknown to the sketch, as a length.
  std::vector<double> way_to_sketch() const;
  double distance_to_sketch() const;
  /// How many times a motion brings what is drawn nearest to its sketch. What is not drawn takes a share of
  /// the motion, and yet pulls nowhere.
  double stride_for(const std::vector<double>& motion) const;
  /// The least fraction of its sketched size that any span or radius has.
  double most_shrunk() const;

  const ConstraintGraph& graph_;
  const Block& part_;
  const EquationSystem& system_;
  const Arms& arms_;
  std::vector<double>& values_;
  numeric::Newton newton_;
  std::size_t iterations_ = 0;
};

std::vector<double> Relaxer::save() const {
  return mapped(system_.unknowns, [&](const auto& unknown) { return values_[unknown.slot]; });
}

void Relaxer::restore(const std::vector<double>& saved) {
  for (std::size_t i = 0; i < saved.size(); ++i) values_[system_.unknowns[i].slot] = saved[i];
}

std::vector<double> Relaxer::way_to_sketch() const {
  return mapped(part_.variables, [&](VariableId id) {
    const Variable& variable = graph_.variables[id];
    const bool given = graph_.sketch.geometry[variable.entity].given;
    return given ? (variable.term.value() - values_[variable.term.slot()]) * variable.scale : 0;
  });
}

double Relaxer::distance_to_sketch() const {
  double sum = 0;
  for (const double part : way_to_sketch()) sum += part * part;
  return std::sqrt(sum);
}

double Relaxer::stride_for(const std::vector<double>& motion) const {
  double whole = 0;
  double drawn = 0;
  for (std::size_t i = 0; i < motion.size(); ++i) {
    whole += motion[i] * motion[i];
    if (graph_.sketch.geometry[graph_.variables[part_.variables[i]].entity].given)
      drawn += motion[i] * motion[i];
  }
  return std::max(1.0, std::min(whole / drawn, kLongestSlide * graph_.sketch.size / std::sqrt(whole)));
}

double Relaxer::most_shrunk() const {
  double least = 1;
  const auto now = [&](Term term) { return values_[term.slot()]; };
  for (const auto& [ends, at] : arms_) {
    const double sketched = norm(value_of(at[1]) - value_of(at[0]));
    const double length = norm(at[1].map(now) - at[0].map(now));
    least =
        std::min(least, length / std::max(sketched, 1e-3 * graph_.sketch.size) + (sketched > 0 ? 0 : 1e-5));
  }
  for (const VariableId id : part_.variables) {
    const Variable& variable = graph_.variables[id];
    if (variable.kind != Variable::Kind::Radius) continue;
    least = std::min(least, values_[variable.term.slot()] / variable.term.value());
  }
  return least;
}

// A start on a line of symmetry can stall, and one far from any solution can collapse, so both are tried
// again from further and further away.
bool Relaxer::solve() {
  const std::vector<double> start = save();
  if (project() && most_shrunk() > 1e-5) return true;
  const std::vector<double> first = save();
  double amount = 1e-3;
  for (std::uint64_t restart = 0; restart < kRestarts; ++restart, amount *= 4) {
    restore(start);
    for (const auto& unknown : system_.unknowns) {
      const double shift = pseudo_random((restart << 32U) + unknown.slot) - 0.5;
      values_[unknown.slot] += amount * shift * graph_.sketch.size / unknown.scale;
    }
    if (project() && most_shrunk() > 1e-5) return true;
  }
  restore(first);
  return project();
}

void Relaxer::slide_towards_sketch() {
  const double least_allowed = std::min(kSliver, 0.99 * most_shrunk());
  double distance = distance_to_sketch();
  double part = 1;
  for (int slide = 0; slide < kSlides && part > 0.01 && distance > 0; ++slide) {
    std::vector<double> motion = way_to_sketch();
    newton_.keep_free_part(values_.data(), motion);
    if (std::ranges::all_of(motion, [&](double move) { return std::abs(move) <= 1e-6 * distance; })) return;

    const std::vector<double> before = save();
    const double stride = part * stride_for(motion);
    for (std::size_t i = 0; i < motion.size(); ++i) {
      values_[system_.unknowns[i].slot] += stride * motion[i] / system_.unknowns[i].scale;
    }
    if (project() && distance_to_sketch() < distance && most_shrunk() >= least_allowed) {
      distance = distance_to_sketch();
    } else {
      restore(before);
      part /= 3;
    }
  }
}

/// For each component, the spans that move with it and must not collapse.
std::vector<Arms> arms_by_component(const ConstraintGraph& graph, const std::vector<Block>& parts) {
  Store<VariableId, std::uint32_t> part_of(graph.variables.size(), UINT32_MAX);
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    for (const VariableId id : parts[i].variables) part_of[id] = i;
  }
  std::vector<Arms> arms(parts.size());
  for (const ConstraintGraph::Arm& arm : graph.arms()) {
    llvm::SmallVector<std::uint32_t, 4> taken{UINT32_MAX};
    for (std::size_t i = 0; i < 6; ++i) {
      const VariableId variable = graph.variable_at(arm.at[i / 3][i % 3].slot());
      if (!variable || llvm::is_contained(taken, part_of[variable])) continue;
      taken.push_back(part_of[variable]);
      arms[part_of[variable]].push_back(arm);
    }
  }
  return arms;
}

}  // namespace

Relaxed relax(const ConstraintGraph& graph, const Block& block, const Configuration& start) {
  const std::vector<Block> parts = split_into_components(graph, block);
  const std::vector<Arms> arms = arms_by_component(graph, parts);
  const auto systems =
      mapped(parts, [&](const Block& part) { return make_system(graph, part.variables, part.equations); });

  std::vector<double> values = graph.evaluate(start);
  Relaxed relaxed;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Relaxer relaxer(graph, parts[i], systems[i], arms[i], values);
    if (relaxer.solve()) {
      relaxer.slide_towards_sketch();
    } else {
      relaxed.unmet.insert(relaxed.unmet.end(), parts[i].equations.begin(), parts[i].equations.end());
    }
    relaxed.work +=
        relaxer.iterations() *
        (graph.in_space() ? systems[i].instructions.size() / kTypicalEquation : parts[i].equations.size());
  }
  std::vector<double> violation(graph.equations.size());
  for (const EquationId id : relaxed.unmet) {
    const double residual = std::abs(values[graph.residual(id).slot()]);
    violation[id.index] = std::isnan(residual) ? HUGE_VAL : residual;
  }
  std::ranges::stable_sort(relaxed.unmet, std::greater(), [&](EquationId id) { return violation[id.index]; });
  for (const Variable& variable : graph.variables) relaxed.configuration.add(values[variable.term.slot()]);
  return relaxed;
}

}  // namespace gcs::graph
