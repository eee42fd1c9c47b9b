// Newton's method on an equation system of any shape: the shortest step where the equations leave freedom,
// least squares where they disagree, and Levenberg-Marquardt damping where a step does not help.
#pragma once

#include <span>
#include <vector>

#include "solver/numeric/linearization.h"
#include "solver/numeric/normal_equations.h"
#include "solver/plan.h"

namespace gcs::numeric {

class Newton {
 public:
  struct Outcome {
    bool converged = false;
    double miss = 0;
    double moved = 0;        ///< A bound on how far any unknown went, as a length.
    double contraction = 0;  ///< The second step's length over the first's.
    int iterations = 0;
    int orientation = 0;  ///< As `orientation` gives it, where the last step began.
    double firmness = 0;  ///< As `firmness` gives it, there.
    bool damped = false;  ///< Whether any step had to be cut short.
  };

  /// The system must outlive it. Only the constructor allocates.
  explicit Newton(const EquationSystem& system);

  /// Moves the unknowns in `slots` towards a solution. `size` is the figure's.
  Outcome solve(double* slots, double size, int iterations);

  /// The sign of the Jacobian's determinant, which no path of simple roots can change. It is 0 where the
  /// Jacobian is singular, and for systems that are large or not square.
  int orientation(double* slots);

  /// The smallest pivot behind the last orientation. It falls to 0 as another root comes near.
  double firmness() const { return firmness_; }

  /// How many independent motions the equations do not resist.
  std::size_t nullity(double* slots);

  const SparseRows& jacobian(double* slots);
  const SparseRows& last_jacobian() const { return linearization_.jacobian(); }
  /// Of the damped normal equations of some rows that have the Jacobian's pattern.
  std::span<const double> pivots_of(const SparseRows& rows, double damping);

  /// Removes from a motion of the unknowns, in lengths, the part that the equations resist.
  void keep_free_part(double* slots, std::span<double> motion);

 private:
  struct Move {
    double length = 0;
    bool is_whole = false;
  };

  /// Returns the orientation; unless it is 0, `step_` is Newton's.
  int solve_square();
  void solve_damped(double damping);
  /// Solves the factorised equations for what `step_` leaves of them. Returns the length of `correction_`.
  double find_correction(double damping);
  /// Takes the step, or a part of it, if that lowers the cost.
  Move search_line(double* slots, double longest, double& cost);

  const EquationSystem* system_;
  Linearization linearization_;
  NormalEquations normal_equations_;
  std::vector<double> dense_;
  std::vector<double> step_;
  std::vector<double> correction_;
  std::vector<double> before_;
  double firmness_ = 0;
};

}  // namespace gcs::numeric
