#include "compiler/planning/step_words.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <numeric>

#include "compiler/drafting/recipe.h"
#include "solver/number_text.h"
#include "solver/run/verdict.h"

namespace gcs::planning {
namespace {

constexpr std::uint32_t kUnused = UINT32_MAX;

/// How many steps ahead a point is looked for that could be drawn first.
constexpr std::size_t kLookahead = 8;
/// How many causes are searched for the statements of a step that has used none first.
constexpr int kMostCausesRevisited = 200;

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

std::string builds_in_words(const ConstraintGraph& graph, const BuildStep& step) {
  if (!step.turns) return names_of(*graph.model, step.entities);
  const bool is_body = graph.chart(step.entities[0]) == graph::Chart::Body || step.entities.size() > 1;
  return (is_body ? "the turn of " : "the direction of ") + names_of(*graph.model, step.entities);
}

/// Goes through the steps with a drawing board.
class Teller {
 public:
  Teller(const Construction& construction, const std::vector<StepCauses>& causes)
      : construction_(construction),
        model_(*construction.graph.model),
        causes_(causes),
        solved_(construction.solved_sketch()),
        board_(model_, solved_),
        constraints_(model_.statements.size()),
        in_recipe_(model_.statements.size()),
        has_root_(model_.entities.size()),
        order_(causes.size()) {
    for (const Constraint& constraint : model_.constraints) constraints_[constraint.statement] = &constraint;
    for (const BuildStep& step : construction.steps) {
      for (const EntityId entity : step.entities) board_.expect_step(entity, step.cluster);
    }
    std::iota(order_.begin(), order_.end(), 0);
  }

  std::vector<StepWords> tell() && {
    std::vector<StepWords> told;
    std::vector<bool> is_complete;
    for (std::size_t place = 0; place < order_.size(); ++place) {
      board_.work_in(construction_.steps[order_[place]].cluster);
      const Recipe recipe = next_recipe(place);
      told.push_back(words_for(order_[place], recipe));
      is_complete.push_back(recipe.is_complete);
      const BuildStep& step = construction_.steps[order_[place]];
      for (const EntityId entity : step.entities) {
        board_.take_step(entity, step.step_class);
        has_root_[entity] = step.step_class == StepClass::Algebraic;
      }
    }
    for (std::size_t place = 0; place < told.size(); ++place) {
      std::vector<StatementId>& statements = told[place].statements;
      for (const StatementId id : causes_[order_[place]].statements) {
        if (!is_complete[place] || !in_recipe_[id]) statements.push_back(id);
      }
      sort_unique(statements);
    }
    return told;
  }

 private:
  static bool is_formula(const BuildStep& step) { return !step.system && !step.moves; }

  Recipe recipe_of(std::uint32_t index) const {
    const BuildStep& step = construction_.steps[index];
    return is_formula(step) && step.entities.size() == 1 ? recipe_for(board_, step.entities[0]) : Recipe();
  }

  /// Formulas are emitted when they are first needed, so steps that are only formulas can change places.
  Recipe next_recipe(std::size_t place) {
    Recipe own = recipe_of(order_[place]);
    if (own.is_complete || !causes_[order_[place]].stated) return own;
    for (std::size_t later = place; later < std::min(order_.size(), place + kLookahead); ++later) {
      const BuildStep& step = construction_.steps[order_[later]];
      const StepCauses& used = causes_[order_[later]];
      if (!is_formula(step) || step.cluster != construction_.steps[order_[place]].cluster || used.held ||
          used.framed)
        break;
      if (Recipe other = later > place ? recipe_of(order_[later]) : Recipe(); other.is_complete) {
        std::rotate(&order_[place], &order_[later], &order_[later] + 1);
        return other;
      }
    }
    return own;
  }

  StepWords words_for(std::uint32_t index, const Recipe& recipe) {
    const BuildStep& step = construction_.steps[index];
    StepWords words{index, builds_in_words(construction_.graph, step), recipe.words, recipe.statements};
    for (const StatementId id : recipe.statements) in_recipe_[id] = true;
    if (step.moves) {
      words.how = "moved into place with cluster " + std::to_string(*step.moves + 1);
    } else if (!recipe.is_complete) {
      const StepCauses& used = causes_[index];
      llvm::append_range(words.statements, used.statements);
      if (used.statements.empty() && !used.held && !used.framed)
        llvm::append_range(words.statements, shared_statements(step));
      words.how = how_in_words(step, used, words);
    }
    return words;
  }

  /// Of a step whose equations an earlier one has solved on its way: the nearest that name what it builds.
  std::vector<StatementId> shared_statements(const BuildStep& step) const {
    std::vector<StatementId> all;
    int left = kMostCausesRevisited;
    construction_.causes.walk(step.cause, [&](CauseId id) {
      const Cause& cause = construction_.causes[id];
      if (--left < 0 ||
          (cause.built && !llvm::is_contained(step.entities, cause.built) && board_.is_drawn(cause.built)))
        return false;
      if (cause.equation && construction_.graph.equations[cause.equation].statement)
        all.push_back(construction_.graph.equations[cause.equation].statement);
      return true;
    });
    std::vector<StatementId> own = all;
    std::erase_if(own, [&](StatementId id) { return !is_among(step.entities[0], named_by({id})); });
    return own.empty() ? all : own;
  }

  /// With their parts and their bodies.
  std::vector<EntityId> named_by(llvm::ArrayRef<StatementId> statements) const {
    std::vector<EntityId> named;
    for (const StatementId id : statements) {
      if (constraints_[id] != nullptr) llvm::append_range(named, entities_named(model_, *constraints_[id]));
    }
    for (std::size_t i = 0; i < named.size(); ++i) {
      const Entity& entity = model_.entities[named[i]];
      llvm::append_range(named, entity.parts);
      if (entity.body) named.push_back(entity.body);
    }
    sort_unique(named);
    return named;
  }

  bool is_among(EntityId entity, llvm::ArrayRef<EntityId> others) const {
    return std::ranges::any_of(others, [&](EntityId other) { return board_.are_same(entity, other); });
  }

  /// `so_far` has the loci that could be read, and all the statements.
  std::string how_in_words(const BuildStep& step, const StepCauses& used, const StepWords& so_far) const {
    const EntityId first = step.entities[0];
    const Entity& entity = model_.entities[first];
    const std::vector<EntityId> named = named_by(so_far.statements);
    std::vector<EntityId> sources = used.sources;
    std::erase_if(sources,
                  [&](EntityId id) { return id != entity.body && !std::ranges::binary_search(named, id); });
    const std::string from = sources.empty() ? "" : "from " + names_of(model_, sources) + ", ";
    if (step.step_class == StepClass::Numeric) return from + "by iteration from the sketch";
    if (step.step_class == StepClass::Algebraic)
      return from + "the sketch's root of a polynomial of degree " + std::to_string(step.system->degree);
    if (used.meeting != nullptr && !used.held) {
      if (std::string words = meeting_in_words(construction_.graph, *used.meeting, first); !words.empty())
        return words;
    }
    const std::string lead = so_far.how.empty() ? from : so_far.how + ", ";
    if (used.held)
      return used.stated ? lead + "partly free, and held near the sketch" : "free, and held near the sketch";
    if (used.framed) return used.stated ? lead + "along the base" : "the start of the base";
    if (!used.stated && entity.body) return from + "in its place in the body";
    if (!used.stated && used.sources.empty() && entity.placement.exact) return "as given";
    if (has_root_[first]) return "where that root puts it";
    if (so_far.statements.empty() && construction_.held_count > 0) return "held near the sketch";
    if (!step.how.empty()) return from + std::string(step.how);
    if (entity.has_own_pose() && !entity.is(kPoint)) return fitting_in_words(named);
    return lead + calculation_in_words(step, named);
  }

  /// Of a body, a free line or a plane.
  std::string fitting_in_words(std::vector<EntityId> others) const {
    std::erase_if(others, [&](EntityId id) {
      return !board_.is_drawn(id) || model_.entities[id].is(kind_set(EntityKind::Body));
    });
    return others.empty() ? "set as its constraints say"
                          : "fitted to " + run::list_in_words(model_.names_of(others));
  }

  /// For what a draughtsman would have to calculate, since it depends on what is not drawn yet.
  std::string calculation_in_words(const BuildStep& step, std::vector<EntityId> others) const {
    std::erase_if(others, [&](EntityId id) {
      const Entity& other = model_.entities[id];
      return other.is_through_points() || other.body || other.built_in() || board_.is_drawn(id) ||
             is_among(id, step.entities);
    });
    std::string words;
    if (step.entities.size() == 1 && model_.entities[step.entities[0]].is(kPoint) && board_.is_in_world()) {
      const Vec3 at = board_.geometry(step.entities[0]).at;
      words = "at (" + length_in_words(board_, at.x) + ", " + length_in_words(board_, at.y) +
              (model_.space == 3 ? ", " + length_in_words(board_, at.z) : "") + "), ";
    }
    return words + (others.empty() ? "calculated from its constraints"
                                   : "calculated together with " + names_of(model_, others));
  }

  const Construction& construction_;
  const Model& model_;
  const std::vector<StepCauses>& causes_;
  Sketch solved_;
  DrawingBoard board_;
  Store<StatementId, const Constraint*> constraints_;
  Store<StatementId, bool> in_recipe_;
  Store<EntityId, bool> has_root_;  ///< Whether its last step was algebraic.
  std::vector<std::uint32_t> order_;
};

}  // namespace

Narration::Narration(const Construction& construction)
    : construction_(construction), first_user_(construction.causes.size(), kUnused) {
  Store<EntityId, bool> finished(construction.graph.model->entities.size());
  causes_.reserve(construction.steps.size());
  for (std::uint32_t i = 0; i < construction.steps.size(); ++i) causes_.push_back(trace(i, finished));
}

std::vector<StepWords> Narration::steps() const { return Teller(construction_, causes_).tell(); }

StepCauses Narration::trace(std::uint32_t index, Store<EntityId, bool>& finished) {
  const BuildStep& step = construction_.steps[index];
  const ConstraintGraph& graph = construction_.graph;
  StepCauses used;
  if (step.moves) return used;
  construction_.causes.walk(step.cause, [&](CauseId id) {
    const Cause& cause = construction_.causes[id];
    if (cause.built && finished[cause.built] && !llvm::is_contained(step.entities, cause.built)) {
      used.sources.push_back(cause.built);
      return false;
    }
    used.held |= cause.kind == Cause::Kind::Hold;
    if (first_user_[id.index] != kUnused) return false;
    first_user_[id.index] = index;
    if (cause.kind == Cause::Kind::Meeting) used.meeting = &construction_.causes.meeting(cause);
    if (!cause.equation) return true;
    const graph::Equation& equation = graph.equations[cause.equation];
    used.framed |= equation.role == graph::Equation::Role::Frame;
    used.stated |=
        equation.role == graph::Equation::Role::Stated || equation.role == graph::Equation::Role::Rigid;
    if (equation.statement) used.statements.push_back(equation.statement);
    return true;
  });
  // What an algebraic step finds is put into coordinates by the steps after it.
  for (const EntityId entity : step.entities)
    finished[entity] = finished[entity] || step.step_class != StepClass::Algebraic;
  sort_unique(used.statements);
  sort_unique(used.sources);
  return used;
}

std::string Narration::subject(const Condition& condition) const {
  if (!condition.subject.empty()) return condition.subject;
  const std::uint32_t user = condition.cause ? first_user_[condition.cause.index] : kUnused;
  return user == kUnused ? "the figure" : builds_in_words(construction_.graph, construction_.steps[user]);
}

}  // namespace gcs::planning
