// Random outlines, measured by the product and by `SolvedFigure`.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <string>

#include "compiler/compiler.h"
#include "compiler/model/vocabulary.h"
#include "solver/number_text.h"
#include "tests/compiler/residuals.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

std::string point_at(const std::string& name, const Vec3& center, double radius, double turns) {
  const double angle = 2 * std::numbers::pi * turns;
  return "point " + name + " = (" + exact_text(center.x + (radius * std::cos(angle))) + ", " +
         exact_text(center.y + (radius * std::sin(angle))) + ")\n";
}

/// A star that runs either way, with some corners cut, and a point, a circle and an arc anywhere.
std::string random_outline(Random& random) {
  const std::uint32_t count = 3 + random.below(5);
  const double sense = random.chance(0.5) ? 1 : -1;
  std::string text = "polygon p(P)\nmeasure a = area(p)\nmeasure u = perimeter(p)\n";
  std::vector<std::string> drawn{"Q", "disc", "bow"};
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::string index = '[' + std::to_string(i) + ']';
    text +=
        point_at('P' + index, {}, random.between(25, 60), sense * (i + random.between(-0.2, 0.2)) / count);
    drawn.push_back("p.side" + index);
    if (random.chance(0.3)) continue;
    const std::string sides = "(p.side" + index + ", p.side[" + std::to_string((i + 1) % count) + "]) = ";
    text += (random.chance(0.7) ? "fillet cut" + index + sides + "radius " : "chamfer cut" + index + sides) +
            exact_text(random.between(0.5, 4)) + '\n';
    drawn.push_back("cut" + index);
  }
  const Vec3 center{random.between(-60, 60), random.between(-60, 60)};
  const double radius = random.between(3, 40);
  text += point_at("Q", {}, random.between(0, 70), random.between(0, 1)) + point_at("O", center, 0, 0) +
          point_at("S", center, radius, random.between(0, 1)) +
          point_at("E", center, radius, random.between(0, 1)) +
          "arc bow(O, S, E)\ncircle disc(Q) = radius 6\n";
  for (int i = 0; i < 6; ++i) {
    const std::uint32_t first = random.below(3);
    const std::uint32_t second = first + 1 + random.below(drawn.size() - first - 1);
    text += "measure c" + std::to_string(i) + " = clearance(" + drawn[first] + ", " + drawn[second] + ")\n";
  }
  return text;
}

TEST(Outlines, HaveTheAreasPerimetersAndClearancesOfWhatIsDrawn) {
  Random random(3);
  int solved = 0;
  for (int round = 0; round < 150 && !HasFailure(); ++round) {
    const std::string text = random_outline(random);
    SCOPED_TRACE(text);
    const compiler::Compilation compiled = compiler::compile(Source("a.gcs", text), {.wants_fixes = false});
    if (!compiled.plan) {
      EXPECT_NE(compiled.diagnostics.at(0).message.find("does not fit"), std::string::npos)
          << compiled.diagnostics[0].message;
      continue;
    }
    ++solved;
    Runner runner(*compiled.plan);
    ASSERT_TRUE(runner.run());
    const SolvedFigure figure(compiled.model, *compiled.plan, runner, {});
    EXPECT_LE(figure.worst().amount, 4 * kTolerance);
    for (const MeasureId id : compiled.model.measures.ids()) {
      const Expr& measured = compiled.model.exprs[compiled.model.measures[id].value];
      const double expected = figure.measure(measured.measurement->name, measured.entities);
      // Curves that cross have a negative clearance, and no distance.
      const double found =
          std::abs(expected) < 1e-7 ? std::max(runner.measure(id.index), 0.0) : runner.measure(id.index);
      EXPECT_NEAR(found, expected, 1e-6) << compiled.model.measures[id].name;
    }
  }
  EXPECT_GT(solved, 130);
}

}  // namespace
}  // namespace gcs::test
