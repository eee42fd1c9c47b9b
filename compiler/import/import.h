// Reads the sketches of other programs' documents, and writes them as `.gcs` text.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gcs::import {

/// The document as a whole cannot be read.
struct ImportError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct ImportedSketch {
  std::string name;   ///< Unique in its document.
  std::string label;  ///< What its author called it.
  std::string text;
  std::vector<std::string> warnings;  ///< What was left out. The text has them too, as comments.
};

/// Tells FreeCAD from SolveSpace by the content. `file_name` goes into each text's heading.
std::vector<ImportedSketch> import_sketches(std::string_view bytes, std::string_view file_name);

}  // namespace gcs::import
