// A block's unknowns as variables in which its equations can be polynomials.
//
// A length is scaled to the figure. An angle is a complex number of size 1, and a rotor a unit quaternion.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "compiler/homotopy/system.h"
#include "compiler/planning/roots/compact_system.h"
#include "solver/triple.h"

namespace gcs::planning::roots {

/// Values for all that a block solves for.
struct Position {
  std::vector<double> unknowns;  ///< Those of rotors are 0.
  std::vector<Axes<double>> axes;

  static Position read(const EquationSystem& system, const double* values);
  void write(const EquationSystem& system, double* values) const;
};

class Embedding {
 public:
  enum class Kind : std::uint8_t { Length, Angle, Turn };

  /// The block must outlive it. `size` is the figure's.
  Embedding(const CompactSystem& block, double size);

  /// Has the variables, their relations and the coordinates, and one more variable for a deformation.
  homotopy::System blank_system() const;
  Kind kind(std::size_t unknown) const { return kinds_[unknown]; }
  /// What a length is measured from, and in.
  double origin(std::size_t unknown) const;
  double unit(std::size_t unknown) const { return size_ / block_.unknowns[unknown].scale; }
  homotopy::Form length(std::size_t unknown) const;
  /// The cosine and the sine.
  std::array<homotopy::Form, 2> heading(std::size_t unknown, homotopy::Circuit& circuit) const;
  /// Of the turned axes: x, y and z of each.
  std::array<homotopy::Form, 9> axes(std::size_t rotor, homotopy::Circuit& circuit) const;
  bool is_length(homotopy::NodeId node) const;

  /// How far a point is from being real, relative to its size.
  double unreality(const homotopy::Point& point) const;
  /// The nearest that is real.
  Position position(const homotopy::Point& point) const;
  /// As a fraction of the figure.
  double distance(const Position& a, const Position& b) const;

 private:
  const CompactSystem& block_;
  double size_;
  std::vector<Kind> kinds_;
  std::vector<homotopy::NodeId> variables_;  ///< By unknown. A rotor's first has the quaternion's first.
  std::vector<Kind> variable_kinds_;
};

}  // namespace gcs::planning::roots
