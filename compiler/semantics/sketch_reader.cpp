#include "compiler/semantics/sketch_reader.h"

#include <algorithm>

#include "compiler/model/verifier.h"

namespace gcs::semantics {
namespace {

/// Its terms are constants, so a definition folds to its value. A sketch is rough, and nothing is expected of
/// it.
class SketchReader final : public Verifier {
 public:
  SketchReader(const Model& model, const Sketch& sketch) : model_(model), sketch_(sketch) {}

  const Model& model() const override { return model_; }
  Term constant(double value) override { return formulas_.constant(value); }
  TermVec3 at(EntityId id) override { return gcs::constant(formulas_, geometry(id).at); }
  TermVec3 axis(EntityId id) override {
    const Geometry own = geometry(id);
    return gcs::constant(formulas_, is(id, kSegment) ? own.end - own.start : own.axis());
  }
  Axes<Term> axes(EntityId id) override {
    return geometry(id).axes.map([&](double part) { return constant(part); });
  }
  Term radius(EntityId round) override { return constant(geometry(round).radius); }

  void expect_no_length(Term /*length*/) override {}
  void expect_no_way(const TermVec3& /*way*/) override {}
  void expect_no_angle(Term /*degrees*/) override {}
  void expect_apart(EntityId /*a*/, EntityId /*b*/) override {}
  void expect_as_sketched(EntityId /*id*/) override {}

 private:
  Geometry geometry(EntityId id) const { return geometry_of(model_, sketch_, id); }

  const Model& model_;
  const Sketch& sketch_;
  Formulas formulas_;
};

}  // namespace

bool is_sketched(const Model& model, const Sketch& sketch, EntityId id) {
  const Entity& entity = model.entities[id];
  return (entity.is_through_points() || sketch.geometry[id].given) &&
         std::ranges::all_of(entity.parts, [&](EntityId part) { return is_sketched(model, sketch, part); });
}

double measure_on_sketch(const Model& model, const Sketch& sketch, const MeasurementKind& kind,
                         Operands operands) {
  SketchReader reader(model, sketch);
  return kind.value(reader, operands).value();
}

}  // namespace gcs::semantics
