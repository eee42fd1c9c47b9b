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

/// Where an entity of this kind is. `zero` is the number 0.
template <class T>
Frame<T> charted(EntityKind kind, const Frame<T>& sketched, llvm::ArrayRef<T> variables, T zero) {
  if (kind == EntityKind::Point) return {{variables[0], variables[1], variables[2]}, sketched.axes};
  const bool whole = kind == EntityKind::Body;
  const llvm::ArrayRef<T> spins = variables.take_back(whole ? 3 : 2);
  const Triple<T> spin{spins[0], spins[1], whole ? spins[2] : zero};
  const Axes<T> axes = sketched.axes(rotation_of((-0.125 * dot(spin, spin)) + 2.0, spin));
  if (whole) return {{variables[0], variables[1], variables[2]}, axes};
  if (kind == EntityKind::Plane) return {sketched.at + (variables[0] * axes.z), axes};
  return {sketched.at + (variables[0] * axes.x) + (variables[1] * axes.y), axes};
}

/// The values of an entity's variables that put it there. Of a line's or a plane's axes, only z counts.
llvm::SmallVector<double, 6> chart_values(const ConstraintGraph& graph, EntityId entity,
                                          const Frame<double>& frame);

/// The rotation that takes the first of each pair nearest to the second; the least, where they leave a
/// choice.
Axes<double> best_rotation(llvm::ArrayRef<std::pair<Vec3, Vec3>> pairs);

}  // namespace gcs::graph
