#include "tests/compiler/figure_generator.h"

#include <numbers>
#include <utility>

#include "solver/number_text.h"

namespace gcs::test {
namespace {

constexpr double kDegree = std::numbers::pi / 180;
/// How far the sketch is off in each coordinate.
constexpr double kRoughness = 0.3;

std::string point_name(std::size_t point) { return 'P' + std::to_string(point); }
std::string side_name(std::size_t side) { return 's' + std::to_string(side); }

class Builder {
 public:
  Builder(bool anchored, Random& random) : anchored_(anchored), random_(random) {}

  void truss();
  void outline();
  void rounded();
  void prism();
  Figure finish() { return std::move(figure_); }

 private:
  Place at(std::size_t point) const {
    const Vec3& solution = figure_.entities[point].solution.at;
    return {solution.x, solution.y};
  }
  Place scatter(double reach) { return {random_.between(-reach, reach), random_.between(-reach, reach)}; }
  std::size_t point(Place solution);
  void state(std::string text, std::optional<double> length = std::nullopt);
  void distance(std::size_t a, std::size_t b);
  void angle(const std::vector<std::string>& operands, Place from, Place to);
  void corner(std::size_t a, std::size_t b, std::size_t c);
  void segment(std::size_t side, std::size_t from, std::size_t to);
  /// The first point is exact already, so this leaves only the turn about it to be stopped.
  void stop_turning(std::size_t from, std::size_t to);

  bool anchored_;
  Random& random_;
  Figure figure_;
};

std::size_t Builder::point(Place solution) {
  const std::size_t index = figure_.entities.size();
  const bool exact = anchored_ && index == 0;
  const Place sketch = solution + scatter(exact ? 0 : kRoughness);
  figure_.entities.push_back({.name = point_name(index),
                              .solution = {{solution.real(), solution.imag()}},
                              .sketch = {{sketch.real(), sketch.imag()}},
                              .exact = exact});
  return index;
}

void Builder::state(std::string text, std::optional<double> length) {
  figure_.state({.text = std::move(text), .value = length});
}

void Builder::distance(std::size_t a, std::size_t b) {
  state(call("distance", {point_name(a), point_name(b)}), std::abs(at(a) - at(b)));
}

void Builder::angle(const std::vector<std::string>& operands, Place from, Place to) {
  state(call("angle", operands) + " = " + exact_text(std::abs(std::arg(to / from)) / kDegree));
}

void Builder::corner(std::size_t a, std::size_t b, std::size_t c) {
  angle({point_name(a), point_name(b), point_name(c)}, at(a) - at(b), at(c) - at(b));
}

void Builder::segment(std::size_t side, std::size_t from, std::size_t to) {
  figure_.curves.push_back(call("segment " + side_name(side), {point_name(from), point_name(to)}));
}

void Builder::stop_turning(std::size_t from, std::size_t to) {
  if (!anchored_) return;
  figure_.curves.push_back(call("line base", {point_name(from), point_name(to)}));
  state("direction(base) = " + exact_text(std::arg(at(to) - at(from)) / kDegree));
}

void Builder::truss() {
  point(scatter(20));
  point(at(0) + std::polar(40.0, random_.between(-3, 3)));
  distance(0, 1);
  stop_turning(0, 1);
  // Each point goes on the left of an edge that has nothing there yet.
  std::vector<std::pair<std::size_t, std::size_t>> edges = {{0, 1}, {1, 0}};
  for (std::uint32_t count = 2 + random_.below(5); count > 0; --count) {
    const auto edge = edges.begin() + random_.below(edges.size());
    const auto [a, b] = *edge;
    edges.erase(edge);
    const double reach = random_.between(0.8, 1.2);
    const std::size_t apex =
        point(at(a) + ((at(b) - at(a)) * std::polar(reach, random_.between(45, 75) * kDegree)));
    const std::uint32_t angles = random_.below(3);
    angles > 0 ? corner(b, a, apex) : distance(a, apex);
    angles > 1 ? corner(a, b, apex) : distance(b, apex);
    edges.insert(edges.end(), {{a, apex}, {apex, b}});
  }
}

void Builder::outline() {
  std::vector<Place> corners = {scatter(20)};
  const std::uint32_t columns = 1 + random_.below(3);
  for (std::uint32_t i = 0; i < columns; ++i) {
    const double height = random_.between(20, 35) + (i % 2 == 0 ? 30 : 0);
    corners.emplace_back(corners.back().real(), corners[0].imag() + height);
    corners.push_back(corners.back() + random_.between(20, 40));
  }
  corners.emplace_back(corners.back().real(), corners[0].imag());
  for (const Place place : corners) point(place);

  for (std::size_t i = 0; i < corners.size(); ++i) {
    const std::size_t next = (i + 1) % corners.size();
    const std::size_t end = random_.chance(0.25) ? point(corners[next]) : next;
    if (end != next)
      figure_.state({.text = call("coincident", {point_name(end), point_name(next)}), .takes_one = false});
    segment(i, i, end);
    if (anchored_) {
      state(call(i % 2 == 0 ? "vertical" : "horizontal", {side_name(i)}));
    } else if (i > 0) {
      state(call(i % 2 == 0 ? "parallel" : "perpendicular", {side_name(0), side_name(i)}));
    }
    // The last two close the outline.
    if (i + 2 < corners.size()) state(call("length", {side_name(i)}), std::abs(at(end) - at(i)));
  }
}

void Builder::rounded() {
  const std::size_t count = 3 + random_.below(3);
  const double start = random_.between(0, 360);
  std::vector<double> radii;
  for (std::size_t i = 0; i < count; ++i) {
    const double turn = start + (360.0 * static_cast<double>(i) / static_cast<double>(count));
    point(std::polar(45.0, turn * kDegree) + scatter(4));
    radii.push_back(random_.between(8, 14));
  }
  // Side i runs from the arc about point i to the next arc.
  const auto side_start = [&](std::size_t side) { return count + (2 * side); };
  const auto way = [&](std::size_t side) { return at(side_start(side) + 1) - at(side_start(side)); };
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    const Place span = at(next) - at(i);
    const Place outward =
        std::polar(1.0, std::arg(span) - std::acos((radii[i] - radii[next]) / std::abs(span)));
    point(at(i) + (radii[i] * outward));
    point(at(next) + (radii[next] * outward));
    segment(i, side_start(i), side_start(i) + 1);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t before = (i + count - 1) % count;
    const std::string arc = 'a' + std::to_string(i);
    figure_.curves.push_back(
        call("arc " + arc, {point_name(i), point_name(side_start(before) + 1), point_name(side_start(i))}));
    state(call("tangent", {side_name(before), arc}));
    state(call("tangent", {arc, side_name(i)}));
    state(call("radius", {arc}), radii[i]);
    if (i > 0) angle({side_name(before), side_name(i)}, way(before), way(i));
    if (i > 1) state(call("length", {side_name(i)}), std::abs(way(i)));
  }
  stop_turning(side_start(0), side_start(0) + 1);
}

void Builder::prism() {
  // The three ties are far from parallel and from meeting in one point, where they would not hold.
  constexpr std::array<Place, 6> kCorners = {{{0, 0}, {40, 0}, {20, 36}, {84, 40}, {76, -20}, {52, 56}}};
  const Place turn = std::polar(1.0, random_.between(-3, 3));
  for (const Place place : kCorners) point((place + scatter(3)) * turn);
  for (std::size_t i = 0; i < 3; ++i) {
    distance(i, (i + 1) % 3);
    distance(3 + i, 3 + ((i + 1) % 3));
    distance(i, 3 + i);
  }
  stop_turning(0, 1);
}

}  // namespace

Figure finished_figure(FigureKind kind, bool anchored, Random& random) {
  Builder builder(anchored, random);
  switch (kind) {
    case FigureKind::Truss:
      builder.truss();
      break;
    case FigureKind::Outline:
      builder.outline();
      break;
    case FigureKind::Rounded:
      builder.rounded();
      break;
    case FigureKind::Prism:
      builder.prism();
      break;
  }
  return builder.finish();
}

}  // namespace gcs::test
