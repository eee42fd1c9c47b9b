#include <string>
#include <utility>
#include <vector>

#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/dot.h"
#include "compiler/gcsc/command.h"
#include "compiler/gcsc/files.h"
#include "compiler/gcsc/input.h"
#include "solver/plan_file.h"

namespace gcs::gcsc {
namespace {

constexpr Option kDotOption{.name = "--dot",
                            .help = "print the constraint graph and its clusters for Graphviz"};

void write_clusters(format::JsonWriter& json, const Plan& plan) {
  json.key("clusters").begin_array(format::Lines::PerItem);
  for (const PlanCluster& cluster : plan.clusters) {
    json.begin_object();
    if (cluster.parent) json.key("parent").integer(*cluster.parent);
    json.key("entities").begin_array();
    for (const std::uint32_t entity : cluster.entities) json.string(plan.entities[entity].name);
    json.end_array();
    json.end_object();
  }
  json.end_array();
}

void write_step(format::JsonWriter& json, const Plan& plan, const Step& step) {
  json.begin_object();
  json.key("builds").string(step.builds);
  json.key("how").string(step.how);
  json.key("class").string(name_of(step.step_class));
  json.key("unknowns").integer(step.unknowns);
  if (step.cluster) json.key("cluster").integer(*step.cluster);
  if (!step.why.empty()) json.key("why").string(step.why);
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
  format::JsonWriter json;
  json.begin_object(format::Lines::PerItem);
  messages.write_json(json);
  if (plan != nullptr) {
    format::write_summary(json.key("summary"), plan->summary());
    write_clusters(json, *plan);
    json.key("steps").begin_array(format::Lines::PerItem);
    for (const Step* step : codegen::construction_steps(*plan)) write_step(json, *plan, *step);
    json.end_array();
  }
  json.end_object();
  return std::move(json).finish();
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  if (arguments.has(kDotOption) && arguments.has(kJsonOption))
    throw CallError::usage("'--dot' and '--json' cannot go together");
  const Input input(arguments, console, messages);
  const Plan* const plan = input.plan();
  if (arguments.has(kJsonOption)) {
    write_file(kConsolePath, plan_as_json(plan, messages), console);
  } else if (plan != nullptr) {
    write_file(kConsolePath,
               arguments.has(kDotOption) ? drawing::to_dot(*plan) : codegen::plan_in_words(*plan), console);
  }
  return plan != nullptr ? ExitStatus::Done : ExitStatus::BadInput;
}

}  // namespace

Command explain_command() {
  return {.name = "explain",
          .help = "say in words how the figure is built",
          .syntax = {.operands = {"FILE|PLAN"}, .options = {kMethodOption, kJsonOption, kDotOption}},
          .run = run};
}

}  // namespace gcs::gcsc
