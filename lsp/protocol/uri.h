// File URIs.
#pragma once

#include <string>
#include <string_view>

namespace gcs::lsp::inline protocol {

/// Empty unless it is a `file:` URI of this machine.
std::string path_of(std::string_view uri);
std::string uri_of(std::string_view path);
/// The last step of any URI.
std::string file_name_of(std::string_view uri);

}  // namespace gcs::lsp::inline protocol
