#include "compiler/gcsc/view_option.h"

#include <llvm/ADT/StringRef.h>

#include <cmath>
#include <vector>

#include "compiler/gcsc/call_error.h"
#include "compiler/gcsc/wording.h"

namespace gcs::gcsc {
namespace {

bool read_degrees(llvm::StringRef text, double& degrees) {
  return !text.trim().getAsDouble(degrees) && std::isfinite(degrees);
}

}  // namespace

drawing::Viewpoint viewpoint_of(const Arguments& arguments) {
  const std::optional<std::string_view> text = arguments.value(kViewOption);
  if (!text) return drawing::kIsometric;
  std::vector<std::string_view> names;
  for (const drawing::NamedView& view : drawing::kNamedViews) {
    if (view.name == *text) return view.viewpoint;
    names.push_back(view.name);
  }
  if (text->find_first_of(",0123456789") == std::string_view::npos)
    throw CallError::usage(unknown("view", *text, names));

  const auto [azimuth, elevation] = llvm::StringRef(*text).split(',');
  drawing::Viewpoint viewpoint;
  if (!read_degrees(azimuth, viewpoint.azimuth) || !read_degrees(elevation, viewpoint.elevation))
    throw CallError::usage("'--view' needs an azimuth and an elevation in degrees, as in '30,20', not " +
                           quote(*text));
  if (std::abs(viewpoint.elevation) > 90)
    throw CallError::usage("the elevation in " + quote(*text) + " must be from -90 to 90");
  return viewpoint;
}

}  // namespace gcs::gcsc
