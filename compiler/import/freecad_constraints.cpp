// What each of FreeCAD's constraints says in this language.
#include <charconv>
#include <cmath>
#include <numbers>

#include "compiler/import/freecad.h"

namespace gcs::import::freecad {
namespace {

using foreign::Dimension;
using foreign::Item;
using foreign::ItemId;
using foreign::Omission;

enum class Position : std::uint8_t { Whole, Start, End, Center };
constexpr int kUnused = -2000;

int integer(std::string_view text, int otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

class ConstraintReader {
 public:
  ConstraintReader(const XmlElement& constraint, const Geometries& geometries, foreign::Sketch& sketch);

  struct Type {
    std::string_view name;
    void (*read)(ConstraintReader&) = nullptr;  ///< Null if the language has no such constraint.
  };
  static Type type_in(const XmlElement& constraint);

 private:
  struct Operand {
    ItemId item;  ///< None if it is unused.
    Position position = Position::Whole;
  };

  const Item& item(std::size_t i) const { return sketch_.items[whole(i)]; }
  bool has(std::size_t i) const { return static_cast<bool>(operands_[i].item); }
  bool is_point(std::size_t i) const {
    return operands_[i].position != Position::Whole || item(i).kind == EntityKind::Point;
  }
  ItemId whole(std::size_t i) const;
  ItemId curve(std::size_t i) const;
  ItemId point(std::size_t i) const;
  ItemId either(std::size_t i) const { return is_point(i) ? point(i) : whole(i); }
  Dimension dimension() const;
  /// The two points, or the ends of the one segment.
  std::pair<ItemId, ItemId> two_points() const;
  /// Returns whether the first two curves now meet.
  bool join_ends();
  void read_level(const std::string& relation);
  void read_tangent();
  void read_perpendicular();
  void read_distance();
  void read_offset(const std::string& axis);
  void read_angle();

  const XmlElement& constraint_;
  foreign::Sketch& sketch_;
  std::array<Operand, 3> operands_;
};

ConstraintReader::ConstraintReader(const XmlElement& constraint, const Geometries& geometries,
                                   foreign::Sketch& sketch)
    : constraint_(constraint), sketch_(sketch) {
  for (std::size_t i = 0; i < operands_.size(); ++i) {
    const std::string key = std::array{"First", "Second", "Third"}[i];
    const int number = integer(constraint.attribute(key), kUnused);
    if (number == kUnused) continue;
    const auto found = geometries.find(number);
    if (found == geometries.end())
      throw Omission(number < 0 ? "it refers to external edge " + std::to_string(-2L - number) +
                                      ", which the document does not store in a usable form"
                                : "it refers to edge " + std::to_string(number + 1L) + ", which is left out");
    operands_[i] = {found->second,
                    static_cast<Position>(std::clamp(integer(constraint.attribute(key + "Pos"), 0), 0, 3))};
  }
}

ItemId ConstraintReader::whole(std::size_t i) const {
  if (!has(i)) throw Omission("it lacks an operand");
  return operands_[i].item;
}

ItemId ConstraintReader::curve(std::size_t i) const {
  if (item(i).kind == EntityKind::Point) throw Omission("it has a point where it needs a curve");
  return whole(i);
}

// The start of either axis is the origin.
ItemId ConstraintReader::point(std::size_t i) const {
  const Item& own = item(i);
  const Position position = operands_[i].position;
  if (own.kind == EntityKind::Point) return whole(i);
  if (own.kind == EntityKind::Line && position == Position::Start) return foreign::kOrigin;
  if (own.is(kRound) && position == Position::Center) return own.parts[0];
  if (own.is(kSegment | kArc) && position == Position::Start) return own.parts[own.parts.size() - 2];
  if (own.is(kSegment | kArc) && position == Position::End) return own.parts.back();
  throw Omission("it refers to a point that its edge lacks");
}

Dimension ConstraintReader::dimension() const {
  return {foreign::read_number(constraint_.attribute("Value"), "value"),
          std::string(constraint_.attribute("Name")), constraint_.attribute("IsDriving") == "0"};
}

std::pair<ItemId, ItemId> ConstraintReader::two_points() const {
  if (has(1)) return {point(0), point(1)};
  if (is_point(0)) return {foreign::kOrigin, point(0)};
  if (item(0).kind != EntityKind::Segment) throw Omission("it needs two points or a segment");
  return {item(0).parts[0], item(0).parts[1]};
}

// With a third operand, other constraints put that point on both.
bool ConstraintReader::join_ends() {
  if (has(2)) return true;
  if (!is_point(0)) return false;
  if (is_point(1)) {
    sketch_.coincidences.emplace_back(point(0), point(1));
  } else {
    sketch_.add("on($, $)", {point(0), curve(1)});
  }
  return true;
}

void ConstraintReader::read_level(const std::string& relation) {
  has(1) ? sketch_.add(relation + "($, $)", {point(0), point(1)}) : sketch_.add(relation + "($)", {curve(0)});
}

void ConstraintReader::read_tangent() {
  const std::initializer_list<ItemId> curves{curve(0), curve(1)};
  const bool meet = join_ends();
  sketch_.add(item(0).is(kRound) || item(1).is(kRound) ? "tangent($, $)"
              : meet                                   ? "parallel($, $)"
                                                       : "coincident($, $)",
              curves);
}

void ConstraintReader::read_perpendicular() {
  const ItemId a = curve(0);
  const ItemId b = curve(1);
  join_ends();
  if (item(0).is(kStraight) && item(1).is(kStraight)) return sketch_.add("perpendicular($, $)", {a, b});
  if (item(0).is(kStraight)) return sketch_.add("on($, $)", {item(1).parts[0], a});
  if (item(1).is(kStraight)) return sketch_.add("on($, $)", {item(0).parts[0], b});
  sketch_.add("distance($, $)^2 = radius($)^2 + radius($)^2", {item(0).parts[0], item(1).parts[0], a, b});
}

// Between circles that cross, it is negative: the depth by which they are past touching.
void ConstraintReader::read_distance() {
  Dimension length = dimension();
  const auto is_whole_round = [&](std::size_t i) { return has(i) && !is_point(i) && item(i).is(kRound); };
  if (length.value < 0 && is_whole_round(0) && is_whole_round(1)) {
    const std::size_t large = item(0).radius >= item(1).radius ? 0 : 1;
    const bool is_inside = norm(sketch_.at(whole(0), 0) - sketch_.at(whole(1), 0)) < item(large).radius;
    return is_inside
               ? sketch_.add("radius($) - radius($) - distance($, $)",
                             {whole(large), whole(1 - large), item(0).parts[0], item(1).parts[0]}, length)
               : sketch_.add("distance($, $) - radius($) - radius($)",
                             {item(0).parts[0], item(1).parts[0], whole(0), whole(1)}, length);
  }
  length.value = std::abs(length.value);
  has(1) ? sketch_.add("distance($, $)", {either(0), either(1)}, length)
         : sketch_.add("length($)", {curve(0)}, length);
}

void ConstraintReader::read_offset(const std::string& axis) {
  auto [from, to] = two_points();
  Dimension offset = dimension();
  if (from != foreign::kOrigin && (to == foreign::kOrigin || offset.value < 0) && offset.name.empty() &&
      !offset.is_reference) {
    std::swap(from, to);
    offset.value = -offset.value;
  }
  from == foreign::kOrigin ? sketch_.add(axis + "($)", {to}, offset)
                           : sketch_.add('d' + axis + "($, $)", {from, to}, offset);
}

// Old versions keep six decimals of a radian, which is no whole number of degrees. An arc runs square to its
// radius.
void ConstraintReader::read_angle() {
  constexpr double kDegrees = 180 / std::numbers::pi;
  Dimension angle = dimension();
  angle.value *= kDegrees;
  const std::string_view stored = constraint_.attribute("Value");
  const bool is_coarse = stored.find_last_not_of('0') <= stored.find('.') + 6;
  const double round = std::round(angle.value * 100) / 100;
  if (std::abs(angle.value - round) <= (is_coarse ? 5e-7 : 1e-12) * kDegrees) angle.value = round;
  if (!has(1)) return sketch_.add(item(0).is(kRound) ? "angle($)" : "direction($)", {curve(0)}, angle);
  std::array<ItemId, 2> arms;
  for (std::size_t i = 0; i < 2; ++i) {
    const bool is_round = item(i).is(kRound);
    arms[i] = is_round ? sketch_.add_radius(whole(i), point(2)) : curve(i);
    angle.shift += is_round                                            ? (i == 0 ? 90 : -90)
                   : !has(2) && operands_[i].position == Position::End ? 180
                                                                       : 0;
  }
  sketch_.add("angle($, $)", {arms[0], arms[1]}, angle);
}

ConstraintReader::Type ConstraintReader::type_in(const XmlElement& constraint) {
  // In the order of their numbers.
  static constexpr auto kTypes = std::to_array<Type>({
      {"unknown"},
      {"Coincident", [](auto& c) { c.sketch_.coincidences.emplace_back(c.point(0), c.point(1)); }},
      {"Horizontal", [](auto& c) { c.read_level("horizontal"); }},
      {"Vertical", [](auto& c) { c.read_level("vertical"); }},
      {"Parallel", [](auto& c) { c.sketch_.add("parallel($, $)", {c.curve(0), c.curve(1)}); }},
      {"Tangent", [](auto& c) { c.read_tangent(); }},
      {"Distance", [](auto& c) { c.read_distance(); }},
      {"DistanceX", [](auto& c) { c.read_offset("x"); }},
      {"DistanceY", [](auto& c) { c.read_offset("y"); }},
      {"Angle", [](auto& c) { c.read_angle(); }},
      {"Perpendicular", [](auto& c) { c.read_perpendicular(); }},
      {"Radius", [](auto& c) { c.sketch_.add("radius($)", {c.curve(0)}, c.dimension()); }},
      {"Equal", [](auto& c) { c.sketch_.add("equal($, $)", {c.curve(0), c.curve(1)}); }},
      {"PointOnObject", [](auto& c) { c.sketch_.add("on($, $)", {c.point(0), c.curve(1)}); }},
      {"Symmetric",
       [](auto& c) { c.sketch_.add("symmetric($, $, $)", {c.point(0), c.point(1), c.either(2)}); }},
      {"InternalAlignment"},
      {"SnellsLaw"},
      {"Block", [](auto& c) { c.sketch_.add("fix($)", {c.whole(0)}); }},
      {"Diameter", [](auto& c) { c.sketch_.add("diameter($)", {c.curve(0)}, c.dimension()); }},
      {"Weight"},
  });
  const auto number = static_cast<std::size_t>(integer(constraint.attribute("Type"), 0));
  return kTypes[number < kTypes.size() ? number : 0];
}

}  // namespace

std::string_view type_of(const XmlElement& constraint) { return ConstraintReader::type_in(constraint).name; }

void read_constraint(const XmlElement& constraint, const Geometries& geometries, foreign::Sketch& sketch) {
  ConstraintReader reader(constraint, geometries, sketch);
  const auto read = ConstraintReader::type_in(constraint).read;
  if (read == nullptr) throw Omission("the language has no such constraint");
  read(reader);
}

}  // namespace gcs::import::freecad
