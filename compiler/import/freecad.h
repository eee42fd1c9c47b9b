// The Sketcher sketches of a FreeCAD document.
#pragma once

#include <map>

#include "compiler/import/foreign_sketch.h"
#include "compiler/import/xml.h"

namespace gcs::import::freecad {

std::vector<foreign::Sketch> read_sketches(std::string_view archive);

/// By FreeCAD's number: from 0 up the sketch's own, -1 and -2 the axes, and from -3 down external ones.
using Geometries = std::map<int, foreign::ItemId>;

/// Throws an `Omission`.
void read_constraint(const XmlElement& constraint, const Geometries& geometries, foreign::Sketch& sketch);
/// "Tangent"
std::string_view type_of(const XmlElement& constraint);

}  // namespace gcs::import::freecad
