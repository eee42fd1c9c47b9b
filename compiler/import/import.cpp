#include "compiler/import/import.h"

#include "compiler/import/freecad.h"
#include "compiler/import/sketch_text.h"
#include "compiler/import/solvespace.h"

namespace gcs::import {

std::vector<ImportedSketch> import_sketches(std::string_view bytes, std::string_view file_name) {
  const bool is_zip = bytes.starts_with("PK");
  if (!is_zip && bytes.substr(0, 32).find("SolveSpaceREVa") == std::string_view::npos)
    throw ImportError("it is neither a FreeCAD document nor a SolveSpace file");
  return mapped(is_zip ? freecad::read_sketches(bytes) : solvespace::read_sketches(bytes),
                [&](const foreign::Sketch& sketch) { return write_sketch(sketch, file_name); });
}

}  // namespace gcs::import
