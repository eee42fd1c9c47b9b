#include "compiler/planning/step_words.h"

#include <llvm/ADT/STLExtras.h>

#include "solver/number_text.h"
#include "solver/run/verdict.h"

namespace gcs::planning {
namespace {

constexpr std::uint32_t kUnused = UINT32_MAX;

/// What a step's own causes hold.
struct Ingredients {
  std::vector<EntityId> sources;
  const Meeting* meeting = nullptr;
  bool root = false;
  bool held = false;
  bool framed = false;
  bool stated = false;  ///< Whether any equation is not an exact position's or a frame's.
};

std::string name_of(const Model& model, EntityId id) {
  const Entity& entity = model.entities[id];
  return entity.has_own_radius() ? "the radius of " + entity.name : entity.name;
}

std::string names_of(const Model& model, llvm::ArrayRef<EntityId> entities) {
  const auto names = mapped(entities, [&](EntityId id) { return name_of(model, id); });
  return run::list_in_words(names);
}

/// Empty unless both circles are about other points and pass through this one.
std::string meeting_in_words(const ConstraintGraph& graph, const Meeting& meeting, EntityId point) {
  std::array<std::string, 2> centers;
  for (std::size_t i = 0; i < 2; ++i) {
    const graph::RayRecord& span = graph.rays[meeting.spans[i]];
    if (span.from != point && span.to != point) return {};
    centers[i] = graph.model->entities[span.from == point ? span.to : span.from].name;
  }
  return number_text(meeting.radii[0]) + " from " + centers[0] + " and " + number_text(meeting.radii[1]) +
         " from " + centers[1] + (meeting.left ? ", left of " : ", right of ") + centers[0] + " to " +
         centers[1];
}

std::string how_in_words(const ConstraintGraph& graph, const BuildStep& step, const Ingredients& used) {
  const std::string from = used.sources.empty() ? "" : "from " + names_of(*graph.model, used.sources) + ", ";
  if (step.step_class == StepClass::Numeric) return from + "by iteration from the sketch";
  if (step.step_class == StepClass::Algebraic) {
    return from + "the sketch's root of a polynomial of degree " + std::to_string(step.system->degree);
  }
  if (used.meeting != nullptr) {
    if (std::string words = meeting_in_words(graph, *used.meeting, step.entities[0]); !words.empty())
      return words;
  }
  if (!step.how.empty() && used.stated && !used.held && !used.framed) return from + std::string(step.how);
  if (used.meeting != nullptr || used.root) return from + "where its loci meet on the sketch's side";
  if (used.held)
    return used.stated ? from + "partly free, and held near the sketch" : "free, and held near the sketch";
  if (used.framed) return used.stated ? from + "along the base" : "the start of the base";
  if (!used.stated && graph.model->entities[step.entities[0]].body) return from + "in its place in the body";
  if (!used.stated && used.sources.empty() && graph.model->entities[step.entities[0]].placement.exact)
    return "as given";
  return from + std::string(step.how.empty() ? "by linear equations" : step.how);
}

}  // namespace

Narration::Narration(const Construction& construction)
    : construction_(construction),
      first_user_(construction.causes.size(), kUnused),
      finished_(construction.graph.model->entities.size()) {
  steps_.reserve(construction.steps.size());
  for (std::uint32_t i = 0; i < construction.steps.size(); ++i) steps_.push_back(describe(i));
}

StepWords Narration::describe(std::uint32_t index) {
  const BuildStep& step = construction_.steps[index];
  const ConstraintGraph& graph = construction_.graph;
  StepWords words{.builds = names_of(*graph.model, step.entities)};
  if (step.turns) {
    const bool is_body = graph.chart(step.entities[0]) == graph::Chart::Body || step.entities.size() > 1;
    words.builds = (is_body ? "the turn of " : "the direction of ") + words.builds;
  }
  if (step.moves) {
    words.how = "moved into place with cluster " + std::to_string(*step.moves + 1);
    return words;
  }
  Ingredients used;
  construction_.causes.walk(step.cause, [&](CauseId id) {
    const Cause& cause = construction_.causes[id];
    if (cause.built && finished_[cause.built] && !llvm::is_contained(step.entities, cause.built)) {
      used.sources.push_back(cause.built);
      return false;
    }
    used.held |= cause.kind == Cause::Kind::Hold;
    if (first_user_[id.index] != kUnused) return false;
    first_user_[id.index] = index;
    if (cause.kind == Cause::Kind::Meeting) used.meeting = &construction_.causes.meeting(cause);
    used.root |= cause.choice.kind == graph::Choice::Kind::Root;
    if (!cause.equation) return true;
    const graph::Equation& equation = graph.equations[cause.equation];
    used.framed |= equation.role == graph::Equation::Role::Frame;
    used.stated |=
        equation.role == graph::Equation::Role::Stated || equation.role == graph::Equation::Role::Rigid;
    if (equation.statement) words.statements.push_back(equation.statement);
    return true;
  });
  const auto tidy = [](auto& ids) { sort_unique(ids); };
  // What an algebraic step finds is put into coordinates by the steps after it.
  for (const EntityId entity : step.entities)
    finished_[entity] = finished_[entity] || step.step_class != StepClass::Algebraic;
  tidy(words.statements);
  tidy(used.sources);
  words.how = how_in_words(graph, step, used);
  return words;
}

std::string Narration::subject(const Condition& condition) const {
  if (!condition.subject.empty()) return condition.subject;
  const std::uint32_t user = condition.cause ? first_user_[condition.cause.index] : kUnused;
  return user == kUnused ? "the figure" : steps_[user].builds;
}

}  // namespace gcs::planning
