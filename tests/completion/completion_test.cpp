#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "compiler/compiler.h"
#include "compiler/completion/candidates.h"
#include "compiler/completion/conditional.h"
#include "tests/compiler/figure_generator.h"
#include "tests/compiler/spatial_generator.h"

namespace gcs::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

compiler::Compilation check(const std::string& text, const compiler::CompileOptions& options = {}) {
  return compiler::compile(Source("test.gcs", text), options);
}

completion::Completion completion_of(const std::string& text,
                                     const completion::CompletionOptions& options = {}) {
  return check(text, {.completion = options}).completion.value();
}

std::string completed(const std::string& text) { return apply_edits(text, completion_of(text).edits); }

bool is_explicit(const compiler::Compilation& compilation) {
  const PlanSummary summary = compilation.plan.value().summary();
  return summary.algebraic_steps + summary.numeric_steps == 0;
}

double farthest_move(const compiler::Compilation& before, const compiler::Compilation& after) {
  double farthest = 0;
  for (const EntityId id : before.model.entities.ids()) {
    if (before.model.entities[id].kind != EntityKind::Point) continue;
    // A datum that was added shifts the ids.
    const auto same = std::ranges::find(after.model.entities, before.model.entities[id].name, &Entity::name);
    const Geometry& from = before.solved.value().geometry[id];
    const Geometry& to = after.solved.value().geometry[EntityId(same - after.model.entities.begin())];
    farthest = std::max(farthest, norm(to.at - from.at));
  }
  return farthest / before.solved.value().size;
}

void expect_completes_in_place(const std::string& text) {
  SCOPED_TRACE(text);
  const compiler::Compilation before = check(text);
  const std::string finished = completed(text);
  const compiler::Compilation after = check(finished);
  ASSERT_EQ(after.status, compiler::Status::Well) << finished;
  EXPECT_EQ(after.model.floating, before.model.floating);
  EXPECT_LE(farthest_move(before, after), 0.02);
  EXPECT_EQ(completed(finished), finished);
}

TEST(Completion, FinishesLoosenedFiguresWithoutMovingThem) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    for (const FigureKind kind : kFigureKinds) {
      Random random(seed);
      Figure figure = finished_figure(kind, seed % 2 == 0, random);
      loosen(figure, 1 + static_cast<int>(seed % 3), random);
      expect_completes_in_place(figure.text());
    }
  }
}

TEST(Completion, FinishesLoosenedFiguresInSpaceWithoutMovingThem) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    for (const NamedSpatialKind& named : kSpatialKinds) {
      Random random(seed);
      Figure figure = finished_figure(named.kind, seed % 2 == 0, random);
      loosen(figure, 1 + static_cast<int>(seed % 3), random);
      if (check(figure.text()).status == compiler::Status::Under) expect_completes_in_place(figure.text());
    }
  }
}

TEST(Completion, AddsOnlyTheDatumThatItUsesInTheBodysOwnStyle) {
  const std::string head =
      "space 3d\r\nbody wheel near (0, 0, 0) turn 30 about (0, 0, 1) {\r\n"
      "\tline bore = (0, 0, 0) along (0, 0, 1)\r\n"
      "\tplane face = (0, 0, 0) normal (0, 0, 1)\r\n";
  const std::string tail = "}\r\ncoincident(wheel.bore, z_axis)\r\ncoincident(wheel.face, xy_plane)\r\n";
  EXPECT_THAT(completed(head + tail),
              StartsWith(head + "\tconstruction plane datum_x = (0, 0, 0) normal (1, 0, 0)\r\n" + tail +
                         "angle(wheel.datum_x, "));
  EXPECT_EQ(completion_of(head + tail).added.size(), 2U);
}

TEST(Completion, TakesNoEntityForItsOwnDatumByItsName) {
  for (const std::string name : {"shelf", "datumA", "datum_x"}) {
    EXPECT_THAT(
        completion_of(
            "space 3d\npoint A = (0, 0, 0)\nconstruction plane " + name +
            " near (0, 0, 20) normal (0.01, 0, 1)\npoint P near (30, 10, 20.1)\nx(P) = 30\ny(P) = 10\n")
            .added,
        ElementsAre("parallel(" + name + ", xy_plane)", "on(P, " + name + ")",
                    "distance(" + name + ", xy_plane) = 20"));
  }
}

/// Triangles are put on edges, and edges replaced by pairs of clusters, which keeps a tree decomposition.
std::vector<std::array<std::uint32_t, 2>> decomposable_graph(Random& random, std::uint32_t points) {
  std::vector<std::array<std::uint32_t, 2>> edges{{0, 1}};
  for (std::uint32_t next = 2; next < points;) {
    const std::size_t index = random.below(static_cast<std::uint32_t>(edges.size()));
    const auto [a, b] = edges[index];
    edges.insert(edges.end(), {{a, next}, {b, next}});
    if (++next == points || random.chance(0.4)) continue;
    edges[index] = {next - 1, next};
    edges.insert(edges.end(), {{a, next}, {b, next}});
    ++next;
  }
  return edges;
}

TEST(Completion, OfATreeDecomposableFigureIsExplicit) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    std::vector<Place> places(7 + (seed % 9));
    std::string text;
    for (std::size_t i = 0; i < places.size(); ++i) {
      places[i] = {std::round(random.between(0, 1000)), std::round(random.between(0, 1000))};
      text += "point P" + std::to_string(i) + " near (" + std::to_string(places[i].real()) + ", " +
              std::to_string(places[i].imag()) + ")\n";
    }
    for (const auto [a, b] : decomposable_graph(random, static_cast<std::uint32_t>(places.size()))) {
      if (random.chance(0.15)) continue;
      text += "distance(P" + std::to_string(a) + ", P" + std::to_string(b) +
              ") = " + std::to_string(std::abs(places[a] - places[b])) + '\n';
    }
    const compiler::Compilation after = check(completed(text));
    EXPECT_EQ(after.status, compiler::Status::Well) << text;
    EXPECT_TRUE(is_explicit(after)) << completed(text);
  }
}

constexpr const char* kPlate = R"(point A = (0, 0)
point B near (70.1, 0.3)
point C near (79.9, 10.1)
point D near (80.2, 39.9)
point E near (0.2, 40.1)
point O near (70, 10)
point M near (70.1, 10.1)
segment bottom(A, B)
arc corner(O, B, C)
segment right(C, D)
segment top(D, E)
segment left(E, A)
circle hole(M) near radius 3
)";

TEST(Completion, PrefersWhatTheSketchNearlyShows) {
  EXPECT_THAT(completion_of(kPlate).added,
              ElementsAre("concentric(corner, hole)", "horizontal(bottom)", "vertical(right)",
                          "horizontal(top)", "vertical(left)", "tangent(bottom, corner)",
                          "tangent(right, corner)", StartsWith("radius(corner) = "), "diameter(hole) = 6",
                          "length(top) = 80", "length(left) = 40"));
}

TEST(Completion, HoldsLinesBodiesAndPointsInARow) {
  expect_completes_in_place("point A = (0, 0)\nline l near (3, 4) along (2, 1)\n");
  expect_completes_in_place("point A near (0, 0)\npoint B near (9, 2)\nline l near (3, 7) along (2, 1)\n");
  expect_completes_in_place(
      "point A near (0, 0)\npoint B near (10, 0)\npoint C near (25, 0)\npoint D near (47, 0)\n");
  expect_completes_in_place(
      "point A = (0, 0)\nbody b near (10, 20) turn 33 {\n  point p = (0, 0)\n  point q = (30, 0)\n}\n");
}

TEST(Completion, NeedsNoSketch) {
  EXPECT_EQ(check(completed("point A, B, C\n")).status, compiler::Status::Well);
}

TEST(Completion, WritesBesideEachPartInItsIndentation) {
  const std::string head = "point A = (0, 0)\npoint B near (30, 0)\n\thorizontal(A, B)  # level";
  const std::string tail = "\n\ncircle c(A) near radius 4\nmeasure m = radius(c)";
  EXPECT_EQ(completed(head + tail),
            head + "\n\tx(B) = 30\n\ncircle c(A) near radius 4\n\nradius(c) = 4\nmeasure m = radius(c)");
}

TEST(Completion, EveryFixTakesAwayFreedom) {
  const std::string text = std::string(kPlate) + "point far near (200, 133)\n";
  const compiler::Compilation before = check(text, {.wants_suggestions = true});
  ASSERT_GT(before.diagnostics.size(), 1U);
  for (const Diagnostic& diagnostic : before.diagnostics) {
    ASSERT_GE(diagnostic.fixes.size(), 2U);
    EXPECT_LE(diagnostic.fixes.size(), 5U);
    for (const Fix& fix : diagnostic.fixes) {
      const compiler::Compilation after = check(apply_edits(text, fix.edits));
      EXPECT_GE(after.status, compiler::Status::Under) << fix.title;
      EXPECT_LT(after.dof, before.dof) << fix.title;
      EXPECT_EQ(after.dof == 0, fix.title.starts_with("Finish the whole file")) << fix.title;
    }
  }
}

constexpr const char* kHinge =
    "point A near (0, 0)\npoint B near (30, 0)\npoint C near (30, 40)\ndistance(A, B) = 30\ndistance(B, C) = "
    "40\n";

TEST(Candidates, KeepTheirValuesOrAreMeasured) {
  const std::string hinge = kHinge;
  EXPECT_EQ(completed(hinge + "candidate far: distance(A, C) = 60 # stiff\n"),
            hinge + "far: distance(A, C) = 60 # stiff\n");
  EXPECT_EQ(completed(hinge + "far: candidate distance(A, C)\n"), hinge + "far: distance(A, C) = 50\n");
}

TEST(Candidates, ThatCannotBeMetArePassedOverWithANote) {
  const completion::Completion completion = completion_of(
      std::string(kHinge) +
      "candidate distance(A, C) = 90\ncandidate horizontal(A, B)\ncandidate angle(A, B, C) = 80\n");
  EXPECT_THAT(completion.added, ElementsAre("angle(A, B, C) = 80"));
  ASSERT_EQ(completion.notes.size(), 2U);
  EXPECT_THAT(completion.notes[0].message, HasSubstr("at most 70 mm"));
  EXPECT_THAT(completion.notes[1].message, HasSubstr("anchor"));
}

TEST(Candidates, FromAnotherFileComeInThisOnesTerms) {
  const auto added_from = [](const std::string& theirs) {
    const Source other("other.gcs", theirs);
    return completion_of(std::string("param w = 55\n") + kHinge, {.from = &other}).added;
  };
  EXPECT_THAT(added_from("param w = 55\npoint A, C\nfar: distance(A,\n C) = w\n"),
              ElementsAre("distance(A, C) = w"));
  EXPECT_THAT(added_from("param w = 45\npoint A, C\ndistance(A, C) = w\n"),
              ElementsAre("distance(A, C) = 45"));
  EXPECT_THAT(added_from("unit in\npoint A, C, Z\ndistance(A, Z) = 1\ndistance(A, C) = 2\n"),
              Contains("distance(A, C) = 2 in"));
}

TEST(Candidates, ASearchThatRunsOutOfWorkSaysSo) {
  Random random(1);
  std::string text;
  for (int i = 0; i < 12; ++i) {
    text += "point P" + std::to_string(i) + " near (" + std::to_string(random.below(1000)) + ", " +
            std::to_string(random.below(1000)) + ")\n";
  }
  // No two sides of a bipartite graph make a triangle, so no large set of these is explicit.
  for (int i = 0; i < 36; ++i)
    text += "candidate distance(P" + std::to_string(i / 6) + ", P" + std::to_string(6 + (i % 6)) + ")\n";
  const Source source("test.gcs", text);
  const compiler::Compilation compilation = compiler::compile(source);
  const completion::Placer placer(compilation.model, compilation.loose_parts);
  completion::TrialRunner trials(placer, 60000, {});
  const completion::Conditional taken =
      completion::take_candidates(trials, {}, trials.run({}), completion::own_candidates(placer), true);
  EXPECT_TRUE(taken.cut_short);
  EXPECT_EQ(completion_of(text, {.candidates_only = true, .any = true}).added.size(), 21U);
}

}  // namespace
}  // namespace gcs::test
