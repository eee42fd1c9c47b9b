// What each of SolveSpace's constraints says in this language.
#include <algorithm>

#include "compiler/import/solvespace.h"

namespace gcs::import::solvespace {
namespace {

using foreign::ItemId;
using foreign::Omission;

enum Type : std::uint16_t {
  Coincident = 20,
  ProjectedDistance = 34,
  EqualAngle = 54,
  SymmetricHorizontally = 61,
  SymmetricVertically = 62,
  Midpoint = 70,
  Horizontal = 80,
  Vertical = 81,
  Diameter = 90,
  Angle = 120,
  ArcLineTangent = 123,
  ArcArcTangent = 125,
  Comment = 1000
};

/// Of a segment's length or an arc's radius.
constexpr double kTouching = 1e-6;

enum class Value : std::uint8_t { None, Signed, Magnitude };

struct Rule {
  int type;
  std::string_view pattern;
  std::string_view operands;  ///< P and Q for its points, and A to D for its entities.
  Value value = Value::None;
};

constexpr auto kRules = std::to_array<Rule>({
    {30, "distance($, $)", "PQ", Value::Magnitude},
    {31, "distance($, $)", "PA", Value::Magnitude},
    {32, "distance($, $)", "PA", Value::Magnitude},
    {33, "distance($, $)", "PA", Value::Magnitude},
    {41, "on($, $)", "PA"},
    {42, "on($, $)", "PA"},
    {43, "on($, $)", "PA"},
    {50, "equal($, $)", "AB"},
    {51, "length($) / length($)", "AB", Value::Signed},
    {52, "length($) = distance($, $)", "APB"},
    {53, "distance($, $) = distance($, $)", "PAQB"},
    {55, "length($) = length($)", "AB"},
    {56, "length($) - length($)", "AB", Value::Signed},
    {60, "symmetric($, $, $)", "PQA"},
    {63, "symmetric($, $, $)", "PQA"},
    {100, "on($, $)", "PA"},
    {121, "parallel($, $)", "AB"},
    {122, "perpendicular($, $)", "AB"},
    {130, "equal($, $)", "AB"},
    {200, "fix($)", "P"},
    {210, "length($) / length($)", "AB", Value::Signed},
    {211, "length($) / length($)", "BA", Value::Signed},
    {212, "length($) - length($)", "AB", Value::Signed},
    {213, "length($) - length($)", "BA", Value::Signed},
});

class ConstraintReader {
 public:
  ConstraintReader(const Record& constraint, Geometry& geometry, foreign::Sketch& sketch)
      : constraint_(constraint), geometry_(geometry), sketch_(sketch) {}

  void read();

 private:
  Handle handle(char letter) const {
    return constraint_.handle(letter >= 'P' ? std::string("pt") + static_cast<char>(letter - 'P' + 'A')
                                            : std::string("entity") + letter);
  }
  ItemId operand(char letter);
  ItemId operand(char letter, KindSet kinds);
  foreign::Dimension dimension(double factor = 1, double shift = 0) const {
    return {.value = factor * constraint_.number("valA"),
            .is_reference = constraint_.flag("reference"),
            .shift = shift};
  }
  const Vec3& at(ItemId point) const { return sketch_.items[point].at; }
  ItemId end_of(char letter, const std::string& flag) {
    return geometry_.point(handle(letter), constraint_.flag(flag) ? 2 : 1);
  }
  void read_by_rule();
  void read_midpoint();
  void read_projected_distance();
  void read_arc_line_tangent();
  void read_arc_arc_tangent();

  const Record& constraint_;
  Geometry& geometry_;
  foreign::Sketch& sketch_;
};

// A constraint of the workplane sees projections. One in space means the same only for what lies in the
// plane.
ItemId ConstraintReader::operand(char letter) {
  const Handle own = constraint_.handle("workplane");
  if (own != geometry_.workplane() && own != 0)
    throw Omission("it holds in a workplane that is not the sketch's");
  if (own != geometry_.workplane() && !geometry_.holds(handle(letter)))
    throw Omission("it holds outside the sketch's workplane");
  const ItemId item = geometry_.item(handle(letter));
  if ((letter >= 'P') != (sketch_.items[item].kind == EntityKind::Point))
    throw Omission("an operand is of the wrong kind");
  return item;
}

ItemId ConstraintReader::operand(char letter, KindSet kinds) {
  const ItemId item = operand(letter);
  if (!sketch_.items[item].is(kinds)) throw Omission("an operand is of the wrong kind");
  return item;
}

void ConstraintReader::read_by_rule() {
  const auto* rule = std::ranges::find(kRules, constraint_.type(), &Rule::type);
  if (rule == kRules.end())
    throw Omission("the language has no constraint of its type, " + std::to_string(constraint_.type()));
  foreign::Constraint made{std::string(rule->pattern)};
  for (const char letter : rule->operands) made.operands.push_back(operand(letter));
  if (rule->value != Value::None)
    made.dimension = dimension(rule->value == Value::Magnitude && constraint_.number("valA") < 0 ? -1 : 1);
  sketch_.constraints.push_back(std::move(made));
}

// With no point, the middle lies on a plane.
void ConstraintReader::read_midpoint() {
  const ItemId segment = operand('A', kSegment);
  if (handle('P') != 0) return sketch_.add("midpoint($, $)", {operand('P'), segment});
  const ItemId plane = operand('B');
  const ItemId middle =
      sketch_.add_point(0.5 * (sketch_.at(segment, 0) + sketch_.at(segment, 1)), {.construction = true});
  sketch_.add("midpoint($, $)", {middle, segment});
  sketch_.add("on($, $)", {middle, plane});
}

// From the first point to the second, along a normal, or along a segment from its end to its start.
void ConstraintReader::read_projected_distance() {
  const ItemId from = operand('P');
  const ItemId to = operand('Q');
  ItemId guide = operand('A', kStraight);
  const foreign::Item item = sketch_.items[guide];
  if (sketch_.space == 2 && !geometry_.holds(handle('A')))
    throw Omission("it holds outside the sketch's workplane");
  const Vec3 way =
      item.kind == EntityKind::Line ? item.along : normalized(sketch_.at(guide, 0) - sketch_.at(guide, 1));
  const auto offset = [](int axis) { return std::string{'d', static_cast<char>('x' + axis)} + "($, $)"; };
  for (int axis = 0; axis < sketch_.space; ++axis) {
    if (item.exact && norm(cross(way, kUnturned[axis])) <= foreign::kSame)
      return sketch_.add(offset(axis), {from, to}, dimension(way[axis] < 0 ? -1 : 1));
  }
  if (item.kind == EntityKind::Line)
    guide = sketch_.add_curve(EntityKind::Segment, {sketch_.add_point(way, item), foreign::kOrigin}, item);
  foreign::Constraint made{.dimension = dimension()};
  for (int axis = 0; axis < sketch_.space; ++axis) {
    made.pattern += (axis == 0 ? "(" : " + ") + offset(axis) + " * " + offset(axis);
    made.operands.append({from, to, sketch_.items[guide].parts[1], sketch_.items[guide].parts[0]});
  }
  made.pattern += ") / length($)";
  made.operands.push_back(guide);
  sketch_.constraints.push_back(std::move(made));
}

// It says only that the line is square to the radius at one end, which is mostly on the line too.
void ConstraintReader::read_arc_line_tangent() {
  const ItemId arc = operand('A', kRound);
  const ItemId line = operand('B', kSegment);
  const ItemId end = end_of('A', "other");
  const Vec3 way = sketch_.at(line, 1) - sketch_.at(line, 0);
  norm(cross(at(end) - sketch_.at(line, 0), way)) < kTouching* dot(way, way)
      ? sketch_.add("tangent($, $)", {arc, line})
      : sketch_.add("perpendicular($, $)", {sketch_.add_radius(arc, end), line});
}

// It says only that the radii at two ends are parallel, and those ends mostly meet.
void ConstraintReader::read_arc_arc_tangent() {
  const std::array arcs{operand('A', kRound), operand('B', kRound)};
  const std::array ends{end_of('A', "other"), end_of('B', "other2")};
  norm(at(ends[0]) - at(ends[1])) < kTouching* norm(at(ends[0]) - sketch_.at(arcs[0], 0))
      ? sketch_.add("tangent($, $)", {arcs[0], arcs[1]})
      : sketch_.add("parallel($, $)",
                    {sketch_.add_radius(arcs[0], ends[0]), sketch_.add_radius(arcs[1], ends[1])});
}

// `other` reverses an angle's first line, and shows a diameter as a radius.
void ConstraintReader::read() {
  const bool other = constraint_.flag("other");
  switch (const int type = constraint_.type()) {
    case Coincident: {
      const ItemId first = operand('P');
      sketch_.coincidences.emplace_back(first, operand('Q'));
      return;
    }
    case ProjectedDistance:
      return read_projected_distance();
    case EqualAngle:
      return sketch_.add(std::string(other ? "180 - " : "") + "angle($, $) = angle($, $)",
                         {operand('A'), operand('B'), operand('C'), operand('D')});
    case SymmetricHorizontally:
    case SymmetricVertically:
      return sketch_.add(
          "symmetric($, $, $)",
          {operand('P'), operand('Q'), type == SymmetricHorizontally ? foreign::kYAxis : foreign::kXAxis});
    case Midpoint:
      return read_midpoint();
    case Horizontal:
    case Vertical: {
      const std::string name = type == Horizontal ? "horizontal" : "vertical";
      return handle('A') != 0 ? sketch_.add(name + "($)", {operand('A')})
                              : sketch_.add(name + "($, $)", {operand('P'), operand('Q')});
    }
    case Diameter:
      return sketch_.add(other ? "radius($)" : "diameter($)", {operand('A')}, dimension(other ? 0.5 : 1));
    case Angle:
      return sketch_.add("angle($, $)", {operand('A'), operand('B')}, dimension(1, other ? 180 : 0));
    case ArcLineTangent:
      return read_arc_line_tangent();
    case ArcArcTangent:
      return read_arc_arc_tangent();
    case Comment:
      return sketch_.remarks.push_back(constraint_.fields.lookup("comment"));
    default:
      return read_by_rule();
  }
}

}  // namespace

void read_constraint(const Record& constraint, Geometry& geometry, foreign::Sketch& sketch) {
  ConstraintReader(constraint, geometry, sketch).read();
}

}  // namespace gcs::import::solvespace
