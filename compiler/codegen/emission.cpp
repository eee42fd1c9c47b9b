#include "compiler/codegen/emission.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Path.h>

#include <algorithm>
#include <filesystem>

#include "compiler/drafting/shown_dimensions.h"
#include "compiler/graph/verification.h"
#include "compiler/model/instances.h"
#include "compiler/model/joints.h"
#include "compiler/model/units.h"
#include "compiler/model/vocabulary.h"
#include "compiler/planning/core/conditions.h"
#include "compiler/planning/step_words.h"
#include "solver/run/checks.h"

namespace gcs::codegen {
namespace {

/// Without its label, its comments and its line ends.
std::string statement_text(const Model& model, const Statement& statement) {
  llvm::StringRef rest = model.text(statement.origin);
  if (!statement.label.empty()) rest = rest.split(':').second;
  if (rest.find_first_of("\r\n") == llvm::StringRef::npos) return rest.trim().str();
  std::string text;
  while (!rest.empty()) {
    const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
    const llvm::StringRef line = rest.take_front(end).split('#').first.split("//").first.trim();
    if (!text.empty() && !line.empty()) text += ' ';
    text += line;
    rest = rest.drop_front(std::min(end + 1, rest.size()));
  }
  return text;
}

std::vector<std::uint32_t> indices(const std::vector<StatementId>& statements) {
  return mapped(statements, &StatementId::index);
}

/// The plan has the formulas' slots until the end.
class Emitter {
 public:
  explicit Emitter(const planning::Construction& construction)
      : construction_(construction),
        graph_(construction.graph),
        model_(*graph_.model),
        formulas_(*graph_.formulas),
        narration_(construction),
        built_in_(static_cast<std::uint32_t>(std::ranges::count(model_.entities, true, &Entity::built_in))) {}

  Plan emit();

 private:
  Slot demand(Slot root);
  Slot demand(Term measured) { return demand(construction_.built(measured).slot()); }
  void demand_inputs(const EquationSystem& system);
  void close_step(Step step);

  void emit_params();
  void emit_step(const planning::StepWords& words);
  void emit_check(const planning::Condition& condition);
  void emit_checks(std::size_t begin, std::size_t end);
  void emit_figure_checks(std::size_t begin);
  void emit_relaxation();
  void emit_entities();
  void emit_measures();
  void emit_dimensions();
  void emit_statements();
  /// As indices into the plan's entities, which lack the built-in ones.
  std::vector<std::uint32_t> listed(llvm::ArrayRef<EntityId> entities) const;
  void emit_structure();

  const planning::Construction& construction_;
  const graph::ConstraintGraph& graph_;
  const Model& model_;
  Formulas& formulas_;
  planning::Narration narration_;
  std::uint32_t built_in_;
  Plan plan_;
  graph::Verification verification_;
  std::vector<bool> emitted_;
  llvm::DenseSet<std::pair<Slot, unsigned>> checked_;
};

Slot Emitter::demand(Slot root) {
  emitted_.resize(formulas_.size());
  if (emitted_[root]) return root;
  llvm::SmallVector<Slot, 32> path{root};
  while (!path.empty()) {
    const Slot slot = path.back();
    const llvm::ArrayRef<Slot> operands = formulas_.operands(slot);
    const Slot* missing = std::ranges::find_if(operands, [&](Slot operand) { return !emitted_[operand]; });
    if (!emitted_[slot] && missing != operands.end()) {
      path.push_back(*missing);
      continue;
    }
    if (!emitted_[slot] && formulas_.kind(slot) == Formulas::Kind::Operation) {
      Instruction& instruction = plan_.instructions.emplace_back(formulas_.instruction(slot));
      for (std::size_t i = 0; i < operands.size(); ++i)
        instruction.operands[i] = verification_.source_of(operands[i]);
    }
    emitted_[slot] = true;
    path.pop_back();
  }
  return root;
}

void Emitter::demand_inputs(const EquationSystem& system) {
  llvm::DenseSet<Slot> own(system.instructions.size());
  for (const Instruction& instruction : system.instructions) own.insert(instruction.result);
  const auto need = [&](Slot slot) {
    if (slot != kNoSlot && !own.contains(slot)) demand(slot);
  };
  for (const EquationSystem::Unknown& unknown : system.unknowns) {
    need(unknown.slot);
    need(unknown.anchor);
  }
  for (const EquationSystem::Rotor& rotor : system.rotors) std::ranges::for_each(rotor.axes, need);
  for (const Instruction& instruction : system.instructions)
    std::for_each_n(instruction.operands.begin(), info(instruction.op).operands, need);
  for (const EquationSystem::Equation& equation : system.equations) need(equation.residual);
}

void Emitter::close_step(Step step) {
  step.end = static_cast<std::uint32_t>(plan_.instructions.size());
  plan_.steps.push_back(std::move(step));
}

void Emitter::emit_params() {
  for (const ParamId id : model_.params.ids()) {
    const Param& param = model_.params[id];
    const graph::ParamTerms& terms = graph_.params[id];
    PlanParam& emitted =
        plan_.params.emplace_back(PlanParam{param.name, demand(terms.value.slot()), terms.input.slot(),
                                            terms.is_set ? terms.is_set.slot() : kNoSlot, param.bare});
    if (param.dimension) emitted.dimension = {param.dimension->length, param.dimension->angle};
    emitted.count = param.count;
    if (!param.count) continue;
    // An angle's tolerance does not depend on the figure's size.
    emit_check({.kind = CheckKind::AgreesAngle,
                .term = terms.input - terms.value,
                .subject = param.name,
                .statement = param.statement,
                .problem = "is a count, and takes another value only by compiling the source again"});
  }
  close_step({.builds = "the params"});
}

void Emitter::emit_step(const planning::StepWords& words) {
  const planning::BuildStep& built = construction_.steps[words.step];
  Step step{.step_class = built.step_class,
            .unknowns = built.unknowns.value_or(static_cast<std::uint32_t>(built.outputs.size())),
            .builds = words.builds,
            .how = words.how,
            .statements = indices(words.statements),
            .entities = listed(built.entities),
            .cluster = built.cluster,
            .why = std::string(built.why)};
  if (built.system) {
    demand_inputs(*built.system);
    step.system = plan_.systems.size();
    plan_.systems.push_back(*built.system);
  } else {
    for (const Term output : built.outputs) demand(output.slot());
  }
  close_step(std::move(step));
}

void Emitter::emit_check(const planning::Condition& condition) {
  const Slot slot = verification_.source_of(condition.term.slot());
  const bool steady = condition.term.is_constant() &&
                      run::holds(condition.kind, condition.term.value(), 1e-6 * graph_.sketch.size);
  const auto has = [&](CheckKind kind) { return checked_.contains({slot, static_cast<unsigned>(kind)}); };
  if (steady || has(condition.kind) || (condition.kind == CheckKind::NotNegative && has(CheckKind::Positive)))
    return;
  checked_.insert({slot, static_cast<unsigned>(condition.kind)});
  if (condition.limit) {
    const graph::LimitTerms& limit = graph_.limits[condition.limit];
    plan_.limits.push_back({static_cast<std::uint32_t>(plan_.checks.size()), demand(limit.found),
                            limit.bound ? demand(limit.bound) : kNoSlot,
                            unit_text(model_.unit, limit.dimension), limit.stated});
    plan_.checks.push_back(
        {condition.kind, demand(slot), limit.subject, {limit.statement.index}, limit.problem});
    return;
  }
  plan_.checks.push_back({condition.kind, demand(slot), narration_.subject(condition),
                          indices(planning::statements_of(construction_, condition)),
                          std::string(condition.problem)});
}

void Emitter::emit_checks(std::size_t begin, std::size_t end) {
  for (const planning::Condition& condition : std::span(construction_.conditions).subspan(begin, end - begin))
    emit_check(condition);
}

// A measure's own checks come last, since a figure that does not hold is the better reason.
void Emitter::emit_figure_checks(std::size_t begin) {
  const std::vector<planning::Condition>& conditions = construction_.conditions;
  std::size_t end = conditions.size();
  while (end > begin && conditions[end - 1].of_measure) --end;
  emit_checks(begin, end);
  verification_ = graph::verify(graph_, [&](Term measured) { return construction_.built(measured); });
  plan_.checks.reserve(plan_.checks.size() + verification_.residuals.size() + conditions.size() - end);
  for (graph::Guard& residual : verification_.residuals) {
    emit_check({.kind = residual.kind,
                .term = residual.term,
                .subject = std::move(residual.subject),
                .statement = residual.statement,
                .problem = residual.problem});
  }
  emit_checks(end, conditions.size());
}

// The checks that it replaces are computed before it overwrites anything, and must not stand in for later
// ones.
void Emitter::emit_relaxation() {
  const Relaxation& planned = *construction_.relaxation;
  Relaxation& relaxation = plan_.relaxation.emplace(planned);
  emit_checks(0, planned.first_check);
  relaxation.first_check = static_cast<std::uint32_t>(plan_.checks.size());
  auto checked_before = checked_;
  emit_checks(planned.first_check, planned.first_check + planned.firm_checks);
  relaxation.firm_checks = static_cast<std::uint32_t>(plan_.checks.size()) - relaxation.first_check;
  emit_checks(planned.first_check + planned.firm_checks, planned.end_check);
  checked_ = std::move(checked_before);
  relaxation.end_check = static_cast<std::uint32_t>(plan_.checks.size());
  demand_inputs(planned.system);
  close_step({.builds = "what may be relaxed"});
}

void Emitter::emit_entities() {
  for (const EntityId id : model_.entities.ids()) {
    const Entity& entity = model_.entities[id];
    if (entity.built_in()) continue;
    PlanEntity emitted{entity.name, entity.kind, entity.construction, entity.statement.index};
    for (const Term term : graph_.shapes[id]) emitted.slots.push_back(demand(term));
    if (entity.is_edge()) {
      Separation& separation = plan_.separations.emplace_back(
          Separation{.entity = static_cast<std::uint32_t>(plan_.entities.size())});
      for (const Term term : graph_.shapes[entity.parts[0]]) separation.start.push_back(demand(term));
      for (const Term term : graph_.shapes[entity.parts[1]]) separation.end.push_back(demand(term));
    }
    plan_.entities.push_back(std::move(emitted));
  }
}

void Emitter::emit_measures() {
  for (const MeasureId id : model_.measures.ids()) {
    const Measure& measure = model_.measures[id];
    const Dimension dimension = model_.exprs[measure.value].dimension.value_or(Dimension{});
    plan_.measures.push_back({measure.name,
                              demand(graph_.measures[id]),
                              {dimension.length, dimension.angle},
                              measure.statement.index});
  }
}

void Emitter::emit_dimensions() {
  for (const auto& [measured, statement, constraint, repeats] : shown_dimensions(model_)) {
    const Term value =
        constraint ? graph_.dimension_values[constraint] : 2 * graph_.shapes[measured.entities[0]].back();
    if (!value) continue;
    plan_.dimensions.push_back({std::string(measured.measurement->name), model_.names_of(measured.entities),
                                demand(value), statement.index, repeats});
  }
}

void Emitter::emit_statements() {
  // A plan does not depend on the folder from which it was compiled.
  const std::filesystem::path folder =
      std::filesystem::path(model_.sources[kMainFile].name()).parent_path().lexically_normal();
  Store<FileId, std::string> names;
  for (const Source& source : model_.sources) {
    const std::string relative =
        std::filesystem::path(source.name()).lexically_relative(folder).generic_string();
    names.add(relative.empty() || source.name().starts_with('<') ? source.name() : relative);
  }
  names[kMainFile] = plan_.source_name;
  for (const Statement& statement : model_.statements) {
    const Origin& origin = statement.origin;
    const LineColumn place = model_.locate(origin);
    plan_.statements.push_back({.line = place.line,
                                .column = place.column,
                                .label = statement.label,
                                .text = statement_text(model_, statement),
                                .file = origin.file == kMainFile ? "" : names[origin.file],
                                .instance = instance_in_words(model_, origin.instance)});
  }
  if (!model_.elaborated) return;
  for (const FileId file : model_.sources.ids())
    plan_.sources.push_back({names[file], model_.sources[file].text()});
}

std::vector<std::uint32_t> Emitter::listed(llvm::ArrayRef<EntityId> entities) const {
  std::vector<std::uint32_t> found;
  for (const EntityId id : entities) {
    if (id.index >= built_in_) found.push_back(id.index - built_in_);
  }
  return found;
}

void Emitter::emit_structure() {
  for (const Entity& entity : model_.entities) {
    if (entity.built_in() || (entity.has_own_pose() && !entity.body)) continue;
    plan_.statements[entity.statement.index].entities =
        entity.has_own_pose() ? listed(entity.body) : listed(entity.parts);
  }
  for (const Constraint& constraint : model_.constraints) {
    if (!constraint.candidate)
      plan_.statements[constraint.statement.index].entities = listed(entities_named(model_, constraint));
    if (joint::freedom_of(constraint))
      plan_.joints.push_back({std::string(constraint.relation->name), listed(constraint.operands)});
  }
  for (const Corner& corner : model_.corners)
    plan_.corners.push_back({listed(corner.cut)[0], listed(corner.sides), {corner.ends[0], corner.ends[1]}});
  for (const planning::BuiltCluster& cluster : construction_.clusters)
    plan_.clusters.push_back({cluster.parent, listed(cluster.entities)});
}

Plan Emitter::emit() {
  plan_.space = model_.space;
  plan_.unit = model_.unit;
  plan_.source_name = llvm::sys::path::filename(model_.sources[kMainFile].name());
  emit_statements();
  emit_params();
  for (const planning::StepWords& words : narration_.steps()) emit_step(words);
  if (construction_.relaxation) emit_relaxation();
  emit_entities();
  emit_measures();
  emit_dimensions();
  emit_structure();
  for (const planning::Hold& hold : construction_.holds)
    plan_.holds.push_back({hold.what, hold.input.slot()});
  for (const graph::Lap& lap : graph_.space.laps)
    plan_.laps.push_back({lap.reference.slot(), demand(lap.value)});
  emit_figure_checks(construction_.relaxation ? construction_.relaxation->end_check : 0);
  close_step({.builds = "the results"});
  order_slots(plan_, formulas_);
  return std::move(plan_);
}

}  // namespace

Plan emit_plan(const planning::Construction& construction) { return Emitter(construction).emit(); }

}  // namespace gcs::codegen
