#include "compiler/drawing/dimensions.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "compiler/support/numbers.h"

namespace gcs::drawing {
namespace {

constexpr int kDigits = 5;
/// The sine of the smallest angle between two lines that is drawn.
constexpr double kParallel = 1e-3;

Feature feature_at(Vec2 point) { return {.from = point, .to = point}; }

Feature feature_of(const DrawnEntity& entity) {
  return entity.is_straight() ? Feature{.from = planar(entity.start), .to = planar(entity.end)}
                              : feature_at(planar(entity.at));
}

class DimensionDrafter {
 public:
  DimensionDrafter(double value, std::uint32_t repeats, const Box& figure)
      : value_(value), times_(repeats > 0 ? std::to_string(repeats + 1) + "× " : ""), figure_(figure) {}

  Renditions take() && { return std::move(choices_); }

  void of_one(std::string_view measurement, const DrawnEntity& entity) {
    if (entity.is_round() && (measurement == "radius" || measurement == "diameter")) {
      const bool diameter = measurement == "diameter";
      add_radial(choices_, label(diameter ? "Ø" : "R", ""), curve_of(entity), diameter);
    } else if (entity.kind == ShapeKind::Arc) {
      add_angular(choices_, measurement == "angle" ? label("", "°") : label("arc ", ""), curve_of(entity),
                  feature_at(planar(entity.start)), feature_at(planar(entity.end)));
    } else if (entity.is_straight() && measurement == "direction") {
      direction(entity);
    } else if (entity.is_straight()) {
      aligned(planar(entity.start), planar(entity.end));
    }
  }

  void of_two(std::string_view measurement, const DrawnEntity& a, const DrawnEntity& b) {
    if (measurement == "dx" || measurement == "x") {
      linear(feature_of(a), feature_of(b), {.x = 1});
    } else if (measurement == "dy" || measurement == "y") {
      linear(feature_of(a), feature_of(b), {.y = 1});
    } else if (measurement == "angle") {
      angle_between(a, b);
    } else if (b.is_round()) {
      distance_to_round(a, b);
    } else if (b.is_straight()) {
      linear(feature_of(a), feature_of(b), left_of(direction_of(b)));
    } else {
      aligned(planar(a.at), planar(b.at));
    }
  }

  /// No segment need join the points, so the extension lines start at the vertex.
  void angle_at(Vec2 first, Vec2 vertex, Vec2 last) {
    angle(vertex, first - vertex, last - vertex, feature_at(vertex), feature_at(vertex));
  }

  /// For a dimension that reaches off the page.
  void note(const PlanDimension& dimension, const DrawnEntity& entity) {
    Vec2 point = planar(entity.at);
    if (entity.is_straight()) point = between(planar(entity.start), planar(entity.end));
    if (const ArcStroke arc = curve_of(entity); entity.is_round())
      point = arc.at(arc.start + (arc.sweep / 2));
    add_note(choices_, note_label(dimension, value_), point);
  }

 private:
  Label label(const char* prefix, const char* suffix) const {
    return value_label((times_ + prefix).c_str(), value_, suffix);
  }

  void linear(Feature first, Feature second, Vec2 along) {
    add_linear(choices_, label("", ""), first, second, along, figure_);
  }

  void aligned(Vec2 from, Vec2 to) { linear(feature_at(from), feature_at(to), unit(to - from)); }

  void distance_to_round(const DrawnEntity& other, const DrawnEntity& round) {
    if (other.is_straight()) {
      const Vec2 normal = left_of(direction_of(other));
      const Vec2 outward = dot(planar(other.start - round.at), normal) < 0 ? -normal : normal;
      linear(feature_of(other), feature_at(planar(round.at) + round.radius * outward), normal);
      return;
    }
    // A point is a circle of no radius. The gap lies on the line from the larger circle's centre.
    const DrawnEntity& large = other.radius > round.radius ? other : round;
    const DrawnEntity& small = other.radius > round.radius ? round : other;
    const double apart = norm(planar(small.at - large.at));
    const auto gap_toward = [&](Vec2 outward) {
      const double reach = apart > large.radius ? -small.radius : small.radius;
      aligned(planar(large.at) + large.radius * outward, planar(small.at) + reach * outward);
    };
    if (apart > 0.5) {
      gap_toward(unit(planar(small.at - large.at)));
    } else {
      for (int quarter = 0; quarter < 4; ++quarter) gap_toward(toward(quarter * kQuarterTurn));
    }
  }

  /// Of the two ways round from one ray to the other, draws the one that has the dimension's value.
  void angle(Vec2 vertex, Vec2 first_ray, Vec2 last_ray, Feature first, Feature last) {
    const double size = wrapped(to_radians(std::abs(value_)));
    if (!(size > kParallel)) return;
    const double forward = sweep_between(first_ray, last_ray);
    if (std::abs(forward - size) > std::abs(kFullTurn - forward - size) + kParallel) {
      std::swap(first_ray, last_ray);
      std::swap(first, last);
    }
    const ArcStroke span{.center = vertex, .start = heading(first_ray), .sweep = size};
    add_angular(choices_, label("", "°"), span, first, last);
  }

  void angle_between(const DrawnEntity& a, const DrawnEntity& b) {
    const double sine = cross(direction_of(a), direction_of(b));
    if (std::abs(sine) < kParallel) return;
    const Vec2 vertex =
        planar(a.start) + (cross(planar(b.start - a.start), direction_of(b)) / sine) * direction_of(a);
    angle(vertex, direction_of(a), direction_of(b), feature_of(a), feature_of(b));
    angle(vertex, -direction_of(a), -direction_of(b), feature_of(a), feature_of(b));
  }

  void direction(const DrawnEntity& line) {
    value_ = std::remainder(value_, 360);
    const Vec2 vertex =
        line.kind == ShapeKind::Segment ? planar(line.start) : between(planar(line.start), planar(line.end));
    angle(vertex, {.x = 1}, direction_of(line), feature_at(vertex), feature_of(line));
  }

  double value_;
  std::string times_;
  Box figure_;
  Renditions choices_;
};

}  // namespace

Label value_label(const char* prefix, double value, const char* suffix) {
  return Label::of(LabelKind::Value, prefix + text_at_scale(std::abs(value), value, kDigits) + suffix);
}

Label note_label(const PlanDimension& dimension, double value) {
  const std::string call = dimension.measurement + '(' + joined(dimension.operands, std::identity()) + ')';
  return Label::of(LabelKind::Value, call + " = " + text_at_scale(value, value, kDigits + 2));
}

Renditions dimension_choices(const PlanDimension& dimension, double value,
                             std::span<const DrawnEntity* const> operands, const Box& figure) {
  if (!std::isfinite(value)) return {};
  DimensionDrafter drafter(value, dimension.repeats, figure);
  if (std::ranges::count(operands, nullptr) > 0) {
    const auto shown =
        std::ranges::find_if(operands, [](const DrawnEntity* entity) { return entity != nullptr; });
    if (shown != operands.end()) drafter.note(dimension, **shown);
  } else if (operands.size() == 1) {
    drafter.of_one(dimension.measurement, *operands[0]);
  } else if (operands.size() == 2) {
    drafter.of_two(dimension.measurement, *operands[0], *operands[1]);
  } else if (operands.size() == 3) {
    drafter.angle_at(planar(operands[0]->at), planar(operands[1]->at), planar(operands[2]->at));
  }
  return std::move(drafter).take();
}

}  // namespace gcs::drawing
