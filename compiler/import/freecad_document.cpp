// Finds a document's sketches, and reads their geometry.
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringSet.h>

#include "compiler/import/freecad.h"
#include "compiler/import/zip.h"

namespace gcs::import::freecad {
namespace {

using foreign::Item;
using foreign::ItemId;
using foreign::Omission;

constexpr int kAxes = 2;

const XmlElement& property(const XmlElement& object, std::string_view name) {
  for (const XmlElement& found : object.child("Properties").children) {
    if (found.attribute("name") == name && !found.children.empty()) return found.children[0];
  }
  return object.child({});
}

double number(const XmlElement& element, const std::string& key, std::string_view otherwise = {}) {
  return foreign::read_number(element.attribute(key, otherwise), key);
}

Vec3 place(const XmlElement& element, const std::string& stem) {
  return {number(element, stem + 'X'), number(element, stem + 'Y')};
}

// Since 0.19 it is also the second bit of the mode.
bool is_construction(const XmlElement& geometry) {
  for (const XmlElement& extension : geometry.child("GeoExtensions").children) {
    const std::string_view mode = extension.attribute("geometryModeFlags");
    if (mode.size() > 1 && mode[mode.size() - 2] == '1') return true;
  }
  return geometry.child("Construction").attribute("value") == "1";
}

// With its normal down, an arc is seen in a mirror, and the sketch takes it the other way round.
ItemId read_round(const XmlElement& element, const Item& like, foreign::Sketch& sketch) {
  const Vec3 center = place(element, "Center");
  const double radius = number(element, "Radius");
  if (!(radius > 0)) throw Omission("its radius is not positive");
  if (element.name == "Circle")
    return sketch.add_curve(EntityKind::Circle, {sketch.add_point(center, like)}, like, radius);
  const bool mirrored = number(element, "NormalZ", "1") < 0;
  const auto end_at = [&](const char* key) {
    const double angle = number(element, key) + number(element, "AngleXU", "0");
    return center + (radius * Vec3{mirrored ? -std::cos(angle) : std::cos(angle), std::sin(angle)});
  };
  const Vec3 start = end_at(mirrored ? "EndAngle" : "StartAngle");
  const Vec3 end = end_at(mirrored ? "StartAngle" : "EndAngle");
  return sketch.add_curve(
      EntityKind::Arc,
      {sketch.add_point(center, like), sketch.add_point(start, like), sketch.add_point(end, like)}, like,
      radius);
}

ItemId read_geometry(const XmlElement& geometry, bool external, foreign::Sketch& sketch) {
  const Item like{.construction = external || is_construction(geometry), .exact = external};
  for (const XmlElement& element : geometry.children) {
    if (element.name == "GeomPoint") return sketch.add_point(place(element, ""), like);
    if (element.name == "Circle" || element.name == "ArcOfCircle") return read_round(element, like, sketch);
    if (element.name != "LineSegment") continue;
    const Vec3 start = place(element, "Start");
    const Vec3 end = place(element, "End");
    if (start == end) throw Omission("it has no length");
    return sketch.add_curve(EntityKind::Segment, {sketch.add_point(start, like), sketch.add_point(end, like)},
                            like);
  }
  throw Omission("the language has no such curve");
}

// The external list starts with the axes.
void read_geometries(const XmlElement& list, bool external, Geometries& geometries, foreign::Sketch& sketch) {
  for (int i = external ? kAxes : 0; i < std::ssize(list.children); ++i) {
    try {
      geometries[external ? -1 - i : i] = read_geometry(list.children[i], external, sketch);
    } catch (const Omission& omission) {
      llvm::StringRef type = list.children[i].attribute("type");
      type.consume_front("Part::Geom");
      sketch.omissions.push_back(
          (external ? "external edge " + std::to_string(i + 1 - kAxes) : "edge " + std::to_string(i + 1)) +
          " (" + type.str() + ") is left out: " + omission.what());
    }
  }
}

void read_constraints(const XmlElement& object, const Geometries& geometries, foreign::Sketch& sketch) {
  llvm::StringMap<std::string_view> expressions;
  for (const XmlElement& expression : property(object, "ExpressionEngine").children)
    expressions[llvm::StringRef(expression.attribute("path")).ltrim('.')] =
        expression.attribute("expression");
  const std::vector<XmlElement>& constraints = property(object, "Constraints").children;
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    const std::size_t first_new = sketch.constraints.size();
    const std::size_t coincidences = sketch.coincidences.size();
    try {
      read_constraint(constraints[i], geometries, sketch);
    } catch (const Omission& omission) {
      sketch.omissions.push_back("constraint " + std::to_string(i + 1) + " (" +
                                 std::string(type_of(constraints[i])) + ") is left out: " + omission.what());
    }
    const bool is_active = constraints[i].attribute("IsActive") != "0";
    while (!is_active && sketch.coincidences.size() > coincidences) {
      sketch.add("coincident($, $)", {sketch.coincidences.back().first, sketch.coincidences.back().second});
      sketch.coincidences.pop_back();
    }
    std::string_view expression = expressions.lookup("Constraints[" + std::to_string(i) + ']');
    if (expression.empty())
      expression = expressions.lookup("Constraints." + std::string(constraints[i].attribute("Name")));
    for (foreign::Constraint& constraint : llvm::drop_begin(sketch.constraints, first_new)) {
      constraint.is_active = is_active;
      if (!expression.empty()) constraint.remark = "was " + std::string(expression);
    }
  }
}

foreign::Sketch read_sketch(const XmlElement& object) {
  foreign::Sketch sketch;
  sketch.name = object.attribute("name");
  sketch.label = property(object, "Label").attribute("value", sketch.name);
  Geometries geometries{{-1, foreign::kXAxis}, {-2, foreign::kYAxis}};
  read_geometries(property(object, "Geometry"), false, geometries, sketch);
  read_geometries(property(object, "ExternalGeo"), true, geometries, sketch);
  read_constraints(object, geometries, sketch);
  return sketch;
}

}  // namespace

// The list of objects, with their types, comes before their data.
std::vector<foreign::Sketch> read_sketches(std::string_view archive) {
  llvm::StringSet<> names;
  const XmlElement root =
      parse_xml(unzip(archive, "Document.xml"), [&](const XmlElement& parent, const XmlElement& element) {
        if (parent.name == "Objects" && element.attribute("type").starts_with("Sketcher::SketchObject"))
          names.insert(element.attribute("name"));
        return parent.name != "Objects" &&
               (parent.name != "ObjectData" || names.contains(element.attribute("name")));
      });
  return mapped(root.child("Document").child("ObjectData").children,
                [&](const XmlElement& object) { return read_sketch(object); });
}

}  // namespace gcs::import::freecad
