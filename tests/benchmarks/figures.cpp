#include "tests/benchmarks/figures.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>

#include "solver/number_text.h"

namespace gcs::bench {
namespace {

using enum Tie::Kind;

constexpr double kEdge = 10;

/// A number from -1 to 1 that looks random, and is the same everywhere for one point and stream.
double scatter(std::size_t point, int stream) {
  const double phase = (static_cast<double>(point) + 1) * (static_cast<double>(point % 97) + stream + 1);
  const double turns = phase * std::numbers::phi;
  return (2 * (turns - std::floor(turns))) - 1;
}

double distance(Position a, Position b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// Moves a point off its regular place. The first two stay, to keep the origin and a horizontal edge.
Position irregular(std::size_t point, Position regular) {
  const double reach = point < 2 ? 0 : 0.05 * kEdge;
  return {.x = regular.x + (reach * scatter(point, 100)), .y = regular.y + (reach * scatter(point, 200))};
}

std::string exact_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string sketch_text(double value) { return exact_text(std::round(value * 1000) / 1000); }

std::string param_declaration() { return std::string("param ") + kScaleParam + " = 1\n"; }

std::string declaration_of(std::size_t point, Position at) {
  return "point " + point_name(point) + " near (" + sketch_text(at.x) + ", " + sketch_text(at.y) + ")\n";
}

std::string statement_of(const Tie& tie) {
  const std::string operands = '(' + point_name(tie.from) + ", " + point_name(tie.to) + ')';
  if (tie.kind == Distance)
    return "distance" + operands + " = " + exact_text(tie.length) + " * " + kScaleParam + '\n';
  return (tie.kind == Horizontal ? "horizontal" : "vertical") + operands + '\n';
}

}  // namespace

void Figure::add_point(Position exact) {
  const std::size_t point = solution.size();
  const double reach = point == 0 ? 0 : 0.02 * kEdge;
  solution.push_back(exact);
  sketch.push_back(
      {.x = exact.x + (reach * scatter(point, 300)), .y = exact.y + (reach * scatter(point, 400))});
}

void Figure::add_tie(Tie::Kind kind, std::size_t from, std::size_t to) {
  ties.push_back({.kind = kind, .from = from, .to = to, .length = distance(solution[from], solution[to])});
}

Figure strip(std::size_t points) {
  Figure figure;
  for (std::size_t i = 0; i < points; ++i) {
    // The first edge is horizontal, so the strip runs off at 60 degrees to it.
    const std::size_t column = i / 2;
    const auto along = static_cast<double>(column);
    const auto across = static_cast<double>(i % 2);
    figure.add_point(
        irregular(i, {.x = kEdge * ((along / 2) + across), .y = kEdge * along * std::numbers::sqrt3 / 2}));
    if (i == 1) figure.add_tie(Horizontal, 0, 1);
    if (i >= 1) figure.add_tie(Distance, i - 1, i);
    if (i >= 2) figure.add_tie(Distance, i - 2, i);
  }
  return figure;
}

Figure stairs(std::size_t points) {
  Figure figure;
  Position corner;
  figure.add_point(corner);
  for (std::size_t i = 1; i < points; ++i) {
    const bool tread = i % 2 == 1;
    (tread ? corner.x : corner.y) += kEdge * (1 + (0.1 * scatter(i, 100)));
    figure.add_point(corner);
    figure.add_tie(tread ? Horizontal : Vertical, i - 1, i);
    figure.add_tie(Distance, i - 1, i);
  }
  return figure;
}

Figure prisms(std::size_t points) {
  // Two shapes alternate, so that three ties are never near to parallel or to meeting in one point, where
  // they would not hold the next triangle.
  constexpr std::array<Position, 6> kCorners = {{{.x = 0, .y = 0},
                                                 {.x = 1, .y = 0},
                                                 {.x = 0.5, .y = 0.9},
                                                 {.x = 2.1, .y = 1},
                                                 {.x = 1.9, .y = -0.5},
                                                 {.x = 1.3, .y = 1.4}}};
  constexpr double kPeriod = 3.2;
  Figure figure;
  for (std::size_t i = 0; i < points; ++i) {
    const Position corner = kCorners.at(i % kCorners.size());
    const std::size_t repeat = i / kCorners.size();
    figure.add_point(irregular(
        i, {.x = kEdge * (corner.x + (kPeriod * static_cast<double>(repeat))), .y = kEdge * corner.y}));
    if (i == 1) figure.add_tie(Horizontal, 0, 1);
    if (i % 3 >= 1) figure.add_tie(Distance, i - 1, i);
    if (i % 3 == 2) figure.add_tie(Distance, i - 2, i);
    if (i >= 3) figure.add_tie(Distance, i - 3, i);
  }
  return figure;
}

Figure mesh(std::size_t side, bool braced) {
  Figure figure;
  for (std::size_t i = 0; i < side * side; ++i) {
    const std::size_t row = i / side;
    const std::size_t column = i % side;
    figure.add_point({.x = kEdge * static_cast<double>(column), .y = kEdge * static_cast<double>(row)});
    if (i == 1) figure.add_tie(Horizontal, 0, 1);
    if (column > 0) figure.add_tie(Distance, i - 1, i);
    if (row > 0) figure.add_tie(Distance, i - side, i);
    if (braced && column > 0 && row > 0) figure.add_tie(Distance, i - side - 1, i);
  }
  return figure;
}

std::vector<std::size_t> plant_conflict(Figure& strip) {
  const std::size_t first = strip.solution.size() / 2;
  strip.add_tie(Distance, first, first + 3);
  strip.ties.back().length *= 1.01;
  std::vector<std::size_t> group;
  for (std::size_t i = 0; i < strip.ties.size(); ++i) {
    if (strip.ties[i].from >= first && strip.ties[i].to <= first + 3) group.push_back(i);
  }
  return group;
}

std::string point_name(std::size_t point) { return 'P' + std::to_string(point); }

std::string source_of(const Figure& figure) {
  std::string text = param_declaration() + "point " + point_name(0) + " = (0, 0)\n";
  for (std::size_t i = 1; i < figure.sketch.size(); ++i) text += declaration_of(i, figure.sketch[i]);
  for (const Tie& tie : figure.ties) text += statement_of(tie);
  return text;
}

std::string loose_rectangles(std::size_t count) {
  constexpr std::size_t kInRow = 100;
  constexpr std::array<Position, 4> kCorners = {
      {{.x = 0, .y = 0}, {.x = 2, .y = 0}, {.x = 2, .y = 1}, {.x = 0, .y = 1}}};
  std::string text;
  for (std::size_t rectangle = 0; rectangle < count; ++rectangle) {
    const std::size_t row = rectangle / kInRow;
    const std::size_t first = rectangle * kCorners.size();
    for (std::size_t i = 0; i < kCorners.size(); ++i) {
      const double x = kCorners.at(i).x + (3 * static_cast<double>(rectangle % kInRow));
      const double y = kCorners.at(i).y + (3 * static_cast<double>(row));
      text += declaration_of(first + i, {.x = kEdge * (x + (0.02 * scatter(first + i, 300))),
                                         .y = kEdge * (y + (0.02 * scatter(first + i, 400)))});
      text += statement_of({.kind = i % 2 == 0 ? Horizontal : Vertical,
                            .from = first + i,
                            .to = first + ((i + 1) % kCorners.size())});
    }
    text += statement_of({.from = first, .to = first + 1, .length = 2 * kEdge});
  }
  return param_declaration() + text;
}

double error_of(const Figure& figure, double scale, std::span<const Position> found) {
  constexpr double kNoAnswer = std::numeric_limits<double>::infinity();
  if (found.size() != figure.solution.size()) return kNoAnswer;
  double size = 0;
  double worst = 0;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Position wanted{.x = scale * figure.solution[i].x, .y = scale * figure.solution[i].y};
    const double error = distance(found[i], wanted);
    if (std::isnan(error)) return kNoAnswer;
    size = std::max(size, distance({}, wanted));
    worst = std::max(worst, error);
  }
  return worst / size;
}

}  // namespace gcs::bench
