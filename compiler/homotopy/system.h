// All the isolated complex roots of a polynomial system.
//
// Monodromy finds every solution of equations(x) = c for a random c, and a trace test shows that none is
// missing. Each of those is then followed while c goes to 0. So the paths are as many as the system's own
// structure allows, and no bound on them is needed.
#pragma once

#include <array>
#include <map>
#include <utility>
#include <vector>

#include "compiler/homotopy/circuit.h"
#include "compiler/homotopy/effort.h"
#include "compiler/homotopy/fiber.h"

namespace gcs::homotopy {

/// The variables should be scaled so that the roots that matter have sizes near 1.
struct System {
  Circuit circuit;
  /// Each is 0 at a root. With the relations, they may be more than the variables.
  std::vector<Form> equations;
  /// Hold on every path, as that a quaternion has length 1. What they leave must be irreducible.
  std::vector<Form> relations;
  /// Points are the same if these are, as those of opposite quaternions are.
  std::vector<Form> coordinates;
  /// By variable: whether it stays away from 0, so that its reciprocal may be used.
  std::vector<bool> is_nonzero;
  /// Whether the last variable is no unknown, but is 0 in the system itself, and at 1 puts its constants in
  /// general position. Constants that are nearly special put some solutions so far away that monodromy would
  /// not reach them.
  bool has_deformation = false;

  std::size_t unknown_count() const { return circuit.variable_count() - (has_deformation ? 1 : 0); }
  /// How many equations it takes.
  std::size_t freedom() const { return unknown_count() - relations.size(); }
};

struct Root {
  Point at;
  bool is_singular = false;
  double error = 0;  ///< An estimate.
};

struct Roots {
  /// With more equations than unknowns, some may solve only random combinations of them.
  std::vector<Root> roots;
  /// Whether the trace test passed, and each path either ended at an isolated root or left for infinity.
  bool complete = false;
};

class Solver {
 public:
  explicit Solver(Effort effort) : effort_(std::move(effort)) {}

  /// It starts from what it has found for a system of the same shape, which saves work and nothing else.
  Roots solve(const System& whole);
  const Effort& effort() const { return effort_; }

 private:
  /// Which random numbers served, and what they led to.
  struct Success {
    std::size_t family = 0;
    std::size_t view = 0;
    Fiber fiber;
  };

  Roots solve_reduced(const System& system, Success& success);

  Effort effort_;
  /// By the numbers of variables, equations and products.
  std::map<std::array<std::size_t, 3>, Success> successes_;
};

}  // namespace gcs::homotopy
