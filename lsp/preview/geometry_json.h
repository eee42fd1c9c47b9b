// Shapes and dimensions as the members of `gcs/figure` that say where they lie.
#pragma once

#include "compiler/drawing/scene.h"
#include "lsp/preview/annotations.h"
#include "lsp/protocol/json.h"

namespace gcs::lsp::preview {

Json point_json(drawing::Vec2 point);
Json point_json(const Vec3& point);

// Null for what is not drawn.
Json flat_json(const drawing::DrawnEntity& shape);
Json spatial_json(const drawing::DrawnEntity& solid);

Json dimension_json(const PlacedDimension& dimension, const Annotations& page, bool conflict);

}  // namespace gcs::lsp::preview
