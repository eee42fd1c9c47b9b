// Reading and writing, where the path `-` is the console. Failures throw a `CallError`.
#pragma once

#include <string>
#include <string_view>

#include "compiler/gcsc/console.h"

namespace gcs {

inline constexpr std::string_view kConsolePath = "-";

/// What messages call the file.
inline std::string source_name(std::string_view path) {
  return std::string(path == kConsolePath ? "<stdin>" : path);
}

std::string read_file(std::string_view path, const Console& console);

/// The same, but it refuses a plan.
std::string read_source(std::string_view path, const Console& console);

/// The text in the encoding of `bytes`, which were read from `path`.
std::string encoded_like(std::string_view bytes, std::string_view text, std::string_view path);

/// The file gets all of the text, or stays as it was.
void write_file(std::string_view path, std::string_view text, const Console& console);

void refuse_to_overwrite(std::string_view input_path, std::string_view output_path);

}  // namespace gcs
