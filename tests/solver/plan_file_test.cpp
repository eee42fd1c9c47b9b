#include "solver/plan_file.h"

#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <limits>
#include <random>

#include "solver/runner.h"
#include "tests/solver/plans.h"

namespace gcs {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

/// P is r from both A and B, by a formula; the circle's radius is the square root of r, by iteration.
Plan sample_plan() {
  enum : std::uint8_t { R, Zero, Eight, One, Px, Py, Miss, Radius, Square, Residual, Left, Area, Count };
  const EquationSystem root{
      .unknowns = {{.slot = Radius, .start = std::sqrt(5), .anchor = Px}},
      .equations = {{.end = 2, .residual = Residual}},
      .instructions = {{.op = Op::Multiply, .result = Square, .operands = {Radius, Radius}},
                       {.op = Op::Subtract, .result = Residual, .operands = {Square, R}}},
      .miss = Left};
  Plan plan;
  plan.source_name = "sample.gcs";
  plan.statements = {{.line = 1, .column = 1, .text = "point A, P"},
                     {.line = 2, .column = 3, .label = "far", .text = "distance(A, P) = r"}};
  plan.params = {{.name = "r", .slot = R, .input = R, .bare = true, .dimension = {{1, 0}}}};
  plan.entities = {
      {.name = "A", .slots = {Zero, Zero}},
      {.name = "P", .slots = {Px, Py}},
      {.name = "s", .kind = ShapeKind::Segment, .construction = true, .slots = {Zero, Zero, Px, Py}},
      {.name = "c", .kind = ShapeKind::Circle, .slots = {Px, Py, Radius}}};
  plan.measures = {{.name = "area", .slot = Area, .dimension = {2, 0}}};
  plan.dimensions = {{.measurement = "distance", .operands = {"A", "P"}, .value = R, .statement = 1}};
  plan.initial = {5, 0, 8, 1};
  plan.slot_count = Count;
  plan.instructions = {{.op = Op::Circles, .result = Px, .operands = {Zero, Zero, R, Eight, Zero, R, One}},
                       {.op = Op::Multiply, .result = Area, .operands = {Px, Py}}};
  plan.systems = {root};
  plan.steps = {{.end = 1, .unknowns = 2, .builds = "P", .how = "r from A and B", .statements = {1}},
                {.step_class = StepClass::Numeric, .end = 1, .unknowns = 1, .system = 0},
                {.end = 2}};
  plan.checks = {{.kind = CheckKind::Meets, .slot = Miss, .subject = "P", .statements = {0, 1}},
                 {.kind = CheckKind::Converges, .slot = Left, .subject = "the radius of c"}};
  plan.separations = {{.start = {Zero, Zero}, .end = {Px, Py}, .entity = 2}};
  plan.relaxation = Relaxation{.system = root, .first_step = 1, .first_check = 1, .end_check = 2};
  return plan;
}

/// An algebraic step in the inner of two clusters, and a body at C.
Plan clustered_plan() {
  Plan plan = test::algebraic_triangle(1);
  const std::vector<Slot> at = plan.entities[test::kPointC].slots;
  const Slot zero = plan.entities[0].slots[0];
  const Slot one = plan.slot_count++;
  plan.initial.push_back(1);
  plan.entities.push_back({.name = "deck", .kind = ShapeKind::Body, .slots = {at[0], at[1], zero, one}});
  plan.statements[2].entities = {1, 2};
  plan.clusters = {{.parent = 1, .entities = {0, 1, 2}}, {.entities = {3}}};
  plan.steps[0].cluster = 0;
  plan.steps[0].why = "for a reason";
  return plan;
}

Plan reloaded(const Plan& plan) {
  const LoadedPlan loaded = load_plan(save_plan(plan));
  EXPECT_EQ(loaded.error, "");
  return loaded.plan.value_or(Plan());
}

/// The error from loading a plan with the first `old` in its text replaced.
std::string error_with(std::string_view old, std::string_view replacement, const Plan& plan = sample_plan()) {
  std::string text = save_plan(plan);
  const LoadedPlan loaded = load_plan(text.replace(text.find(old), old.size(), replacement));
  EXPECT_EQ(loaded.plan.has_value(), loaded.error.empty());
  return loaded.error;
}

TEST(PlanFile, HasItsHeaderFirstAndOneInstructionALine) {
  EXPECT_THAT(save_plan(sample_plan()), AllOf(StartsWith(R"({
 "format": "gcs-plan",
 "version": 1,
 "summary": {"explicit": 1, "algebraic": 0, "numeric": 1, "mdof": 2},
)"),
                                              HasSubstr("\n  [\"circles\", 4, 1, 1, 0, 2, 1, 0, 3],\n")));
}

TEST(PlanFile, ALoadedPlanSavesToTheSameBytesAndRuns) {
  const Plan plan = reloaded(sample_plan());
  ASSERT_EQ(save_plan(plan), save_plan(sample_plan()));
  Runner runner(plan);
  runner.set(0, 8.5);
  ASSERT_TRUE(runner.run());
  EXPECT_NEAR(runner.measure(0), 4 * 7.5, 1e-12);
  EXPECT_NEAR(runner.shape(3).radius, std::sqrt(8.5), 1e-9);
  EXPECT_EQ(save_plan(reloaded(Plan())), save_plan(Plan()));
}

TEST(PlanFile, ClustersBodiesAndDegreesReadBack) {
  const Plan plan = reloaded(clustered_plan());
  ASSERT_EQ(save_plan(plan), save_plan(clustered_plan()));
  EXPECT_EQ(plan.systems[0].degree, 2U);
  EXPECT_EQ(plan.summary().algebraic_steps, 1U);
  EXPECT_THAT(plan.statements[2].entities, ElementsAre(1, 2));
  EXPECT_EQ(plan.clusters.at(0).parent, 1U);
  EXPECT_EQ(plan.clusters.at(1).parent, std::nullopt);
  EXPECT_THAT(plan.clusters[0].entities, ElementsAre(0, 1, 2));
  EXPECT_EQ(plan.steps[0].cluster, 0U);
  EXPECT_EQ(plan.steps[0].why, "for a reason");
  EXPECT_EQ(plan.steps[1].cluster, std::nullopt);

  Runner runner(plan);
  runner.set(test::kParamC, 30);
  ASSERT_TRUE(runner.run());
  const Shape deck = runner.shape(3);
  EXPECT_EQ(deck.kind, ShapeKind::Body);
  EXPECT_NEAR(deck.at[0], 20, 1e-9);
  EXPECT_NEAR(deck.at[1], std::sqrt(500), 1e-9);
  EXPECT_THAT(deck.direction, ElementsAre(0, 1, 0));
}

TEST(PlanFile, WhatTheFirstRuntimeWouldMisreadHasVersion2) {
  const EquationSystem root = sample_plan().systems[0];
  for (const Relaxation& relaxation :
       {Relaxation{.system = root, .clearances = 1}, Relaxation{.system = root, .determined = true}}) {
    Plan plan = sample_plan();
    plan.relaxation = relaxation;
    EXPECT_THAT(save_plan(plan), HasSubstr(R"("version": 2)"));
    const Relaxation read = reloaded(plan).relaxation.value_or(Relaxation());
    EXPECT_EQ(read.clearances, relaxation.clearances);
    EXPECT_EQ(read.determined, relaxation.determined);
  }
}

TEST(PlanFile, EveryOpReadsBack) {
  Plan plan;
  plan.slot_count = kMaxOperands + kMaxResults;
  for (std::size_t i = 0; i < kOps.size(); ++i) {
    Instruction& instruction =
        plan.instructions.emplace_back(Instruction{.op = static_cast<Op>(i), .result = 1});
    for (Slot operand = 0; operand < kOps.at(i).operands; ++operand)
      instruction.operands.at(operand) = operand + 1;
  }
  plan.steps = {{.end = kOps.size()}};
  const Plan read = reloaded(plan);
  ASSERT_EQ(read.instructions.size(), kOps.size());
  for (std::size_t i = 0; i < kOps.size(); ++i) {
    EXPECT_EQ(read.instructions[i].op, plan.instructions[i].op);
    EXPECT_EQ(read.instructions[i].operands, plan.instructions[i].operands);
  }
}

TEST(PlanFile, NumbersReadBackToTheBit) {
  using Limits = std::numeric_limits<double>;
  Plan plan;
  plan.initial = {-0.0, 0.1, 1e21, -9007199254740994.0, 12345678901234567168.0, 123456789012345683968.0};
  for (const double limit : {Limits::max(), Limits::denorm_min(), Limits::infinity(), -Limits::infinity()}) {
    plan.initial.push_back(limit);
  }
  std::seed_seq seed{1};
  std::mt19937_64 random(seed);
  while (plan.initial.size() < 2000) {
    if (const auto value = std::bit_cast<double>(random()); !std::isnan(value)) plan.initial.push_back(value);
  }
  plan.initial.push_back(Limits::quiet_NaN());
  plan.slot_count = static_cast<std::uint32_t>(plan.initial.size());
  const Plan read = reloaded(plan);
  ASSERT_EQ(read.initial.size(), plan.initial.size());
  for (std::size_t i = 0; i < plan.initial.size(); ++i) {
    EXPECT_EQ(std::bit_cast<std::uint64_t>(read.initial[i]), std::bit_cast<std::uint64_t>(plan.initial[i]))
        << i;
  }
}

TEST(PlanFile, AnyTextCanBeSaved) {
  Plan plan;
  plan.source_name = "\"\\\n\x01 Ä点😀 " + std::string(100, '[');
  EXPECT_EQ(reloaded(plan).source_name, plan.source_name);
  plan.source_name = "\xFF.\xED\xA0\x80.\xE2";
  EXPECT_EQ(reloaded(plan).source_name, "\uFFFD.\uFFFD\uFFFD\uFFFD.\uFFFD");
}

TEST(PlanFile, IsToldFromASourceByItsFirstCharacter) {
  EXPECT_TRUE(looks_like_plan("\xEF\xBB\xBF \r\n{"));
  EXPECT_FALSE(looks_like_plan("# {"));
  EXPECT_FALSE(looks_like_plan(""));
}

TEST(PlanFile, OtherFormatsAndNewerVersionsAreRefusedByName) {
  EXPECT_THAT(error_with("gcs-plan", "other"), StartsWith("this is not a plan"));
  EXPECT_THAT(load_plan("[]").error, StartsWith("this is not a plan"));
  EXPECT_THAT(error_with(R"("version": 1)", R"("version": 5)"), StartsWith("the plan has version 5"));
  EXPECT_EQ(error_with(R"("space")", R"("a later field": [{}], "space")"), "");
}

struct Damage {
  const char* old;
  const char* replacement;
  const char* error;
};

TEST(PlanFile, DamageIsNamed) {
  const std::vector<Damage> cases = {
      {R"("version": 1)", R"("version" 1)", "line 3 is not valid JSON"},
      {R"("space": 2)", R"("space": 1e999)", "a number in it is too large"},
      {R"("space": 2)", R"("space": 4)", "space: must be 2"},
      {R"("mm")", R"("league")", "unit: is not a unit of length"},
      {R"("steps")", R"("stops")", R"("steps" is missing)"},
      {R"("slot_count": 12)", R"("slot_count": 4000000000)", "slot_count: is more than"},
      {"5, 0, 8, 1", "0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0", "initial: has more values"},
      {"5, 0, 8, 1", "5, null", "initial[1]: must be a number"},
      {R"("circles", 4)", R"("circles", 10)", "instructions[0]: there is no slot 12"},
      {R"("circles", 4)", R"("circles", 4294967295)", "instructions[0]: there is no slot 4294967297"},
      {R"("circles", 4)", R"("circles", -1)", "instructions[0]: must be a whole number"},
      {R"("circles")", R"("add")", R"(instructions[0]: "add" takes 3 slots)"},
      {R"("circles")", R"("spirals")", R"(instructions[0]: there is no op "spirals")"},
      {R"("kind": "circle")", R"("kind": "arc")", "entities[3].slots: must have 7 items"},
      {R"("kind": "meets")", R"("kind": "greets")", R"(checks[0].kind: "greets" is not known)"},
      {R"("name": "P")", R"("name": "A")", "entities[1].name: is used twice"},
      {R"("anchor": 4)", R"("anchor": 12)", "systems[0].unknowns[0].anchor: there is no slot 12"},
      {R"("feature")", R"("degree": 2, "feature")", "systems[0].degree: needs two to four unknowns"},
      {R"("scale": 1)", R"("scale": 0)", "systems[0].unknowns[0].scale: must be positive"},
      {R"("end": 2, "residual")", R"("end": 3, "residual")",
       "systems[0].equations[0].end: must be from 0 to 2"},
      {R"("numeric", "end": 1)", R"("numeric", "end": 0)", "steps[1].end: must be from 1 to 2"},
      {R"("explicit", "end": 2)", R"("explicit", "end": 1)", "steps: they end before the instructions do"},
      {R"("explicit", "end": 2)", R"("explicit", "system": 0, "end": 2)", "steps[2].system: belongs to"},
      {R"("system": 0)", R"("system": 1)", "steps[1].system: there is no system 1"},
      {R"("statements": [1])", R"("statements": [2])", "steps[0].statements: there is no statement 2"},
      {R"("entity": 2)", R"("entity": 4)", "separations[0].entity: there is no entity 4"},
      {R"("first_step": 1)", R"("first_step": 9)", "relaxation.first_step"},
      {R"("end_check": 2)", R"("end_check": 3)", "relaxation.end_check"},
      {R"("end_check": 2)", R"("end_check": 2, "firm_checks": 2)", "relaxation.firm_checks"},
      {R"("end_check": 2)", R"("end_check": 2, "clearances": 2)", "relaxation.clearances"},
  };
  for (const auto& [old, replacement, error] : cases) {
    EXPECT_THAT(error_with(old, replacement), StartsWith(std::string("the plan is damaged: ") + error));
  }
  EXPECT_THAT(load_plan(std::string(100000, '[')).error, HasSubstr("nest too deep"));
}

TEST(PlanFile, DamageToClustersBodiesAndDegreesIsNamed) {
  const std::vector<Damage> cases = {
      {R"("degree": 2)", R"("degree": -2)", "systems[0].degree: must be a whole number"},
      {R"("entities": [1, 2])", R"("entities": [1, 4])", "statements[2].entities: there is no entity 4"},
      {R"("entities": [3])", R"("entities": [4])", "clusters[1].entities: there is no entity 4"},
      {R"("parent": 1)", R"("parent": 0)", "clusters[0].parent: must be a later cluster"},
      {R"("parent": 1)", R"("parent": 2)", "clusters[0].parent: must be a later cluster"},
      {R"("entities": [3])", R"("parent": 0, "entities": [3])",
       "clusters[1].parent: must be a later cluster"},
      {R"("cluster": 0)", R"("cluster": 2)", "steps[0].cluster: there is no cluster 2"},
      {R"("clusters")", R"("clutter")", "steps[0].cluster: there is no cluster 0"},
      {R"("kind": "point")", R"("kind": "body")", "entities[0].slots: must have 4 items"},
  };
  for (const auto& [old, replacement, error] : cases) {
    EXPECT_THAT(error_with(old, replacement, clustered_plan()),
                StartsWith(std::string("the plan is damaged: ") + error));
  }
}

TEST(PlanFile, AnAlgebraicSystemMustBeSmallAndSquare) {
  for (const auto& [unknowns, equations] : {std::pair(2, 3), {3, 2}, {5, 5}}) {
    Plan plan = clustered_plan();
    EquationSystem& system = plan.systems[0];
    system.unknowns.resize(unknowns, system.unknowns.back());
    system.equations.resize(equations, system.equations.back());
    EXPECT_THAT(load_plan(save_plan(plan)).error, HasSubstr("systems[0].degree: needs two to four unknowns"));
  }
}

TEST(PlanFile, EveryTruncationIsRefused) {
  const std::string text = save_plan(sample_plan());
  for (std::size_t length = 0; length <= text.rfind('}'); ++length) {
    EXPECT_EQ(load_plan(text.substr(0, length)).error, "the plan is damaged: it is cut short") << length;
  }
}

/// Replaces a number, drops or repeats a line, or changes a byte.
void mutate(std::string& text, std::mt19937& random) {
  constexpr std::array kValues = {"0",  "1",  "2",   "3",     "5",          "7",          "11",   "12",
                                  "-1", "[]", "0.5", "1e308", "4294967295", "4294967296", "null", "\"nan\""};
  constexpr const char* kDigits = "0123456789";
  const std::size_t at = random() % text.size();
  const std::size_t line = text.rfind('\n', at);
  const std::size_t digit = text.find_first_of(kDigits, at);
  const auto kind = random() % 8;
  if (kind == 0 || digit == std::string::npos || line == std::string::npos) {
    text[at] = static_cast<char>(random());
  } else if (kind <= 2) {
    const std::string whole = text.substr(line, text.find('\n', line + 1) - line);
    text.replace(line, whole.size(), kind == 1 ? "" : whole + whole);
  } else {
    text.replace(digit, text.find_first_not_of(kDigits, digit) - digit,
                 kValues.at(random() % kValues.size()));
  }
}

void expect_runs_safely(const Plan& plan, double setting) {
  Runner runner(plan);
  for (std::size_t param = 0; param < plan.params.size(); ++param) runner.set(param, setting);
  if (runner.run()) {
    for (std::size_t i = 0; i < plan.entities.size(); ++i)
      EXPECT_EQ(runner.shape(i).kind, plan.entities[i].kind);
    return;
  }
  const Failure failure = runner.failure();
  EXPECT_NE(failure.message, "");
  EXPECT_THAT(failure.statements, testing::Each(testing::Lt(plan.statements.size())));
}

// Under a sanitizer, this also shows that nothing is read or written out of bounds.
TEST(PlanFile, AMutatedPlanIsRefusedOrRunsSafely) {
  constexpr int kTrials = 8000;
  const std::array originals = {save_plan(sample_plan()), save_plan(clustered_plan())};
  std::seed_seq seed{2};
  std::mt19937 random(seed);
  int accepted = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string text = originals.at(trial / 2 % 2);
    for (int count = 0; count <= trial % 3; ++count) mutate(text, random);
    const LoadedPlan loaded = load_plan(text);
    ASSERT_EQ(loaded.plan.has_value(), loaded.error.empty()) << text;
    if (!loaded.plan) continue;
    ++accepted;
    expect_runs_safely(*loaded.plan, trial % 2 == 0 ? 6 : 1);
  }
  EXPECT_GT(accepted, kTrials / 20);
  EXPECT_LT(accepted, kTrials / 2);
}

}  // namespace
}  // namespace gcs
