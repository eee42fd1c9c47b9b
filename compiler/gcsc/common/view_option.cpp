#include "compiler/gcsc/common/view_option.h"

#include <llvm/ADT/StringRef.h>

#include <cmath>

namespace gcs::gcsc::inline common {
namespace {

bool read_degrees(llvm::StringRef text, double& degrees) {
  return !text.trim().getAsDouble(degrees) && std::isfinite(degrees);
}

}  // namespace

drawing::Viewpoint viewpoint_of(const Arguments& arguments) {
  const std::optional<std::string_view> text = arguments.value(kViewOption);
  if (!text) return drawing::kIsometric;
  if (text->find_first_of(",0123456789") == std::string_view::npos)
    return choose("view", *text, drawing::kNamedViews).viewpoint;

  const auto [azimuth, elevation] = llvm::StringRef(*text).split(',');
  drawing::Viewpoint viewpoint;
  if (!read_degrees(azimuth, viewpoint.azimuth) || !read_degrees(elevation, viewpoint.elevation))
    throw CallError::usage("'--view' needs an azimuth and an elevation in degrees, as in '30,20', not " +
                           quote(*text));
  if (std::abs(viewpoint.elevation) > 90)
    throw CallError::usage("the elevation in " + quote(*text) + " must be from -90 to 90");
  return viewpoint;
}

}  // namespace gcs::gcsc::inline common
