#include "compiler/drawing/dxf.h"

#include <cmath>
#include <map>

#include "solver/number_text.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::drawing {
namespace {

/// Release 12, which every program reads, and which needs no handles or tables.
class DxfWriter {
 public:
  void add(int code, std::string_view value) {
    text_.append(std::to_string(code)).append("\n").append(value).append("\n");
  }
  void add(int code, double value) { add(code, exact_text(value)); }
  void add(int code, const Coordinates& at) {
    for (int axis = 0; axis < 3; ++axis) add(code + (10 * axis), at[axis]);
  }
  void begin_section(std::string_view name) {
    add(0, "SECTION");
    add(2, name);
  }
  void begin_entity(std::string_view kind, const Coordinates& at) {
    add(0, kind);
    add(8, "0");
    add(10, at);
  }
  std::string finish() && { return std::move(text_); }

 private:
  std::string text_;
};

void write_header(DxfWriter& out, const std::string& unit) {
  const std::map<std::string, std::string_view> codes{{"in", "1"}, {"ft", "2"}, {"mm", "4"},
                                                      {"cm", "5"}, {"m", "6"},  {"um", "13"}};
  out.begin_section("HEADER");
  out.add(9, "$ACADVER");
  out.add(1, "AC1009");
  out.add(9, "$INSUNITS");
  out.add(70, codes.at(unit));
  out.add(9, "$MEASUREMENT");
  out.add(70, unit == "in" || unit == "ft" ? "0" : "1");
  out.add(0, "ENDSEC");
}

double gap(const Coordinates& a, const Coordinates& b) { return std::hypot(a[0] - b[0], a[1] - b[1]); }

double degrees_to(const Coordinates& center, const Coordinates& point) {
  const double degrees = std::atan2(point[1] - center[1], point[0] - center[0]) / numeric::kRadiansPerDegree;
  return degrees < 0 ? degrees + 360 : degrees + 0.0;
}

/// Returns false if it is endless or solid.
bool write_shape(DxfWriter& out, const Shape& shape) {
  switch (shape.kind) {
    case ShapeKind::Point:
      out.begin_entity("POINT", shape.at);
      return true;
    case ShapeKind::Segment:
      out.begin_entity("LINE", shape.start);
      out.add(11, shape.end);
      return true;
    case ShapeKind::Circle:
      out.begin_entity("CIRCLE", shape.at);
      out.add(40, shape.radius);
      return true;
    case ShapeKind::Arc:
      out.begin_entity("ARC", shape.at);
      out.add(40, shape.radius);
      out.add(50, degrees_to(shape.at, shape.start));
      out.add(51, degrees_to(shape.at, shape.end));
      return true;
    case ShapeKind::Body:   // Its members stand for it.
    case ShapeKind::Frame:  // It is no part of the shape.
      return true;
    case ShapeKind::Line:
    case ShapeKind::Plane:
    case ShapeKind::Sphere:
    case ShapeKind::Cylinder:
      break;
  }
  return false;
}

/// The segments that are cut short, by entity. They end exactly where their cuts do.
std::map<std::size_t, Shape> trimmed_sides(const Plan& plan, const Runner& solved) {
  std::map<std::size_t, Shape> sides;
  for (const PlanCorner& corner : plan.corners) {
    if (plan.entities[corner.cut].construction) continue;
    const Shape cut = solved.shape(corner.cut);
    for (std::size_t i = 0; i < corner.sides.size(); ++i) {
      const Shape whole = solved.shape(corner.sides[i]);
      const Coordinates& far = corner.ends[i] == 0 ? whole.end : whole.start;
      Shape& side = sides.try_emplace(corner.sides[i], whole).first->second;
      // Both are equally far from the corner, so the one on this side is the nearer to its far end.
      (corner.ends[i] == 0 ? side.start : side.end) =
          gap(cut.start, far) < gap(cut.end, far) ? cut.start : cut.end;
    }
  }
  return sides;
}

}  // namespace

Dxf to_dxf(const Plan& plan, const Runner& solved) {
  std::vector<bool> is_part(plan.entities.size());
  for (const PlanEntity& entity : plan.entities) {
    if (entity.kind == ShapeKind::Point) continue;
    for (const std::uint32_t part : plan.statements[entity.statement].entities) is_part[part] = true;
  }
  const std::map<std::size_t, Shape> trimmed = trimmed_sides(plan, solved);
  Dxf dxf;
  DxfWriter out;
  write_header(out, plan.unit);
  out.begin_section("ENTITIES");
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const PlanEntity& entity = plan.entities[i];
    if (entity.construction || (entity.kind == ShapeKind::Point && is_part[i])) continue;
    const Shape whole = solved.shape(i);
    const auto side = trimmed.find(i);
    // Two fillets may use a side up.
    if (side != trimmed.end() &&
        gap(side->second.start, side->second.end) <= kTolerance * gap(whole.start, whole.end))
      continue;
    if (!write_shape(out, side != trimmed.end() ? side->second : whole)) dxf.left_out.push_back(entity.name);
  }
  out.add(0, "ENDSEC");
  out.add(0, "EOF");
  dxf.text = std::move(out).finish();
  return dxf;
}

}  // namespace gcs::drawing
