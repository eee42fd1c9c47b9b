// Writes a foreign sketch as a person would: params, entities, constraints and measures, with shared corners
// merged.
#pragma once

#include "compiler/import/foreign_sketch.h"
#include "compiler/import/import.h"

namespace gcs::import {

ImportedSketch write_sketch(const foreign::Sketch& sketch, std::string_view file_name);

}  // namespace gcs::import
