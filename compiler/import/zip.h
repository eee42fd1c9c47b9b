#pragma once

#include <string>
#include <string_view>

namespace gcs::import {

inline constexpr std::size_t kMaxUnpackedSize = std::size_t{256} << 20U;

/// One member of a zip archive. Throws an `ImportError`.
std::string unzip(std::string_view archive, const std::string& member);

}  // namespace gcs::import
