// A solved figure as it stands part of the way through its construction: what a draughtsman could measure
// from at that step.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

#include <cstdint>
#include <optional>
#include <utility>

#include "compiler/model/sketch.h"

namespace gcs::inline drafting {

class DrawingBoard {
 public:
  /// The cluster in whose frame a step builds; none for the figure's own.
  using Frame = std::optional<std::uint32_t>;

  DrawingBoard(const Model& model, const Sketch& solved);

  /// For every step, before the first is taken. A line or a body may take several.
  void expect_step(EntityId entity, Frame frame) { ++steps_left_[key(entity, frame)]; }
  /// The questions below are about this frame from now on.
  void work_in(Frame frame) { frame_ = frame; }
  void take_step(EntityId entity, StepClass step_class);

  const Model& model() const { return incidence_.model(); }
  double size() const { return solved_.size; }
  bool is_in_world() const { return !frame_; }
  Geometry geometry(EntityId id) const { return geometry_of(model(), solved_, id); }
  bool are_same(EntityId a, EntityId b) const {
    return incidence_.representative(a) == incidence_.representative(b);
  }
  /// The enforced constraints that name it, or something that it is a part of.
  llvm::ArrayRef<ConstraintId> constraints_on(EntityId id) const {
    return constraints_[incidence_.representative(id)];
  }
  llvm::ArrayRef<EntityId> arcs_on(EntityId point) const { return arcs_[incidence_.representative(point)]; }
  /// The statement, if any, that gives a straight's direction or a round's radius outright.
  StatementId stated_by(EntityId id) const { return stated_by_[id]; }

  bool is_drawn(EntityId id) const;
  /// These two hold as well for what is not drawn yet, if a statement gives them.
  bool has_direction(EntityId straight) const;
  bool has_radius(EntityId round) const;
  /// Whether its whole line or circle can be drawn, though its ends may be unknown.
  bool can_trace(EntityId id) const;

 private:
  using Key = std::pair<std::uint32_t, std::uint32_t>;

  Key key(EntityId id, Frame frame) const {
    const bool is_point = model().entities[id].is(kPoint);
    return {(is_point ? incidence_.representative(id) : id).index, frame ? *frame + 1 : 0};
  }
  void index(ConstraintId id);

  Incidence incidence_;
  const Sketch& solved_;
  Store<EntityId, llvm::SmallVector<ConstraintId, 4>> constraints_;
  Store<EntityId, llvm::SmallVector<EntityId, 2>> arcs_;
  Store<EntityId, StatementId> stated_by_;
  Frame frame_;
  llvm::DenseMap<Key, int> steps_left_;
  llvm::DenseSet<Key> drawn_;
};

}  // namespace gcs::inline drafting
