// What a scene looks like from a viewpoint. Nothing hides what lies behind it.
#pragma once

#include "compiler/drawing/drawing.h"
#include "compiler/drawing/scene.h"
#include "compiler/drawing/viewpoint.h"

namespace gcs::drawing {

/// Around all that is drawn, in the view's plane and the figure's unit.
Box box_of(const Scene& scene, Viewpoint viewpoint);

/// Without dots or names.
Drawing outline_of(const Scene& scene, const Projection& projection);

/// The world's axes, starting at `corner` on the page. One that points at the viewer is left out.
Drawing axis_triad(const Projection& projection, Vec2 corner);

}  // namespace gcs::drawing
