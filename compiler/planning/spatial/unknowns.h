// The unknowns of a system that the runtime solves: as many as what they stand for has freedom.
#pragma once

#include "compiler/planning/spatial/frame_values.h"

namespace gcs::planning::spatial {

class Unknowns {
 public:
  enum class Slots : std::uint8_t {
    Inputs,  ///< The system alone writes them.
    Copies,  ///< The plan computes them from the start values, and the system may overwrite them.
  };

  Unknowns(const ConstraintGraph& graph, Slots slots)
      : graph_(graph), formulas_(*graph.formulas), slots_(slots) {}

  Term add_length(Term start, Term anchor = {});
  /// `scale` is the length by which the figure moves when it changes by 1.
  Term add_variable(Term start, double scale);
  /// A joint's variables. The turn is in degrees.
  Term add_turn(double start);
  Term add_travel(double start);
  /// `anchor` is a point that it is expected to move with, if any.
  TermVec3 add_point(const TermVec3& start, const TermVec3& anchor = {});
  /// With a `count` of 2 they do not turn about their z.
  Axes<Term> add_rotor(const Axes<Term>& start, std::uint32_t count);
  /// Unknowns for an attribute. The point of a line or a plane may then slide within it.
  Value add_freely(const graph::Attribute& attribute, const Value& start, const TermVec3& anchor = {});
  /// Sets these attributes in `values`, to unknowns that start from `start`. They must be sorted.
  void add(llvm::ArrayRef<AttributeId> attributes, const FrameValues& start, FrameValues& values,
           const TermVec3& anchor = {});

  /// A rotor's axes before it turns them.
  Axes<Term> center_of(std::size_t rotor) const;
  const std::vector<Term>& terms() const { return terms_; }
  EquationSystem system(std::span<const Term> residuals) const;

  // These work on the formulas' values, and leave what depends on them stale.

  /// Puts the unknowns where a similarity takes their starts, and then shakes them by a fraction of the
  /// figure.
  void load(const graph::Frame<double>& from, const graph::Frame<double>& to, double factor, double shake = 0,
            std::uint64_t seed = 0) const;
  /// Puts each rotor's turn into its axes.
  void recentre(const EquationSystem& system) const;
  /// The least by which an iteration from here leaves the system off. Rounding in the data can lift a double
  /// root out of the reals, and this still finds it.
  double least_miss(const EquationSystem& system) const;
  /// The numbers that tell two solutions apart, as lengths.
  std::vector<double> fingerprint() const;
  /// Takes the present values as the solution, and adds the step with its condition.
  void commit(Construction& construction, EquationSystem system, BuildStep step,
              std::string_view problem = {}) const;

 private:
  struct Place {
    TermVec3 terms;
    Vec3 start;
  };

  Term slot_for(Term start, double spread);

  const ConstraintGraph& graph_;
  Formulas& formulas_;
  Slots slots_;
  std::vector<Term> terms_;
  std::vector<EquationSystem::Unknown> unknowns_;
  std::vector<EquationSystem::Rotor> rotors_;
  std::vector<Axes<double>> rotor_starts_;
  std::vector<Place> places_;       ///< With the points from which lines and planes are offset.
  std::vector<std::size_t> turns_;  ///< These two are into the unknowns.
  std::vector<std::size_t> travels_;
  Slot first_ = kNoSlot;
};

}  // namespace gcs::planning::spatial
