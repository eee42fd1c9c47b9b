#include "compiler/gcsc/command.h"
#include "compiler/gcsc/files.h"
#include "compiler/gcsc/input.h"
#include "compiler/gcsc/wording.h"
#include "solver/plan_file.h"

namespace gcs {
namespace {

constexpr Option kOutputOption{.name = "-o", .value = "PLAN", .help = "write the plan to a file"};

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  const std::string_view output = arguments.value(kOutputOption).value_or(kConsolePath);
  refuse_to_overwrite(arguments.operand(0), output);
  const Input input(arguments, console, messages);
  if (!input.has_source()) throw CallError::usage(quote(arguments.operand(0)) + " is a plan already");
  if (input.plan() == nullptr) return ExitStatus::BadInput;
  write_file(output, save_plan(*input.plan()), console);
  return ExitStatus::Done;
}

}  // namespace

Command compile_command() {
  return {.name = "compile",
          .help = "turn a source into a plan, which runs without it",
          .syntax = {.operands = {"FILE"}, .options = {kOutputOption, kMethodOption}},
          .run = run};
}

}  // namespace gcs
