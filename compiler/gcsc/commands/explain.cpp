#include <string>
#include <utility>

#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/dot.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/input.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kDotOption{.name = "--dot",
                            .help = "print the constraint graph and its clusters for Graphviz"};

void write_clusters(format::JsonWriter& json, const Plan& plan) {
  const auto write_name = [&](std::uint32_t entity) { json.string(plan.entities[entity].name); };
  const auto write_cluster = [&](const PlanCluster& cluster) {
    if (cluster.parent) json.key("parent").integer(*cluster.parent);
    json.key("entities").array(cluster.entities, write_name);
  };
  json.key("clusters").objects(plan.clusters, write_cluster, format::Lines::PerItem);
}

void write_step(format::JsonWriter& json, const Plan& plan, const Step& step) {
  json.key("builds").string(step.builds);
  json.key("how").string(step.how);
  json.key("class").string(name_of(step.step_class));
  json.key("unknowns").integer(step.unknowns);
  if (step.cluster) json.key("cluster").integer(*step.cluster);
  if (!step.why.empty()) json.key("why").string(step.why);
  json.key("statements").objects(step.statements, [&](std::uint32_t index) {
    write_statement(json, plan.statements[index]);
  });
}

/// `plan` is null if the source has errors.
std::string plan_as_json(const Plan* plan, const Messages& messages) {
  format::JsonWriter json;
  json.begin_object(format::Lines::PerItem);
  messages.write_json(json);
  if (plan != nullptr) {
    format::write_summary(json.key("summary"), plan->summary());
    write_clusters(json, *plan);
    const auto write = [&](const Step* step) { write_step(json, *plan, *step); };
    json.key("steps").objects(codegen::construction_steps(*plan), write, format::Lines::PerItem);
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

}  // namespace gcs::gcsc::commands
