#include "tests/compiler/expectations.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "compiler/solutions.h"
#include "solver/plan_file.h"
#include "solver/range.h"
#include "solver/runner.h"
#include "tests/compiler/faults.h"
#include "tests/compiler/residuals.h"

namespace gcs::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::UnorderedElementsAreArray;

/// Positions and measures are right to this fraction of the figure's size.
constexpr double kSlack = 1e-6;

struct Compiled {
  const Source& source;
  const compiler::Compilation& compilation;
};

/// A run of a plan that succeeded.
struct Solved {
  const Model& model;
  const Plan& plan;
  const Runner& runner;

  Coordinates at(std::string_view name) const { return runner.shape(plan.find_entity(name).value()).at; }
  double slack() const;
};

double distance(const Coordinates& a, const Coordinates& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

double Solved::slack() const {
  std::optional<Coordinates> first;
  double size = 0;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const Shape shape = runner.shape(i);
    size = std::max(size, shape.radius);
    if (shape.kind != ShapeKind::Point && shape.kind != ShapeKind::Body) continue;
    if (!first) first = shape.at;
    size = std::max(size, distance(shape.at, *first));
  }
  return kSlack * size;
}

double number(const Expectation& line, std::size_t operand) { return std::stod(line.operands.at(operand)); }

void expect_errors_on_marked_lines(const Compiled& compiled) {
  const Source& source = compiled.source;
  std::set<std::uint32_t> marked;
  for (std::uint32_t line = 1; line <= source.line_count(); ++line) {
    if (source.text(source.line_range(line)).find("# <- error") != std::string::npos) marked.insert(line);
  }
  std::set<std::uint32_t> found;
  for (const Diagnostic& diagnostic : compiled.compilation.diagnostics) {
    if (severity_of(diagnostic.code) == Severity::Error)
      found.insert(source.locate(diagnostic.origin.range.begin).line);
  }
  EXPECT_EQ(found, marked);
}

void expect_status(const Compiled& compiled, const Expectation& line) {
  const compiler::Compilation& compilation = compiled.compilation;
  EXPECT_THAT(line.operands, Contains(std::string(name_of(compilation.status))));
  if (compilation.status == compiler::Status::Invalid) expect_errors_on_marked_lines(compiled);
  if (compilation.status == compiler::Status::Conflict || compilation.status == compiler::Status::Redundant) {
    EXPECT_FALSE(
        std::ranges::find(compilation.diagnostics, compilation.status, compiler::status_of)->fixes.empty());
  }
}

void expect_dof(const Compiled& compiled, const Expectation& line) {
  EXPECT_EQ(compiled.compilation.dof, number(line, 0));
}

void expect_free(const Compiled& compiled, const Expectation& line) {
  std::vector<std::string> names;
  names.reserve(compiled.compilation.free.size());
  for (const EntityId id : compiled.compilation.free)
    names.push_back(compiled.compilation.model.entities[id].name);
  EXPECT_THAT(names, UnorderedElementsAreArray(line.operands));
}

void expect_blame(const Compiled& compiled, const Expectation& line) {
  Labels wanted(line.operands.begin(), line.operands.end());
  std::erase_if(wanted, [](const std::string& label) { return label.ends_with('?'); });
  std::vector<Labels> groups;
  for (const Diagnostic& diagnostic : compiled.compilation.diagnostics) {
    if (!is_fault(compiler::status_of(diagnostic))) continue;
    std::erase_if(
        groups.emplace_back(group_of(compiled.source, compiled.compilation.model, diagnostic)),
        [&](const std::string& label) { return std::ranges::count(line.operands, label + '?') > 0; });
  }
  EXPECT_THAT(groups, Contains(wanted));
}

void expect_codes(const Compiled& compiled, const Expectation& line) {
  std::vector<std::string> codes;
  for (const Diagnostic& diagnostic : compiled.compilation.diagnostics)
    codes.emplace_back(name_of(diagnostic.code));
  EXPECT_EQ(codes, line.operands);
}

void expect_says(const Compiled& compiled, const Expectation& line) {
  const bool said = std::ranges::any_of(compiled.compilation.diagnostics, [&](const Diagnostic& diagnostic) {
    return name_of(diagnostic.code) == line.operands.at(0);
  });
  EXPECT_EQ(said, line.word == "says");
}

void expect_range(const Compiled& compiled, const Expectation& line) {
  const Plan& plan = compiled.compilation.plan.value();
  Runner runner(plan);
  const ParamRange range = find_range(plan, runner, plan.find_param(line.operands.at(0)).value()).value();
  for (const auto& [end, operand] : {std::pair(range.min, 1), std::pair(range.max, 2)}) {
    const bool bounded = line.operands.at(operand) != "none";
    ASSERT_EQ(end.kind, bounded ? RangeEnd::Kind::Bound : RangeEnd::Kind::NoBound) << end.value;
    if (!bounded) continue;
    EXPECT_NEAR(end.value, number(line, operand), 1e-5 * std::max(1.0, std::abs(end.value)));
  }
}

// Not in the rendered text, whose quoted lines could match.
void expect_message(const Compiled& compiled, const Expectation& line) {
  std::vector<std::string> messages;
  for (const Diagnostic& diagnostic : compiled.compilation.diagnostics) {
    messages.push_back(diagnostic.message);
    for (const Note& note : diagnostic.related) messages.push_back(note.message);
  }
  EXPECT_THAT(messages, Contains(HasSubstr(line.text)));
}

void expect_fix(const Compiled& compiled, const Expectation& line) {
  std::vector<std::string> titles;
  for (const Diagnostic& diagnostic : compiled.compilation.diagnostics) {
    for (const Fix& fix : diagnostic.fixes) titles.push_back(fix.title);
  }
  EXPECT_THAT(titles, Contains(line.text));
}

/// With `auto`, and with each method that is named.
void expect_plans(const Compiled& compiled, std::vector<std::string> methods,
                  const std::function<bool(const PlanSummary&)>& is_simple_enough) {
  methods.emplace_back("auto");
  for (const std::string& name : methods) {
    SCOPED_TRACE(name);
    const auto* const method = std::ranges::find(planning::kMethods, name, &planning::MethodInfo::name);
    ASSERT_NE(method, planning::kMethods.end());
    const Plan plan = compiler::compile(compiled.source, {.method = method->method}).plan.value();
    const PlanSummary summary = plan.summary();
    EXPECT_TRUE(is_simple_enough(summary)) << summary.algebraic_steps << " algebraic, "
                                           << summary.numeric_steps << " numeric, mdof " << summary.mdof;
    EXPECT_TRUE(Runner(plan).run());
  }
}

void expect_explicit(const Compiled& compiled, const Expectation& line) {
  expect_plans(compiled, line.operands, [](const PlanSummary& summary) {
    return summary.algebraic_steps + summary.numeric_steps == 0;
  });
}

void expect_no_numeric(const Compiled& compiled, const Expectation& line) {
  expect_plans(compiled, line.operands,
               [](const PlanSummary& summary) { return summary.numeric_steps == 0; });
}

void expect_mdof(const Compiled& compiled, const Expectation& line) {
  const double most = number(line, 0);
  expect_plans(compiled, {line.operands.begin() + 1, line.operands.end()},
               [&](const PlanSummary& summary) { return summary.mdof <= most; });
}

void expect_completed(const Compiled& compiled, const Expectation& line) {
  const completion::Completion completion =
      compiler::compile(compiled.source, {.completion = completion::CompletionOptions{}}).completion.value();
  const Source source(compiled.source.name(), apply_edits(compiled.source.text(), completion.edits));
  const compiler::Compilation compilation = compiler::compile(source);
  ASSERT_EQ(compilation.status, compiler::Status::Well) << source.text();
  const PlanSummary summary = compilation.plan.value().summary();
  if (line.operands.at(0) == "mdof") {
    EXPECT_LE(summary.mdof, number(line, 1)) << source.text();
  } else {
    EXPECT_EQ(summary.algebraic_steps + summary.numeric_steps, 0U) << source.text();
  }
}

void expect_candidates(const Compiled& compiled, const Expectation& line) {
  const completion::CompletionOptions options{.candidates_only = true,
                                              .any = line.operands.back() == "--any"};
  EXPECT_EQ(compiler::compile(compiled.source, {.completion = options}).completion.value().added.size(),
            std::stoul(line.operands.at(0)));
}

void expect_at(const Solved& solved, const Expectation& line) {
  Coordinates wanted{};
  for (std::size_t i = 1; i < line.operands.size(); ++i) wanted.at(i - 1) = number(line, i);
  const Coordinates found = solved.at(line.operands.at(0));
  EXPECT_LE(distance(found, wanted), solved.slack()) << testing::PrintToString(found);
}

void expect_measure(const Solved& solved, const Expectation& line) {
  EXPECT_NEAR(solved.runner.measure(solved.plan.find_measure(line.operands.at(0)).value()), number(line, 1),
              solved.slack());
}

void expect_within(const Solved& solved, const Expectation& line) {
  for (const Entity& entity : solved.model.entities) {
    if (entity.kind != EntityKind::Point || entity.built_in() || entity.body || !entity.placement.given())
      continue;
    Coordinates sketched{};
    std::ranges::transform(entity.placement.at, sketched.begin(),
                           [&](ExprId id) { return solved.model.exprs[id].value; });
    EXPECT_LE(distance(solved.at(entity.name), sketched), number(line, 0)) << entity.name;
  }
}

void expect_apart(const Solved& solved, const Expectation& line) {
  EXPECT_GE(distance(solved.at(line.operands.at(0)), solved.at(line.operands.at(1))), number(line, 2));
}

void expect_scales(const Solved& solved, const Expectation& line) {
  const std::size_t param = solved.plan.find_param(line.operands.at(0)).value();
  for (const double factor : {0.02, 30.0}) {
    Runner runner(solved.plan);
    runner.set(param, factor * solved.runner.param(param));
    ASSERT_TRUE(runner.run()) << factor;
    const Solved scaled{solved.model, solved.plan, runner};
    for (const PlanEntity& entity : solved.plan.entities) {
      if (entity.kind != ShapeKind::Point) continue;
      Coordinates wanted = solved.at(entity.name);
      for (double& coordinate : wanted) coordinate *= factor;
      EXPECT_LE(distance(scaled.at(entity.name), wanted), scaled.slack()) << entity.name << " at " << factor;
    }
  }
}

/// What tells one solution from another. A line that runs the other way is the same line.
std::vector<Coordinates> marks_of(const Plan& plan, const Runner& runner) {
  std::vector<Coordinates> marks;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const Shape shape = runner.shape(i);
    const auto [dx, dy, dz] = shape.direction;
    if (shape.kind == ShapeKind::Line) {
      const double offset = (shape.at[1] * dx) - (shape.at[0] * dy);
      marks.insert(marks.end(), {{-offset * dy, offset * dx}, {dx * dx, dx * dy}});
    } else {
      marks.insert(marks.end(), {shape.at, shape.direction, {shape.radius}});
    }
  }
  return marks;
}

void expect_solutions(const Solved& solved, const Expectation& line) {
  const auto are_near = [slack = solved.slack()](const Coordinates& a, const Coordinates& b) {
    return distance(a, b) <= slack;
  };
  std::vector<std::vector<Coordinates>> found;
  const bool complete = compiler::for_each_solution(
      solved.plan, solved.runner, true, [&](const Plan& plan, const Runner& runner) {
        const std::vector<Coordinates> marks = marks_of(plan, runner);
        for (const auto& earlier : found)
          EXPECT_FALSE(std::ranges::equal(earlier, marks, are_near)) << "twice";
        found.push_back(marks);
        return true;
      });
  EXPECT_TRUE(complete);
  EXPECT_EQ(found.size(), number(line, 0));
  ASSERT_FALSE(found.empty());
  EXPECT_TRUE(std::ranges::equal(found[0], marks_of(solved.plan, solved.runner), are_near))
      << "the sketch's is not the first";
}

/// A word is about the compilation, or about the run of its stage.
struct Word {
  std::string_view name;
  void (*of_compilation)(const Compiled&, const Expectation&) = nullptr;
  void (*of_run)(const Solved&, const Expectation&) = nullptr;
};

constexpr std::array kWords = {
    Word{.name = "status", .of_compilation = expect_status},
    Word{.name = "dof", .of_compilation = expect_dof},
    Word{.name = "free", .of_compilation = expect_free},
    Word{.name = "blame", .of_compilation = expect_blame},
    Word{.name = "codes", .of_compilation = expect_codes},
    Word{.name = "says", .of_compilation = expect_says},
    Word{.name = "never-says", .of_compilation = expect_says},
    Word{.name = "range", .of_compilation = expect_range},
    Word{.name = "message", .of_compilation = expect_message},
    Word{.name = "fix", .of_compilation = expect_fix},
    Word{.name = "explicit", .of_compilation = expect_explicit},
    Word{.name = "no-numeric", .of_compilation = expect_no_numeric},
    Word{.name = "mdof", .of_compilation = expect_mdof},
    Word{.name = "completed", .of_compilation = expect_completed},
    Word{.name = "candidates", .of_compilation = expect_candidates},
    Word{.name = "at", .of_run = expect_at},
    Word{.name = "measure", .of_run = expect_measure},
    Word{.name = "within", .of_run = expect_within},
    Word{.name = "apart", .of_run = expect_apart},
    Word{.name = "scales", .of_run = expect_scales},
    Word{.name = "solutions", .of_run = expect_solutions},
    Word{.name = "fails"},
};

const Word* word_of(const Expectation& line) {
  const auto* const word = std::ranges::find(kWords, line.word, &Word::name);
  return word == kWords.end() ? nullptr : word;
}

bool has_word(const Stage& stage, std::string_view word) {
  return std::ranges::count(stage.expectations, word, &Expectation::word) > 0;
}

void judge_compilation(const Compiled& compiled, const Stage& stage) {
  const bool has_plan = compiled.compilation.plan.has_value();
  EXPECT_TRUE(has_plan || stage.settings.empty()) << "there is no plan to run";
  for (const Expectation& line : stage.expectations) {
    const testing::ScopedTrace trace(compiled.source.name().c_str(), static_cast<int>(line.line), line.word);
    const Word* const word = word_of(line);
    ASSERT_NE(word, nullptr) << "there is no such word";
    if (word->of_compilation != nullptr) {
      word->of_compilation(compiled, line);
    } else {
      EXPECT_TRUE(has_plan) << "there is no plan to run";
    }
  }
}

void judge_run(const Compiled& compiled, const Plan& plan, const Stage& stage) {
  SCOPED_TRACE("with the settings " + testing::PrintToString(stage.settings));
  Runner runner(plan);
  Settings settings;
  for (const std::string& setting : stage.settings) {
    const std::size_t equals = setting.find('=');
    settings[plan.find_param(setting.substr(0, equals)).value()] = std::stod(setting.substr(equals + 1));
  }
  for (const auto& [param, value] : settings) runner.set(param, value);
  const bool fails = has_word(stage, "fails");
  if (fails) {
    ASSERT_FALSE(runner.run());
    EXPECT_NE(runner.failure().message, "");
    EXPECT_THAT(runner.failure().message,
                HasSubstr(std::ranges::find(stage.expectations, "fails", &Expectation::word)->text));
  } else {
    ASSERT_TRUE(runner.run()) << runner.failure().message;
    EXPECT_LE(SolvedFigure(compiled.compilation.model, plan, runner, settings).worst().amount, kTolerance);
  }
  for (const Expectation& line : stage.expectations) {
    const testing::ScopedTrace trace(compiled.source.name().c_str(), static_cast<int>(line.line), line.word);
    const Word* const word = word_of(line);
    if (word == nullptr || word->of_run == nullptr) continue;
    ASSERT_FALSE(fails) << "a run that fails has no figure";
    word->of_run({compiled.compilation.model, plan, runner}, line);
  }
}

}  // namespace

void judge(const CaseFile& file) {
  ASSERT_TRUE(has_word(file.stages.front(), "status")) << "every case states its status";
  const compiler::Compilation compilation = compiler::compile(file.source);
  const Compiled compiled{file.source, compilation};
  SCOPED_TRACE(render_all(compilation.model.sources, compilation.diagnostics));
  for (const Stage& stage : file.stages) judge_compilation(compiled, stage);
  expect_fixes_help(file.source, compilation);

  ASSERT_EQ(compilation.plan.has_value(), !has_errors(compilation.diagnostics));
  if (!compilation.plan) return;
  for (const Stage& stage : file.stages) judge_run(compiled, *compilation.plan, stage);

  SCOPED_TRACE("from the saved plan");
  const LoadedPlan loaded = load_plan(save_plan(*compilation.plan));
  ASSERT_TRUE(loaded.plan) << loaded.error;
  for (const Stage& stage : file.stages) judge_run(compiled, *loaded.plan, stage);
}

}  // namespace gcs::test
