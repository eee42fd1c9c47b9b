#include "compiler/codegen/plan_words.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

#include "compiler/support/spelling.h"
#include "solver/run/verdict.h"
#include "solver/shape_schema.h"

namespace gcs::codegen {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

std::string right_aligned(std::size_t number, std::size_t width) {
  const std::string digits = std::to_string(number);
  return std::string(width - std::min(width, digits.size()), ' ') + digits;
}

std::string summary_in_words(const PlanSummary& summary) {
  const std::size_t steps = summary.explicit_steps + summary.algebraic_steps + summary.numeric_steps;
  if (steps == 0) return "No steps: there is nothing to solve.\n";
  return counted(steps, "step") + ": " + std::to_string(summary.explicit_steps) + " explicit, " +
         std::to_string(summary.algebraic_steps) + " algebraic, " + std::to_string(summary.numeric_steps) +
         " numeric; at most " + counted(summary.mdof, "unknown") + " at once.\n";
}

std::string cluster_name(std::optional<std::uint32_t> cluster) {
  return cluster ? "cluster " + std::to_string(*cluster + 1) : "the figure";
}

std::string tree_in_words(const Plan& plan) {
  // Indenting a long chain all the way would take quadratic space.
  constexpr std::size_t kDeepestIndent = 20;
  if (plan.clusters.empty()) return {};
  std::vector<std::vector<std::uint32_t>> children(plan.clusters.size() + 1);
  for (std::uint32_t i = 0; i < plan.clusters.size(); ++i)
    children[plan.clusters[i].parent.value_or(plan.clusters.size())].push_back(i);
  std::string text = "the figure\n";
  std::vector<std::pair<std::uint32_t, std::size_t>> open;
  const auto open_children = [&](std::size_t parent, std::size_t depth) {
    for (const std::uint32_t child : llvm::reverse(children[parent])) open.emplace_back(child, depth);
  };
  for (open_children(plan.clusters.size(), 1); !open.empty();) {
    const auto [index, depth] = open.back();
    open.pop_back();
    std::vector<std::string> names;
    for (const std::uint32_t entity : plan.clusters[index].entities)
      names.push_back(printable(plan.entities[entity].name));
    text += std::string(2 * std::min(depth, kDeepestIndent), ' ') + cluster_name(index) +
            (children[index].empty() ? ": " : ", joined at ") + run::list_in_words(names, 12) + '\n';
    open_children(index, depth + 1);
  }
  return text;
}

}  // namespace

std::string text_of(const PlanStatement& statement) {
  std::string text = statement.label.empty() ? statement.text : statement.label + ": " + statement.text;
  if (statement.instance.empty()) return text;
  return text + "  # " + statement.instance + (statement.file.empty() ? "" : ", from " + statement.file);
}

std::vector<const Step*> construction_steps(const Plan& plan) {
  std::vector<const Step*> steps;
  for (const Step& step : plan.steps) {
    if (step.unknowns > 0) steps.push_back(&step);
  }
  return steps;
}

std::string plan_in_words(const Plan& plan) {
  const std::vector<const Step*> steps = construction_steps(plan);
  const std::size_t number_width = std::to_string(steps.size()).size();
  const std::size_t line_width =
      plan.statements.empty()
          ? 0
          : std::to_string(std::ranges::max_element(plan.statements, {}, &PlanStatement::line)->line).size();
  const std::string indent(number_width + 4, ' ');
  std::string text = tree_in_words(plan);
  std::size_t number = 0;
  for (const Step* step : steps) {
    if (!plan.clusters.empty() && (number == 0 || step->cluster != steps[number - 1]->cluster)) {
      text += "\nIn the frame of " + cluster_name(step->cluster) + ":\n";
    }
    text += right_aligned(++number, number_width) + ". " + printable(step->builds);
    if (!step->how.empty()) text += ": " + printable(step->how);
    text +=
        "  [" + std::string(name_of(step->step_class)) + ", " + counted(step->unknowns, "unknown") + "]\n";
    if (!step->why.empty()) text += indent + "not split: " + printable(step->why) + '\n';
    std::string last;  // One fillet stands for several statements.
    for (const std::uint32_t index : step->statements) {
      const PlanStatement& statement = plan.statements[index];
      const std::string line =
          indent + right_aligned(statement.line, line_width) + " | " + printable(text_of(statement)) + '\n';
      if (std::exchange(last, line) != line || plan.sources.empty()) text += line;
    }
  }
  if (!steps.empty()) text += '\n';
  return text + summary_in_words(plan.summary());
}

std::vector<std::string> slot_names(ShapeKind kind, int space) {
  std::vector<std::string> names;
  const auto add_vector = [&](const std::string& prefix) {
    for (int axis = 0; axis < space; ++axis) names.push_back(prefix + static_cast<char>('x' + axis));
  };
  for (const ShapeField field : schema_of(kind).fields) {
    // clang-format off
    switch (field) {
      case ShapeField::At:
      case ShapeField::Center:    add_vector(""); break;
      case ShapeField::Direction: add_vector("u"); break;
      case ShapeField::Normal:    add_vector("n"); break;
      case ShapeField::Axes:      add_vector("u"); if (space == 3) add_vector("v"); break;
      case ShapeField::Radius:    names.emplace_back("radius"); break;
      case ShapeField::Start:     add_vector("start."); break;
      case ShapeField::End:       add_vector("end."); break;
    }
    // clang-format on
  }
  return names;
}

}  // namespace gcs::codegen
