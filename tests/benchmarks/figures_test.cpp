#include <cmath>

#include "tests/benchmarks/figures.h"

#include <gtest/gtest.h>

#include "tests/benchmarks/assembly.h"
#include "tests/benchmarks/compiled_figure.h"

namespace gcs::bench {
namespace {

std::vector<Figure> small_figures() { return {strip(30), stairs(30), prisms(30)}; }

TEST(Figures, HaveOneConstraintForEachUnknown) {
  for (const Figure& figure : small_figures()) {
    EXPECT_EQ(figure.solution.size(), 30U);
    EXPECT_EQ(figure.ties.size(), 2U * 29);
  }
}

TEST(Figures, TheSketchIsNotAcceptedAsTheAnswer) {
  for (const Figure& figure : small_figures()) {
    EXPECT_EQ(error_of(figure, 1, figure.solution), 0);
    EXPECT_GT(error_of(figure, 1, figure.sketch), 1e-4);
    EXPECT_GT(error_of(figure, 1, {}), 1);
  }
}

TEST(Figures, SolveToTheirKnownSolutionAtAnyScale) {
  for (const Figure& figure : small_figures()) {
    const Plan plan = plan_of(source_of(figure)).value_or(Plan());
    ASSERT_EQ(plan.params.size(), 1U);
    Runner runner(plan);
    for (const double scale : {1.0, 0.5, 3.0}) {
      runner.set(0, scale);
      ASSERT_TRUE(runner.run());
      EXPECT_LT(error_of(figure, scale, positions_of(plan, runner)), 1e-8);
    }
  }
}

TEST(Figures, APlantedConflictIsNamedByItsSixDistances) {
  Figure figure = strip(60);
  const std::vector<std::size_t> group = plant_conflict(figure);
  EXPECT_EQ(group.size(), 6U);
  EXPECT_EQ(conflicting_ties(check(source_of(figure))), group);
}

TEST(Figures, EachLooseRectangleIsAPartWithThreeFreedoms) {
  const compiler::Compilation checked = check(loose_rectangles(120));
  EXPECT_EQ(checked.status, compiler::Status::Under);
  EXPECT_EQ(checked.loose_parts.size(), 120U);
  EXPECT_EQ(checked.dof, 3 * 120);
  ASSERT_EQ(checked.diagnostics.size(), 51U);
  EXPECT_EQ(checked.diagnostics.back().message,
            "this and 69 more parts can move, and are not shown one by one");
}

TEST(Figures, AFloodOfSurplusDistancesIsCutShortAndEachGroupIsLocal) {
  const compiler::Compilation checked = check(source_of(mesh(12, true)));
  EXPECT_EQ(checked.status, compiler::Status::Redundant);
  ASSERT_EQ(checked.diagnostics.size(), 11U);
  std::size_t surplus = 0;
  for (const Diagnostic& diagnostic : checked.diagnostics) {
    surplus += diagnostic.count;
    // The wheel about an inner point has 12 distances, and that about two has 17.
    EXPECT_LE(diagnostic.related.size(), 16U);
  }
  EXPECT_EQ(surplus, 10U * 10U);
}

TEST(Figures, AFloodOfConflictsIsCutShort) {
  Figure figure = mesh(12, true);
  for (std::size_t i = 0; i < figure.ties.size(); ++i) figure.ties[i].length *= 1 + (1e-4 * std::sin(i * i));
  const compiler::Compilation checked = check(source_of(figure));
  EXPECT_EQ(checked.status, compiler::Status::Conflict);
  ASSERT_EQ(checked.diagnostics.size(), 11U);
  std::size_t conflicts = 0;
  for (const Diagnostic& diagnostic : checked.diagnostics) conflicts += diagnostic.count;
  EXPECT_EQ(conflicts, 10U * 10U);
}

TEST(Figures, AnAssemblyIsBuiltByFormulasAndFreeOnlyAtItsHinges) {
  const Assembly keyed(60, false);
  const Assembly hinged(60, true);
  EXPECT_EQ(keyed.fault_of(compiler::compile(keyed.source())), "");
  EXPECT_EQ(hinged.fault_of(compiler::compile(hinged.source())), "");
  EXPECT_EQ(keyed.fault_of(compiler::compile(hinged.source())), "the freedom is wrong");
}

}  // namespace
}  // namespace gcs::bench
