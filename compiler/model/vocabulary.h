// The kinds of relation and measurement. Each is defined whole, with its operands, help and equations, by
// one entry in relations.cpp or measurements.cpp.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "compiler/model/model.h"

namespace gcs::inline model {

class EquationWriter;
class Incidence;
class MateWriter;
class Term;
class Verifier;

/// Operands of different kinds may be written in any order; those of one kind keep theirs.
struct Signature {
  std::vector<KindSet> operands;
  Spaces spaces = Spaces::Both;
};

using Operands = std::span<const EntityId>;

/// The points that `symmetric` pairs up, two by two. For curves, they follow the mirror.
inline Operands mirrored_points(Operands symmetric) {
  return symmetric.size() == 3 ? symmetric.first(2) : symmetric.subspan(3);
}

struct RelationKind {
  std::string_view name;
  std::string_view help;
  std::vector<Signature> signatures;
  bool refers_to_world = false;
  /// Whether the operand must have a sketch position, and so must its parts; it cannot be a body's member.
  bool needs_sketch = false;
  /// Says which points it puts together or on a curve, if any.
  void (*note)(Incidence&, Operands) = nullptr;
  void (*write)(EquationWriter&, Operands) = nullptr;
  void (*write_in_space)(MateWriter&, Operands) = nullptr;
  /// What it means, by which every run's result is judged.
  void (*verify)(Verifier&, Operands) = nullptr;
  /// If it is a limit too: the length that must not be negative.
  Term (*margin)(EquationWriter&, Operands) = nullptr;
  Term (*margin_in_space)(MateWriter&, Operands) = nullptr;
};

/// The values that a measurement can take.
enum class Bounds : std::uint8_t {
  Any,
  NotNegative,
  Positive,
  /// An angle between two things: 0 to 180, but any value in a 2D `angle(...) = value`; 0 to 90 between a
  /// line and a plane. An arc's sweep: between 0 and 360.
  Angle,
};

struct MeasurementKind {
  std::string_view name;
  std::string_view help;
  std::vector<Signature> signatures;
  Dimension dimension;
  Bounds bounds = Bounds::Any;
  bool refers_to_world = false;
  /// What its operands stand for. Unless that is whole entities, a drawing cannot show it as a dimension.
  enum class Reads : std::uint8_t { Entities, DrawnParts, Outline } reads = Reads::Entities;
  /// Says which points `measurement = 0` puts together or on a curve, if any. Unless the value stays zero, it
  /// is so only for the params' defaults.
  void (*note_zero)(Incidence&, Operands, bool stays_zero) = nullptr;
  /// Its value within a larger expression.
  Term (*measure)(EquationWriter&, Operands) = nullptr;
  /// Writes `measurement = value` where that has a better form than the difference of the two sides.
  void (*equate)(EquationWriter&, Operands, Term value) = nullptr;
  Term (*measure_in_space)(MateWriter&, Operands) = nullptr;
  void (*equate_in_space)(MateWriter&, Operands, Term value) = nullptr;
  /// What it means, by which every run's result is judged.
  Term (*value)(Verifier&, Operands) = nullptr;
  /// Judges `measurement = value` where that means more than that the two sides are equal.
  void (*verify)(Verifier&, Operands, Term value) = nullptr;
};

std::span<const RelationKind> relation_kinds();
std::span<const MeasurementKind> measurement_kinds();

/// What a fillet or a chamfer is to its sides. Its operands are the cut, the corner, and the sides' far ends.
const RelationKind& corner_relation(EntityKind cut);

/// Null if there is none of that name.
const RelationKind* find_relation(std::string_view name);
const MeasurementKind* find_measurement(std::string_view name);

}  // namespace gcs::inline model
