// Seeded 3D figures of several kinds, whose solutions and degrees of freedom are known.
#pragma once

#include <array>
#include <cstdint>
#include <ostream>
#include <string_view>
#include <vector>

#include "tests/compiler/figure.h"

namespace gcs::test {

enum class SpatialKind : std::uint8_t {
  Tetrahedra,  ///< Each point is held to three others by distances.
  Octahedron,  ///< Six points and twelve distances, which no sequence of loci builds.
  Flats,       ///< Points, lines and planes, each built from those before it.
  Tree,        ///< Bodies, each mated to an earlier one so that it cannot move.
  SquareTree,  ///< The same, with every axis and face along the world's axes.
  Platform,    ///< A body on three angles, or a parallel pair and an angle, and three distances: 3A3D.
  Hexapod,     ///< A body on six legs.
};

struct NamedSpatialKind {
  SpatialKind kind;
  std::string_view name;

  friend std::ostream& operator<<(std::ostream& out, const NamedSpatialKind& named) {
    return out << named.name;
  }
};

inline constexpr auto kSpatialKinds = std::to_array<NamedSpatialKind>({
    {SpatialKind::Tetrahedra, "Tetrahedra"},
    {SpatialKind::Octahedron, "Octahedron"},
    {SpatialKind::Flats, "Flats"},
    {SpatialKind::Tree, "Tree"},
    {SpatialKind::SquareTree, "SquareTree"},
    {SpatialKind::Platform, "Platform"},
    {SpatialKind::Hexapod, "Hexapod"},
});

/// It is about 100 across, and has no freedom and no surplus. Unless it is anchored, it floats. What anchors
/// it is exact or fixed, so it turns with the figure.
Figure finished_figure(SpatialKind kind, bool anchored, Random& random);

/// The first body is fixed, and each other is on a shaft of an earlier one, chosen at random. Unless
/// `hinges_every` is 0, one joint in so many is a free hinge. The rest are keyed.
Figure mated_tree(std::size_t bodies, std::size_t hinges_every, Random& random);

/// A half and a quarter turn about each of the world's axes, all exact, and two turns at random.
std::vector<Axes<double>> trial_turns(Random& random);

}  // namespace gcs::test
