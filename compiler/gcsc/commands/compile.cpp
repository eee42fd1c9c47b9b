#include <llvm/Support/Path.h>

#include <algorithm>
#include <array>

#include "compiler/codegen/cpp_header.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/input.h"
#include "compiler/support/heap.h"
#include "solver/plan_file.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kOutputOption{
    .name = "-o", .value = "PLAN", .help = "write the plan or the header to a file"};
constexpr Option kEmitOption{
    .name = "--emit", .value = "FORM", .help = "plan (the default), or cpp for a C++ header"};

bool wants_header(const Arguments& arguments) {
  constexpr std::array<std::string_view, 2> kForms = {"plan", "cpp"};
  const std::string_view form = arguments.value(kEmitOption).value_or("plan");
  if (std::ranges::count(kForms, form) == 0) throw CallError::usage(unknown("form", form, kForms));
  return form == "cpp";
}

/// Why the plan cannot be a header, if it cannot.
std::optional<Failure> obstacle(const Plan& plan) {
  const auto step =
      std::ranges::find_if(plan.steps, [](const Step& each) { return each.system.has_value(); });
  if (step == plan.steps.end()) return std::nullopt;
  return Failure{"'--emit cpp' needs explicit steps, but the step that builds " + step->builds + " is " +
                     std::string(name_of(step->step_class)) +
                     "; compile a plan and run it with the library instead",
                 step->statements};
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  const std::string_view output = arguments.value(kOutputOption).value_or(kConsolePath);
  const bool header = wants_header(arguments);
  refuse_to_overwrite(arguments.operand(0), output);
  const Input input(arguments, console, messages);
  if (!input.has_source()) throw CallError::usage(quote(arguments.operand(0)) + " is a plan already");
  if (input.plan() == nullptr) return ExitStatus::BadInput;
  const Plan& plan = *input.plan();
  if (const std::optional<Failure> failure = header ? obstacle(plan) : std::nullopt) {
    input.report(*failure, messages);
    return ExitStatus::BadInput;
  }
  const std::string_view name =
      arguments.operand(0) == kConsolePath ? "" : llvm::sys::path::stem(plan.source_name);
  constexpr std::size_t kLargePlan = 100000;
  if (plan.statements.size() > kLargePlan) release_free_pages();
  write_file(output, header ? codegen::to_cpp_header(plan, name) : save_plan(plan), console);
  return ExitStatus::Done;
}

}  // namespace

Command compile_command() {
  return {.name = "compile",
          .help = "turn a source into a plan or a C++ header, which runs without it",
          .syntax = {.operands = {"FILE"}, .options = {kOutputOption, kMethodOption, kEmitOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
