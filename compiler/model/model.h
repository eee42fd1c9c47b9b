// A figure as its file describes it, with names resolved and types and units checked.
//
// Lengths are in the file's unit and angles in degrees. A model holds only what is sound: a statement
// with an error is left out, and so is whatever depends on it.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "compiler/model/entity_kinds.h"
#include "compiler/support/id.h"
#include "compiler/support/lists.h"
#include "compiler/support/source.h"
#include "solver/triple.h"

namespace gcs::inline model {

using StatementId = Id<struct Statement>;
using EntityId = Id<struct Entity>;
using ParamId = Id<struct Param>;
using ExprId = Id<struct Expr>;
using ConstraintId = Id<struct Constraint>;
using MeasureId = Id<struct Measure>;

struct RelationKind;
struct MeasurementKind;

/// One statement of a file, in one instance. Statements are numbered in the order in which they are read.
struct Statement {
  Origin origin;  ///< From the first token to the last, with the label and without `;` or a comment.
  std::string label;
  /// Whether editing its text changes nothing else: it is in the main file, and has no other instance.
  bool editable = true;
  bool generated = false;  ///< Whether it is one of those that a polygon, a fillet or a chamfer stands for.
};

/// Powers of length and angle.
struct Dimension {
  int length = 0;
  int angle = 0;
  bool operator==(const Dimension&) const = default;
};

enum class ExprKind : std::uint8_t {
  Number,
  Param,
  Measurement,
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Sqrt,
  Abs,
  Min,
  Max,
  Remainder,
  Floor,
  Ceil,
  Round,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Atan2,
};

/// An expression's operands, and the definition of a param that it names, have lower ids than itself.
struct Expr {
  ExprKind kind = ExprKind::Number;
  bool measured = false;  ///< Whether there is a measurement in it.
  ExprId left;
  ExprId right;
  ParamId param;
  const MeasurementKind* measurement = nullptr;
  /// A measurement's operands, in the order of its signature. outline.h says what may follow them.
  llvm::SmallVector<EntityId, 3> entities;
  double value = 0;                    ///< With the params' defaults, unless `measured`.
  std::optional<Dimension> dimension;  ///< None if bare.
  SourceRange range;
};

struct Param {
  std::string name;
  ExprId definition;
  bool bare = false;
  /// The dimension of a value with units that may be set. A bare param has the one that fits all its uses,
  /// if there is one.
  std::optional<Dimension> dimension;
  bool used = false;
  bool count = false;  ///< Whether it reaches a range or an index, and so decides what the model holds.
  /// Takes the place of its definition in constraints and exact positions. `near` keeps to the definition.
  std::optional<double> setting;
  StatementId statement;
  Origin origin;  ///< Of its name.
};

/// What follows `near` or `=`. What was not given is empty.
struct Placement {
  bool exact = false;
  bool relative = false;  ///< Whether its values were worked out from the sketch of other entities.
  llvm::SmallVector<ExprId, 3> at;
  llvm::SmallVector<ExprId, 3> direction;  ///< `along`, `normal` or `about`.
  llvm::SmallVector<ExprId, 0> x_axis;     ///< A frame's `along`. Its `direction` is its `normal`.
  ExprId radius;
  ExprId turn;
  SourceRange range;

  bool given() const { return !at.empty() || radius; }
};

/// An entity's parts, and its body, have lower ids than itself. Built-in entities come first, and have an
/// exact placement and no statement.
struct Entity {
  std::string name;  ///< Its whole path.
  EntityKind kind = EntityKind::Point;
  Basis basis = Basis::OwnPose;
  llvm::SmallVector<EntityId, 3> parts;  ///< The names in its parentheses.
  Placement placement;
  EntityId body;  ///< For a member.
  bool construction = false;
  /// Whether a statement that was left out for its error may have been meant to hold it.
  bool in_faulty_statement = false;
  StatementId statement;
  Origin origin;  ///< Of its name.

  bool built_in() const { return !statement; }
  bool is_added() const { return origin.addition != 0; }
  bool is(KindSet kinds) const { return (kind_set(kind) & kinds) != 0; }
  bool has_own_pose() const { return basis == Basis::OwnPose; }
  bool has_own_radius() const { return basis == Basis::OwnRadius; }
  bool is_through_points() const { return basis == Basis::Points; }
  /// A segment, or a line through two points.
  bool is_edge() const { return is_through_points() && is(kStraight); }
};

/// A relation among `operands`, or else the equation `left = right`.
struct Constraint {
  const RelationKind* relation = nullptr;
  llvm::SmallVector<EntityId, 3> operands;  ///< In the order of the relation's signature.
  ExprId left;
  ExprId right;  ///< A candidate may have none.
  bool candidate = false;
  StatementId statement;
};

struct Measure {
  std::string name;
  ExprId value;
  StatementId statement;
  Origin origin;  ///< Of its name.
};

/// An inequality, which takes no freedom.
struct Limit {
  ExprId found;
  ExprId bound;
  bool at_most = false;
  StatementId statement;
  EntityId cut;   ///< If it is not stated, but is the room that this fillet or chamfer needs,
  EntityId side;  ///< on this segment.
};

/// Where a fillet or a chamfer cuts two segments short. There are none in space.
struct Corner {
  EntityId cut;  ///< The arc or the segment.
  std::array<EntityId, 2> sides;
  std::array<std::uint32_t, 2> ends;  ///< Which of each side's parts lies at the corner.
};

struct Model {
  int space = 2;
  StatementId space_statement;
  std::string unit = "mm";
  /// Whether no declaration and no enforced constraint refers to the world.
  bool floating = true;

  Sources sources;
  Store<FileId, Origin> imports;  ///< Where each other file was first imported.
  Store<InstanceId, Instance> instances;
  Store<StatementId, Statement> statements;
  Store<ExprId, Expr> exprs;
  Store<ParamId, Param> params;
  Store<EntityId, Entity> entities;
  Store<ConstraintId, Constraint> constraints;  ///< In the order of the file.
  Store<MeasureId, Measure> measures;           ///< In the order of the file.
  std::vector<Limit> limits;                    ///< In the order of the file.
  std::vector<Corner> corners;
  /// Whether it has loops, shapes or outlines, so that its statements are not those of a file.
  bool elaborated = false;

  const Origin& origin(StatementId id) const { return statements[id].origin; }
  std::string_view text(const Origin& origin) const { return sources[origin.file].text(origin.range); }
  LineColumn locate(const Origin& origin) const { return sources[origin.file].locate(origin.range.begin); }
  std::vector<std::string> names_of(llvm::ArrayRef<EntityId> ids) const {
    return mapped(ids, [&](EntityId id) { return entities[id].name; });
  }
  /// They follow it. None unless it is a body.
  IdRange<EntityId> members_of(EntityId body) const;
  /// With the params' defaults. In the plane, z is 0.
  Vec3 vector_of(llvm::ArrayRef<ExprId> tuple) const {
    return {exprs[tuple[0]].value, exprs[tuple[1]].value, tuple.size() > 2 ? exprs[tuple[2]].value : 0};
  }
};

/// The parts of an expression that have a measurement in them, operands first.
llvm::SmallVector<ExprId, 8> measured_parts(const Model& model, ExprId root);

/// A relation's operands, or those of an equation's measurements.
llvm::SmallVector<EntityId, 8> entities_named(const Model& model, const Constraint& constraint);

/// An equation with all of its measurements on one side.
struct Sides {
  ExprId measured;
  ExprId value;

  explicit operator bool() const { return static_cast<bool>(measured); }
};

Sides sides_of(const Model& model, const Constraint& constraint);

}  // namespace gcs::inline model
