// What a figure in space has beside its variables and equations: the geometry that its equations are about.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

#include "compiler/model/mate_writer.h"

namespace gcs::graph {

using VariableId = Id<struct Variable>;
using EquationId = Id<struct Equation>;
using CoordinateId = Id<struct Coordinate>;
using AttributeId = Id<struct Attribute>;
using MateId = Id<struct MateRecord>;
using Attributes = llvm::SmallVector<AttributeId, 4>;

/// What is built in one go. A body's members have none: they are formulas of the body's.
struct Attribute {
  enum class Kind : std::uint8_t {
    Position,   ///< A point's, a body's, or any point of a free line or plane.
    Direction,  ///< A free line's, or a free plane's normal.
    Rotation,   ///< A body's axes.
    Radius,
  };

  Kind kind = Kind::Position;
  EntityId entity;
  CoordinateId first;
  VariableId first_variable;
  std::uint32_t freedom = 0;  ///< How many variables it has.

  std::uint32_t size() const { return kind == Kind::Radius ? 1 : kind == Kind::Rotation ? 9 : 3; }
  bool is_turn() const { return kind == Kind::Direction || kind == Kind::Rotation; }
};

struct Bearing {
  TermVec3 way;
  Term length;  ///< None if it is 1.
  /// The two points that it runs between, or the three that it is the normal of, unless they are of one body.
  llvm::SmallVector<TermVec3, 0> points;
  /// If it is fixed in a body, or else in the world: what it is there.
  TermVec3 own;
  EntityId body;

  TermVec3 unit() const { return length ? way / length : way; }
  bool is_rigid() const { return static_cast<bool>(own.x); }
};

struct MateRecord : Mate {
  EquationId first;
  std::uint32_t count = 0;
  Attributes attributes;  ///< Those that its equations read, sorted.
  bool grounded = false;  ///< Whether it holds only where the figure lies as it does in the world.

  bool pins = false;  ///< Whether it is one of those that hold an entity at a stated pose.

  auto equations() const {
    llvm::SmallVector<EquationId, 3> ids;
    for (std::uint32_t i = 0; i < count; ++i) ids.emplace_back(first.index + i);
    return ids;
  }
};

/// As a `PlanLap`.
struct Lap {
  Term reference;
  Term value;
};

struct Space {
  /// Of an entity: its position or its radius, and its direction or rotation. Either may be none.
  struct Own {
    AttributeId place;
    AttributeId turn;
  };

  Store<AttributeId, Attribute> attributes;
  Store<EntityId, Own> own;
  Store<CoordinateId, AttributeId> owners;
  Store<BearingId, Bearing> bearings;
  Store<EntityId, BearingId> entity_bearings;
  Store<MateId, MateRecord> mates;
  std::vector<Lap> laps;
  /// By its slot, the vector of each measured length.
  llvm::DenseMap<Slot, TermVec3> lengths;
};

}  // namespace gcs::graph
