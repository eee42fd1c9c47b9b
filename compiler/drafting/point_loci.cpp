#include "compiler/drafting/point_loci.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compiler/model/vocabulary.h"
#include "solver/number_text.h"

namespace gcs::inline drafting {
namespace {

constexpr double kDegreesPerRadian = 180 / std::numbers::pi;

std::string degrees_in_words(double degrees) { return decimal_text(degrees, 4) + " degrees"; }

std::string angle_in_words(const Vec3& a, const Vec3& b) {
  return degrees_in_words(std::atan2(norm(cross(a, b)), dot(a, b)) * kDegreesPerRadian);
}

class LocusReader {
 public:
  LocusReader(const DrawingBoard& board, EntityId point)
      : board_(board), model_(board.model()), point_(point), here_(at(point)) {}

  std::vector<PointLocus> read() && {
    for (const ConstraintId id : board_.constraints_on(point_)) {
      const Constraint& constraint = model_.constraints[id];
      statement_ = constraint.statement;
      if (constraint.relation == nullptr) {
        read_equation(constraint.left, constraint.right);
        read_equation(constraint.right, constraint.left);
      } else if (!constraint.relation->refers_to_world || board_.is_in_world()) {
        read_relation(constraint.relation->name, constraint.operands);
      }
    }
    for (const EntityId arc : board_.arcs_on(point_)) read_arc(arc);
    return std::move(loci_);
  }

 private:
  const Entity& entity(EntityId id) const { return model_.entities[id]; }
  const std::string& name(EntityId id) const { return entity(id).name; }
  Vec3 at(EntityId id) const { return board_.geometry(id).at; }
  Vec3 axis(EntityId id) const { return board_.geometry(id).axis(); }
  bool is_mine(EntityId id) const { return board_.are_same(id, point_); }
  bool is_flat() const { return model_.space == 2; }
  std::string length(double value) const { return length_in_words(board_, value); }

  /// Of two points, the one that is drawn, if the other is the one to be found.
  EntityId partner(EntityId a, EntityId b) const {
    if (is_mine(b)) std::swap(a, b);
    return is_mine(a) && entity(b).is(kPoint) && board_.is_drawn(b) ? b : EntityId();
  }
  EntityId far_end(EntityId edge) const {
    return entity(edge).is_edge() ? partner(entity(edge).parts[0], entity(edge).parts[1]) : EntityId();
  }

  /// It rests on the statement that gives the direction or the radius of `helper`, if that is not drawn.
  PointLocus& add(std::string words, std::optional<Guide> guide, EntityId helper = {}) {
    PointLocus& locus = loci_.emplace_back(PointLocus{.words = std::move(words), .guide = guide});
    locus.statements.push_back(statement_);
    if (helper && board_.stated_by(helper) && !board_.is_drawn(helper))
      locus.statements.push_back(board_.stated_by(helper));
    return locus;
  }
  void add_place(std::string words, std::optional<Guide> guide = {}) {
    add(std::move(words), guide).freedoms_taken = model_.space;
  }
  void add_circle(EntityId center, EntityId helper = {}, const std::string& reason = {}) {
    PointLocus& locus = add(length(norm(here_ - at(center))) + " from " + name(center) + reason,
                            Guide{Guide::Kind::Circle, at(center), here_}, helper);
    if (reason.empty()) locus.center = center;
  }
  /// Reaches a little beyond both of its points.
  Guide line_from(const Vec3& start) const {
    const Vec3 overrun = 0.15 * (here_ - start);
    return {Guide::Kind::Line, start - overrun, here_ + overrun};
  }
  Guide line_along(const Vec3& unit) const {
    const Vec3 reach = 0.25 * board_.size() * unit;
    return {Guide::Kind::Line, here_ - reach, here_ + reach};
  }
  /// In space, such a condition leaves a plane or a cone, which is the `surface`.
  void add_ray(EntityId start, const std::string& way, EntityId helper = {}, std::string_view surface = {}) {
    const std::string_view shape = is_flat() || surface.empty() ? "line" : surface;
    add("on the " + std::string(shape) + " through " + name(start) + ' ' + way, line_from(at(start)), helper)
        .freedoms_taken = shape == "line" ? model_.space - 1 : 1;
  }
  void add_bisector(EntityId a, EntityId b) {
    add("as far from " + name(a) + " as from " + name(b), line_from(0.5 * (at(a) + at(b))));
  }
  /// At its solved distance from a straight, a plane or the centre of something round.
  void add_offset(EntityId base, EntityId helper, const std::string& reason = {}) {
    if (entity(base).is(kRound | kSphere)) return add_circle(entity(base).parts[0], helper, reason);
    if (!entity(base).is(kStraight | kPlane)) return;
    const Vec3 way = here_ - at(base);
    const double gap =
        entity(base).is(kPlane) ? std::abs(dot(way, axis(base))) : norm(across(way, axis(base)));
    add(length(gap) + " from " + name(base) + reason,
        is_flat() ? std::optional(line_along(axis(base))) : std::nullopt, helper);
  }

  void read_relation(std::string_view kind, Operands operands) {
    if (kind == "fix") {
      if (is_mine(operands[0]) || entity(operands[0]).is(kSegment))
        add_place("fixed where the sketch has it");
    } else if (kind == "on" || kind == "within") {
      read_incidence(operands[0], operands[1]);
    } else if (kind == "horizontal" || kind == "vertical") {
      if (const EntityId start =
              operands.size() == 1 ? far_end(operands[0]) : partner(operands[0], operands[1]))
        add("on the " + std::string(kind) + " through " + name(start), line_from(at(start)));
    } else if (kind == "midpoint") {
      read_midpoint(operands);
    } else if (kind == "symmetric") {
      read_symmetry(operands[2], mirrored_points(operands));
    } else if (kind == "fillet" || kind == "chamfer") {
      read_corner(operands[0], operands[1], operands.subspan(2));
    } else if (operands.size() == 2) {
      read_pair(kind, operands[0], operands[1]);
      read_pair(kind, operands[1], operands[0]);
    }
  }

  void read_incidence(EntityId point, EntityId curve) {
    if (is_mine(point) && board_.can_trace(curve)) {
      const bool is_straight = entity(curve).is(kStraight);
      std::optional<Guide> guide;
      if (is_straight) guide = line_along(axis(curve));
      if (entity(curve).is(kRound | kSphere)) guide = {Guide::Kind::Circle, at(curve), here_};
      add("on " + name(curve), guide, curve).freedoms_taken = is_straight ? model_.space - 1 : 1;
    } else if (entity(point).is(kPoint) && board_.is_drawn(point)) {
      if (const EntityId start = far_end(curve)) add_ray(start, "and " + name(point));
      if (entity(curve).is(kRound | kSphere) && is_mine(entity(curve).parts[0]) && board_.has_radius(curve))
        add_circle(point, curve);
    }
  }

  void read_midpoint(Operands operands) {
    if (operands.size() == 2 && !entity(operands[1]).is(kSegment)) return;
    const EntityId middle = operands[0];
    const Operands ends = operands.size() == 2 ? Operands(entity(operands[1]).parts) : operands.subspan(1);
    if (is_mine(middle) && board_.is_drawn(ends[0]) && board_.is_drawn(ends[1])) {
      add_place("halfway between " + name(ends[0]) + " and " + name(ends[1]),
                Guide{Guide::Kind::Line, at(ends[0]), at(ends[1])});
    } else if (const EntityId other = partner(ends[0], ends[1]); other && board_.is_drawn(middle)) {
      add_place("opposite " + name(other) + " across " + name(middle), line_from(at(other)));
    }
  }

  void read_symmetry(EntityId mirror, Operands points) {
    for (std::size_t i = 0; i + 1 < points.size() && board_.can_trace(mirror); i += 2) {
      if (const EntityId other = partner(points[i], points[i + 1]))
        add_place("the mirror image of " + name(other) + " in " + name(mirror), line_from(at(other)));
    }
  }

  void read_corner(EntityId cut, EntityId corner, Operands far_ends) {
    const auto is_drawn = [&](EntityId id) { return board_.is_drawn(id); };
    if (!is_drawn(corner) || !std::ranges::all_of(far_ends, is_drawn) ||
        std::ranges::none_of(entity(cut).parts, [&](EntityId part) { return is_mine(part); }) ||
        (entity(cut).is(kArc) && !board_.has_radius(cut)))
      return;
    const auto way = [&](EntityId end) { return normalized(at(end) - at(corner)); };
    const auto gap = [&](EntityId end) { return norm(across(here_ - at(corner), way(end))); };
    const auto side = [&](EntityId end) { return "the side from " + name(corner) + " to " + name(end); };
    if (entity(cut).is(kArc) && is_mine(entity(cut).parts[0])) {
      add(length(gap(far_ends[0])) + " from both sides of the corner " + name(corner),
          line_along(way(far_ends[0])), cut);
      add({}, line_along(way(far_ends[1])));
      return;
    }
    const EntityId end = std::ranges::min(far_ends, {}, gap);
    add("on " + side(end), Guide{Guide::Kind::Line, at(corner), at(end)}, cut);
    add_circle(corner);
  }

  /// Where the point is a part of `own`.
  void read_pair(std::string_view kind, EntityId own, EntityId other) {
    if (kind == "tangent") return read_tangency(own, other);
    const EntityId start = far_end(own);
    if (!start) return;
    const EntityId other_start = far_end(other);
    const bool is_plane = entity(other).is(kPlane);
    if (kind == "parallel" && board_.has_direction(other)) {
      add_ray(start, "parallel to " + name(other), other, is_plane ? "plane" : "");
    } else if (kind == "perpendicular" && board_.has_direction(other)) {
      add_ray(start, "square to " + name(other), other, is_plane ? "" : "plane");
    } else if (kind == "perpendicular" && other_start) {
      add(std::string(is_flat() ? "on the circle" : "on the sphere") + " whose diameter runs from " +
              name(start) + " to " + name(other_start),
          Guide{Guide::Kind::Circle, 0.5 * (at(start) + at(other_start)), here_});
    } else if (kind == "equal" && board_.is_drawn(other)) {
      add_circle(start, {}, " (the length of " + name(other) + ')');
    } else if (kind == "equal" && other_start && start < other_start) {
      add_bisector(start, other_start);
    }
  }

  void read_tangent_line(EntityId edge, EntityId round) {
    if (const EntityId start = far_end(edge)) {
      const double gap = norm(at(start) - at(round)) - board_.geometry(round).radius;
      add(std::abs(gap) < 1e-7 * board_.size() ? "on the tangent to " + name(round) + " at " + name(start)
                                               : "on the tangent from " + name(start) + " to " + name(round),
          line_from(at(start)), round);
      return;
    }
    for (const ConstraintId id : board_.constraints_on(edge)) {
      const Constraint& second = model_.constraints[id];
      if (second.relation == nullptr || second.relation->name != "tangent" ||
          second.statement <= statement_ || !board_.can_trace(second.operands[1]))
        continue;
      const auto& ends = entity(edge).parts;
      add("on the common tangent of " + name(round) + " and " + name(second.operands[1]),
          line_from(at(ends[is_mine(ends[0]) ? 1 : 0])))
          .statements.push_back(second.statement);
    }
  }

  void read_tangency(EntityId own, EntityId other) {
    if (entity(own).is_edge() && has_my_point(own) && board_.can_trace(other)) read_tangent_line(own, other);
    if (!entity(own).is(kRound | kSphere)) return;
    const auto& parts = entity(own).parts;
    if (is_mine(parts[0]) && board_.has_radius(own) && board_.can_trace(other))
      add_offset(
          other, own,
          " (for " + name(own) + " to touch " + (entity(other).is(kWithRadius) ? name(other) : "it") + ')');
    // Where an arc runs on into a side, its radius is square to that side.
    if (!entity(other).is_edge() || !board_.has_direction(other)) return;
    for (const EntityId end : Operands(parts).subspan(1)) {
      const bool is_shared =
          std::ranges::any_of(entity(other).parts, [&](EntityId id) { return board_.are_same(id, end); });
      if (const EntityId start = partner(parts[0], end); start && is_shared)
        add_ray(start, "square to " + name(other), other);
    }
  }

  void read_arc(EntityId arc) {
    statement_ = entity(arc).statement;
    const auto& parts = entity(arc).parts;
    for (const EntityId end : {parts[1], parts[2]}) {
      if (const EntityId other = partner(parts[0], end); other && board_.has_radius(arc))
        add_circle(other, arc);
    }
    if (is_mine(parts[0]) && board_.is_drawn(parts[1]) && board_.is_drawn(parts[2]))
      add_bisector(parts[1], parts[2]);
  }

  void read_equation(ExprId measured, ExprId value) {
    const Expr& expr = model_.exprs[measured];
    if (expr.kind != ExprKind::Measurement || (expr.measurement->refers_to_world && !board_.is_in_world()))
      return;
    for (const ExprId part : measured_parts(model_, value)) {
      if (!std::ranges::all_of(model_.exprs[part].entities, [&](EntityId id) { return board_.is_drawn(id); }))
        return;
    }
    const std::string_view kind = expr.measurement->name;
    const Operands operands = expr.entities;
    if (kind == "distance") {
      read_distance(operands[0], operands[1]);
      read_distance(operands[1], operands[0]);
    } else if (kind == "angle") {
      read_angle(operands);
    } else if (kind == "length" && far_end(operands[0])) {
      add_circle(far_end(operands[0]));
    } else if (kind == "direction" && far_end(operands[0])) {
      const Vec3 way = here_ - at(far_end(operands[0]));
      add_ray(far_end(operands[0]), "at " + angle_in_words(kUnturned.x, way.y < 0 ? -way : way));
    } else if (kind == "x" || kind == "y" || kind == "z" || kind == "dx" || kind == "dy" || kind == "dz") {
      read_coordinate(kind.back(), operands);
    }
  }

  void read_distance(EntityId own, EntityId other) {
    if (is_mine(own) && entity(other).is(kPoint)) {
      if (board_.is_drawn(other)) add_circle(other);
    } else if ((is_mine(own) || (is_flat() && entity(own).is_edge() && entity(other).is(kStraight))) &&
               board_.can_trace(other) && (is_mine(own) || !has_my_point(other))) {
      add_offset(other, other);
    }
  }

  bool has_my_point(EntityId id) const {
    return std::ranges::any_of(entity(id).parts, [&](EntityId part) { return is_mine(part); });
  }

  void read_angle(Operands operands) {
    if (operands.size() == 3) {
      const EntityId vertex = operands[1];
      if (const EntityId other = partner(operands[0], operands[2]); other && board_.is_drawn(vertex)) {
        add_ray(vertex,
                "at " + angle_in_words(at(other) - at(vertex), here_ - at(vertex)) + " to the line to " +
                    name(other),
                {}, "cone");
      }
      return;
    }
    for (std::size_t i = 0; i < 2 && operands.size() == 2; ++i) {
      const EntityId other = operands[1 - i];
      if (far_end(operands[i]) && entity(other).is(kStraight) && board_.has_direction(other)) {
        add_ray(far_end(operands[i]),
                "at " + angle_in_words(axis(operands[i]), axis(other)) + " to " + name(other), other, "cone");
      }
    }
  }

  void read_coordinate(char letter, Operands operands) {
    const auto index = static_cast<std::size_t>(letter - 'x');
    const std::optional<Guide> guide =
        is_flat() ? std::optional(line_along(kUnturned[1 - index])) : std::nullopt;
    if (operands.size() == 1) {
      add(std::string("at ") + letter + " = " + length(here_[index]), guide);
    } else if (const EntityId other = partner(operands[0], operands[1])) {
      const double gap = here_[index] - at(other)[index];
      const char* const flat_way =
          index == 0 ? (gap < 0 ? " left of " : " right of ") : (gap < 0 ? " below " : " above ");
      add(is_flat() ? length(std::abs(gap)) + flat_way + name(other)
                    : length(gap) + " along " + letter + " from " + name(other),
          guide);
    }
  }

  const DrawingBoard& board_;
  const Model& model_;
  EntityId point_;
  Vec3 here_;
  StatementId statement_;  ///< The one that is being read.
  std::vector<PointLocus> loci_;
};

}  // namespace

std::vector<PointLocus> loci_of(const DrawingBoard& board, EntityId point) {
  return LocusReader(board, point).read();
}

std::string length_in_words(const DrawingBoard& board, double length) {
  return number_text(std::abs(length) < 1e-9 * board.size() ? 0 : length);
}

}  // namespace gcs::inline drafting
