#include "compiler/codegen/slot_names.h"

#include "solver/shape_schema.h"

namespace gcs::codegen {

std::vector<std::string> slot_names(ShapeKind kind, int space) {
  std::vector<std::string> names;
  const auto add_vector = [&](const std::string& prefix) {
    for (int axis = 0; axis < space; ++axis) names.push_back(prefix + static_cast<char>('x' + axis));
  };
  for (const ShapeField field : schema_of(kind).fields) {
    // clang-format off
    switch (field) {
      case ShapeField::At:
      case ShapeField::Center:    add_vector(""); break;
      case ShapeField::Direction: add_vector("u"); break;
      case ShapeField::Normal:    add_vector("n"); break;
      case ShapeField::Axes:      add_vector("u"); if (space == 3) add_vector("v"); break;
      case ShapeField::Radius:    names.emplace_back("radius"); break;
      case ShapeField::Start:     add_vector("start."); break;
      case ShapeField::End:       add_vector("end."); break;
    }
    // clang-format on
  }
  return names;
}

}  // namespace gcs::codegen
