#include "compiler/codegen/slot_names.h"

namespace gcs::codegen {

std::vector<std::string> slot_names(ShapeKind kind, int space) {
  std::vector<std::string> names;
  const auto add_vector = [&](const std::string& prefix) {
    for (int axis = 0; axis < space; ++axis) names.push_back(prefix + static_cast<char>('x' + axis));
  };
  if (kind != ShapeKind::Segment) add_vector("");
  if (is_endless(kind) || kind == ShapeKind::Body) add_vector(kind == ShapeKind::Plane ? "n" : "u");
  if (kind == ShapeKind::Body && space == 3) add_vector("v");
  if (has_radius(kind)) names.emplace_back("radius");
  if (kind == ShapeKind::Segment || kind == ShapeKind::Arc) {
    add_vector("start.");
    add_vector("end.");
  }
  return names;
}

}  // namespace gcs::codegen
