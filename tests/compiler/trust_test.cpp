// No run reports success with a statement unmet: not of a mutated figure, and not of a corrupted plan.
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>

#include "compiler/compiler.h"
#include "solver/batch.h"
#include "tests/compiler/mutation.h"
#include "tests/compiler/residuals.h"

namespace gcs::test {
namespace {

const std::vector<std::string>& figures() {
  static const std::vector<std::string> texts = [] {
    const std::filesystem::path root(GCS_SOURCE_DIR);
    std::vector<std::string> found = read_figures(root / "tests/compiler/cases", 45);
    for (std::string& text : read_figures(root / "examples", 45)) found.push_back(std::move(text));
    return found;
  }();
  return texts;
}

TEST(MutatedFigure, HoldsWhereverItsPlanSucceeds) {
  Random random(1);
  Trial total;
  for (int count = 0; count < 1000; ++count) {
    const std::string text = mutate(figures()[random.below(figures().size())], random);
    const Trial trial = try_out(text, random);
    EXPECT_FALSE(trial.fault) << trial.fault.value_or("") << '\n' << text;
    total.runs += trial.runs;
    total.solved += trial.solved;
  }
  EXPECT_GT(total.solved, 1000U);
  EXPECT_GT(total.runs - total.solved, 100U);
}

/// Another op with as many operands and results, or else another operand.
void corrupt(Instruction& instruction, Random& random) {
  const OpInfo& own = info(instruction.op);
  const auto op = static_cast<Op>(random.below(kOps.size()));
  if (op != instruction.op && info(op).operands == own.operands && info(op).results == own.results) {
    instruction.op = op;
  } else {
    instruction.operands[random.below(own.operands)] = random.below(instruction.result);
  }
}

std::vector<Instruction*> instructions_of(Plan& plan) {
  std::vector<Instruction*> all;
  all.reserve(plan.instructions.size());
  for (Instruction& instruction : plan.instructions) all.push_back(&instruction);
  for (EquationSystem& system : plan.systems) {
    for (Instruction& instruction : system.instructions) all.push_back(&instruction);
  }
  return all;
}

struct Tally {
  int refused = 0;
  int harmless = 0;
};

void expect_no_wrong_figure(const Model& model, const Plan& plan, const Settings& settings, Tally& tally) {
  Runner runner(plan);
  Batch::Options options;
  std::vector<double> row;
  for (const auto& [param, value] : settings) {
    runner.set(param, value);
    options.params.push_back(param);
    row.push_back(value);
  }
  const bool solved = runner.run();
  ++(solved ? tally.harmless : tally.refused);
  if (solved) {
    const auto [amount, statement] = SolvedFigure(model, plan, runner, settings).worst();
    EXPECT_LE(amount, 4 * kTolerance) << plan.statements[statement.index].text;
  } else if (plan.systems.empty()) {
    std::vector<std::optional<Failure>> failures(1);
    Batch(plan, options).run(row, {}, failures);
    EXPECT_TRUE(failures[0]);
  }
}

// Without its relaxation, a plan cannot mend what a corrupted step builds, and must refuse it.
TEST(CorruptedPlan, NeverSucceedsWithAStatementUnmet) {
  Random random(2);
  Tally tally;
  for (const std::string& text : figures()) {
    const compiler::Compilation compiled =
        compiler::compile(Source("figure.gcs", text), {.wants_fixes = false});
    if (compiled.plan->params.empty()) continue;
    SCOPED_TRACE(text);
    Plan plan = *compiled.plan;
    const std::optional<Relaxation> relaxation = std::exchange(plan.relaxation, std::nullopt);
    // Where there is no figure, a corrupted check would be a second fault.
    const double first = plan.initial[plan.params[0].input];
    Runner sound_run(*compiled.plan);
    sound_run.set(0, 1.001 * first);
    const Settings settings{{0, sound_run.run() ? 1.001 * first : first}};
    for (Instruction* instruction : instructions_of(plan)) {
      const Instruction sound = *instruction;
      corrupt(*instruction, random);
      plan.relaxation = random.chance(0.05) ? relaxation : std::nullopt;
      expect_no_wrong_figure(compiled.model, plan, settings, tally);
      *instruction = sound;
    }
  }
  EXPECT_GT(tally.refused, 1000);
  EXPECT_GT(tally.harmless, 100);
}

}  // namespace
}  // namespace gcs::test
