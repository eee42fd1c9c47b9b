#include "compiler/drawing/scene_view.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/drawing/dimensions.h"

namespace gcs::drawing {
namespace {

/// In pixels.
constexpr double kShortest = 4;
/// The sine of the smallest angle at which lines are taken to cross.
constexpr double kParallel = 1e-6;
/// An angle that a view makes narrower than this, in radians, cannot be made out.
constexpr double kNarrowest = 0.05;

struct Ends {
  Vec3 first;
  Vec3 second;
};

/// The nearest points of two things, where the second is not a simpler kind than the first.
Ends gap_between(const DrawnEntity& a, const DrawnEntity& b) {
  Vec3 first = leader_end(a);
  if (a.is_straight() && b.is_straight()) {
    const Vec3 normal = cross(a.axis(), b.axis());
    if (norm(normal) > kParallel)
      first = a.at + ((dot(cross(b.at - a.at, b.axis()), normal) / dot(normal, normal)) * a.axis());
  }
  return {first, foot_on(b, first)};
}

/// The point of what is drawn of an entity from which an extension line goes to `point`.
Vec3 drawn_end(const DrawnEntity& entity, const Vec3& point) {
  if (entity.is_straight()) {
    const double reach = dot(point - entity.start, entity.axis());
    return entity.start + (std::clamp(reach, 0.0, norm(entity.end - entity.start)) * entity.axis());
  }
  if (entity.kind != ShapeKind::Plane) return entity.at;
  Vec3 nearest = entity.corners[0];
  for (const std::size_t neighbour : {1, 3}) {
    const Vec3 side = entity.corners[neighbour] - entity.corners[0];
    nearest =
        nearest + (std::clamp(dot(point - entity.corners[0], unit(side)), 0.0, norm(side)) * unit(side));
  }
  return nearest;
}

class SceneDrafter {
 public:
  SceneDrafter(double value, const Projection& projection) : value_(value), projection_(projection) {}

  Renditions take() && { return std::move(choices_); }

  void of_one(std::string_view measurement, const DrawnEntity& entity) {
    if (entity.kind == ShapeKind::Segment) linear({entity.start, entity.end}, entity, entity);
    if (!entity.is(kSphere | kCylinder)) return;
    const bool diameter = measurement == "diameter";
    const Label value = value_label(diameter ? "Ø" : "R", value_, "");
    const double radius = projection_.scale() * entity.radius;
    if (entity.kind == ShapeKind::Sphere) {
      add_radial(choices_, value, {.center = projection_(entity.at), .radius = radius}, diameter);
      return;
    }
    const Vec2 middle = projection_(0.5 * (entity.start + entity.end));
    const Vec2 side = radius * left_of(unit(projection_.of_vector(entity.axis())));
    add_note(choices_, value, middle + side);
    add_note(choices_, value, middle - side);
  }

  void of_two(std::string_view measurement, const DrawnEntity& a, const DrawnEntity& b) {
    if (measurement == "distance") {
      linear(gap_between(a, b), a, b);
    } else if (measurement == "angle") {
      angle_between(a, b);
    } else if (measurement == "turn") {
      value_ = std::remainder(value_, 360);
      const Feature vertex{.from = projection_(a.at), .to = projection_(a.at)};
      angle(a.at, a.axes.x, across(b.axes.x, a.axis()), vertex, vertex);
    } else if (measurement == "travel") {
      linear({a.at, a.at + (dot(b.at - a.at, a.axis()) * a.axis())}, a, b);
    } else {
      const std::size_t axis = measurement == "dx" ? 0 : measurement == "dy" ? 1 : 2;
      const Vec3 offset = (b.at[axis] - a.at[axis]) * kUnturned[axis];
      linear({a.at, a.at + offset}, a, b);
      linear({b.at - offset, b.at}, a, b);
    }
  }

  void angle_at(const Vec3& first, const Vec3& vertex, const Vec3& last) {
    const Feature feature{.from = projection_(vertex), .to = projection_(vertex)};
    angle(vertex, unit(first - vertex), unit(last - vertex), feature, feature);
  }

 private:
  void linear(const Ends& ends, const DrawnEntity& first, const DrawnEntity& second) {
    const Vec2 from = projection_(ends.first);
    const Vec2 to = projection_(ends.second);
    if (!(norm(to - from) >= kShortest)) return;
    Drawing extensions;
    for (const auto& [entity, end] : {std::pair(&first, ends.first), std::pair(&second, ends.second)}) {
      const LineStroke line{
          .pen = Pen::Extension, .from = projection_(drawn_end(*entity, end)), .to = projection_(end)};
      if (norm(line.to - line.from) > 1) extensions.lines.push_back(line);
    }
    Renditions direct;
    add_direct(direct, value_label("", value_, ""), from, to);
    for (Rendition& choice : direct) {
      choice.marks.add(extensions);
      choices_.push_back(std::move(choice));
    }
  }

  void angle(const Vec3& vertex, const Vec3& first_way, const Vec3& last_way, Feature first, Feature last) {
    Vec2 first_ray = projection_.of_vector(first_way);
    Vec2 last_ray = projection_.of_vector(last_way);
    if (std::min({norm(first_ray), norm(last_ray), std::abs(cross(first_ray, last_ray))}) < kNarrowest)
      return;
    if (cross(first_ray, last_ray) < 0) {
      std::swap(first_ray, last_ray);
      std::swap(first, last);
    }
    const ArcStroke span{.center = projection_(vertex),
                         .start = heading(first_ray),
                         .sweep = sweep_between(first_ray, last_ray)};
    add_angular(choices_, value_label("", value_, "°"), span, first, last);
  }

  /// Skew lines only seem to cross, so they get no arc.
  void angle_between(const DrawnEntity& a, const DrawnEntity& b) {
    if (!a.is_straight() || !b.is_straight()) return;
    const Ends gap = gap_between(a, b);
    if (projection_.scale() * norm(gap.second - gap.first) > 1) return;
    const Feature first{.from = projection_(a.start), .to = projection_(a.end)};
    const Feature last{.from = projection_(b.start), .to = projection_(b.end)};
    angle(gap.first, a.axis(), b.axis(), first, last);
    angle(gap.first, -a.axis(), -b.axis(), first, last);
  }

  double value_;
  const Projection& projection_;
  Renditions choices_;
};

}  // namespace

Renditions dimension_choices(const PlanDimension& dimension, double value,
                             std::span<const DrawnEntity* const> operands, const Projection& projection) {
  const bool between_things = dimension.measurement == "distance" || dimension.measurement == "angle";
  if (!std::isfinite(value) || (between_things && value == 0)) return {};
  SceneDrafter drafter(value, projection);
  if (std::ranges::count(operands, nullptr) == 0) {
    if (operands.size() == 1) drafter.of_one(dimension.measurement, *operands[0]);
    if (operands.size() == 2) drafter.of_two(dimension.measurement, *operands[0], *operands[1]);
    if (operands.size() == 3) drafter.angle_at(operands[0]->at, operands[1]->at, operands[2]->at);
  }
  Renditions choices = std::move(drafter).take();
  if (!choices.empty()) return choices;
  for (const DrawnEntity* operand : operands) {
    if (operand != nullptr) add_note(choices, note_label(dimension, value), projection(leader_end(*operand)));
  }
  return choices;
}

}  // namespace gcs::drawing
