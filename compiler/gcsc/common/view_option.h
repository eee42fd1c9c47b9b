// The option that chooses the view of a figure in space.
#pragma once

#include "compiler/drawing/viewpoint.h"
#include "compiler/gcsc/common/arguments.h"

namespace gcs::gcsc::inline common {

inline constexpr Option kViewOption{.name = "--view",
                                    .value = "VIEW",
                                    .help =
                                        "draw a 3D figure from iso (the default), front, back, left, right, "
                                        "top, bottom, or AZIMUTH,ELEVATION"};

/// Throws a `CallError`.
drawing::Viewpoint viewpoint_of(const Arguments& arguments);

}  // namespace gcs::gcsc::inline common
