// Batches and incremental runs give what a new runner gives.
#include <gmock/gmock.h>

#include <cmath>

#include "compiler/compiler.h"
#include "solver/batch.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

struct Sample {
  const char* name;
  const char* text;
};

// Each has a param a, which makes it fail when large, and params b and c.
constexpr std::array kSamples = {
    Sample{"explicit", R"(param a = 5
param b = 40
param c = a / 2
point A = (0, 0)
point B = (4, 0)
point C near (2, 4)
point D near (c, 5)
segment s(A, D)
circle round(B) near radius 1
distance(A, C) = a
distance(B, C) = 4.5
direction(s) = b
length(s) = c
radius(round) = sqrt(c) + abs(min(a, 4) ^ 1.5) + max(asin(a / 10), acos(a / 10)) / 50
measure corner = angle(A, C, B)
)"},
    Sample{"unfinished", R"(param a = 5
param b = 40
param c = 2
point A = (0, 0)
point B near (3, 4)
point C = (b, c)
distance(A, B) = 10 - a
)"},
    Sample{"algebraic", R"(space 3d
param a = 5
param b = 40
param c = 6
point P near (3, 4, 4)
point Q = (b, 0, 0)
point R near (4, 4, 4)
distance(P, x_axis) = a
distance(P, y_axis) = 5
distance(P, z_axis) = 5
distance(R, x_axis) = c
distance(R, y_axis) = 6
distance(R, z_axis) = b / 7
)"},
    Sample{"numeric", R"(param a = 5
param b = 40
param c = 3
point O = (0, 0)
point P near (5, 0)
point Q near (3, 4)
point R = (c, 0)
arc bow(O, P, Q)
y(P) = 0
y(Q) = 4 * b / 40
length(bow) = 10 - a
)"},
};

Plan plan_of(const std::string& text) { return compiler::compile(Source("sample.gcs", text)).plan.value(); }

std::vector<Slot> results_of(const Plan& plan) {
  std::vector<Slot> slots;
  for (const PlanEntity& entity : plan.entities)
    slots.insert(slots.end(), entity.slots.begin(), entity.slots.end());
  for (const PlanMeasure& measure : plan.measures) slots.push_back(measure.slot);
  return slots;
}

class Reruns : public testing::TestWithParam<std::size_t> {
 protected:
  Plan compiled = plan_of(kSamples.at(GetParam()).text);
  std::vector<Slot> results = results_of(compiled);
  std::array<std::size_t, 3> params{compiled.find_param("a").value(), compiled.find_param("b").value(),
                                    compiled.find_param("c").value()};
};

TEST_P(Reruns, ABatchGivesTheBitsOfSingleRunsOnAnyLanesAndThreads) {
  constexpr std::size_t kRows = 150;
  Random random(1);
  std::vector<double> inputs;
  inputs.reserve(2 * kRows);
  for (std::size_t row = 0; row < kRows; ++row) inputs.push_back(row == 70 ? NAN : random.between(3, 12));
  for (std::size_t row = 0; row < kRows; ++row) inputs.push_back(random.between(38, 42));
  for (const InstructionSet lanes :
       {InstructionSet::Portable, InstructionSet::Avx2, InstructionSet::Avx512}) {
    const std::size_t threads = 1 + static_cast<std::size_t>(lanes);
    Batch batch(compiled, {{params[0], params[1]}, {{params[2], 5.5}}, results, threads, lanes});
    std::vector<double> outputs(kRows * results.size());
    std::vector<std::optional<Failure>> failures(kRows, Failure{"stale"});
    batch.run(inputs, outputs, failures);
    std::size_t solved = 0;
    for (std::size_t row = 0; row < kRows; ++row) {
      Runner runner(compiled);
      runner.set(params[0], inputs[row]);
      runner.set(params[1], inputs[kRows + row]);
      runner.set(params[2], 5.5);
      const bool holds = runner.run();
      solved += holds ? 1 : 0;
      ASSERT_EQ(failures[row].value_or(Failure{}).message, holds ? "" : runner.failure().message) << row;
      for (std::size_t i = 0; i < results.size(); ++i) {
        const double found = outputs[(i * kRows) + row];
        ASSERT_TRUE(holds ? found == runner.value(results[i]) : std::isnan(found)) << row << ' ' << i;
      }
    }
    EXPECT_GT(solved, 10U);
    EXPECT_LT(solved, kRows - 10);
  }
}

TEST_P(Reruns, ARunDoesNotDependOnThoseBeforeIt) {
  Random random(2);
  Runner kept(compiled);
  std::array<std::optional<double>, 3> settings;
  for (int round = 0; round < 300; ++round) {
    const std::size_t changed = random.below(3);
    const double value =
        std::array{random.between(3, 12), random.between(38, 42), random.between(5, 7)}[changed];
    settings[changed] = random.chance(0.2) ? std::nullopt : std::optional(value);
    Runner fresh(compiled);
    for (std::size_t i = 0; i < 3; ++i) {
      for (Runner* runner : {&kept, &fresh})
        settings[i] ? runner->set(params[i], *settings[i]) : runner->reset(params[i]);
    }
    const bool holds = fresh.run();
    ASSERT_EQ(kept.run(), holds) << round;
    if (!holds) {
      EXPECT_EQ(kept.failure().message, fresh.failure().message);
      continue;
    }
    for (const Slot slot : results) ASSERT_NEAR(kept.value(slot), fresh.value(slot), 1e-9) << round;
  }
}

INSTANTIATE_TEST_SUITE_P(Plans, Reruns, testing::Range<std::size_t>(0, kSamples.size()),
                         [](const auto& sample) { return kSamples.at(sample.param).name; });

TEST(IncrementalRun, GoesThroughWhatTheChangedParamReachesAlone) {
  std::string text = "point P0 = (0, 0)\n";
  for (int i = 1; i <= 100; ++i) {
    const std::string own = std::to_string(i);
    const std::string pair = "(P" + std::to_string(i - 1) + ", P" + own + ')';
    text.append("param d")
        .append(own)
        .append(" = 1\npoint P")
        .append(own)
        .append("\ndy")
        .append(pair)
        .append(" = 0\ndx")
        .append(pair)
        .append(" = d")
        .append(own)
        .append("\n");
  }
  const Plan plan = plan_of(text);
  Runner runner(plan);
  const auto instructions_after = [&](const char* param) {
    runner.set(plan.find_param(param).value(), 2);
    EXPECT_TRUE(runner.run());
    return runner.instructions_run();
  };
  EXPECT_EQ(instructions_after("d50"), plan.instructions.size());
  EXPECT_EQ(instructions_after("d50"), 0U);
  // For each point from there on, one sum builds it and two differences judge it.
  EXPECT_EQ(instructions_after("d100"), 3U);
  EXPECT_EQ(instructions_after("d91"), 30U);
  EXPECT_EQ(runner.shape(plan.find_entity("P100").value()).at[0], 103);
}

TEST(IncrementalRun, FindsThatAFigureHasOutgrownAStillSegment) {
  const Plan plan =
      plan_of("param far = 1\npoint A = (0, 0)\npoint B = (1, 0)\nsegment s(A, B)\npoint C = (0, far)\n");
  Runner runner(plan);
  ASSERT_TRUE(runner.run());
  runner.set(0, 1e12);
  ASSERT_FALSE(runner.run());
  EXPECT_EQ(runner.failure().message, "s would shrink to a point");
}

TEST(Batch, RefusesWhatDoesNotFit) {
  const Plan plan = plan_of(kSamples[0].text);
  EXPECT_THROW(Batch(plan, {.params = {3}}), std::out_of_range);
  EXPECT_THROW(Batch(plan, {.outputs = {plan.slot_count}}), std::out_of_range);
  std::vector<std::optional<Failure>> failures(2);
  EXPECT_THROW(Batch(plan, {.params = {0}}).run(std::array{1.0}, {}, failures), std::invalid_argument);
}

}  // namespace
}  // namespace gcs::test
