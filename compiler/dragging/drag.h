// Moves a solved figure after a pointer, by small steps along its solutions, so that it never jumps to
// another.
//
// The held thing goes as near to the pointer as the constraints allow. Among the motions that do that, each
// step is the least.
#pragma once

#include <memory>

#include "compiler/dragging/grip.h"
#include "compiler/support/cancellation.h"

namespace gcs::dragging {

class Drag {
 public:
  /// It refers to the model. `loose` are the entities that can move; a floating figure is held by the others.
  Drag(const Model& model, const Sketch& solved, llvm::ArrayRef<EntityId> loose, const Grip& grip);
  Drag(const Drag&) = delete;
  Drag& operator=(const Drag&) = delete;
  ~Drag();

  /// Goes on from where the last move ended. If it is cancelled, the figure is left on the way.
  void move_to(const Vec3& pointer, Cancellation cancellation = {});

  const Grip& grip() const { return first_grip_; }
  Sketch sketch() const;
  /// The shortest length in what moves. A sketch that is rounded to much less than this keeps its shape.
  double finest() const;

 private:
  class Walk;

  Incidence incidence_;
  std::vector<EntityId> loose_;
  Grip first_grip_;
  std::unique_ptr<Walk> walk_;
};

}  // namespace gcs::dragging
