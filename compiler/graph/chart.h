// An entity's variables in space: as few as it has freedom, and measured from the sketch.
//
//   point   x, y, z
//   body    x, y, z, and a spin about each of its own axes
//   line    an offset along each of its two cross axes, and a spin about each
//   plane   an offset along its normal, and a spin about each of its two cross axes
//
// Spins are modified Rodrigues parameters, in radians where they are small. They reach every orientation.
#pragma once

#include <llvm/ADT/ArrayRef.h>

#include "compiler/graph/constraint_graph.h"

namespace gcs::graph {

template <class T>
struct Frame {
  Triple<T> at;
  Axes<T> axes;
};

/// Where an entity with this chart is. `zero` is the number 0.
template <class T>
Frame<T> charted(Chart chart, const Frame<T>& sketched, llvm::ArrayRef<T> variables, T zero) {
  const auto spun = [&](const Triple<T>& spin) {
    return sketched.axes(rotation_of((-0.125 * dot(spin, spin)) + 2.0, spin));
  };
  switch (chart) {
    case Chart::Point:
      return {{variables[0], variables[1], variables[2]}, sketched.axes};
    case Chart::Body:
      return {{variables[0], variables[1], variables[2]}, spun({variables[3], variables[4], variables[5]})};
    case Chart::Line: {
      const Axes<T> axes = spun({variables[2], variables[3], zero});
      return {sketched.at + (variables[0] * axes.x) + (variables[1] * axes.y), axes};
    }
    case Chart::Plane: {
      const Axes<T> axes = spun({variables[1], variables[2], zero});
      return {sketched.at + (variables[0] * axes.z), axes};
    }
    case Chart::None:
      break;
  }
  return sketched;
}

/// The values of an entity's variables that put it there. Of a line's or a plane's axes, only z counts.
llvm::SmallVector<double, 6> chart_values(const ConstraintGraph& graph, EntityId entity,
                                          const Frame<double>& frame);

/// The rotation that takes the first of each pair nearest to the second; the least, where they leave a
/// choice.
Axes<double> best_rotation(llvm::ArrayRef<std::pair<Vec3, Vec3>> pairs);

}  // namespace gcs::graph
