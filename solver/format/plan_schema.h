// The fields of a plan file, listed once for the writer and the reader. A visitor has
//
//   field(key, value)           always there, unless the value is an empty std::optional
//   optional(key, value)        left out if it has its type's default
//   index(key, value, table)    one or more indices into a table that comes earlier in the file
//   slot_or_none(key, slot)     left out if it is kNoSlot
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "solver/shape_schema.h"

namespace gcs::format::schema {

inline constexpr std::string_view kFormat = "gcs-plan";

enum class Table : std::uint8_t { Slots, Statements, Entities, Systems, Clusters };

/// Each enumeration's names, in the order of its values.
constexpr auto names(ShapeKind /*unused*/) {
  std::array<std::string_view, kShapeKinds> all;
  for (std::size_t i = 0; i < kShapeKinds; ++i) all[i] = schema_of(static_cast<ShapeKind>(i)).name;
  return all;
}

constexpr auto names(StepClass /*unused*/) {
  return std::to_array<std::string_view>({"explicit", "algebraic", "numeric"});
}

constexpr auto names(CheckKind /*unused*/) {
  return std::to_array<std::string_view>({"meets", "converges", "determined", "agrees", "agrees-angle",
                                          "not-negative", "positive", "same-sense", "defined"});
}

/// The writer visits constant records, and the reader mutable ones.
template <class T, class Record>
concept Is = std::same_as<std::remove_const_t<T>, Record>;

void describe(auto& visitor, Is<PlanStatement> auto& statement) {
  visitor.field("line", statement.line);
  visitor.field("column", statement.column);
  visitor.optional("label", statement.label);
  visitor.field("text", statement.text);
  visitor.optional("entities", statement.entities);
  visitor.optional("file", statement.file);
  visitor.optional("instance", statement.instance);
}

void describe(auto& visitor, Is<PlanParam> auto& param) {
  visitor.field("name", param.name);
  visitor.index("slot", param.slot, Table::Slots);
  visitor.index("input", param.input, Table::Slots);
  visitor.slot_or_none("is_set", param.is_set);
  visitor.optional("bare", param.bare);
  visitor.field("dimension", param.dimension);
  visitor.optional("count", param.count);
}

void describe(auto& visitor, Is<PlanEntity> auto& entity) {
  visitor.field("name", entity.name);
  visitor.field("kind", entity.kind);
  visitor.optional("construction", entity.construction);
  visitor.index("statement", entity.statement, Table::Statements);
  visitor.index("slots", entity.slots, Table::Slots);
}

void describe(auto& visitor, Is<PlanMeasure> auto& measure) {
  visitor.field("name", measure.name);
  visitor.index("slot", measure.slot, Table::Slots);
  visitor.field("dimension", measure.dimension);
  visitor.index("statement", measure.statement, Table::Statements);
}

void describe(auto& visitor, Is<PlanDimension> auto& dimension) {
  visitor.field("measurement", dimension.measurement);
  visitor.field("operands", dimension.operands);
  visitor.index("value", dimension.value, Table::Slots);
  visitor.index("statement", dimension.statement, Table::Statements);
  visitor.optional("repeats", dimension.repeats);
}

void describe(auto& visitor, Is<PlanCorner> auto& corner) {
  visitor.index("cut", corner.cut, Table::Entities);
  visitor.index("sides", corner.sides, Table::Entities);
  visitor.field("ends", corner.ends);
}

void describe(auto& visitor, Is<PlanJoint> auto& joint) {
  visitor.field("kind", joint.kind);
  visitor.index("frames", joint.frames, Table::Entities);
}

void describe(auto& visitor, Is<PlanLimit> auto& limit) {
  visitor.field("check", limit.check);
  visitor.index("found", limit.found, Table::Slots);
  visitor.slot_or_none("bound", limit.bound);
  visitor.optional("unit", limit.unit);
  visitor.optional("stated", limit.stated);
}

void describe(auto& visitor, Is<PlanSource> auto& source) {
  visitor.field("name", source.name);
  visitor.field("text", source.text);
}

void describe(auto& visitor, Is<EquationSystem::Unknown> auto& unknown) {
  visitor.index("slot", unknown.slot, Table::Slots);
  visitor.field("start", unknown.start);
  visitor.slot_or_none("anchor", unknown.anchor);
  visitor.field("scale", unknown.scale);
}

void describe(auto& visitor, Is<EquationSystem::Equation> auto& equation) {
  visitor.field("end", equation.end);
  visitor.index("residual", equation.residual, Table::Slots);
}

void describe(auto& visitor, Is<EquationSystem::Rotor> auto& rotor) {
  visitor.field("first", rotor.first);
  visitor.field("count", rotor.count);
  visitor.index("axes", rotor.axes, Table::Slots);
}

void describe(auto& visitor, Is<EquationSystem> auto& system) {
  visitor.index("miss", system.miss, Table::Slots);
  visitor.field("feature", system.feature);
  visitor.optional("degree", system.degree);
  visitor.field("unknowns", system.unknowns);
  visitor.optional("rotors", system.rotors);
  visitor.field("equations", system.equations);
  visitor.field("instructions", system.instructions);
}

void describe(auto& visitor, Is<Step> auto& step) {
  visitor.field("class", step.step_class);
  visitor.field("end", step.end);
  visitor.field("unknowns", step.unknowns);
  visitor.index("system", step.system, Table::Systems);
  visitor.optional("builds", step.builds);
  visitor.optional("how", step.how);
  visitor.index("statements", step.statements, Table::Statements);
  visitor.optional("entities", step.entities);
  visitor.index("cluster", step.cluster, Table::Clusters);
  visitor.optional("why", step.why);
}

void describe(auto& visitor, Is<PlanCluster> auto& cluster) {
  visitor.field("parent", cluster.parent);
  visitor.index("entities", cluster.entities, Table::Entities);
}

void describe(auto& visitor, Is<Check> auto& check) {
  visitor.field("kind", check.kind);
  visitor.index("slot", check.slot, Table::Slots);
  visitor.optional("subject", check.subject);
  visitor.index("statements", check.statements, Table::Statements);
  visitor.optional("problem", check.problem);
}

void describe(auto& visitor, Is<Separation> auto& separation) {
  visitor.index("start", separation.start, Table::Slots);
  visitor.index("end", separation.end, Table::Slots);
  visitor.index("entity", separation.entity, Table::Entities);
}

void describe(auto& visitor, Is<PlanHold> auto& hold) {
  visitor.field("what", hold.what);
  visitor.index("slot", hold.slot, Table::Slots);
}

void describe(auto& visitor, Is<PlanLap> auto& lap) {
  visitor.index("reference", lap.reference, Table::Slots);
  visitor.index("value", lap.value, Table::Slots);
}

void describe(auto& visitor, Is<Relaxation> auto& relaxation) {
  visitor.field("first_step", relaxation.first_step);
  visitor.field("first_check", relaxation.first_check);
  visitor.field("end_check", relaxation.end_check);
  visitor.optional("firm_checks", relaxation.firm_checks);
  visitor.optional("clearances", relaxation.clearances);
  visitor.optional("determined", relaxation.determined);
  visitor.field("system", relaxation.system);
}

void describe(auto& visitor, Is<Plan> auto& plan) {
  visitor.field("space", plan.space);
  visitor.field("unit", plan.unit);
  visitor.optional("source", plan.source_name);
  visitor.field("slot_count", plan.slot_count);
  visitor.field("statements", plan.statements);
  visitor.field("params", plan.params);
  visitor.field("entities", plan.entities);
  visitor.field("measures", plan.measures);
  visitor.field("dimensions", plan.dimensions);
  visitor.field("initial", plan.initial);
  visitor.field("instructions", plan.instructions);
  visitor.field("systems", plan.systems);
  visitor.optional("clusters", plan.clusters);
  visitor.field("steps", plan.steps);
  visitor.field("checks", plan.checks);
  visitor.field("separations", plan.separations);
  visitor.field("relaxation", plan.relaxation);
  visitor.optional("holds", plan.holds);
  visitor.optional("limits", plan.limits);
  visitor.optional("corners", plan.corners);
  visitor.optional("sources", plan.sources);
  visitor.optional("laps", plan.laps);
  visitor.optional("joints", plan.joints);
}

}  // namespace gcs::format::schema
