#include "compiler/drawing/renditions.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gcs::drawing {
namespace {

/// Between parallel dimension lines: room for a value.
constexpr double kSpacing = 24;
constexpr int kTiers = 5;
constexpr double kExtensionGap = 5;
constexpr double kExtensionOverrun = 4;
constexpr double kTextGap = 4;
/// Arrows go outside a span shorter than this, on tails.
constexpr double kRoomForArrows = (2 * kArrowLength) + 5;
constexpr double kTail = kArrowLength + 6;
constexpr int kLeaderDirections = 24;

struct Interval {
  double low = 0;
  double high = 0;
};

Interval project(Feature feature, Vec2 origin, Vec2 axis) {
  const double from = dot(feature.from - origin, axis);
  const double to = dot(feature.to - origin, axis);
  return {.low = std::min(from, to), .high = std::max(from, to)};
}

/// Carries a feature, which covers `covered` of the line from `origin` along `axis`, just past `level`.
void add_extension(Drawing& marks, Vec2 origin, Vec2 axis, Interval covered, double level) {
  const double nearest = std::clamp(level, covered.low, covered.high);
  if (std::abs(level - nearest) < 1) return;
  const double sense = level > nearest ? 1 : -1;
  marks.lines.push_back({.pen = Pen::Extension,
                         .from = origin + (nearest + (sense * kExtensionGap)) * axis,
                         .to = origin + (level + (sense * kExtensionOverrun)) * axis});
}

/// Text reads from the bottom of the page or from its right, also where the line leans a little to the left.
Vec2 reading_direction(Vec2 along) {
  const bool backward = std::abs(along.x) < 0.3 ? along.y < 0 : along.x < 0;
  return backward ? -along : along;
}

Label above_line(Label label, Vec2 point, Vec2 along) {
  label.along = reading_direction(along);
  label.center = point + (kTextGap + label.half_size.y) * left_of(label.along);
  return label;
}

/// Adds a dimension line from `from` to `to` to `base`, with the value at each place along it.
void add_dimension_line(Renditions& choices, const Rendition& base, const Label& value, Vec2 from, Vec2 to) {
  const double length = norm(to - from);
  const Vec2 along = unit(to - from);
  const bool arrows_inside = length >= kRoomForArrows;
  const double tail = arrows_inside ? 0 : kTail;
  const double half = value.half_size.x;
  const auto offer = [&](double place, double cost) {
    Rendition& choice = choices.emplace_back(base);
    choice.cost += cost;
    choice.marks.lines.push_back({.pen = Pen::Dimension,
                                  .from = from + std::min(-tail, place - half) * along,
                                  .to = from + std::max(length + tail, place + half) * along});
    choice.marks.arrows.push_back({.tip = from, .direction = arrows_inside ? -along : along});
    choice.marks.arrows.push_back({.tip = to, .direction = arrows_inside ? along : -along});
    choice.marks.labels.push_back(above_line(value, from + place * along, along));
  };
  if (length >= (2 * half) + 4) offer(length / 2, 0);
  if (length >= (6 * half) + 20) {
    offer(0.27 * length, 14);
    offer(0.73 * length, 14);
  }
  const double beyond = std::max(tail - 4, 6.0) + half;
  offer(length + beyond, 36);
  offer(-beyond, 38);
}

/// Where a dimension line may cross its extension lines.
std::vector<double> levels_for(Interval first, Interval second, Interval figure) {
  const double low = std::min(first.low, second.low);
  const double high = std::max(first.high, second.high);
  std::vector<double> levels;
  for (int tier = 1; tier <= kTiers; ++tier) {
    const double offset = 4 + (tier * kSpacing);
    levels.insert(levels.end(), {high + offset, low - offset});
    if (figure.high > high + 1) levels.push_back(figure.high + offset);
    if (figure.low < low - 1) levels.push_back(figure.low - offset);
  }
  // Between the features, or where they face each other.
  const double inner_low = std::max(first.low, second.low);
  const double inner_high = std::min(first.high, second.high);
  if (std::abs(inner_high - inner_low) > kSpacing) {
    for (const double fraction : {0.5, 0.25, 0.75})
      levels.push_back(std::lerp(inner_low, inner_high, fraction));
  }
  return levels;
}

/// An arrow to `tip`, from a level shelf that carries the text.
Rendition leader(const Label& text, Vec2 tip, Vec2 outward, double length) {
  const Vec2 knee = tip + length * outward;
  const Vec2 shelf{.x = (outward.x < 0 ? -1 : 1) * ((2 * text.half_size.x) + 4)};
  // A slanted leader is not mistaken for part of the figure.
  const double uprightness = std::abs(std::cos(2 * heading(outward)));
  Rendition choice{.cost = (0.4 * length) + (24 * uprightness * uprightness) + (outward.y < 0 ? 3 : 0)};
  choice.marks.lines = {{.pen = Pen::Dimension, .from = tip, .to = knee},
                        {.pen = Pen::Dimension, .from = knee, .to = knee + shelf}};
  choice.marks.arrows.push_back({.tip = tip, .direction = -outward});
  choice.marks.labels.push_back(above_line(text, knee + 0.54 * shelf, {.x = 1}));
  return choice;
}

void add_leaders(Renditions& choices, const Label& text, Vec2 tip, Vec2 outward, double cost) {
  for (const double length : {24.0, 42.0, 66.0, 100.0}) {
    choices.push_back(leader(text, tip, outward, length));
    choices.back().cost += cost;
  }
}

void add_dimension_arc(Renditions& choices, Rendition base, const Label& value, const ArcStroke& arc) {
  const bool arrows_inside = arc.radius * arc.sweep >= kRoomForArrows;
  const double tail = arrows_inside ? 0 : kTail / arc.radius;
  // An arrow lies along the chord that it covers, so that it stays on a tight arc.
  const double head = (arrows_inside ? kArrowLength : -kArrowLength) / arc.radius;
  const double end = arc.start + arc.sweep;
  for (const auto& [tip, back] : {std::pair(arc.start, arc.start + head), std::pair(end, end - head)}) {
    base.marks.arrows.push_back({.tip = arc.at(tip), .direction = unit(arc.at(tip) - arc.at(back))});
  }
  base.marks.arcs.push_back({.pen = Pen::Dimension,
                             .center = arc.center,
                             .radius = arc.radius,
                             .start = arc.start - tail,
                             .sweep = std::min(arc.sweep + (2 * tail), kFullTurn)});
  const auto offer = [&](double angle, Vec2 side, double cost) {
    Rendition& choice = choices.emplace_back(base);
    choice.cost += cost;
    choice.marks.labels.push_back(value.beside(arc.at(angle), side, kTextGap + 1));
  };
  for (const double fraction : {0.5, 0.25, 0.75}) {
    const double angle = arc.start + (fraction * arc.sweep);
    offer(angle, toward(angle), fraction == 0.5 ? 0 : 14);
  }
  offer(end + tail, left_of(toward(end + tail)), 40);
  offer(arc.start - tail, -left_of(toward(arc.start - tail)), 40);
}

}  // namespace

void add_linear(Renditions& choices, const Label& value, Feature first, Feature second, Vec2 along,
                const Box& figure) {
  const Vec2 across = left_of(along);
  const Vec2 first_base = dot(first.from, along) * along;
  const Vec2 second_base = dot(second.from, along) * along;
  if (norm(second_base - first_base) < 1e-2) return;

  const Interval first_covers = project(first, {}, across);
  const Interval second_covers = project(second, {}, across);
  const Interval rising = project({.from = figure.low, .to = figure.high}, {}, across);
  const Interval falling = project(
      {.from = {.x = figure.low.x, .y = figure.high.y}, .to = {.x = figure.high.x, .y = figure.low.y}}, {},
      across);
  const Interval whole{.low = std::min(rising.low, falling.low), .high = std::max(rising.high, falling.high)};
  for (const double level : levels_for(first_covers, second_covers, whole)) {
    Rendition base;
    add_extension(base.marks, first_base, across, first_covers, level);
    add_extension(base.marks, second_base, across, second_covers, level);
    add_dimension_line(choices, base, value, first_base + level * across, second_base + level * across);
  }
}

void add_direct(Renditions& choices, const Label& value, Vec2 from, Vec2 to) {
  const Vec2 along = unit(to - from);
  const Vec2 across = left_of(along);
  add_dimension_line(choices, {}, value, from + kDotRadius * along, to - kDotRadius * along);
  for (const double level : {0.75 * kSpacing, -0.75 * kSpacing, 1.75 * kSpacing, -1.75 * kSpacing}) {
    // In a view of space, a line that is moved aside may seem to join other points.
    Rendition base{.cost = 20 * std::abs(level)};
    add_extension(base.marks, from, across, {}, level);
    add_extension(base.marks, to, across, {}, level);
    add_dimension_line(choices, base, value, from + level * across, to + level * across);
  }
}

void add_angular(Renditions& choices, const Label& value, const ArcStroke& span, Feature first,
                 Feature second) {
  const Vec2 first_ray = toward(span.start);
  const Vec2 second_ray = toward(span.start + span.sweep);
  const Interval first_covers = project(first, span.center, first_ray);
  const Interval second_covers = project(second, span.center, second_ray);
  const double inner = std::max({first_covers.low, second_covers.low, 0.0});
  for (int tier = 0; tier <= kTiers + 2; ++tier) {
    ArcStroke arc = span;
    arc.radius = inner + 30 + (tier * 0.75 * kSpacing);
    Rendition base{.cost = (4.0 * tier) + (arc.radius * arc.sweep < kRoomForArrows ? 25 : 0)};
    add_extension(base.marks, span.center, first_ray, first_covers, arc.radius);
    add_extension(base.marks, span.center, second_ray, second_covers, arc.radius);
    // An angle is easier to read between the figure's own lines.
    base.cost += 60.0 * static_cast<double>(base.marks.lines.size());
    add_dimension_arc(choices, std::move(base), value, arc);
  }
}

void add_radial(Renditions& choices, const Label& value, const ArcStroke& curve, bool diameter) {
  const bool whole = curve.sweep >= kFullTurn;
  const int count = whole ? kLeaderDirections : 9;
  const bool roomy = curve.radius > (2 * value.half_size.x) + (3 * kArrowLength);
  for (int i = 0; i < count; ++i) {
    const double fraction = whole ? 1.0 * i / count : (i + 1.0) / (count + 1);
    const Vec2 outward = toward(curve.start + (fraction * curve.sweep));
    const Vec2 tip = curve.center + curve.radius * outward;
    const double off_center = whole ? 0 : 20 * std::abs(fraction - 0.5);
    add_leaders(choices, value, tip, outward, off_center);
    if (curve.radius > 2 * kArrowLength || !whole)
      add_leaders(choices, value, tip, -outward, off_center + 12);
    if (!roomy) continue;

    Rendition through{.cost = off_center};
    const Vec2 back = diameter && whole ? curve.center - curve.radius * outward : curve.center;
    through.marks.lines.push_back({.pen = Pen::Dimension, .from = back, .to = tip});
    through.marks.arrows.push_back({.tip = tip, .direction = outward});
    if (diameter && whole) through.marks.arrows.push_back({.tip = back, .direction = -outward});
    through.marks.labels.push_back(above_line(value, between(curve.center, tip), outward));
    choices.push_back(std::move(through));
  }
}

void add_note(Renditions& choices, const Label& text, Vec2 point) {
  for (int i = 0; i < kLeaderDirections; ++i) {
    const Vec2 outward = toward(i * kFullTurn / kLeaderDirections);
    add_leaders(choices, text, point + kDotRadius * outward, outward, 0);
  }
}

Renditions name_choices(std::string_view text, Vec2 point, std::initializer_list<double> gaps) {
  constexpr int kDirections = 16;
  const Label name = Label::of(LabelKind::Name, std::string(text));
  Renditions choices;
  for (const double gap : gaps) {
    for (int i = 0; i < kDirections; ++i) {
      const Vec2 side = toward(i * kFullTurn / kDirections);
      choices.push_back({.marks = {.labels = {name.beside(point, side, gap)}},
                         .cost = (5 * gap) - side.y - (0.5 * side.x)});
    }
  }
  return choices;
}

double placing_order(const Renditions& choices) {
  const std::vector<Arrow>& arrows = choices.front().marks.arrows;
  if (arrows.size() < 2) return Box::kFar;
  const double span = std::round(norm(arrows.back().tip - arrows.front().tip));
  return std::isfinite(span) ? span : Box::kFar;
}

}  // namespace gcs::drawing
