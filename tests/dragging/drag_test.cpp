#include "compiler/dragging/drag.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <set>

#include <llvm/ADT/Sequence.h>
#include "compiler/compiler.h"
#include "compiler/graph/system_builder.h"
#include "compiler/printing/sketch_update.h"
#include "tests/compiler/figure_generator.h"
#include "tests/compiler/spatial_generator.h"

namespace gcs::test {
namespace {

class Dragged {
 public:
  explicit Dragged(const std::string& text)
      : text_(text),
        compilation_(compiler::compile(Source("test.gcs", text))),
        sketch_(compilation_.solved.value()) {}

  const compiler::Compilation& compilation() const { return compilation_; }
  EntityId id(std::string_view name) const {
    return EntityId(std::ranges::find(compilation_.model.entities, name, &Entity::name) -
                    compilation_.model.entities.begin());
  }
  Geometry operator[](std::string_view name) const {
    return geometry_of(compilation_.model, sketch_, id(name));
  }
  const Sketch& sketch() const { return sketch_; }

  void hold(const dragging::Grip& grip) {
    drag_.emplace(compilation_.model, sketch_, compilation_.free, grip);
  }
  void hold(std::string_view point) { hold({id(point), (*this)[point].at}); }
  void move_to(const Vec3& pointer) {
    drag_->move_to(pointer);
    sketch_ = drag_->sketch();
  }

  /// By the equations as the first figure gives them, whose signs say on which side everything lies.
  double worst_miss() const {
    const graph::ConstraintGraph first =
        graph::build_graph(Incidence(compilation_.model), *compilation_.solved);
    const graph::ConstraintGraph now = graph::build_graph(Incidence(compilation_.model), sketch_);
    const graph::ConstraintGraph& graph = now.in_space() ? now : first;
    const auto residuals = mapped(graph::whole_figure(graph).equations,
                                  [&](graph::EquationId id) { return graph.residual(id); });
    const std::vector<double> values = graph.evaluate(now.sketched());
    double worst = 0;
    for (const Term residual : residuals)
      worst = std::max(worst, std::abs(values[residual.slot()]) / sketch_.size);
    return worst;
  }

  /// How far the text that a drop leaves solves from where the figure was dropped.
  double jump_on_drop() const {
    const Model& model = compilation_.model;
    const std::vector<EntityId> all =
        mapped(llvm::seq<std::size_t>(0, model.entities.size()), [](std::size_t i) { return EntityId(i); });
    const Dragged dropped(apply_edits(text_, printing::sketch_update(model, sketch_, all, sketch_.size)));
    double farthest = 0;
    for (const EntityId point : all) {
      if (model.entities[point].is(kPoint))
        farthest = std::max(farthest, norm(dropped.sketch_.geometry[point].at - sketch_.geometry[point].at));
    }
    return farthest / sketch_.size;
  }

 private:
  std::string text_;
  compiler::Compilation compilation_;
  Sketch sketch_;
  std::optional<dragging::Drag> drag_;
};

void expect_near(const Vec3& found, const Vec3& wanted, double within = 1e-4) {
  EXPECT_LT(norm(found - wanted), within) << found.x << ", " << found.y << ", " << found.z << " for "
                                          << wanted.x << ", " << wanted.y << ", " << wanted.z;
}

Vec3 polar(double radius, double degrees) {
  return {radius * std::cos(degrees * std::numbers::pi / 180),
          radius * std::sin(degrees * std::numbers::pi / 180), 0};
}

double side_of(const Dragged& figure, const char* a, const char* b, const char* c) {
  return cross(figure[b].at - figure[a].at, figure[c].at - figure[a].at).z;
}

std::string four_bar(double crank) {
  return "point A = (0, 0); point D = (80, 0)\npoint B near (10, 18); point C near (75, 50); point P near "
         "(30, 60)\n"
         "distance(A, B) = " +
         std::to_string(crank) +
         "; distance(B, C) = 70; distance(D, C) = 50\ndistance(B, P) = 45; distance(C, P) = 45\n";
}

TEST(Drag, ACrankKeepsUpWithAPointerInsideOnOrOutsideItsCircle) {
  for (const double radius : {8.0, 20.0, 150.0}) {
    Dragged linkage(four_bar(20));
    linkage.hold("B");
    for (int degrees = 60; degrees <= 800; degrees += 37) {
      linkage.move_to(polar(radius, degrees));
      expect_near(linkage["B"].at, polar(20, degrees), 1e-3);
      EXPECT_GT(side_of(linkage, "B", "C", "P"), 0);
      EXPECT_GT(side_of(linkage, "B", "D", "C"), 0);
    }
  }
}

TEST(Drag, ACouplerPointThatIsPulledAcrossItsLinkTakesItsTriangleAlong) {
  Dragged linkage(four_bar(20));
  linkage.hold("P");
  for (const Vec3& pointer : {Vec3{45, 20, 0}, {50, -60, 0}, {200, 0, 0}, {-100, -100, 0}, {30, 60, 0}}) {
    linkage.move_to(pointer);
    EXPECT_GT(side_of(linkage, "B", "C", "P"), 0);
    EXPECT_LT(linkage.jump_on_drop(), 1e-3);
  }
}

TEST(Drag, ARockerStopsAtItsDeadCentreAndComesBackAsItWent) {
  Dragged linkage(four_bar(55));
  const Vec3 start = linkage["B"].at;
  const Vec3 elbow = linkage["C"].at;
  linkage.hold("B");
  for (int round = 0; round < 3; ++round) {
    for (int degrees = 70; degrees < 180; degrees += 5) linkage.move_to(polar(55, degrees));
    EXPECT_NEAR(norm(linkage["B"].at - linkage["D"].at), 120, 0.05);
    EXPECT_LT(linkage.jump_on_drop(), 1e-3);
    linkage.move_to(start);
    expect_near(linkage["C"].at, elbow);
  }
}

constexpr const char* kRectangle =
    "point A near (0, 0); point B near (40, 0); point C near (40, 20); point D near (0, 20)\n"
    "segment a(A, B); segment b(B, C); segment c(C, D); segment d(D, A)\nhorizontal(a); vertical(b); "
    "horizontal(c); vertical(d)\n";

TEST(Drag, TakesARigidRectangleAllTheWayAndStretchesALooseOneLeast) {
  Dragged rigid(std::string(kRectangle) + "length(a) = 40; length(b) = 20\n");
  rigid.hold("C");
  rigid.move_to({340, -80, 0});
  expect_near(rigid["A"].at, {300, -100, 0});
  Dragged loose(kRectangle);
  loose.hold("C");
  loose.move_to({70, 50, 0});
  expect_near(loose["C"].at, {70, 50, 0});
  expect_near(loose["A"].at, {0, 0, 0});
}

TEST(Drag, SlidesAlongWhatWouldTurnASideOverOrBreakALimit) {
  Dragged rectangle(std::string(kRectangle) + "fix(A)\n");
  rectangle.hold("C");
  rectangle.move_to({-30, 70, 0});
  expect_near(rectangle["C"].at, {0.3, 70, 0}, 0.29);
  Dragged limited(std::string(kRectangle) + "fix(A)\nlength(a) <= 50\n");
  limited.hold("C");
  limited.move_to({90, 70, 0});
  expect_near(limited["C"].at, {50, 70, 0}, 0.01);
  EXPECT_LE(limited["C"].at.x, 50 + 1e-8);
}

TEST(Drag, SlidesASegmentAndResizesACircleOrElseMovesIt) {
  Dragged figure(
      "point O = (0, 0)\npoint A near (10, 0); point B near (30, 10); segment s(A, B)\n"
      "point M near (50, 50); circle free(M) near radius 5\npoint N near (80, 50); circle sized(N) = radius "
      "5\n");
  figure.hold({figure.id("s"), {14, 2, 0}});
  figure.move_to({14, 32, 0});
  expect_near(figure["s"].end, {30, 40, 0});
  figure.hold({figure.id("free"), {55, 50, 0}});
  figure.move_to({50, 62, 0});
  EXPECT_NEAR(figure["free"].radius, 12, 1e-4);
  expect_near(figure["M"].at, {50, 50, 0});
  figure.hold({figure.id("sized"), {85, 50, 0}});
  figure.move_to({95, 70, 0});
  expect_near(figure["N"].at, {90, 70, 0});
}

TEST(Drag, LeavesTheFrameOfAFloatingLinkageWhereItIs) {
  Dragged linkage(
      "point A near (0, 0); point D near (80, 0); point E near (40, -30); point B near (0, 20)\n"
      "distance(A, D) = 80; distance(A, E) = 50; distance(D, E) = 50; distance(A, B) = 20\n");
  linkage.hold("B");
  linkage.move_to({-60, 0, 0});
  expect_near(linkage["B"].at, {-20, 0, 0}, 1e-3);
  expect_near(linkage["D"].at, {80, 0, 0});
}

TEST(Drag, TurnsAWheelRoundAndRoundInAnObliqueView) {
  Dragged wheel(
      "space 3d\nbody w near (0, 0, 0) {\n  line bore = (0, 0, 0) along (0, 0, 1)\n  point hub = (0, 0, 0)\n "
      " point valve = (30, 0, 0)\n}\n"
      "coincident(w.bore, z_axis); coincident(w.hub, origin)\n");
  const Vec3 view = normalized(Vec3{1, -1, 1});
  wheel.hold({wheel.id("w"), {30, 0, 0}, view});
  for (int degrees = 0; degrees <= 1000; degrees += 25) {
    // The pointer stays at the depth at which it began.
    wheel.move_to(polar(30, degrees) + (dot(Vec3{30, 0, 0} - polar(30, degrees), view) * view));
    expect_near(wheel["w.valve"].at, polar(30, degrees), 0.05);
  }
  EXPECT_LT(wheel.jump_on_drop(), 1e-3);
}

/// The signed areas of the triangles whose sides are all given. In space, the signed volumes of such
/// tetrahedra, over the size.
std::vector<double> rigid_simplices(const Model& model, const Sketch& sketch) {
  std::set<std::pair<EntityId, EntityId>> bars;
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning given = as_dimensioning(model, constraint);
    const auto named = entities_named(model, constraint);
    if (given && given.measurement->dimension == Dimension{.length = 1} && named.size() == 2 &&
        model.text(model.origin(constraint.statement)).starts_with("distance") &&
        llvm::all_of(named, [&](EntityId id) { return model.entities[id].is(kPoint); }))
      bars.insert(std::minmax(named[0], named[1]));
  }
  std::vector<double> areas;
  const auto way = [&](EntityId from, EntityId to) {
    return sketch.geometry[to].at - sketch.geometry[from].at;
  };
  for (const auto& [a, b] : bars) {
    for (const auto& [from, c] : bars) {
      if (from != b || !bars.contains({a, c})) continue;
      const Vec3 normal = cross(way(a, b), way(a, c));
      if (model.space == 2) areas.push_back(normal.z);
      for (const auto& [third, d] : bars) {
        if (model.space == 3 && third == c && bars.contains({a, d}) && bars.contains({b, d}))
          areas.push_back(dot(normal, way(a, d)) / sketch.size);
      }
    }
  }
  return areas;
}

/// Returns how many frames came nearer to the pointer.
int drag_at_random(const std::string& text, Random& random) {
  SCOPED_TRACE(text);
  Dragged figure(text);
  const Model& model = figure.compilation().model;
  const std::vector<EntityId>& free = figure.compilation().free;
  if (figure.compilation().status != compiler::Status::Under) return 0;
  const EntityId held = free[random.below(free.size())];
  if (!model.entities[held].is(kPoint | kind_set(EntityKind::Body))) return 0;
  const std::vector<double> areas = rigid_simplices(model, figure.sketch());
  const double size = figure.sketch().size;
  Vec3 pointer = figure.sketch().geometry[held].at;
  figure.hold({held, pointer});
  int nearer = 0;
  for (int frame = 0; frame < 20; ++frame) {
    const double reach = size * (frame % 5 == 4 ? 0.6 : 0.08);
    pointer = pointer + (reach * Vec3{random.between(-1, 1), random.between(-1, 1),
                                      model.space == 3 ? random.between(-1, 1) : 0});
    const double before = norm(figure.sketch().geometry[held].at - pointer);
    figure.move_to(pointer);
    const double after = norm(figure.sketch().geometry[held].at - pointer);
    EXPECT_LE(after, before + (1e-5 * size)) << frame;
    nearer += after < before - (1e-5 * size) ? 1 : 0;
    EXPECT_LT(figure.worst_miss(), 1e-8) << frame;
    const std::vector<double> now = rigid_simplices(model, figure.sketch());
    for (std::size_t i = 0; i < areas.size(); ++i) EXPECT_NEAR(now[i], areas[i], 1e-6 * size * size) << frame;
  }
  return nearer;
}

TEST(Drag, EveryFrameOfARandomPathMeetsTheConstraintsAndNothingFlips) {
  int nearer = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (const FigureKind kind : kFigureKinds) {
      Random random(seed);
      Figure figure = finished_figure(kind, seed % 2 == 0, random);
      loosen(figure, 1 + static_cast<int>(seed % 4), random);
      nearer += drag_at_random(figure.text(), random);
    }
  }
  EXPECT_GT(nearer, 500);
}

TEST(Drag, TheSameHoldsInSpace) {
  int nearer = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    for (const NamedSpatialKind& named : kSpatialKinds) {
      Random random(seed);
      Figure figure = finished_figure(named.kind, seed % 2 == 0, random);
      loosen(figure, 1 + static_cast<int>(seed % 3), random);
      nearer += drag_at_random(figure.text(), random);
    }
  }
  EXPECT_GT(nearer, 100);

  // Two tetrahedra that are hinged on a fixed edge, so that there is something to flip.
  const std::string hinged =
      "space 3d\npoint A = (0, 0, 0); point B near (40, 0, 0); distance(A, B) = 40; on(B, x_axis)\npoint C "
      "near (20, 30, 0); point D near (20, 10, 28)\n"
      "point E near (20, -30, 0); point F near (20, -10, -28)\n"
      "distance(A, C) = 36; distance(B, C) = 36; distance(A, D) = 36; distance(B, D) = 36; distance(C, D) = "
      "34\n"
      "distance(A, E) = 36; distance(B, E) = 36; distance(A, F) = 36; distance(B, F) = 36; distance(E, F) = "
      "34\n";
  const Dragged figure(hinged);
  ASSERT_EQ(rigid_simplices(figure.compilation().model, figure.sketch()).size(), 2U);
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    EXPECT_GT(drag_at_random(hinged, random), 0);
  }
}

}  // namespace
}  // namespace gcs::test
