// Generated headers go through the build's own compiler, and must then agree with the runtime.
#include <gmock/gmock.h>

#include <cstdlib>
#include <sstream>

#include "compiler/codegen/cpp_header.h"
#include "compiler/codegen/cpp_text.h"
#include "compiler/compiler.h"
#include "solver/runner.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;

std::string example(const std::string& name) { return contents(GCS_SOURCE_DIR "/examples/" + name + ".gcs"); }
std::string trust_case(const std::string& name) {
  return contents(GCS_SOURCE_DIR "/tests/compiler/cases/trust/" + name + ".gcs");
}

constexpr std::string_view kAwkward = R"(param class = 3  # */ \
param NAN = class / 4
param größe = 2
point Point = (0, 0)
point __x = (class, NAN)
point x near (1, 2)
point figure = (min(class, 2) + max(class, 1) ^ 1.5, -abs(größe - class))
point a_b = (asin(class / 4) + acos(class / 5), atan2(class, größe) + sqrt(class - 1) + tan(class))
segment errno(Point, x)
body a = (1, 1) turn class {
  point b = (1, 0)
}
length(errno) = größe
distance(__x, x) = 2.5
measure Figure = distance(x, figure)
)";

/// It prints a line for each run: every number of the figure, or else the failing statement's line.
constexpr std::string_view kPrinter = R"(
#include <cstdio>
#include <cstring>
#include <algorithm>
template <class Params, class Figure, class Verdict>
void print(Verdict (*solve)(const Params&, Figure&), const Params& params) {
  Figure figure;
  const Verdict verdict = solve(params, figure);
  std::array<double, sizeof figure / sizeof(double)> numbers;
  std::memcpy(numbers.data(), &figure, sizeof figure);
  std::printf("%d", verdict ? -1 : verdict.line);
  for (const double number : numbers) if (verdict) std::printf(" %.17g", number);
  std::printf("\n");
}
)";

std::vector<double> run_of(const Plan& plan, double first_param) {
  Runner runner(plan);
  runner.set(0, first_param);
  if (!runner.run()) return {static_cast<double>(plan.statements[runner.failure().statements.back()].line)};
  std::vector<double> numbers{-1};
  for (const PlanEntity& entity : plan.entities) {
    for (const Slot slot : entity.slots) numbers.push_back(runner.value(slot));
  }
  for (const PlanMeasure& measure : plan.measures) numbers.push_back(runner.value(measure.slot));
  return numbers;
}

TEST(EmitCpp, CompilesCleanlyAndAgreesWithTheRuntime) {
  const std::vector<std::string> sources = {
      std::string(kTriangle),     std::string(kAwkward), example("four-bar"), example("gasket"),
      example("scissor-lift"),    example("tripod"),     example("bicycle"),  trust_case("edge-doubles-back"),
      trust_case("body-shrinks"), example("plate"),      example("i-beam")};
  const Folder folder;
  std::string includes;
  std::string calls;
  std::vector<std::vector<double>> expected;
  std::vector<bool> has_arrays;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    Plan plan = compiler::compile(Source("odd\n?\?/\\", sources[i])).plan.value();
    plan.relaxation.reset();
    plan.statements.back().text += " \"?\?/ \u202E\\";
    const std::string name = std::to_string(i);
    includes += "#include \"" + folder.write(name + ".h", codegen::to_cpp_header(plan, name)) + "\"\n";
    // Twice the triangle's width is its limit, and the factors beside 2 lie within the tolerance and beyond
    // it.
    for (const double factor : {1.0, 1.01, 0.9, 0.5, 0.2, 0.0, -1.0, 1.5, 2.0, 2 + 1e-8, 2 + 1e-7, 40.0}) {
      const double value = factor * plan.initial[plan.params[0].input];
      calls += "print(gcs_" + name + "::solve, {" + codegen::cpp::number(value) + "});\n";
      expected.push_back(run_of(plan, value));
      has_arrays.push_back(sources[i].find('[') != std::string::npos);
    }
  }
  folder.write("empty.h", gcsc({"compile", "-", "--emit", "cpp"}, "").out);
  folder.write("main.cpp", includes + "#include \"empty.h\"\n" + std::string(kPrinter) + "int main() {\n" +
                               calls + "}\n");
  const std::string command = "cd '" + folder.path("") +
                              "' && '" GCS_CXX
                              "' -std=c++20 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror "
                              "-ffp-contract=off main.cpp -o main && ./main > out.txt";
  // NOLINTNEXTLINE(bugprone-command-processor): it is built as a user would, from a shell.
  ASSERT_EQ(std::system(command.c_str()), 0);

  std::istringstream lines(contents(folder.path("out.txt")));
  for (std::size_t run = 0; run < expected.size(); ++run) {
    std::string line;
    std::getline(lines, line);
    std::istringstream words(line);
    std::vector<double> numbers;
    for (double number = 0; words >> number;) numbers.push_back(number);
    // The elements of an array lie together in the header, and not in the plan.
    if (has_arrays[run]) {
      std::ranges::sort(numbers);
      std::ranges::sort(expected[run]);
    }
    EXPECT_EQ(numbers, expected[run]) << "run " << run;
  }
}

TEST(EmitCpp, ShowsTheStepsInWords) {
  EXPECT_THAT(
      gcsc({"compile", "-", "--emit", "cpp"}, kTriangle).out,
      testing::AllOf(HasSubstr("// 3. C: 30 from A and 50 from B"), HasSubstr("double width = 40.0;")));
}

TEST(EmitCpp, RefusesAStepThatIsNotExplicit) {
  const Outcome outcome = gcsc({"compile", "-", "--emit", "cpp"}, example("stewart-platform"));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("the step that builds deck is numeric"));
  EXPECT_EQ(gcsc({"compile", "-", "--emit", "rust"}, kTriangle).status, 2);
}

TEST(EmitCpp, KeepsTheNamesThatItCan) {
  const std::vector<std::string_view> names = {"a.b", "a_b", "int", "int_", "EOF", "P12", "_", "é"};
  EXPECT_THAT(codegen::cpp::Scope().claim_all(names),
              testing::ElementsAre("a_b_2", "a_b", "int_", "int_2_", "EOF_", "P12", "n", "ue9"));
}

}  // namespace
}  // namespace gcs::test
