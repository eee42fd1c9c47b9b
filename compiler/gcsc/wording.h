// Pieces of the command line's text.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace gcs::gcsc {

/// In single quotes, and whole: a path is of no use if it is cut short.
std::string quote(std::string_view word);

/// "there is no param 'widht'; did you mean 'width'?", or with the choices if none is close.
std::string unknown(std::string_view noun, std::string_view word, std::span<const std::string_view> choices);

}  // namespace gcs::gcsc
