// Where the files that a source imports come from.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "compiler/support/source.h"

namespace gcs::semantics {

struct ReadFile {
  std::optional<Source> source;  ///< It is called by the path that was asked for.
  std::string problem;           ///< Why there is none: "does not exist".
};

using FileReader = std::function<ReadFile(const std::string& path)>;

/// Reads a regular file. `name` is what to call it.
ReadFile read_from_disk(const std::string& path, const std::string& name);

/// The path that `import "written"` stands for in the file `importer`, without any `.` or `..` that can go.
std::string import_path(std::string_view importer, std::string_view written);

inline constexpr std::string_view kLibraryName = "<library>";

/// The shapes that are built in.
const Source& library_source();

}  // namespace gcs::semantics
