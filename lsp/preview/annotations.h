// Places the dimensions and the points' names for the scale at which the figure is on the screen.
#pragma once

#include <optional>
#include <vector>

#include "compiler/drawing/scene.h"
#include "compiler/drawing/viewpoint.h"
#include "lsp/preview/entities.h"

namespace gcs::lsp::preview {

using drawing::Box, drawing::DrawnEntity, drawing::Vec2;

struct PlacedDimension {
  StatementId statement;
  drawing::Drawing marks;  ///< On the page.
};

struct Annotations {
  Vec2 origin;       ///< The point of the figure at which the page starts.
  double scale = 1;  ///< Pixels of the page to a unit of the figure.
  std::vector<PlacedDimension> dimensions;
  Store<EntityId, std::optional<Vec2>> name_offsets;  ///< In pixels, from the point to its name's centre.

  Vec2 in_figure(Vec2 on_page) const { return origin + (1 / scale) * on_page; }
};

/// `values` are those of the dimensions. What finds no room is left out, as is everything if there is no
/// scale.
Annotations annotate(const Model& model, const drawing::FlatFigure& figure,
                     const Store<StatementId, double>& values, std::optional<double> scale);

/// In the plane of the view. A member has a name only if a dimension refers to it.
Annotations annotate(const Model& model, const drawing::Scene& scene, drawing::Viewpoint viewpoint,
                     const Store<StatementId, double>& values, std::optional<double> scale);

}  // namespace gcs::lsp::preview
