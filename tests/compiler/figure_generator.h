// Seeded 2D figures of several kinds, whose solutions and degrees of freedom are known.
#pragma once

#include <array>
#include <complex>
#include <cstdint>

#include "tests/compiler/figure.h"

namespace gcs::test {

using Place = std::complex<double>;

enum class FigureKind : std::uint8_t {
  Truss,    ///< Each point is held to two others by distances or angles.
  Outline,  ///< A closed run of horizontal and vertical segments, some joined by `coincident`.
  Rounded,  ///< A convex outline of segments and tangent arcs.
  Prism,    ///< Two triangles that three distances hold together, which no sequence of loci builds.
};

inline constexpr std::array kFigureKinds = {FigureKind::Truss, FigureKind::Outline, FigureKind::Rounded,
                                            FigureKind::Prism};

/// It is about 100 across, and has no freedom and no surplus. Unless it is anchored, it floats.
Figure finished_figure(FigureKind kind, bool anchored, Random& random);

}  // namespace gcs::test
