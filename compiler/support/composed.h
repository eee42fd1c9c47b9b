// An accented letter can be saved as one character or as two, and is the same name either way.
#pragma once

#include <string>
#include <string_view>

namespace gcs::inline support {

/// In Unicode's normal form C. What is not UTF-8 stays as it is.
std::string composed(std::string_view name);

}  // namespace gcs::inline support
