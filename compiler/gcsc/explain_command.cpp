#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "compiler/gcsc/command.h"
#include "compiler/gcsc/files.h"
#include "compiler/gcsc/input.h"
#include "compiler/gcsc/wording.h"
#include "solver/plan_file.h"

namespace gcs {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

std::string right_aligned(std::size_t number, std::size_t width) {
  const std::string digits = std::to_string(number);
  return std::string(width - std::min(width, digits.size()), ' ') + digits;
}

/// The steps that the summary counts. The others only prepare values or take measures.
std::vector<const Step*> construction_steps(const Plan& plan) {
  std::vector<const Step*> steps;
  for (const Step& step : plan.steps) {
    if (step.unknowns > 0) steps.push_back(&step);
  }
  return steps;
}

std::string summary_in_words(const PlanSummary& summary) {
  const std::size_t steps = summary.explicit_steps + summary.algebraic_steps + summary.numeric_steps;
  if (steps == 0) return "No steps: there is nothing to solve.\n";
  return counted(steps, "step") + ": " + std::to_string(summary.explicit_steps) + " explicit, " +
         std::to_string(summary.algebraic_steps) + " algebraic, " + std::to_string(summary.numeric_steps) +
         " numeric; at most " + counted(summary.mdof, "unknown") + " at once.\n";
}

std::string plan_in_words(const Plan& plan) {
  const std::vector<const Step*> steps = construction_steps(plan);
  const std::size_t number_width = std::to_string(steps.size()).size();
  const std::size_t line_width =
      plan.statements.empty() ? 0 : std::to_string(plan.statements.back().line).size();
  const std::string indent(number_width + 4, ' ');
  std::string text;
  std::size_t number = 0;
  for (const Step* step : steps) {
    text += right_aligned(++number, number_width) + ". " + printable(step->builds);
    if (!step->how.empty()) text += ": " + printable(step->how);
    text +=
        "  [" + std::string(name_of(step->step_class)) + ", " + counted(step->unknowns, "unknown") + "]\n";
    for (const std::uint32_t index : step->statements) {
      const PlanStatement& statement = plan.statements[index];
      text +=
          indent + right_aligned(statement.line, line_width) + " | " + printable(text_of(statement)) + '\n';
    }
  }
  if (!steps.empty()) text += '\n';
  return text + summary_in_words(plan.summary());
}

void write_step(JsonWriter& json, const Plan& plan, const Step& step) {
  json.begin_object();
  json.key("builds").string(step.builds);
  json.key("how").string(step.how);
  json.key("class").string(name_of(step.step_class));
  json.key("unknowns").integer(step.unknowns);
  json.key("statements").begin_array();
  for (const std::uint32_t index : step.statements) {
    const PlanStatement& statement = plan.statements[index];
    json.begin_object();
    json.key("line").integer(statement.line);
    json.key("column").integer(statement.column);
    if (!statement.label.empty()) json.key("label").string(statement.label);
    json.key("text").string(statement.text);
    json.end_object();
  }
  json.end_array();
  json.end_object();
}

/// `plan` is null if the source has errors.
std::string plan_as_json(const Plan* plan, const Messages& messages) {
  JsonWriter json;
  json.begin_object(JsonWriter::Layout::ItemPerLine);
  messages.write_json(json);
  if (plan != nullptr) {
    write_summary(json.key("summary"), plan->summary());
    json.key("steps").begin_array(JsonWriter::Layout::ItemPerLine);
    for (const Step* step : construction_steps(*plan)) write_step(json, *plan, *step);
    json.end_array();
  }
  json.end_object();
  return std::move(json).finish();
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  const Input input(arguments, console, messages);
  const Plan* const plan = input.plan();
  if (arguments.has(kJsonOption)) {
    write_file(kConsolePath, plan_as_json(plan, messages), console);
  } else if (plan != nullptr) {
    write_file(kConsolePath, plan_in_words(*plan), console);
  }
  return plan != nullptr ? ExitStatus::Done : ExitStatus::BadInput;
}

}  // namespace

Command explain_command() {
  return {.name = "explain",
          .help = "say in words how the figure is built",
          .syntax = {.operands = {"FILE|PLAN"}, .options = {kMethodOption, kJsonOption}},
          .run = run};
}

}  // namespace gcs
