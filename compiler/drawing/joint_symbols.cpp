#include "compiler/drawing/joint_symbols.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "compiler/drawing/vec3.h"

namespace gcs::drawing {
namespace {

/// A knuckle's radius, as a fraction of a typical link.
constexpr double kKnuckle = 0.045;
// In radii of a knuckle.
constexpr double kHalfBarrel = 1.4;
constexpr double kTrunnion = 5;
constexpr double kSetBack = 11;
constexpr double kAxisLength = 3;
/// Of a link with more members, only so many count for its size.
constexpr std::size_t kMostCompared = 64;

using Points = std::vector<Vec3>;

Vec3 mean_of(const Points& points) {
  Vec3 sum;
  for (const Vec3& point : points) sum = sum + (point / static_cast<double>(points.size()));
  return sum;
}

class SymbolMaker {
 public:
  SymbolMaker(std::vector<DrawnEntity>& entities, std::span<const PlanJoint> joints);
  void draw();

 private:
  struct Symbol {
    std::string_view kind;
    std::array<std::uint32_t, 2> frames;
    Vec3 shift;  ///< From its frames to where it is drawn.
    bool has_trunnions = false;

    bool has_barrel() const { return kind == "hinge" || kind == "sleeve"; }
    bool slides() const { return kind == "slider" || kind == "sleeve"; }
  };
  struct Link {
    std::vector<std::pair<std::size_t, std::uint32_t>> seats;  ///< A symbol, and the link's frame in it.
    Points marks;                                              ///< Its points, and its other frames.
    bool has_edges = false;
  };

  void find_radius();
  Vec3 place_of(std::size_t symbol, std::uint32_t frame) const {
    return entities_[frame].at + symbols_[symbol].shift;
  }
  bool is_crowded(std::size_t symbol) const;
  /// The way from a place to the middle of what the link has elsewhere; none if it has nothing.
  Vec3 way_to_rest(const Link& link, const Vec3& place) const;
  void set_back(std::size_t index, std::optional<Vec3>& last_on_ground);
  void draw_axes(DrawnEntity& frame) const;
  void draw_stand(DrawnEntity& frame, const Vec3& at) const;
  void draw_joint(const Symbol& symbol);
  /// Returns where the rest of the link takes hold of it.
  Vec3 draw_fork(DrawnEntity& body, const Link& link, const DrawnEntity& frame) const;
  void draw_link(DrawnEntity& body, const Link& link) const;

  std::vector<DrawnEntity>& entities_;
  std::vector<Symbol> symbols_;
  std::map<std::uint32_t, Link> links_;  ///< By body.
  std::vector<bool> jointed_;
  double radius_ = 1;
};

SymbolMaker::SymbolMaker(std::vector<DrawnEntity>& entities, std::span<const PlanJoint> joints)
    : entities_(entities), jointed_(entities.size()) {
  const auto is_frame = [&](std::uint32_t index) {
    return entities[index].is(kFrame) && entities[index].is_drawn();
  };
  for (const auto& [kind, frames] : joints) {
    if (frames.size() != 2 || !std::ranges::all_of(frames, is_frame)) continue;
    for (const std::uint32_t frame : frames) {
      jointed_[frame] = true;
      if (entities[frame].body) links_[*entities[frame].body].seats.emplace_back(symbols_.size(), frame);
    }
    symbols_.push_back({kind, {frames[0], frames[1]}});
  }
  for (std::size_t i = 0; i < entities.size(); ++i) {
    const auto link = entities[i].body ? links_.find(*entities[i].body) : links_.end();
    if (link == links_.end() || entities[i].construction || jointed_[i]) continue;
    if (entities[i].is(kPoint | kFrame)) link->second.marks.push_back(entities[i].at);
    link->second.has_edges |= entities[i].is(kSegment);
  }
  find_radius();
}

void SymbolMaker::find_radius() {
  std::map<std::optional<std::uint32_t>, Points> places;
  for (const DrawnEntity& entity : entities_) {
    if (entity.is(kPoint | kFrame) && entity.is_drawn() && (entity.body || entity.is(kFrame)) &&
        places[entity.body].size() < kMostCompared)
      places[entity.body].push_back(entity.at);
  }
  std::vector<double> spans;
  for (const auto& [body, own] : places) {
    double span = 0;
    for (const Vec3& a : own) {
      for (const Vec3& b : own) span = std::max(span, norm(a - b));
    }
    if (span > kDegenerate * norm(own[0])) spans.push_back(span);
  }
  std::ranges::sort(spans);
  if (!spans.empty()) radius_ = kKnuckle * std::max(spans[spans.size() / 2], spans.back() / 3);
}

bool SymbolMaker::is_crowded(std::size_t symbol) const {
  return symbols_[symbol].has_barrel() &&
         std::ranges::any_of(symbols_[symbol].frames, [&](std::uint32_t frame) {
           const DrawnEntity& own = entities_[frame];
           return own.body && std::ranges::any_of(links_.at(*own.body).seats, [&](const auto& seat) {
                    return symbols_[seat.first].has_barrel() &&
                           norm(place_of(seat.first, seat.second) - place_of(symbol, frame)) <
                               0.5 * radius_ &&
                           norm(cross(entities_[seat.second].axis(), own.axis())) > 0.1;
                  });
         });
}

Vec3 SymbolMaker::way_to_rest(const Link& link, const Vec3& place) const {
  Points rest;
  for (const auto& [symbol, frame] : link.seats) rest.push_back(place_of(symbol, frame));
  const auto is_here = [&](const Vec3& point) { return norm(point - place) < 0.5 * radius_; };
  if (std::ranges::all_of(rest, is_here)) rest = link.marks;
  std::erase_if(rest, is_here);
  return rest.empty() ? Vec3{} : mean_of(rest) - place;
}

// Of two bearings in the ground, the second goes to the other side.
void SymbolMaker::set_back(std::size_t index, std::optional<Vec3>& last_on_ground) {
  Symbol& symbol = symbols_[index];
  const Vec3 axis = entities_[symbol.frames[0]].axis();
  const auto in_ground = [&](std::uint32_t frame) { return !entities_[frame].body; };
  for (const std::uint32_t frame : symbol.frames) {
    const Vec3 way =
        in_ground(frame) ? Vec3{} : way_to_rest(links_[*entities_[frame].body], entities_[frame].at);
    const double along = dot(way, axis);
    if (std::abs(along) > 0.9 * norm(way))
      symbol.shift = std::copysign(std::min(kSetBack * radius_, 0.6 * std::abs(along)), along) * axis;
  }
  if (std::ranges::none_of(symbol.frames, in_ground)) return;
  if (symbol.shift == Vec3{})
    symbol.shift = (last_on_ground && dot(*last_on_ground, axis) < 0 ? kSetBack : -kSetBack) * radius_ * axis;
  last_on_ground = symbol.shift;
}

// Its z axis is the longest, and its y axis the shortest.
void SymbolMaker::draw_axes(DrawnEntity& frame) const {
  for (const auto& [axis, length] : {std::pair(frame.axes.x, 0.7), {frame.axes.y, 0.4}, {frame.axes.z, 1.0}})
    frame.strokes.push_back({frame.at, frame.at + (length * kAxisLength * radius_ * axis)});
}

// It shows from the front, from the side and from the corner between them.
void SymbolMaker::draw_stand(DrawnEntity& frame, const Vec3& at) const {
  const Vec3 down = -radius_ * kUnturned.z;
  const Vec3 side = radius_ * unit(Vec3{1, 1, 0});
  const Vec3 foot = at + (3.6 * down);
  frame.strokes.push_back({foot - (1.4 * side), at, foot + (1.4 * side)});
  frame.strokes.push_back({foot - (2.2 * side), foot + (2.2 * side)});
  for (const double along : {-1.6, -0.4, 0.8, 2.0})
    frame.strokes.push_back({foot + (along * side), foot + ((along - 0.7) * side) + (0.8 * down)});
}

// What slides is drawn on the second frame, and its guide on the first.
void SymbolMaker::draw_joint(const Symbol& symbol) {
  DrawnEntity& first = entities_[symbol.frames[0]];
  DrawnEntity& second = entities_[symbol.frames[1]];
  const Vec3 at = second.at + symbol.shift;
  const Vec3 half = kHalfBarrel * radius_ * second.axis();
  if (symbol.kind == "ball") second.knuckles.push_back({at, at, 1.2 * radius_});
  for (const double side : {-1, 0, 1}) {
    const Vec3 middle = at + (side * kTrunnion * radius_ * second.axis());
    const double size = symbol.has_trunnions ? 0.75 : 1;
    if (symbol.has_barrel() && symbol.has_trunnions == (side != 0))
      second.knuckles.push_back({middle - (size * half), middle + (size * half), size * radius_});
  }
  if (symbol.kind == "slider") {
    const Vec3 reach = 1.3 * half;
    const Vec3 u = radius_ * (second.axes.x + second.axes.y);
    const Vec3 v = radius_ * (second.axes.x - second.axes.y);
    for (const Vec3& end : {at - reach, at + reach})
      second.strokes.push_back({end + u, end + v, end - u, end - v, end + u});
    for (const Vec3& corner : {at + u, at + v, at - u, at - v})
      second.strokes.push_back({corner - reach, corner + reach});
  }
  if (symbol.slides() && !symbol.has_trunnions) {
    const double travel = dot(at - first.at, first.axis());
    first.strokes.push_back(
        {first.at + ((std::min(travel - (3 * kHalfBarrel * radius_), 0.0)) * first.axis()),
         first.at + ((std::max(travel + (3 * kHalfBarrel * radius_), 0.0)) * first.axis())});
  }
  for (DrawnEntity* frame : {&first, &second}) {
    if (!frame->body) draw_stand(*frame, frame->at + symbol.shift);
  }
}

Vec3 SymbolMaker::draw_fork(DrawnEntity& body, const Link& link, const DrawnEntity& frame) const {
  constexpr int kChords = 16;
  const Vec3 pin = kTrunnion * radius_ * frame.axis();
  const Vec3 way = across(way_to_rest(link, frame.at), frame.axis());
  const auto is_other_pin = [&](const auto& seat) {
    return symbols_[seat.first].has_trunnions && &entities_[seat.second] != &frame &&
           norm(entities_[seat.second].at - frame.at) < radius_;
  };
  if (norm(way) < 0.5 * radius_ || std::ranges::any_of(link.seats, is_other_pin)) {
    body.strokes.push_back({frame.at - pin, frame.at + pin});
    return frame.at;
  }
  const Vec3 bow = kTrunnion * radius_ * unit(way);
  Points& fork = body.strokes.emplace_back();
  for (int i = 0; i <= kChords; ++i)
    fork.push_back(frame.at + (std::cos(std::numbers::pi * i / kChords) * pin) +
                   (std::sin(std::numbers::pi * i / kChords) * bow));
  return frame.at + bow;
}

void SymbolMaker::draw_link(DrawnEntity& body, const Link& link) const {
  Points corners;
  bool is_moved = false;
  for (const auto& [symbol, frame] : link.seats) {
    const Vec3 corner =
        symbols_[symbol].has_trunnions ? draw_fork(body, link, entities_[frame]) : place_of(symbol, frame);
    is_moved |= corner != entities_[frame].at;
    if (corners.empty() || norm(corner - corners.back()) > 0.01 * radius_) corners.push_back(corner);
  }
  body.at = mean_of(corners);
  if (link.has_edges && !is_moved) return;
  for (const Vec3& mark : link.marks) {
    const Vec3 nearest = std::ranges::min(
        corners, {}, [&](const Vec3& corner) { return std::round(norm(corner - mark) / radius_); });
    if (!link.has_edges) body.strokes.push_back({nearest, mark});
  }
  if (corners.size() == 1 && !link.marks.empty()) body.at = 0.5 * (corners[0] + link.marks[0]);
  if (corners.size() > 3) {
    for (const Vec3& corner : corners) body.strokes.push_back({body.at, corner});
    return;
  }
  if (corners.size() == 3) corners.push_back(corners[0]);
  if (corners.size() > 1) body.strokes.push_back(std::move(corners));
}

void SymbolMaker::draw() {
  std::optional<Vec3> last_on_ground;
  std::vector<std::size_t> crowded;
  for (std::size_t i = 0; i < symbols_.size(); ++i) {
    if (is_crowded(i)) crowded.push_back(i);
  }
  for (const std::size_t i : crowded) set_back(i, last_on_ground);
  for (const std::size_t i : crowded) symbols_[i].has_trunnions = is_crowded(i);
  for (const Symbol& symbol : symbols_) draw_joint(symbol);
  for (const auto& [body, link] : links_) draw_link(entities_[body], link);
  for (std::size_t i = 0; i < entities_.size(); ++i) {
    if (entities_[i].is(kFrame) && entities_[i].is_drawn() && !jointed_[i]) draw_axes(entities_[i]);
  }
}

}  // namespace

void add_joint_symbols(std::vector<DrawnEntity>& entities, std::span<const PlanJoint> joints) {
  if (std::ranges::any_of(entities, [](const DrawnEntity& entity) { return entity.is(kFrame); }))
    SymbolMaker(entities, joints).draw();
}

}  // namespace gcs::drawing
