#include "compiler/completion/selection.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "compiler/model/build_model.h"
#include "compiler/model/vocabulary.h"

namespace gcs {
namespace {

/// What is left of a row, as a fraction of it. One that the figure only nearly shows leaves a little even
/// where it will follow from the others.
constexpr double kPlain = 0.2;
constexpr double kBarely = 1e-4;
/// In entries: for one suggestion, and for all of them besides.
constexpr std::size_t kWorkForEach = 400;
constexpr std::size_t kWorkForAll = 4000000;

template <class List>
void sort_unique(List& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

/// With a largest entry of 1, counting the columns that are left out.
Mobility::Row row_of(const SparseRows& jacobian, std::uint32_t row,
                     const std::vector<std::uint32_t>& columns) {
  Mobility::Row entries;
  double largest = 0;
  for (std::uint32_t at = jacobian.starts[row]; at < jacobian.starts[row + 1]; ++at) {
    if (!std::isfinite(jacobian.values[at])) return {};
    largest = std::max(largest, std::abs(jacobian.values[at]));
    if (columns[jacobian.columns[at]] != UINT32_MAX)
      entries.push_back({columns[jacobian.columns[at]], jacobian.values[at]});
  }
  for (Elimination::Entry& entry : entries) entry.value /= std::max(largest, 1e-4);
  return entries;
}

}  // namespace

Selection::Selection(const Examination& examined, Suggestions suggestions) : examined_(examined) {
  std::ranges::stable_sort(suggestions, {}, [](const Suggestion& suggestion) {
    return std::pair(suggestion.kind, suggestion.cost);
  });
  most_work_ = kWorkForEach + (kWorkForAll / (suggestions.size() + 1));
  write_equations(std::move(suggestions));
}

// Each suggestion is written as a candidate, so that it means here just what it will mean in the file.
void Selection::write_equations(Suggestions suggestions) {
  std::string text = examined_.source.text();
  for (const Suggestion& suggestion : suggestions) text.append("\ncandidate ").append(suggestion.text);
  Diagnostics refusals;
  const Model model = build_model(Source({}, text), refusals);
  const ConstraintGraph graph = build_graph(Incidence(model), *examined_.analysis.solved,
                                            {.merge_points = false, .with_candidates = true});

  std::vector<std::uint32_t> columns(graph.variables.size(), UINT32_MAX);
  for (const LoosePart& part : examined_.analysis.loose_parts) {
    for (const VariableId id : part.variables) {
      columns[id.index] = static_cast<std::uint32_t>(owners_.size());
      owners_.push_back(graph.variables[id].entity);
      parts_.push_back(part_count_);
    }
    ++part_count_;
  }

  const std::size_t first = examined_.model.statements.size();
  Store<StatementId, bool> offered(model.statements.size());
  options_.resize(suggestions.size());
  for (const ConstraintId id : model.constraints.ids()) {
    const Constraint& constraint = model.constraints[id];
    offered[constraint.statement] = constraint.candidate;
    if (constraint.statement.index < first) continue;
    Suggestion& suggestion = suggestions[constraint.statement.index - first];
    Option& option =
        options_[constraint.statement.index - first] = {suggestion.kind, {std::move(suggestion.text)}};
    if (constraint.relation != nullptr) continue;
    option.addition.value = graph.dimension_values[id].value();
    option.addition.scale = scale_of(model.exprs[constraint.left], graph.sketch.size);
  }

  const Block whole = whole_figure(graph);
  const SparseRows jacobian = jacobian_of(graph, whole, graph.sketched());
  SparseRows own{.column_count = static_cast<std::uint32_t>(owners_.size())};
  for (std::uint32_t i = 0; i < whole.equations.size(); ++i) {
    const Equation& equation = graph.equations[whole.equations[i]];
    Mobility::Row row = row_of(jacobian, i, columns);
    llvm::SmallVector<EntityId, 4> entities;
    for (const Elimination::Entry& entry : row) entities.push_back(owners_[entry.index]);
    if (equation.statement.index >= first) {
      Option& option = options_[equation.statement.index - first];
      if (!row.empty()) option.part = parts_[row[0].index];
      option.entities.append(entities);
      sort_unique(option.entities);
      option.rows.push_back(std::move(row));
      option.holds.push_back(std::abs(graph.residual(whole.equations[i]).value()) <=
                             1e-9 * graph.sketch.size);
    } else if (!offered[equation.statement] && !row.empty()) {
      for (const auto& [column, value] : row) {
        own.columns.push_back(column);
        own.values.push_back(value);
      }
      own.starts.push_back(static_cast<std::uint32_t>(own.columns.size()));
      sort_unique(entities);
      ties_.push_back(std::move(entities));
    }
  }
  std::erase_if(options_, [](const Option& option) { return option.entities.empty(); });
  for (Option& option : options_) option.addition.about = option.entities.back();
  mobility_.emplace(own, std::span<const std::uint32_t>());
}

bool Selection::try_to_take(const Option& option, double least_strength, std::size_t most_work, bool keep) {
  int added = 0;
  bool fits = true;
  for (std::size_t i = 0; i < option.rows.size() && fits; ++i) {
    std::optional<Mobility::Row> left = mobility_->reduce(option.rows[i], most_work);
    if (left && strength_of(*left) >= least_strength) {
      mobility_->add(std::move(*left));
      ++added;
    } else {
      fits = left && strength_of(*left) < 1e-6 && option.holds[i];
    }
  }
  fits &= added > 0;
  if (fits && keep) {
    taken_.push_back(option.addition);
    ties_.insert(ties_.end(), added, option.entities);
    return true;
  }
  for (; added > 0; --added) mobility_->remove_last();
  return fits;
}

void Selection::take_up_to(Suggestion::Kind last) {
  for (const Option& option : options_) {
    if (option.kind > last) break;
    try_to_take(option, option.kind == Suggestion::Kind::Leaf ? 100 * kBarely : kPlain, most_work_);
  }
}

std::vector<Additions> Selection::alternatives(std::size_t count) {
  std::vector<Additions> found(part_count_);
  for (const Option& option : options_) {
    if (found[option.part].size() < count && try_to_take(option, kPlain, most_work_, false))
      found[option.part].push_back(option.addition);
  }
  return found;
}

/// Goes outward from what is still. The next primitive is the one that most equations tie to that.
class Selection::Sweep {
 public:
  Sweep(Selection& selection, std::uint64_t variant);
  void run();

 private:
  struct Primitive {
    llvm::SmallVector<std::uint32_t, 3> columns;
    llvm::SmallVector<std::uint32_t, 4> ties;
    llvm::SmallVector<std::uint32_t, 8> options;
    int held = 0;          ///< By how many equations and known coordinates.
    bool reached = false;  ///< Whether a suggestion ties it to what is still.
    bool done = false;
  };
  using Key = std::tuple<int, bool, double, std::uint32_t>;

  Key key(EntityId id) const;
  /// How far it moves under the motions that are left.
  double speed_of(EntityId id) const;
  bool is_ready(const Option& option) const;
  void hold(EntityId id);
  void finish(EntityId id);

  Selection& selection_;
  std::uint64_t variant_;
  Store<EntityId, Primitive> primitives_;
  std::priority_queue<Key> queue_;
};

Selection::Sweep::Sweep(Selection& selection, std::uint64_t variant)
    : selection_(selection), variant_(variant), primitives_(selection.examined_.model.entities.size()) {
  for (std::uint32_t i = 0; i < selection.owners_.size(); ++i)
    primitives_[selection.owners_[i]].columns.push_back(i);
  for (std::uint32_t i = 0; i < selection.ties_.size(); ++i) {
    for (const EntityId id : selection.ties_[i]) primitives_[id].ties.push_back(i);
    if (selection.ties_[i].size() == 1) ++primitives_[selection.ties_[i][0]].held;
  }
  for (std::uint32_t i = 0; i < selection.options_.size(); ++i) {
    const Option& option = selection.options_[i];
    for (const EntityId id : option.entities) primitives_[id].options.push_back(i);
    if (option.entities.size() == 1 && option.kind < Suggestion::Kind::Place)
      primitives_[option.entities[0]].reached = true;
  }
  for (const EntityId id : primitives_.ids()) {
    if (!primitives_[id].columns.empty()) queue_.push(key(id));
  }
}

Selection::Sweep::Key Selection::Sweep::key(EntityId id) const {
  const Primitive& primitive = primitives_[id];
  const int missing = static_cast<int>(primitive.columns.size()) - primitive.held;
  return {-std::max(missing, 0), primitive.reached,
          variant_ > 0 ? pseudo_random((variant_ << 32U) + id.index) : 0, ~id.index};
}

double Selection::Sweep::speed_of(EntityId id) const {
  double fastest = 0;
  for (const std::uint32_t column : primitives_[id].columns) {
    fastest = std::max(fastest, strength_of(*selection_.mobility_->reduce({{column, 1}}, SIZE_MAX)));
  }
  return fastest;
}

bool Selection::Sweep::is_ready(const Option& option) const {
  return std::ranges::count_if(option.entities, [&](EntityId id) { return !primitives_[id].done; }) == 1;
}

// A nearly degenerate construction is the last resort but one, and a constraint to what is still loose the
// last.
void Selection::Sweep::hold(EntityId id) {
  for (const auto& [fraction, ready] :
       {std::pair(0.3, true), {0.05, true}, {0.2, false}, {kBarely, true}, {kBarely, false}}) {
    double speed = speed_of(id);
    for (const std::uint32_t index : primitives_[id].options) {
      if (speed < 1e-7) return;
      const Option& option = selection_.options_[index];
      if (is_ready(option) == ready && selection_.try_to_take(option, fraction * speed, SIZE_MAX))
        speed = speed_of(id);
    }
  }
}

void Selection::Sweep::finish(EntityId id) {
  Primitive& primitive = primitives_[id];
  primitive.done = true;
  if (speed_of(id) < 1e-7) {
    for (const std::uint32_t column : primitive.columns) selection_.mobility_->set_still(column);
  }
  const auto last_of = [&](llvm::ArrayRef<EntityId> entities) {
    const auto is_open = [&](EntityId other) { return !primitives_[other].done; };
    return std::ranges::count_if(entities, is_open) == 1 ? *std::ranges::find_if(entities, is_open)
                                                         : EntityId();
  };
  for (const std::uint32_t tie : primitive.ties) {
    if (const EntityId next = last_of(selection_.ties_[tie])) {
      ++primitives_[next].held;
      queue_.push(key(next));
    }
  }
  for (const std::uint32_t index : primitive.options) {
    const Option& option = selection_.options_[index];
    const EntityId next = option.kind < Suggestion::Kind::Place ? last_of(option.entities) : EntityId();
    if (next && !std::exchange(primitives_[next].reached, true)) queue_.push(key(next));
  }
}

void Selection::Sweep::run() {
  while (!queue_.empty()) {
    const EntityId id(~std::get<3>(queue_.top()));
    queue_.pop();
    if (primitives_[id].done) continue;
    hold(id);
    finish(id);
  }
}

void Selection::hold_one_by_one(std::uint64_t variant) { Sweep(*this, variant).run(); }

}  // namespace gcs
