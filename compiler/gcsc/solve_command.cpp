#include <llvm/Support/Path.h>

#include <cstdint>
#include <string>
#include <utility>

#include "compiler/gcsc/command.h"
#include "compiler/gcsc/files.h"
#include "compiler/gcsc/input.h"
#include "compiler/gcsc/settings.h"
#include "compiler/gcsc/solution_json.h"
#include "compiler/gcsc/solution_table.h"
#include "compiler/gcsc/wording.h"
#include "compiler/interchange/layout.h"
#include "compiler/interchange/svg.h"

namespace gcs {
namespace {

constexpr Option kOutputOption{
    .name = "-o", .value = "OUT", .help = "write a drawing (OUT.svg) or the JSON (OUT.json) to a file"};

enum class Format : std::uint8_t { Table, Json, Svg };

Format format_of(std::string_view path, bool json) {
  if (path == kConsolePath) return json ? Format::Json : Format::Table;
  const std::string extension = llvm::sys::path::extension(path).lower();
  if (extension == ".svg") return Format::Svg;
  if (extension == ".json") return Format::Json;
  throw CallError::usage("the output " + quote(path) + " must end in .svg or .json");
}

/// `solved` is null if there is no solution, and `plan` too if the source has errors.
std::string result_json(const Plan* plan, const Runner* solved, const Messages& messages) {
  JsonWriter json;
  json.begin_object(JsonWriter::Layout::ItemPerLine);
  if (plan != nullptr) json.key("unit").string(plan->unit);
  // One run shows the sketch's solution, and says nothing about others.
  json.key("complete").boolean(false);
  messages.write_json(json);
  json.key("solutions").begin_array();
  if (plan != nullptr && solved != nullptr) write_solution(json, *plan, *solved);
  json.end_array();
  json.end_object();
  return std::move(json).finish();
}

std::string formatted(Format format, const Plan& plan, const Runner& solved, const Messages& messages) {
  switch (format) {
    case Format::Table:
      return solution_table(plan, solved);
    case Format::Json:
      return result_json(&plan, &solved, messages);
    case Format::Svg:
      return to_svg(lay_out(plan, solved), llvm::sys::path::stem(plan.source_name));
  }
  return {};
}

ExitStatus solve(const Arguments& arguments, const Console& console, Messages& messages) {
  const bool json = arguments.has(kJsonOption);
  const std::string_view output = arguments.value(kOutputOption).value_or(kConsolePath);
  const Format format = format_of(output, json);
  refuse_to_overwrite(arguments.operand(0), output);

  const Input input(arguments, console, messages);
  const Plan* const plan = input.plan();
  if (plan != nullptr) {
    Runner runner(*plan);
    apply_settings(arguments, *plan, runner);
    if (runner.run()) {
      write_file(output, formatted(format, *plan, runner, messages), console);
      if (json && format != Format::Json) {
        write_file(kConsolePath, result_json(plan, &runner, messages), console);
      }
      return ExitStatus::Done;
    }
    input.report(runner.failure(), messages);
  }
  if (json) write_file(kConsolePath, result_json(plan, nullptr, messages), console);
  return ExitStatus::BadInput;
}

/// The JSON has `solutions` whatever goes wrong.
ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  try {
    return solve(arguments, console, messages);
  } catch (const CallError& error) {
    if (!arguments.has(kJsonOption)) throw;
    messages.add(error);
    write_file(kConsolePath, result_json(nullptr, nullptr, messages), console);
    return error.status();
  }
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .help = "print or draw the figure of a source or a plan",
          .syntax = {.operands = {"FILE|PLAN"}, .options = {kSetOption, kJsonOption, kOutputOption}},
          .run = run};
}

}  // namespace gcs
