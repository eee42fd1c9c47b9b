// A construction plan: what the compiler makes and the runtime executes. docs/plan-format.md describes the
// file. Lengths are in the plan's unit and angles in degrees.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instruction.h"

namespace gcs {

/// A statement of the source, kept so that a plan can explain its failures without it.
struct PlanStatement {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::string label;
  std::string text;                     ///< On one line, and without the label.
  std::vector<std::uint32_t> entities;  ///< Those that it constrains or is drawn from.
  std::string file;                     ///< Empty if it is the source itself.
  std::string instance;                 ///< "in bay[3]", "for i = 2"; empty outside shapes and loops.
};

struct PlanParam {
  std::string name;
  Slot slot = 0;  ///< Its value, after a run.
  /// Where a setting goes. A param that is defined from others also has a slot that says whether it is set.
  Slot input = 0;
  Slot is_set = kNoSlot;
  bool bare = false;
  /// The powers of length and angle of a value with units that may be set, if any may.
  std::optional<std::array<int, 2>> dimension;
  /// Whether it decides what the figure is made of. A run with any other value than its default fails.
  bool count = false;
};

enum class ShapeKind : std::uint8_t {
  Point,
  Segment,
  Line,
  Circle,
  Arc,
  Body,
  Plane,
  Sphere,
  Cylinder,
  Frame
};

std::string_view name_of(ShapeKind kind);

constexpr bool is_endless(ShapeKind kind) {
  switch (kind) {
    case ShapeKind::Line:
    case ShapeKind::Plane:
    case ShapeKind::Cylinder:
      return true;
    case ShapeKind::Point:
    case ShapeKind::Segment:
    case ShapeKind::Circle:
    case ShapeKind::Arc:
    case ShapeKind::Body:
    case ShapeKind::Sphere:
    case ShapeKind::Frame:
      break;
  }
  return false;
}

constexpr bool has_radius(ShapeKind kind) {
  switch (kind) {
    case ShapeKind::Circle:
    case ShapeKind::Arc:
    case ShapeKind::Sphere:
    case ShapeKind::Cylinder:
      return true;
    case ShapeKind::Point:
    case ShapeKind::Segment:
    case ShapeKind::Line:
    case ShapeKind::Body:
    case ShapeKind::Plane:
    case ShapeKind::Frame:
      break;
  }
  return false;
}

/// An entity, as the slots that hold it:
///   point    at
///   segment  start, end
///   line     at, direction (of length 1)
///   circle   center, radius
///   arc      center, radius, start, end
///   body     at, its own x axis (of length 1), and in space its y axis
///   plane    at, normal (of length 1)
///   sphere   center, radius
///   cylinder at, direction (of length 1), radius
///   frame    at, its x axis and its y axis (of length 1)
struct PlanEntity {
  std::string name;
  ShapeKind kind = ShapeKind::Point;
  bool construction = false;
  std::uint32_t statement = 0;
  std::vector<Slot> slots;
};

struct PlanMeasure {
  std::string name;
  Slot slot = 0;
  std::array<int, 2> dimension{};
  std::uint32_t statement = 0;
};

/// A constraint of the form `measurement = value`, for drawings.
struct PlanDimension {
  std::string measurement;            ///< "distance", "radius", "dx", ...
  std::vector<std::string> operands;  ///< Entities, built-in ones too.
  Slot value = 0;
  std::uint32_t statement = 0;
  std::uint32_t repeats = 0;  ///< How many more instances of its statement it stands for.
};

/// Where a fillet or a chamfer cuts two segments short. All are indices of entities.
struct PlanCorner {
  std::uint32_t cut = 0;
  std::vector<std::uint32_t> sides;
  std::vector<std::uint32_t> ends;  ///< For each side: 0 if it is cut at its start, and 1 if at its end.
};

/// A joint, for drawings.
struct PlanJoint {
  std::string kind;                   ///< "hinge", "slider", ...
  std::vector<std::uint32_t> frames;  ///< Two indices of entities.
};

/// Equations that are solved together.
struct EquationSystem {
  struct Unknown {
    Slot slot = 0;
    double start = 0;  ///< Its value with the params' defaults.
    /// What the unknown is expected to move with when the params change.
    Slot anchor = kNoSlot;
    /// The length by which the figure moves when the unknown changes by 1.
    double scale = 1;
  };
  /// Its instructions end at `end` and begin where the last equation's ended. They hold all of its
  /// dependence on the unknowns, so that it can be differentiated alone.
  struct Equation {
    std::uint32_t end = 0;
    Slot residual = 0;  ///< A length.
  };
  /// Unknowns that turn a set of axes in space: by the quaternion (2, a, b, c), in those axes. Each move that
  /// is made is put into the axes, so the unknowns stay near 0, and no orientation is singular.
  struct Rotor {
    std::uint32_t first = 0;  ///< Into the unknowns.
    std::uint32_t count = 3;  ///< With 2, c is 0.
    std::vector<Slot> axes;   ///< The three coordinates of each of x, y and z.
  };

  std::vector<Unknown> unknowns;
  std::vector<Rotor> rotors;
  std::vector<Equation> equations;
  std::vector<Instruction> instructions;
  /// The size of its smallest feature, as a fraction of the figure's. Its roots are expected to lie this far
  /// apart.
  double feature = 1;
  /// If it is a system of quadrics (see quadrics.h), the most roots that it can have. Else it is iterated.
  std::uint32_t degree = 0;
  Slot miss = 0;  ///< Gets the largest residual that is left.
};

enum class StepClass : std::uint8_t { Explicit, Algebraic, Numeric };

std::string_view name_of(StepClass step_class);

/// Runs the plan's instructions from the last step's `end` to its own, then solves its system if it has one.
struct Step {
  StepClass step_class = StepClass::Explicit;
  std::uint32_t end = 0;
  std::uint32_t unknowns = 0;  ///< How many it solves together; 0 if it only prepares or measures.
  std::optional<std::uint32_t> system;
  std::string builds;  ///< "C", "the radius of hole"
  std::string how;     ///< "30 from A and 40 from B, left of A to B"
  std::vector<std::uint32_t> statements;
  std::vector<std::uint32_t> entities;   ///< Those that it works on.
  std::optional<std::uint32_t> cluster;  ///< In whose frame it builds; none for the figure's own.
  std::string why;                       ///< Why a numeric step could not be split.
};

/// A rigid part that is solved in a frame of its own. Its parent comes after it.
struct PlanCluster {
  std::optional<std::uint32_t> parent;
  std::vector<std::uint32_t> entities;  ///< Those that it builds or joins by, without its children's others.
};

/// What must be true of a slot after a run. Lengths are judged against the figure's size.
enum class CheckKind : std::uint8_t {
  Meets,        ///< The length by which a step's loci miss each other is zero.
  Converges,    ///< The length that an iteration left over is zero.
  Determined,   ///< A step's equations are not singular: a ratio is not zero.
  Agrees,       ///< A length by which a surplus equation is off is zero.
  AgreesAngle,  ///< The same, in degrees.
  NotNegative,  ///< A length.
  Positive,     ///< A length.
  SameSense,    ///< Nothing has turned over: a number is positive.
  Defined,      ///< A number is finite.
};

struct Check {
  CheckKind kind = CheckKind::Agrees;
  Slot slot = 0;
  std::string subject;  ///< What the slot is about: "C", "the radius of hole".
  std::vector<std::uint32_t> statements;
  /// What a failure says of the subject, if the slot's value is no amount that a user could measure.
  std::string problem;
};

/// The values that a check on an inequality compares.
struct PlanLimit {
  std::uint32_t check = 0;
  Slot found = 0;
  Slot bound = kNoSlot;  ///< If there is none, `found` is a margin, and must not be negative.
  std::string unit;
  bool stated = false;  ///< Whether the source states it, and it is not the room that a fillet needs.
};

/// A file that the plan was compiled from.
struct PlanSource {
  std::string name;
  std::string text;
};

/// Two points that must not coincide, as the slots of their coordinates.
struct Separation {
  std::vector<Slot> start;
  std::vector<Slot> end;
  std::uint32_t entity = 0;
};

/// A value that an unfinished figure's steps keep as it was solved. It is an input, and is never folded.
struct PlanHold {
  std::string what;  ///< "the length of bar"
  Slot slot = 0;
};

/// A turn whose whole turns count, as those of a gear do. The plan computes its `value` within half a turn of
/// `reference`. That is an input, which is 0 unless a run follows on from an earlier figure.
struct PlanLap {
  Slot reference = 0;
  Slot value = 0;
};

/// The equations of what the steps may fail to build although it exists: because what they hold has become
/// impossible, or a formula or a choice of theirs has run out where the figure goes on. The run then follows
/// this system instead. It is solved just before the last step, and overwrites what the steps from
/// `first_step` on have built.
struct Relaxation {
  EquationSystem system;
  std::uint32_t first_step = 0;
  /// The checks of the steps that it replaces.
  std::uint32_t first_check = 0;
  std::uint32_t end_check = 0;
  /// How many of those, from the first on, depend on nothing that is held.
  std::uint32_t firm_checks = 0;
  /// How many of the system's last equations are not to vanish, but are lengths that must stay positive.
  std::uint32_t clearances = 0;
  bool determined = false;  ///< Whether the figure has no freedom.
};

struct PlanSummary {
  std::uint32_t explicit_steps = 0;
  std::uint32_t algebraic_steps = 0;
  std::uint32_t numeric_steps = 0;
  std::uint32_t mdof = 0;
};

struct Plan {
  int space = 2;
  std::string unit = "mm";
  std::string source_name;
  std::vector<PlanStatement> statements;
  std::vector<PlanParam> params;
  std::vector<PlanEntity> entities;
  std::vector<PlanMeasure> measures;
  std::vector<PlanDimension> dimensions;

  /// The first slots' values before a run: constants, defaults and choices.
  std::vector<double> initial;
  std::uint32_t slot_count = 0;
  std::vector<Instruction> instructions;
  std::vector<PlanCluster> clusters;
  std::vector<Step> steps;
  std::vector<EquationSystem> systems;
  std::vector<Check> checks;  ///< In the order of construction, so that the first to fail is the cause.
  std::vector<Separation> separations;
  std::optional<Relaxation> relaxation;
  std::vector<PlanHold> holds;
  std::vector<PlanLimit> limits;  ///< In the order of their checks.
  std::vector<PlanCorner> corners;
  /// The source and its imports, if the statements alone do not make up the figure.
  std::vector<PlanSource> sources;
  std::vector<PlanLap> laps;
  std::vector<PlanJoint> joints;

  PlanSummary summary() const;
  std::optional<std::size_t> find_param(std::string_view name) const;
  std::optional<std::size_t> find_entity(std::string_view name) const;
  std::optional<std::size_t> find_measure(std::string_view name) const;
};

}  // namespace gcs
