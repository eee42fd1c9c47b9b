// What a figure in the plane nearly shows of points that meet, directions, and things that touch.
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/completion/suggestions/sketched_formulas.h"
#include "compiler/completion/suggestions/suggesters.h"

namespace gcs::completion::inline suggestions::planar {
namespace {

using Point = Figure::Point;

/// The sine of the angle by which a direction of a rough sketch may be off.
constexpr double kSlant = 0.06;
/// A relation may take up this much of a gap.
constexpr double kOfGap = 0.4;

/// The sine by which a curve may be turned, if its end may be `off`.
double slant_of(const Figure& figure, EntityId curve, double most, double off) {
  const double length = figure.extent(curve);
  return std::max(std::min({most, off / length, kOfGap * 2 * figure.thinnest_wall(curve) / length}),
                  std::min(0.3, figure.precision().grain() / length));
}

/// The size of what is drawn at a point.
double feature_at(const Figure& figure, EntityId point) {
  // Among scattered points, some are close by chance.
  const auto neighbours = figure.neighbours(point);
  double shortest =
      neighbours.size() < 6 ? figure.size() : std::abs(figure.at(neighbours.back()) - figure.at(point));
  if (figure.curves_at(point).empty()) shortest /= 3;
  for (const EntityId curve : figure.curves_at(point)) shortest = std::min(shortest, figure.extent(curve));
  return shortest;
}

void suggest_tangencies_at(Offers& offers, EntityId point) {
  const Figure& figure = offers.figure();
  const auto heading = [&](EntityId curve) {
    if (!figure.is(curve, EntityKind::Arc)) return figure.along(curve);
    return Point(0, 1) * (figure.at(point) - figure.at(curve)) / figure.extent(curve);
  };
  const auto slant = [&](EntityId curve) {
    return slant_of(figure, curve, 2 * kSlant, 2 * figure.precision().slip(figure.extent(curve)));
  };
  const auto curves = figure.curves_at(point).take_front(8);
  for (const EntityId arc : curves) {
    for (const EntityId other : curves) {
      if (!figure.is(arc, EntityKind::Arc) || (figure.is(other, EntityKind::Arc) && other >= arc)) continue;
      offers.add_if_near(
          Kind::Tangency,
          std::abs((heading(arc) / heading(other)).imag()) / std::max(slant(arc), slant(other)),
          {"tangent", {other, arc}});
    }
  }
}

void suggest_curves_through(Offers& offers, const SketchedFormulas& formulas, EntityId point) {
  const Figure& figure = offers.figure();
  const Point at = figure.at(point);
  const double own_slack = slack_at(figure, point);
  const auto offer = [&](EntityId curve, double off, double feature) {
    if (off > own_slack || figure.is_end(point, curve) || !figure.is_abreast(at, curve)) return;
    const double slack = std::min({own_slack, figure.slack(feature), kOfGap * figure.thinnest_wall(curve)});
    if (figure.is(curve, EntityKind::Segment))
      offers.add_if_near(Kind::Contact,
                         std::abs(figure.relative(at, curve) - (figure.extent(curve) / 2)) / slack,
                         {"midpoint", {point, curve}}, -1);
    offers.add_if_near(Kind::Contact, off / slack, {"on", {point, curve}},
                       figure.entity(point).built_in()   ? 2
                       : figure.entity(curve).built_in() ? 1
                                                         : 0);
  };
  for (const EntityId line : figure.lines()) {
    const std::size_t across = std::abs(figure.along(line).real()) > 0.5 ? 1 : 0;
    if (!figure.entity(line).built_in() || !SketchedFormulas::has_param(formulas.coordinate(point, across)))
      offer(line, std::abs(figure.relative(at, line).imag()), 2 * figure.extent(line));
  }
  for (const EntityId round : figure.rounds())
    offer(round, std::abs(std::sqrt(std::norm(at - figure.at(round))) - figure.extent(round)),
          figure.extent(round));
}

// Lines that meet come first. Each other line needs only one partner.
void suggest_squareness(Offers& offers) {
  const Figure& figure = offers.figure();
  const auto slant = [&](EntityId line) {
    return slant_of(figure, line, kSlant, figure.precision().slip(figure.extent(line)));
  };
  const auto& lines = figure.lines();
  const auto alongs = mapped(lines, [&](EntityId line) { return figure.along(line); });
  for (std::size_t i = 0; i < lines.size(); ++i) {
    int partners = 0;
    for (std::size_t j = i; j-- > 0;) {
      if (figure.entity(lines[j]).built_in()) break;
      const Point turn = alongs[i] * std::conj(alongs[j]);
      if (std::min(std::abs(turn.real()), std::abs(turn.imag())) > 0.3) continue;
      const double most = std::max(slant(lines[i]), slant(lines[j]));
      if (llvm::any_of(figure.entity(lines[j]).parts,
                       [&](EntityId end) { return figure.is_end(end, lines[i]); }))
        offers.add_if_near(Kind::Squareness, std::abs(turn.real()) / most,
                           {"perpendicular", {lines[j], lines[i]}});
      if (std::abs(turn.imag()) > 0.5 * most || ++partners > 2) continue;
      offers.add_if_near(Kind::Squareness, std::abs(turn.imag()) / most, {"parallel", {lines[j], lines[i]}},
                         partners);
    }
  }
}

}  // namespace

double slack_at(const Figure& figure, EntityId point, double feature) {
  double gap = figure.thinnest_wall(point);
  for (const EntityId other : figure.neighbours(point)) {
    const double apart = std::abs(figure.at(other) - figure.at(point));
    if (apart > figure.precision().grain() && !figure.entity(other).built_in()) gap = std::min(gap, apart);
  }
  return std::min(figure.slack(std::min(feature, 2 * feature_at(figure, point))), kOfGap * gap);
}

llvm::SmallVector<EntityId, 2> find_frame(const Figure& figure) {
  if (figure.anchored() || figure.segments().empty()) return {};
  const auto length = [&](EntityId id) { return figure.extent(id); };
  const EntityId first = std::ranges::max(figure.segments(), {}, length);
  EntityId second;
  std::size_t square = 0;
  for (const EntityId segment : figure.segments()) {
    const Point turn = figure.along(segment) / figure.along(first);
    square += std::min(std::abs(turn.real()), std::abs(turn.imag())) < kSlant ? 1 : 0;
    if (std::abs(turn.real()) < kSlant && (!second || length(segment) > length(second))) second = segment;
  }
  if (!second || square < 3 || 2 * square <= figure.segments().size()) return {};
  return {first, second};
}

// Two corners that are near each other are two sides of a gap. Only what is open is joined across one.
void suggest_joins(Offers& offers) {
  const Figure& figure = offers.figure();
  const SketchedFormulas formulas(figure.model());
  const auto curves = [&](EntityId point) {
    return llvm::count_if(figure.curves_at(point),
                          [&](EntityId curve) { return !figure.entity(curve).construction; });
  };
  const auto share_a_curve = [&](EntityId end, EntityId point) {
    return llvm::any_of(figure.curves_at(end), [&](EntityId curve) {
      return llvm::any_of(figure.entity(curve).parts,
                          [&](EntityId part) { return figure.incidence().representative(part) == point; });
    });
  };
  for (const EntityId point : figure.points()) {
    for (const EntityId other : figure.neighbours(point)) {
      const double apart = std::abs(figure.at(point) - figure.at(other));
      const double feature = 2 * std::min(feature_at(figure, point), feature_at(figure, other));
      if (other > point || apart > 0.3 * feature || share_a_curve(point, other) ||
          share_a_curve(other, point) || formulas.may_part(point, other, 0) ||
          formulas.may_part(point, other, 1))
        continue;
      double slack = figure.slack(feature);
      if (curves(point) == 1 && curves(other) == 1)
        slack = std::max(
            slack, std::min({0.045 * feature, 0.014 * figure.size(), figure.precision().slip(feature)}));
      if (curves(point) > 1 && curves(other) > 1) slack = std::min(slack, figure.precision().grain());
      slack = std::min(slack, kOfGap * std::min(figure.thinnest_wall(point), figure.thinnest_wall(other)));
      const bool are_centres = figure.round_about(point) && figure.round_about(other);
      offers.add_if_near(
          Kind::Coincidence, apart / slack,
          are_centres ? SimpleConstraint{"concentric", {figure.round_about(other), figure.round_about(point)}}
                      : SimpleConstraint{"coincident", {point, other}},
          figure.entity(other).built_in() ? 1 : 0);
    }
  }
}

void suggest_layout(Offers& offers) {
  const Figure& figure = offers.figure();
  for (const EntityId point : figure.points()) suggest_tangencies_at(offers, point);
  const auto frame = find_frame(figure);
  if (!figure.anchored() && frame.empty()) return;
  const SketchedFormulas formulas(figure.model());
  for (const EntityId line : figure.lines()) {
    const auto& ends = figure.entity(line).parts;
    const Point along = frame.empty() ? figure.along(line) : figure.along(line) / figure.along(frame[0]);
    const bool is_level = std::abs(along.real()) > std::abs(along.imag());
    const double off = std::abs(is_level ? along.imag() : along.real()) /
                       slant_of(figure, line, kSlant, figure.precision().slip(figure.extent(line)));
    if (frame.empty()) {
      if (ends.empty() || !formulas.may_part(ends[0], ends[1], is_level ? 1 : 0))
        offers.add_if_near(Kind::Alignment, off, {is_level ? "horizontal" : "vertical", {line}});
    } else if (line != frame[0]) {
      offers.add_if_near(Kind::Alignment, off, {is_level ? "parallel" : "perpendicular", {frame[0], line}});
    }
  }
}

void suggest_contacts(Offers& offers) {
  const Figure& figure = offers.figure();
  if (figure.is_crowded()) return;
  const SketchedFormulas formulas(figure.model());
  for (const EntityId point : figure.points()) suggest_curves_through(offers, formulas, point);
  suggest_squareness(offers);
}

}  // namespace gcs::completion::inline suggestions::planar
