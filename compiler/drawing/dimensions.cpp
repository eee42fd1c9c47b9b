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

Foot foot_at(Vec2 point) { return {.from = point, .to = point}; }

Foot foot_of(const PageShape& shape) {
  return shape.is_straight() ? Foot{.from = shape.start, .to = shape.end} : foot_at(shape.at);
}

class DimensionDrafter {
 public:
  DimensionDrafter(double value, const Box& figure) : value_(value), figure_(figure) {}

  Renditions take() && { return std::move(choices_); }

  void of_one(std::string_view measurement, const PageShape& shape) {
    if (shape.is_round() && (measurement == "radius" || measurement == "diameter")) {
      const bool diameter = measurement == "diameter";
      add_radial(choices_, label(diameter ? "Ø" : "R", ""), shape.curve(), diameter);
    } else if (shape.kind == ShapeKind::Arc) {
      add_angular(choices_, measurement == "angle" ? label("", "°") : label("arc ", ""), shape.curve(),
                  foot_at(shape.start), foot_at(shape.end));
    } else if (shape.is_straight() && measurement == "direction") {
      direction(shape);
    } else if (shape.is_straight()) {
      aligned(shape.start, shape.end);
    }
  }

  void of_two(std::string_view measurement, const PageShape& a, const PageShape& b) {
    if (measurement == "dx" || measurement == "x") {
      linear(foot_of(a), foot_of(b), {.x = 1});
    } else if (measurement == "dy" || measurement == "y") {
      linear(foot_of(a), foot_of(b), {.y = 1});
    } else if (measurement == "angle") {
      angle_between(a, b);
    } else if (b.is_round()) {
      distance_to_round(a, b);
    } else if (b.is_straight()) {
      linear(foot_of(a), foot_of(b), left_of(b.direction()));
    } else {
      aligned(a.at, b.at);
    }
  }

  /// No segment need join the points, so the extension lines start at the vertex.
  void angle_at(Vec2 first, Vec2 vertex, Vec2 last) {
    angle(vertex, first - vertex, last - vertex, foot_at(vertex), foot_at(vertex));
  }

  /// For a dimension that reaches off the page.
  void note(const PlanDimension& dimension, const PageShape& shape) {
    Vec2 point = shape.at;
    if (shape.is_straight()) point = between(shape.start, shape.end);
    if (const ArcStroke arc = shape.curve(); shape.is_round()) point = arc.at(arc.start + (arc.sweep / 2));
    add_note(choices_, note_label(dimension, value_), point);
  }

 private:
  Label label(const char* prefix, const char* suffix) const { return value_label(prefix, value_, suffix); }

  void linear(Foot first, Foot second, Vec2 along) {
    add_linear(choices_, label("", ""), first, second, along, figure_);
  }

  void aligned(Vec2 from, Vec2 to) { linear(foot_at(from), foot_at(to), unit(to - from)); }

  void distance_to_round(const PageShape& other, const PageShape& round) {
    if (other.is_straight()) {
      const Vec2 normal = left_of(other.direction());
      const Vec2 outward = dot(other.start - round.at, normal) < 0 ? -normal : normal;
      linear(foot_of(other), foot_at(round.at + round.radius * outward), normal);
      return;
    }
    // A point is a circle of no radius. The gap lies on the line from the larger circle's centre.
    const PageShape& large = other.radius > round.radius ? other : round;
    const PageShape& small = other.radius > round.radius ? round : other;
    const double apart = norm(small.at - large.at);
    const auto gap_toward = [&](Vec2 outward) {
      const double reach = apart > large.radius ? -small.radius : small.radius;
      aligned(large.at + large.radius * outward, small.at + reach * outward);
    };
    if (apart > 0.5) {
      gap_toward(unit(small.at - large.at));
    } else {
      for (int quarter = 0; quarter < 4; ++quarter) gap_toward(toward(quarter * kQuarterTurn));
    }
  }

  /// Of the two ways round from one ray to the other, draws the one that has the dimension's value.
  void angle(Vec2 vertex, Vec2 first_ray, Vec2 last_ray, Foot first, Foot last) {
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

  void angle_between(const PageShape& a, const PageShape& b) {
    const double sine = cross(a.direction(), b.direction());
    if (std::abs(sine) < kParallel) return;
    const Vec2 vertex = a.start + (cross(b.start - a.start, b.direction()) / sine) * a.direction();
    angle(vertex, a.direction(), b.direction(), foot_of(a), foot_of(b));
    angle(vertex, -a.direction(), -b.direction(), foot_of(a), foot_of(b));
  }

  void direction(const PageShape& line) {
    value_ = std::remainder(value_, 360);
    const Vec2 vertex = line.kind == ShapeKind::Segment ? line.start : between(line.start, line.end);
    angle(vertex, {.x = 1}, line.direction(), foot_at(vertex), foot_of(line));
  }

  double value_;
  Box figure_;
  Renditions choices_;
};

}  // namespace

Label value_label(const char* prefix, double value, const char* suffix) {
  return Label::of(LabelKind::Value, prefix + text_at_scale(std::abs(value), value, kDigits) + suffix);
}

Label note_label(const PlanDimension& dimension, double value) {
  std::string text = dimension.measurement + '(';
  for (const std::string& operand : dimension.operands) text += (text.ends_with('(') ? "" : ", ") + operand;
  return Label::of(LabelKind::Value, text + ") = " + text_at_scale(value, value, kDigits + 2));
}

Renditions dimension_choices(const PlanDimension& dimension, double value,
                             std::span<const PageShape* const> operands, const Box& figure) {
  if (!std::isfinite(value)) return {};
  DimensionDrafter drafter(value, figure);
  if (std::ranges::count(operands, nullptr) > 0) {
    const auto shown =
        std::ranges::find_if(operands, [](const PageShape* shape) { return shape != nullptr; });
    if (shown != operands.end()) drafter.note(dimension, **shown);
  } else if (operands.size() == 1) {
    drafter.of_one(dimension.measurement, *operands[0]);
  } else if (operands.size() == 2) {
    drafter.of_two(dimension.measurement, *operands[0], *operands[1]);
  } else if (operands.size() == 3) {
    drafter.angle_at(operands[0]->at, operands[1]->at, operands[2]->at);
  }
  return std::move(drafter).take();
}

}  // namespace gcs::drawing
