#include "compiler/gcsc/sweep/columns.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <set>
#include <utility>

#include "compiler/codegen/plan_words.h"
#include "compiler/gcsc/common/settings.h"
#include "compiler/support/path.h"

namespace gcs::gcsc::sweep {
namespace {

std::vector<std::string> names_in(llvm::StringRef list) {
  llvm::SmallVector<llvm::StringRef> parts;
  std::size_t begin = 0;
  bool in_brackets = false;
  for (std::size_t at = 0; at < list.size(); ++at) {
    in_brackets = list[at] == '[' || (in_brackets && list[at] != ']');
    if (list[at] == ',' && !in_brackets) parts.push_back(list.slice(std::exchange(begin, at + 1), at));
  }
  parts.push_back(list.substr(begin));
  std::vector<std::string> names;
  for (const llvm::StringRef part : parts) {
    const std::string name = canonical_name(part.trim());
    if (name.empty()) throw CallError::usage("'--only' needs names between commas, not " + quote(list));
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

/// Whether it is an element of the array `whole`, or a member of that instance.
bool is_part_of(std::string_view name, std::string_view whole) {
  return name.size() > whole.size() && name.starts_with(whole) &&
         (name[whole.size()] == '[' || name[whole.size()] == '.');
}

void add_entity(const Plan& plan, const PlanEntity& entity, std::vector<Column>& columns) {
  const std::vector<std::string> fields = codegen::slot_names(entity.kind, plan.space);
  for (std::size_t i = 0; i < fields.size(); ++i)
    columns.push_back({entity.name + '.' + fields[i], entity.slots[i]});
}

/// One column of an entity.
std::optional<Column> column_named(const Plan& plan, std::string_view name) {
  const Path path(name);
  for (std::size_t steps = 1; steps < path.steps().size(); ++steps) {
    std::vector<Column> columns;
    if (const auto entity = plan.find_entity(path.prefix(steps)))
      add_entity(plan, plan.entities[*entity], columns);
    if (const auto found = std::ranges::find(columns, name, &Column::name); found != columns.end())
      return *found;
  }
  return std::nullopt;
}

/// Returns whether there are any. With no `whole`, it takes all.
bool add_parts(const Plan& plan, std::optional<std::string_view> whole, std::vector<Column>& columns) {
  const std::size_t count = columns.size();
  for (const PlanEntity& entity : plan.entities) {
    if (!whole || is_part_of(entity.name, *whole)) add_entity(plan, entity, columns);
  }
  for (const PlanMeasure& measure : plan.measures) {
    if (!whole || is_part_of(measure.name, *whole)) columns.push_back({measure.name, measure.slot});
  }
  return columns.size() > count;
}

}  // namespace

std::vector<Column> chosen_columns(const Plan& plan, std::optional<std::string_view> only) {
  std::vector<Column> columns;
  if (!only) add_parts(plan, std::nullopt, columns);
  for (const std::string_view name : only ? names_in(*only) : std::vector<std::string>()) {
    if (const auto entity = plan.find_entity(name)) {
      add_entity(plan, plan.entities[*entity], columns);
    } else if (const auto measure = plan.find_measure(name)) {
      columns.push_back({std::string(name), plan.measures[*measure].slot});
    } else if (const auto param = plan.find_param(name)) {
      columns.push_back({std::string(name), plan.params[*param].slot});
    } else if (const auto column = column_named(plan, name)) {
      columns.push_back(*column);
    } else if (!add_parts(plan, name, columns)) {
      std::vector<std::string_view> names = names_of(plan.entities);
      for (const PlanMeasure& other : plan.measures) names.push_back(other.name);
      throw CallError::usage(unknown("entity or measure", name, names));
    }
  }
  // The start of a fillet is a point too.
  std::set<std::string> seen;
  if (!plan.corners.empty())
    std::erase_if(columns, [&](const Column& column) { return !seen.insert(column.name).second; });
  return columns;
}

std::vector<const PlanEntity*> chosen_points(const Plan& plan, std::optional<std::string_view> only) {
  std::vector<const PlanEntity*> all;
  std::vector<std::string_view> names;
  for (const PlanEntity& entity : plan.entities) {
    if (entity.kind != ShapeKind::Point && !(only && entity.kind == ShapeKind::Frame)) continue;
    all.push_back(&entity);
    names.push_back(entity.name);
  }
  if (!only) return all;
  std::vector<const PlanEntity*> points;
  for (const std::string_view name : names_in(*only)) {
    const std::size_t count = points.size();
    std::ranges::copy_if(all, std::back_inserter(points), [&](const PlanEntity* point) {
      return point->name == name || is_part_of(point->name, name);
    });
    if (points.size() == count)
      throw CallError::usage("a drawing shows the paths of points, and " + unknown("point", name, names));
  }
  return points;
}

}  // namespace gcs::gcsc::sweep
