#include "compiler/homotopy/system.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "compiler/homotopy/descent.h"
#include "compiler/homotopy/monodromy.h"
#include "compiler/homotopy/substitution.h"

namespace gcs::homotopy {
namespace {

/// Each is tried in turn, with new combinations of the equations. A deformation can also add paths that are
/// hard to follow.
constexpr std::array<Complex, 3> kDeformations{1, 0, Complex(0.6, 0.7)};
/// So many observed functions are tried for each: an unlucky one puts some crossings out of reach.
constexpr std::size_t kViews = 2;
constexpr int kSamples = 8;
constexpr double kSpread = 0.5;

/// The system with one set of random numbers.
class Trial {
 public:
  Trial(const System& system, std::size_t family, std::size_t view);

  /// `known` has a guess, and gets the fiber.
  Roots solve(Fiber& known, Effort& effort);

 private:
  void choose_rows();
  /// In the unknowns alone.
  Curves curves() const;

  const System& system_;
  Random random_;
  std::size_t unknown_count_;
  std::size_t free_rows_;
  Complex deformation_;
  std::vector<Form> rows_;  ///< As many combinations of the equations as it takes, and then the relations.
  Form observed_;
};

Trial::Trial(const System& system, std::size_t family, std::size_t view)
    : system_(system),
      random_(family),
      unknown_count_(system.unknown_count()),
      free_rows_(system.freedom()),
      deformation_(system.has_deformation ? kDeformations[family] : 0) {
  choose_rows();
  random_ = Random(kDeformations.size() + (kViews * family) + view);
  observed_ = {0.5 * random_.unit()};
  const double weight = 1 / std::sqrt(static_cast<double>(system.coordinates.size()));
  for (const Form& coordinate : system.coordinates)
    observed_ = observed_ + (weight * random_.unit() * coordinate);
}

// Each isolated root is an isolated one of random combinations too. Then a multiple of the first is taken
// from each of the others, so that to move its value alone is to move them all along a random line.
void Trial::choose_rows() {
  std::vector<Form> equations = system_.equations;
  std::vector<double> squares(equations.size());
  for (int sample = 0; sample < kSamples; ++sample) {
    Point point = random_.point(system_.is_nonzero, kSpread);
    if (system_.has_deformation) point.back() = deformation_;
    const Point values = system_.circuit.values(equations, std::move(point));
    for (std::size_t i = 0; i < values.size(); ++i) squares[i] += std::norm(values[i]) / kSamples;
  }
  for (std::size_t i = 0; i < equations.size(); ++i)
    equations[i] = (1 / std::sqrt(squares[i])) * equations[i];

  for (std::size_t row = 0; row < free_rows_; ++row) {
    Form sum = equations[row];
    for (const Form& surplus : std::span(equations).subspan(free_rows_))
      sum = sum + (0.5 * random_.unit() * surplus);
    rows_.push_back(row == 0 ? sum : sum - (random_.unit() * rows_[0]));
  }
  rows_.insert(rows_.end(), system_.relations.begin(), system_.relations.end());
}

Curves Trial::curves() const {
  Circuit circuit(unknown_count_);
  std::vector<Form> variables;
  variables.reserve(system_.circuit.variable_count());
  for (NodeId id = 0; id < unknown_count_; ++id) variables.push_back(Form::of(id));
  if (system_.has_deformation) variables.push_back({deformation_});
  std::vector<Form> rows = rows_;
  rows.push_back(observed_);
  rows = circuit.adopt(system_.circuit, rows, std::move(variables));
  const Form observed = rows.back();
  rows.pop_back();
  std::vector<Form> crossed = rows;
  crossed[0] = observed;

  std::vector<bool> is_nonzero = system_.is_nonzero;
  is_nonzero.resize(unknown_count_);
  return {{circuit, rows, observed, is_nonzero}, {circuit, crossed, rows[0], is_nonzero}, free_rows_};
}

Roots Trial::solve(Fiber& known, Effort& effort) {
  const Curves on = curves();
  known = find_fiber(on, known, random_, effort);
  Fiber fiber = known;
  if (deformation_ != 0.0) {
    // From here on the deformation is one more unknown, with a row that says what it is.
    rows_.push_back(Form::of(unknown_count_));
    fiber.value.push_back(deformation_);
    for (Point& point : fiber.points) point.push_back(deformation_);
    for (Point& point : fiber.crossings) point.push_back(deformation_);
  }
  const auto undeformed = [&](const SquareMap& fixed, bool crossed) {
    if (deformation_ == 0.0) return fixed;
    std::vector<Form> rows = rows_;
    if (crossed) rows[0] = observed_;
    return SquareMap(system_.circuit, std::move(rows), crossed ? rows_[0] : observed_, system_.is_nonzero);
  };
  Roots found = descend(undeformed(on.map, false), fiber.points, fiber.value, free_rows_, random_, effort);
  found.complete &= fiber.complete;
  if (!found.complete ||
      std::cmp_equal(std::ranges::count(found.roots, false, &Root::is_singular), fiber.points.size()))
    return found;
  // The paths to a curve of roots may all end at its special points, or at infinity. But it must meet the
  // random plane on which the observed function is 0.
  fiber.value[0] = fiber.crossed_value;
  found.complete = !reaches_common_root(undeformed(on.crossed, true), fiber.crossings, fiber.value, effort);
  return found;
}

}  // namespace

Roots Solver::solve_reduced(const System& system, Success& success) {
  const Success last = success;
  Roots best;
  for (std::size_t i = 0; i < kDeformations.size(); ++i) {
    Success next{(last.family + i) % kDeformations.size(), last.view, i == 0 ? last.fiber : Fiber()};
    for (std::size_t views = 0; views < kViews; ++views) {
      effort_.ran_out |= effort_.paths >= effort_.path_limit;
      if (effort_.ran_out) return best;
      Roots found = Trial(system, next.family, next.view).solve(next.fiber, effort_);
      if (found.complete) {
        success = std::move(next);
        return found;
      }
      if (found.roots.size() > best.roots.size()) best = std::move(found);
      if (next.fiber.complete) break;
      next.view = (next.view + 1) % kViews;
      next.fiber.crossings.clear();
    }
  }
  return best;
}

Roots Solver::solve(const System& whole) {
  if (whole.relations.size() >= whole.unknown_count()) return {};
  const auto [system, originals] = substitute(whole);
  if (system.equations.size() < system.freedom() || system.freedom() > effort_.most_unknowns) return {};
  const std::size_t products =
      std::ranges::count(whole.circuit.nodes(), Circuit::Kind::Product, &Circuit::Node::kind);
  Roots best = solve_reduced(system, successes_[{system.unknown_count(), system.equations.size(), products}]);
  for (Root& root : best.roots) {
    root.at.resize(system.unknown_count());
    root.at.resize(system.circuit.variable_count());
    root.at = system.circuit.values(std::span(originals).first(whole.unknown_count()), std::move(root.at));
  }
  return best;
}

}  // namespace gcs::homotopy
