// What holds of mechanisms with joints, of each kind that has a closed form and of some that have none.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "compiler/compiler.h"
#include "compiler/solutions.h"
#include "tests/compiler/mechanism_generator.h"
#include "tests/compiler/residuals.h"

namespace gcs::test {
namespace {

using compiler::Compilation;
using compiler::Status;
using Drawn = Mechanism::Drawn;

constexpr std::uint64_t kSeeds = 12;

/// How far its links lie from those of the mechanism. The spin of one between two balls does not count.
double gap(const Mechanism& mechanism, const Plan& plan, const Runner& solved) {
  double most = 0;
  for (std::size_t i = 0; i < mechanism.joints.size(); ++i) {
    const Mechanism::Joint& joint = mechanism.joints[i];
    for (const std::size_t end : {0, 1}) {
      const auto frame = plan.find_entity('k' + std::to_string(joint.links[end]) + ".f" + std::to_string(i));
      if (!frame) continue;
      const Geometry found = geometry_of(solved.shape(*frame));
      most = std::max({most, norm(found.at - joint.frames[end].at),
                       joint.kind == "ball" ? 0 : 100 * norm(found.axes.x - joint.frames[end].axes.x)});
    }
  }
  return most;
}

void expect_valid(const Compilation& compilation, const Plan& plan, const Runner& solved,
                  const Settings& settings = {}) {
  EXPECT_LT(SolvedFigure(compilation.model, plan, solved, settings).worst().amount, 1e-7);
}

class Mechanisms : public testing::TestWithParam<MechanismKind> {
 protected:
  /// Calls `check` with each mechanism and its text.
  static void for_each(Drawn drawn, bool with_driver, const auto& check) {
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
      Random random(seed);
      const Mechanism mechanism = GetParam().make(random);
      const std::string text = mechanism.text(drawn, with_driver, random);
      SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + text);
      check(mechanism, Source("mechanism.gcs", text));
    }
  }

  static void expect_simple(const Plan& plan) {
    for (const Step& step : plan.steps) {
      EXPECT_LE(step.step_class, GetParam().hardest_step) << step.builds;
      EXPECT_LE(step.unknowns, 6U) << step.builds;
    }
  }
};

TEST_P(Mechanisms, AreBuiltAsSketchedAndMoveSmoothly) {
  for_each(Drawn::Nearly, true, [](const Mechanism& mechanism, const Source& source) {
    const Compilation compilation = compiler::compile(source);
    ASSERT_EQ(compilation.status, mechanism.idle > 0 ? Status::Under : Status::Well);
    EXPECT_EQ(compilation.dof, mechanism.idle);
    const Plan& plan = compilation.plan.value();
    expect_simple(plan);
    Runner runner(plan);
    ASSERT_TRUE(runner.run());
    expect_valid(compilation, plan, runner);
    EXPECT_LT(gap(mechanism, plan, runner), 1e-5);
    if (!mechanism.is_driven) return;
    const double start = runner.param(0);
    runner.set(0, start + 1e-4);
    ASSERT_TRUE(runner.run()) << runner.failure().message;
    EXPECT_LT(gap(mechanism, plan, runner), 0.5);
    for (int degrees = -170; degrees < 180; degrees += 40) {
      runner.set(0, start + degrees);
      if (runner.run()) expect_valid(compilation, plan, runner, {{0, start + degrees}});
    }
  });
}

TEST_P(Mechanisms, NeedNoSketchAndListEveryPose) {
  int unproven = 0;
  for_each(Drawn::NotAtAll, true, [&](const Mechanism& mechanism, const Source& source) {
    const Compilation compilation = compiler::compile(source);
    ASSERT_EQ(compilation.status, mechanism.idle > 0 ? Status::Under : Status::Well);
    Runner runner(compilation.plan.value());
    ASSERT_TRUE(runner.run());
    if (mechanism.idle > 0) return;
    std::vector<double> gaps;
    const auto note = [&](const Plan& plan, const Runner& solved) {
      expect_valid(compilation, plan, solved);
      gaps.push_back(gap(mechanism, plan, solved));
      return true;
    };
    if (!compiler::for_each_solution(compilation.model, runner, true, note)) ++unproven;
    EXPECT_THAT(gaps, testing::Contains(testing::Lt(1e-5)).Times(1));
    EXPECT_LE(gaps.size(), GetParam().most_solutions);
  });
  // A complex root that is hundreds of sizes away can leave the trace test short of digits.
  EXPECT_LE(unproven, GetParam().hardest_step == StepClass::Numeric ? 1 : 0);
}

TEST_P(Mechanisms, WithoutTheirDriverAreToldByJointAndGetOne) {
  for_each(Drawn::Nearly, false, [](const Mechanism& mechanism, const Source& source) {
    if (!mechanism.is_driven) return;
    const Compilation loose = compiler::compile(source, {.completion = completion::CompletionOptions()});
    ASSERT_EQ(loose.status, Status::Under);
    EXPECT_EQ(loose.dof, 1 + mechanism.idle);
    if (GetParam().hardest_step != StepClass::Numeric) expect_simple(loose.plan.value());
    EXPECT_THAT(loose.diagnostics.at(0).message,
                testing::ContainsRegex("can (turn about|slide along) (k.[.])?f[0-9]"));
    EXPECT_THAT(loose.completion.value().added,
                testing::Contains(testing::ContainsRegex("^(turn|travel)[(].* = k._(turn|travel)$")));
    EXPECT_EQ(loose.completion.value().dof, 0);
  });
}

// A planar loop in space has surplus equations. From no sketch, iteration misses about one in fifty.
TEST(PlanarTriadsInSpace, AreFoundWithoutASketch) {
  const MechanismKind& triad =
      *std::ranges::find(mechanism_kinds(), std::string_view("triad"), &MechanismKind::name);
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const std::string text = triad.make(random).text(Drawn::NotAtAll, true, random);
    EXPECT_EQ(compiler::compile(Source("triad.gcs", text)).status, Status::Well) << text;
  }
}

TEST(LongChains, KeepTheirAxesSquareAndNeedNoIteration) {
  const Compilation chain = compiler::compile(Source("chain.gcs", R"(space 3d
param n = 200
param reach = 10
frame ground = (0, 0, 0)
for i in range(n) { body k[i] { frame root = (0, 0, 0); frame tip = (reach, 3, 2) normal (0, sin(i), cos(i)) } }
hinge(ground, k[0].root)
for i in range(1, n) { hinge(k[i - 1].tip, k[i].root) })"));
  EXPECT_EQ(chain.dof, 200);
  EXPECT_EQ(chain.plan.value().summary().numeric_steps, 0U);
  Runner runner(chain.plan.value());
  runner.set(1, 25);
  ASSERT_TRUE(runner.run());
  EXPECT_FALSE(runner.relaxed());
}

INSTANTIATE_TEST_SUITE_P(, Mechanisms, testing::ValuesIn(mechanism_kinds().begin(), mechanism_kinds().end()),
                         [](const auto& kind) { return kind.param.name; });

}  // namespace
}  // namespace gcs::test
