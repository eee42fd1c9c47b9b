// What each row and each built value follows from, as a shared graph: the equations, and the choices on the
// way.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <array>
#include <vector>

#include "compiler/graph/system_builder.h"

namespace gcs::planning::inline core {

// What all of planning is about.
using graph::AttributeId, graph::Block, graph::ConstraintGraph, graph::CoordinateId, graph::EquationId,
    graph::MateId, graph::VariableId;

using CauseId = Id<struct Cause>;

/// A point where two circles meet.
struct Meeting {
  std::array<RayId, 2> spans;  ///< Each between it and a centre.
  std::array<double, 2> radii{};
  bool left = false;  ///< Of the way from the first centre to the second.
};

struct Cause {
  enum class Kind : std::uint8_t { Join, Equation, Choice, Meeting, Hold };

  Kind kind = Kind::Join;
  CauseId first;
  CauseId second;
  EquationId equation;
  graph::Choice choice;
  std::uint32_t meeting = 0;
  EntityId built;  ///< The entity that has a value by this, if any.
};

class Causes {
 public:
  CauseId add(const Cause& cause) { return causes_.add(cause); }
  CauseId of(EquationId equation, CauseId also = {}) {
    return add({.kind = Cause::Kind::Equation,
                .first = also,
                .second = inherited_.lookup(equation.index),
                .equation = equation});
  }
  /// For an equation whose value was measured on something built.
  void inherit(EquationId equation, CauseId cause) { inherited_[equation.index] = cause; }
  CauseId of(graph::Choice choice, CauseId also) {
    return add({.kind = Cause::Kind::Choice, .first = also, .choice = choice});
  }
  CauseId of(const Meeting& meeting, graph::Choice choice, CauseId also);
  /// Either may be none.
  CauseId join(CauseId a, CauseId b);
  /// A cause of its own for a value of `entity`, at which `walk_locally` stops.
  CauseId built(EntityId entity, CauseId cause) { return add({.first = cause, .built = entity}); }

  const Cause& operator[](CauseId id) const { return causes_[id]; }
  const Meeting& meeting(const Cause& cause) const { return meetings_[cause.meeting]; }
  std::size_t size() const { return causes_.size(); }
  void reserve(std::size_t count) { causes_.reserve(count); }

  /// Visits a cause and what it follows from, nearest first and each once. Goes on behind those for which
  /// `visit` returns true.
  void walk(CauseId start, llvm::function_ref<bool(CauseId)> visit) const;
  /// The equations that are used since the last entities were built; a bounded number of them.
  llvm::SmallVector<EquationId, 16> local_equations(CauseId start) const;
  /// By cause: whether it follows from something that is held.
  std::vector<bool> find_held() const;
  /// Every choice that it depends on, nearest first.
  std::vector<graph::Choice> choices(const ConstraintGraph& graph, CauseId start) const;

 private:
  Store<CauseId, Cause> causes_;
  std::vector<Meeting> meetings_;
  llvm::DenseMap<std::uint32_t, CauseId> inherited_;
  mutable std::vector<std::uint32_t> visited_;
  mutable std::uint32_t visit_ = 0;
};

/// The sides and senses that were read for a statement, up to `count`.
void append_sides(std::vector<graph::Choice>& choices, StatementId statement, std::uint32_t count);

}  // namespace gcs::planning::inline core
