#include "lsp/sketching/tools.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <cmath>

#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::sketching {
namespace {

using drawing::planar;
using drawing::spatial;

/// The centre of the circle through `from` and `to` that runs along `way` at `from`.
Vec2 centre_along(Vec2 from, Vec2 way, Vec2 to) {
  return from + ((dot(to - from, to - from) / (2 * dot(to - from, left_of(way)))) * left_of(way));
}

class Drafter {
 public:
  Drafter(const Snapper& snapper, bool with_relations)
      : snapper_(snapper), model_(snapper.model()), lines_(model_), with_relations_(with_relations) {}

  void point(std::span<const Vec2> clicks);
  void polyline(std::span<const Vec2> clicks);
  void rectangle(std::span<const Vec2> clicks);
  void circle(std::span<const Vec2> clicks);
  void arc(std::span<const Vec2> clicks);
  void fillet(std::span<const Vec2> clicks);
  Draft finish() && {
    if (makes_something_) draft_.edits = lines_.edits();
    return std::move(draft_);
  }

 private:
  const std::string& name(EntityId id) const { return model_.entities[id].name; }
  bool are_apart(Vec2 a, Vec2 b) const { return norm(a - b) > 0.5 * snapper_.reach(); }
  void hint(const Snap& snap);
  /// The name of the point that is there, or of a new one.
  std::string place(const Snap& snap);
  void relate(std::string line) {
    if (with_relations_) lines_.add(Section::Constraints, std::move(line));
  }
  void declare(std::string line) {
    lines_.add(Section::Curves, std::move(line));
    makes_something_ = true;
  }
  void show(EntityKind kind, const Geometry& geometry) {
    draft_.shapes.push_back(drawing::DrawnEntity::of(kind, geometry));
  }
  void show_segment(Vec2 from, Vec2 to) {
    show(EntityKind::Segment, {.start = spatial(from), .end = spatial(to)});
  }
  /// It goes counter-clockwise.
  void show_arc(Vec2 centre, Vec2 from, Vec2 to) {
    show(EntityKind::Arc,
         {.at = spatial(centre), .radius = norm(from - centre), .start = spatial(from), .end = spatial(to)});
  }
  /// `ab` from A to B.
  std::string edge_name(const std::string& from, const std::string& to);
  void add_segment(const Snap& from, const std::string& start, const Snap& to, const std::string& end);

  const Snapper& snapper_;
  const Model& model_;
  NewLines lines_;
  bool with_relations_;
  bool makes_something_ = false;
  Draft draft_;
};

void Drafter::hint(const Snap& snap) {
  constexpr std::array<const char*, 4> kHeadings{"", "horizontal", "vertical", "tangent"};
  if (snap.heading != Heading::Any)
    draft_.hints.push_back({kHeadings[static_cast<std::size_t>(snap.heading)], snap.at});
  if (snap.point) draft_.hints.push_back({name(snap.point), snap.at});
  if (snap.curve) draft_.hints.push_back({"on " + name(snap.curve), snap.at});
}

std::string Drafter::place(const Snap& snap) {
  show(EntityKind::Point, {.at = spatial(snap.at)});
  if (snap.point && !model_.entities[snap.point].built_in()) return name(snap.point);
  std::string point = lines_.point_name();
  lines_.add(Section::Points, "point " + point + (snap.point ? " = (" : " near (") +
                                  snapper_.text_of(snap.at.x) + ", " + snapper_.text_of(snap.at.y) + ')');
  if (snap.curve) relate("on(" + point + ", " + name(snap.curve) + ')');
  return point;
}

std::string Drafter::edge_name(const std::string& from, const std::string& to) {
  const std::string letters = llvm::StringRef(from + to).lower();
  // Some words of two letters are the language's own.
  const bool reads_well = letters.size() == 2 && llvm::all_of(letters, llvm::isAlpha) &&
                          !llvm::StringRef("cm dx dy dz ft in mm on pi um").contains(letters);
  return lines_.name({reads_well ? letters : "side"});
}

void Drafter::point(std::span<const Vec2> clicks) {
  const Snap snap = snapper_.snap(clicks[0]);
  place(snap);
  hint(snap);
  draft_.is_whole = true;
  makes_something_ = true;
}

void Drafter::add_segment(const Snap& from, const std::string& start, const Snap& to,
                          const std::string& end) {
  show_segment(from.at, to.at);
  const std::string segment = edge_name(start, end);
  declare("segment " + segment + '(' + start + ", " + end + ')');
  if (to.heading == Heading::Horizontal) relate("horizontal(" + segment + ')');
  if (to.heading == Heading::Vertical) relate("vertical(" + segment + ')');
  if (const auto ending =
          to.heading == Heading::Tangent ? snapper_.curve_ending_at(from.point) : std::nullopt)
    relate("tangent(" + segment + ", " + name(ending->first) + ')');
}

// It ends where it comes back to its start, or to a point that was there before.
void Drafter::polyline(std::span<const Vec2> clicks) {
  const Snap first = snapper_.snap(clicks[0]);
  const std::string first_name = place(first);
  Snap last = first;
  std::string last_name = first_name;
  int count = 0;
  for (const Vec2 click : clicks.subspan(1)) {
    if (draft_.is_whole || norm(click - last.at) <= snapper_.reach()) continue;
    const bool closes = count > 1 && norm(click - first.at) <= snapper_.reach();
    Snap next = snapper_.snap(closes ? first.at : click, &last);
    if (closes) next = {first.at, first.point, {}, next.heading};
    const std::string next_name = closes ? first_name : place(next);
    add_segment(last, last_name, next, next_name);
    draft_.is_whole = closes || next.point;
    last = next;
    last_name = next_name;
    ++count;
  }
  hint(last);
}

void Drafter::rectangle(std::span<const Vec2> clicks) {
  const Snap first = snapper_.snap(clicks[0]);
  const Snap second = snapper_.snap(clicks.back());
  hint(second);
  const Vec2 low{std::min(first.at.x, second.at.x), std::min(first.at.y, second.at.y)};
  const Vec2 high{std::max(first.at.x, second.at.x), std::max(first.at.y, second.at.y)};
  if (std::min(high.x - low.x, high.y - low.y) < 0.5 * snapper_.reach())
    return show(EntityKind::Point, {.at = spatial(first.at)});
  const std::array corners{low, Vec2{high.x, low.y}, high, Vec2{low.x, high.y}};
  const auto points = mapped(corners, [&](Vec2 corner) {
    return place(!are_apart(corner, first.at)    ? first
                 : !are_apart(corner, second.at) ? second
                                                 : Snap{corner});
  });
  const std::vector<std::string> sides = lines_.names({"bottom", "right", "top", "left"});
  for (std::size_t i = 0; i < 4; ++i) {
    show_segment(corners[i], corners[(i + 1) % 4]);
    declare("segment " + sides[i] + '(' + points[i] + ", " + points[(i + 1) % 4] + ')');
  }
  // They are what makes it a rectangle, whatever it has snapped to.
  lines_.add(Section::Constraints, "horizontal(" + sides[0] + "); horizontal(" + sides[2] + ')');
  lines_.add(Section::Constraints, "vertical(" + sides[3] + "); vertical(" + sides[1] + ')');
  draft_.is_whole = true;
}

void Drafter::circle(std::span<const Vec2> clicks) {
  const Snap centre = snapper_.snap(clicks[0]);
  const std::string point = place(centre);
  const Snap rim = snapper_.snap(clicks.back());
  double radius = rim.point ? norm(rim.at - centre.at) : snapper_.rounded(norm(clicks.back() - centre.at));
  if (clicks.size() < 2 || radius < 0.5 * snapper_.reach()) return hint(centre);
  const auto touching =
      rim.point ? std::nullopt : snapper_.segment_touching(centre.at, norm(clicks.back() - centre.at));
  if (touching) radius = touching->second;
  const bool is_inside = !snapper_.box().empty() && snapper_.box().grown(-0.99 * radius).contains(centre.at);
  const std::string circle = lines_.name({is_inside ? "hole" : "disc"});
  show(EntityKind::Circle, {.at = spatial(centre.at), .radius = radius});
  declare("circle " + circle + '(' + point + ") near radius " + snapper_.text_of(radius));
  if (rim.point) relate("on(" + name(rim.point) + ", " + circle + ')');
  if (touching) relate("tangent(" + name(touching->first) + ", " + circle + ')');
  hint({rim.at, rim.point, {}, touching ? Heading::Tangent : Heading::Any});
  draft_.is_whole = true;
}

// Its two ends, and then a point between them.
void Drafter::arc(std::span<const Vec2> clicks) {
  const std::array ends{snapper_.snap(clicks[0]),
                        snapper_.snap(clicks[std::min<std::size_t>(clicks.size() - 1, 1)])};
  const std::string start = place(ends[0]);
  if (!are_apart(ends[0].at, ends[1].at)) return hint(ends[0]);
  const std::string end = place(ends[1]);
  const Vec2 chord = ends[1].at - ends[0].at;
  const Vec2 through = clicks.back();
  const double bulge = dot(through - ends[0].at, left_of(chord)) / norm(chord);
  if (clicks.size() < 3 || std::abs(bulge) < 0.5 * snapper_.reach()) {
    show_segment(ends[0].at, ends[1].at);
    return hint(ends[1]);
  }
  Vec2 centre =
      ends[0].at + (0.5 * chord) +
      ((dot(through - ends[0].at, through - ends[1].at) / (2 * bulge * norm(chord))) * left_of(chord));
  const std::string arc = lines_.name({"bend"});
  bool is_aimed = false;
  for (std::size_t i = 0; i < 2; ++i) {
    const auto ending = ends[i].point ? snapper_.curve_ending_at(ends[i].point) : std::nullopt;
    if (!ending || bulge * dot(ending->second, left_of(chord)) <= 1e-6 * std::abs(bulge) * norm(chord))
      continue;
    const Vec2 tangent = centre_along(ends[i].at, ending->second, ends[1 - i].at);
    if (std::abs(norm(through - tangent) - norm(ends[i].at - tangent)) > snapper_.reach() ||
        (is_aimed && are_apart(tangent, centre)))
      continue;
    centre = tangent;
    is_aimed = true;
    relate("tangent(" + name(ending->first) + ", " + arc + ')');
    draft_.hints.push_back({"tangent", ends[i].at});
  }
  const bool is_clockwise = bulge > 0;
  show_arc(centre, ends[is_clockwise ? 1 : 0].at, ends[is_clockwise ? 0 : 1].at);
  declare("arc " + arc + '(' + place({centre}) + ", " +
          (is_clockwise ? end + ", " + start : start + ", " + end) + ')');
  draft_.is_whole = true;
}

// The corner, and then how far in the arc's middle lies.
void Drafter::fillet(std::span<const Vec2> clicks) {
  const Snap corner = snapper_.snap(clicks[0]);
  std::vector<std::pair<EntityId, Vec2>> sides;
  for (const EntityId id : model_.entities.ids()) {
    const Entity& side = model_.entities[id];
    if (side.is(kSegment) && !side.construction && !side.body && llvm::is_contained(side.parts, corner.point))
      sides.emplace_back(id, planar(snapper_.drawn(id).end + snapper_.drawn(id).start) - (2.0 * corner.at));
  }
  const bool is_cut = llvm::any_of(model_.corners, [&](const Corner& cut) {
    return model_.entities[cut.sides[0]].parts[cut.ends[0]] == corner.point;
  });
  const double sine = sides.size() != 2 ? 0
                                        : dot(left_of(sides[0].second), sides[1].second) /
                                              (norm(sides[0].second) * norm(sides[1].second));
  if (is_cut || !(std::abs(sine) > 0.01)) {
    draft_.is_whole = true;
    return;
  }
  if (sine < 0) std::swap(sides[0], sides[1]);
  const Vec2 a = unit(sides[0].second);
  const Vec2 b = unit(sides[1].second);
  const double half = std::acos(dot(a, b)) / 2;
  const double largest = 0.95 * std::min(norm(sides[0].second), norm(sides[1].second)) * std::tan(half);
  const double wanted = clicks.size() < 2
                            ? 0.2 * largest
                            : dot(clicks.back() - corner.at, unit(a + b)) / ((1 / std::sin(half)) - 1);
  const double rounded = snapper_.rounded(std::min(wanted, largest));
  const double radius = rounded > 0 && rounded <= largest ? rounded : 0.2 * largest;
  const double cut = radius / std::tan(half);
  show_arc(corner.at + ((radius / std::sin(half)) * unit(a + b)), corner.at + (cut * b),
           corner.at + (cut * a));
  draft_.hints.push_back({"R" + snapper_.text_of(radius), clicks.back()});
  if (clicks.size() < 2) return;
  const auto [earlier, later] = std::minmax(sides[0].first, sides[1].first);
  declare("fillet " + lines_.name({"corner"}) + '(' + name(earlier) + ", " + name(later) + ") = radius " +
          snapper_.text_of(radius));
  draft_.is_whole = true;
}

}  // namespace

Draft draft_of(const Snapper& snapper, std::string_view tool, std::span<const Vec2> clicks,
               bool with_relations) {
  using Tool = std::pair<std::string_view, void (Drafter::*)(std::span<const Vec2>)>;
  constexpr auto kTools = std::to_array<Tool>({{"point", &Drafter::point},
                                               {"polyline", &Drafter::polyline},
                                               {"rectangle", &Drafter::rectangle},
                                               {"circle", &Drafter::circle},
                                               {"arc", &Drafter::arc},
                                               {"fillet", &Drafter::fillet}});
  const auto* const found = std::ranges::find(kTools, tool, &Tool::first);
  if (found == kTools.end() || clicks.empty())
    throw ProtocolError(ErrorCode::InvalidParams, "expected a tool and a click");
  Drafter drafter(snapper, with_relations);
  (drafter.*found->second)(clicks);
  return std::move(drafter).finish();
}

}  // namespace gcs::lsp::sketching
