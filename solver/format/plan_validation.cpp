#include "solver/format/plan_validation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include "solver/numeric/quadrics.h"
#include "solver/shape_schema.h"

namespace gcs::format {
namespace {

using Fault = std::optional<std::string>;

constexpr auto kUnits = std::to_array<std::string_view>({"um", "mm", "cm", "m", "in", "ft"});

std::string item(std::string_view list, std::size_t index) {
  return std::string(list) + '[' + std::to_string(index) + ']';
}

/// Steps and equations each own the instructions from the last one's end to their own.
template <class Owner>
Fault check_ends(const std::vector<Owner>& owners, std::size_t instructions, const std::string& path) {
  std::size_t begin = 0;
  for (std::size_t i = 0; i < owners.size(); ++i) {
    if (owners[i].end < begin || owners[i].end > instructions) {
      return item(path, i) + ".end: must be from " + std::to_string(begin) + " to " +
             std::to_string(instructions);
    }
    begin = owners[i].end;
  }
  if (begin != instructions) return path + ": they end before the instructions do";
  return std::nullopt;
}

template <class Named>
Fault check_names(const std::vector<Named>& items, std::string_view path) {
  std::unordered_set<std::string_view> seen(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].name.empty()) return item(path, i) + ".name: is empty";
    if (!seen.insert(items[i].name).second) return item(path, i) + ".name: is used twice";
  }
  return std::nullopt;
}

Fault check_system(const EquationSystem& system, const std::string& path) {
  for (std::size_t i = 0; i < system.unknowns.size(); ++i) {
    const double scale = system.unknowns[i].scale;
    if (!std::isfinite(scale) || scale <= 0) return item(path + ".unknowns", i) + ".scale: must be positive";
  }
  for (std::size_t i = 0; i < system.rotors.size(); ++i) {
    const auto& [first, count, axes] = system.rotors[i];
    if (axes.size() != 9) return item(path + ".rotors", i) + ".axes: must have 9 items";
    if ((count != 2 && count != 3) || std::size_t{first} + count > system.unknowns.size())
      return item(path + ".rotors", i) + ": must name two or three of the unknowns";
  }
  if (!(system.feature > 0)) return path + ".feature: must be positive";
  const std::size_t count = system.unknowns.size();
  if (system.degree > 0 && (count < numeric::kFewestQuadrics || count > numeric::kMostQuadrics ||
                            system.equations.size() != count)) {
    return path + ".degree: needs two to four unknowns, and as many equations";
  }
  return check_ends(system.equations, system.instructions.size(), path + ".equations");
}

Fault check_header(const Plan& plan) {
  if (plan.space != 2 && plan.space != 3) return "space: must be 2 or 3";
  if (std::ranges::find(kUnits, plan.unit) == kUnits.end()) return "unit: is not a unit of length";
  if (plan.initial.size() > plan.slot_count) return "initial: has more values than there are slots";
  return std::nullopt;
}

Fault check_declarations(const Plan& plan) {
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const ShapeSchema schema = schema_of(plan.entities[i].kind);
    if (schema.only_space.value_or(plan.space) != plan.space)
      return item("entities", i) + ".kind: does not exist in this space";
    int wanted = 0;
    for (const ShapeField field : schema.fields) wanted += slots_in(field, plan.space);
    if (std::ssize(plan.entities[i].slots) != wanted) {
      return item("entities", i) + ".slots: must have " + std::to_string(wanted) + " items";
    }
  }
  for (std::size_t i = 0; i < plan.separations.size(); ++i) {
    if (std::ssize(plan.separations[i].start) != plan.space ||
        std::ssize(plan.separations[i].end) != plan.space)
      return item("separations", i) + ": each end must have " + std::to_string(plan.space) + " items";
  }
  if (Fault fault = check_names(plan.params, "params")) return fault;
  if (Fault fault = check_names(plan.entities, "entities")) return fault;
  return check_names(plan.measures, "measures");
}

template <class Owner>
Fault check_entities(const std::vector<Owner>& owners, const Plan& plan, std::string_view path) {
  for (std::size_t i = 0; i < owners.size(); ++i) {
    for (const std::uint32_t entity : owners[i].entities) {
      if (entity >= plan.entities.size())
        return item(path, i) + ".entities: there is no entity " + std::to_string(entity);
    }
  }
  return std::nullopt;
}

Fault check_structure(const Plan& plan) {
  if (Fault fault = check_entities(plan.statements, plan, "statements")) return fault;
  if (Fault fault = check_entities(plan.steps, plan, "steps")) return fault;
  for (std::size_t i = 0; i < plan.clusters.size(); ++i) {
    const std::optional<std::uint32_t>& parent = plan.clusters[i].parent;
    if (parent && (*parent <= i || *parent >= plan.clusters.size()))
      return item("clusters", i) + ".parent: must be a later cluster";
  }
  return std::nullopt;
}

Fault check_steps(const Plan& plan) {
  // A system that many steps shared would make a run far longer than its file.
  std::vector<bool> solved(plan.systems.size());
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    const std::optional<std::uint32_t>& system = plan.steps[i].system;
    if (!system) continue;
    if (solved[*system]) return item("steps", i) + ".system: belongs to an earlier step";
    solved[*system] = true;
  }
  return check_ends(plan.steps, plan.instructions.size(), "steps");
}

Fault check_systems(const Plan& plan) {
  for (std::size_t i = 0; i < plan.systems.size(); ++i) {
    if (Fault fault = check_system(plan.systems[i], item("systems", i))) return fault;
  }
  if (!plan.relaxation) return std::nullopt;
  if (plan.relaxation->first_step >= plan.steps.size()) return "relaxation.first_step: is not a step";
  if (plan.relaxation->first_check > plan.relaxation->end_check ||
      plan.relaxation->end_check > plan.checks.size()) {
    return "relaxation.end_check: must be from first_check to the number of checks";
  }
  if (plan.relaxation->firm_checks > plan.relaxation->end_check - plan.relaxation->first_check)
    return "relaxation.firm_checks: must be no more than the checks that it replaces";
  if (plan.relaxation->clearances > plan.relaxation->system.equations.size())
    return "relaxation.clearances: must be no more than its equations";
  return check_system(plan.relaxation->system, "relaxation.system");
}

Fault check_outlines(const Plan& plan) {
  for (std::size_t i = 0; i < plan.limits.size(); ++i) {
    if (plan.limits[i].check >= plan.checks.size() ||
        (i > 0 && plan.limits[i].check <= plan.limits[i - 1].check))
      return item("limits", i) + ".check: must be a check, and follow the last limit's";
  }
  for (std::size_t i = 0; i < plan.corners.size(); ++i) {
    const std::vector<std::uint32_t>& ends = plan.corners[i].ends;
    if (plan.corners[i].sides.size() != 2 || ends.size() != 2 || ends[0] > 1 || ends[1] > 1)
      return item("corners", i) + ": must have two sides, and an end of 0 or 1 for each";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_inconsistency(const Plan& plan) {
  for (const auto check :
       {check_header, check_declarations, check_structure, check_steps, check_systems, check_outlines}) {
    if (Fault fault = check(plan)) return fault;
  }
  return std::nullopt;
}

}  // namespace gcs::format
