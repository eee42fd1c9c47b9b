#include "compiler/drawing/dot.h"

#include <vector>

namespace gcs::drawing {
namespace {

std::string quoted(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    // Graphviz reads entities in plain labels too.
    result += c == '&' ? "&amp;" : std::string(1, static_cast<unsigned char>(c) < ' ' ? ' ' : c);
  }
  return result + '"';
}

std::string entity_id(std::size_t index) { return 'e' + std::to_string(index); }

/// What is drawn in each cluster, and last what is in none. A shared entity is drawn in the first that builds
/// it.
std::vector<std::string> entity_nodes(const Plan& plan) {
  std::vector<std::size_t> home(plan.entities.size(), plan.clusters.size());
  for (std::size_t cluster = plan.clusters.size(); cluster-- > 0;) {
    for (const std::uint32_t entity : plan.clusters[cluster].entities) home[entity] = cluster;
  }
  std::vector<std::string> nodes(plan.clusters.size() + 1);
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const PlanEntity& entity = plan.entities[i];
    nodes[home[i]] += "  " + entity_id(i) + " [label=" + quoted(entity.name) +
                      (entity.kind == ShapeKind::Point ? "" : ", shape=box") + "];\n";
  }
  return nodes;
}

std::string nested_clusters(const Plan& plan) {
  const std::vector<std::string> nodes = entity_nodes(plan);
  std::vector<std::vector<std::size_t>> children(nodes.size());
  for (std::size_t i = 0; i < plan.clusters.size(); ++i)
    children[plan.clusters[i].parent.value_or(plan.clusters.size())].push_back(i);
  std::string text = nodes.back();
  for (std::vector<std::size_t> path{plan.clusters.size()}; !path.empty();) {
    std::vector<std::size_t>& left = children[path.back()];
    if (left.empty()) {
      path.pop_back();
      if (!path.empty()) text += "  }\n";
      continue;
    }
    path.push_back(left.back());
    left.pop_back();
    const std::string number = std::to_string(path.back() + 1);
    text += "  subgraph cluster_" + number + " {\n  label=\"cluster " + number + "\";\n" + nodes[path.back()];
  }
  return text;
}

std::string edges(const Plan& plan) {
  std::string text;
  std::vector<bool> declares(plan.statements.size());
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    declares[plan.entities[i].statement] = true;
    for (const std::uint32_t part : plan.statements[plan.entities[i].statement].entities) {
      text += "  " + entity_id(i) + " -- " + entity_id(part) + " [style=dotted];\n";
    }
  }
  for (std::size_t i = 0; i < plan.statements.size(); ++i) {
    const PlanStatement& statement = plan.statements[i];
    if (declares[i] || statement.entities.empty()) continue;
    const std::string label = " [label=" + quoted(statement.label.empty() ? statement.text : statement.label);
    if (statement.entities.size() == 2) {
      text += "  " + entity_id(statement.entities[0]) + " -- " + entity_id(statement.entities[1]) + label +
              "];\n";
      continue;
    }
    const std::string own = 's' + std::to_string(i);
    text += "  " + own + label + ", shape=plaintext, fontsize=9];\n";
    for (const std::uint32_t entity : statement.entities)
      text += "  " + own + " -- " + entity_id(entity) + ";\n";
  }
  return text;
}

}  // namespace

std::string to_dot(const Plan& plan) {
  return "graph " + quoted(plan.source_name) +
         " {\n  graph [fontname=\"sans-serif\", fontsize=10, style=rounded, color=steelblue, "
         "fontcolor=steelblue];\n"
         "  node [fontname=\"sans-serif\", fontsize=11, height=0.3, width=0.3];\n  edge "
         "[fontname=\"sans-serif\", fontsize=9];\n" +
         nested_clusters(plan) + edges(plan) + "}\n";
}

}  // namespace gcs::drawing
