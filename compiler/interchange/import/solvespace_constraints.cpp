// What each of SolveSpace's constraints says in this language.
#include <algorithm>

#include "compiler/interchange/import/solvespace.h"

namespace gcs::solvespace {
namespace {

using foreign::ItemId;
using foreign::Omission;

enum Type : std::uint16_t {
  Coincident = 20,
  EqualAngle = 54,
  SymmetricHorizontally = 61,
  SymmetricVertically = 62,
  Midpoint = 70,
  Horizontal = 80,
  Vertical = 81,
  Diameter = 90,
  Angle = 120,
  ArcLineTangent = 123,
  Comment = 1000
};

enum class Value : std::uint8_t { None, Signed, Magnitude };

struct Rule {
  int type;
  std::string_view form;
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
    {125, "tangent($, $)", "AB"},
    {130, "equal($, $)", "AB"},
    {200, "fix($)", "P"},
    {210, "length($) / length($)", "AB", Value::Signed},
    {211, "length($) / length($)", "AB", Value::Signed},
    {212, "length($) - length($)", "AB", Value::Signed},
    {213, "length($) - length($)", "AB", Value::Signed},
});

class ConstraintReader {
 public:
  ConstraintReader(const Record& constraint, Workplane& workplane, foreign::Sketch& sketch)
      : constraint_(constraint), workplane_(workplane), sketch_(sketch) {}

  void read();

 private:
  Handle handle(char letter) const {
    return constraint_.handle(letter >= 'P' ? std::string("pt") + static_cast<char>(letter - 'P' + 'A')
                                            : std::string("entity") + letter);
  }
  ItemId operand(char letter);
  ItemId operand(char letter, EntityKind kind);
  foreign::Dimension dimension(double factor = 1, double shift = 0) const {
    return {.value = factor * constraint_.number("valA"),
            .is_reference = constraint_.flag("reference"),
            .shift = shift};
  }
  foreign::Place at(ItemId curve, std::size_t part) const {
    return sketch_.items[sketch_.items[curve].parts[part]].at;
  }
  void read_by_rule();
  void read_midpoint();
  void read_arc_line_tangent();

  const Record& constraint_;
  Workplane& workplane_;
  foreign::Sketch& sketch_;
};

// A constraint of the workplane sees projections. One in space means the same only for what lies in the
// plane.
ItemId ConstraintReader::operand(char letter) {
  const Handle own = constraint_.handle("workplane");
  if (own != workplane_.handle() && (own != 0 || !workplane_.holds(handle(letter))))
    throw Omission("it holds outside the sketch's workplane");
  const ItemId item = workplane_.item(handle(letter));
  if ((letter >= 'P') != (sketch_.items[item].kind == EntityKind::Point))
    throw Omission("an operand is of the wrong kind");
  return item;
}

ItemId ConstraintReader::operand(char letter, EntityKind kind) {
  const ItemId item = operand(letter);
  if (sketch_.items[item].kind != kind) throw Omission("an operand is of the wrong kind");
  return item;
}

void ConstraintReader::read_by_rule() {
  const auto* rule = std::ranges::find(kRules, constraint_.type(), &Rule::type);
  if (rule == kRules.end())
    throw Omission("the language has no constraint of its type, " + std::to_string(constraint_.type()));
  foreign::Tie tie{std::string(rule->form)};
  for (const char letter : rule->operands) tie.operands.push_back(operand(letter));
  if (rule->value != Value::None)
    tie.dimension = dimension(rule->value == Value::Magnitude && constraint_.number("valA") < 0 ? -1 : 1);
  sketch_.ties.push_back(std::move(tie));
}

// With no point, the middle lies on a plane.
void ConstraintReader::read_midpoint() {
  const ItemId segment = operand('A', EntityKind::Segment);
  if (handle('P') != 0) return sketch_.tie("midpoint($, $)", {operand('P'), segment});
  const ItemId plane = operand('B');
  const ItemId middle = sketch_.add_point(0.5 * (at(segment, 0) + at(segment, 1)), {.construction = true});
  sketch_.tie("midpoint($, $)", {middle, segment});
  sketch_.tie("on($, $)", {middle, plane});
}

// It says only that the line is square to the radius at one end, which is mostly on the line too.
void ConstraintReader::read_arc_line_tangent() {
  const ItemId arc = operand('A', EntityKind::Arc);
  const ItemId line = operand('B', EntityKind::Segment);
  const std::size_t end = constraint_.flag("other") ? 2 : 1;
  const bool touches = std::abs(((at(arc, end) - at(line, 0)) / (at(line, 1) - at(line, 0))).imag()) < 1e-6;
  touches
      ? sketch_.tie("tangent($, $)", {arc, line})
      : sketch_.tie("perpendicular($, $)", {sketch_.add_radius(arc, sketch_.items[arc].parts[end]), line});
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
    case EqualAngle:
      return sketch_.tie(std::string(other ? "180 - " : "") + "angle($, $) = angle($, $)",
                         {operand('A'), operand('B'), operand('C'), operand('D')});
    case SymmetricHorizontally:
    case SymmetricVertically:
      return sketch_.tie(
          "symmetric($, $, $)",
          {operand('P'), operand('Q'), type == SymmetricHorizontally ? foreign::kYAxis : foreign::kXAxis});
    case Midpoint:
      return read_midpoint();
    case Horizontal:
    case Vertical: {
      const std::string name = type == Horizontal ? "horizontal" : "vertical";
      return handle('A') != 0 ? sketch_.tie(name + "($)", {operand('A')})
                              : sketch_.tie(name + "($, $)", {operand('P'), operand('Q')});
    }
    case Diameter:
      return sketch_.tie(other ? "radius($)" : "diameter($)", {operand('A')}, dimension(other ? 0.5 : 1));
    case Angle:
      return sketch_.tie("angle($, $)", {operand('A'), operand('B')}, dimension(1, other ? 180 : 0));
    case ArcLineTangent:
      return read_arc_line_tangent();
    case Comment:
      return sketch_.remarks.push_back(constraint_.fields.lookup("comment"));
    default:
      return read_by_rule();
  }
}

}  // namespace

void read_constraint(const Record& constraint, Workplane& workplane, foreign::Sketch& sketch) {
  ConstraintReader(constraint, workplane, sketch).read();
}

}  // namespace gcs::solvespace
