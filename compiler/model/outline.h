// Measurements of what is drawn: areas, perimeters and clearances. They have no side to choose, so the
// equations and the definitions share one text.
//
// Their operands say all that they need, so that a model can be cut down to any of its statements:
//   an outline   a circle; or else pairs, in order round it, of a point and what follows it. That is an edge
//                which starts at the point, or a fillet or a chamfer that cuts the point off
//   drawn parts  the two entities; then, for each end of theirs that is cut off, the segment, that end and
//                the cut
#pragma once

#include "compiler/model/equation_writer.h"
#include "compiler/model/mate_writer.h"
#include "compiler/model/verifier.h"

namespace gcs::inline model::outline {

/// A figure in the plane, as a writer or a verifier has it.
class Figure {
 public:
  explicit Figure(EquationWriter& writer) : model_(writer.incidence().model()), writer_(&writer) {}
  explicit Figure(Verifier& verifier) : model_(verifier.model()), verifier_(&verifier) {}

  const Entity& entity(EntityId id) const { return model_.entities[id]; }
  TermVec2 at(EntityId point) const;
  Term radius(EntityId round) const {
    return writer_ != nullptr ? writer_->radius(round) : verifier_->radius(round);
  }
  Term distance(EntityId a, EntityId b) const {
    return writer_ != nullptr ? writer_->distance(a, b) : norm(at(b) - at(a));
  }

 private:
  const Model& model_;
  EquationWriter* writer_ = nullptr;
  Verifier* verifier_ = nullptr;
};

Term area(const Figure& figure, Operands operands);
Term perimeter(const Figure& figure, Operands operands);
Term clearance(const Figure& figure, Operands operands);

/// How far a point on a segment or an arc is from the nearer end of what is drawn; negative beyond it.
Term inset(EquationWriter& out, Operands operands);
Term inset_in_space(MateWriter& out, Operands operands);

/// The end of a fillet or a chamfer by which its distance from the corner is measured.
inline EntityId start_of(const Entity& cut) { return cut.parts[cut.is(kArc) ? 1 : 0]; }

}  // namespace gcs::inline model::outline
