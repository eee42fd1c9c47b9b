#include "compiler/completion/selection.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/model/builder.h"
#include "compiler/model/vocabulary.h"

namespace gcs::completion {
namespace {

/// What is left of a row, as a fraction of it. One that the figure only nearly shows leaves a little even
/// where it will follow from the others.
constexpr double kPlain = 0.2;
constexpr double kUncancelled = 0.08;
constexpr double kBarely = 1e-4;
/// An equation with no more than this on the loose variables is met by a motion that analysis took for
/// rounding.
constexpr double kStill = 1e-5;
/// In entries: for one suggestion, and for all of them besides.
constexpr std::size_t kWorkForEach = 400;
constexpr std::size_t kWorkForAll = 4000000;

/// With a largest entry of 1, counting the columns that are left out.
graph::Mobility::Row row_of(const numeric::SparseRows& jacobian, std::uint32_t row,
                            const std::vector<std::uint32_t>& columns) {
  graph::Mobility::Row entries;
  double largest = 0;
  for (std::uint32_t at = jacobian.starts[row]; at < jacobian.starts[row + 1]; ++at) {
    if (!std::isfinite(jacobian.values[at])) return {};
    largest = std::max(largest, std::abs(jacobian.values[at]));
    if (columns[jacobian.columns[at]] != UINT32_MAX)
      entries.push_back({columns[jacobian.columns[at]], jacobian.values[at]});
  }
  for (graph::Elimination::Entry& entry : entries) entry.value /= std::max(largest, 1e-4);
  return entries;
}

}  // namespace

Selection::Selection(const Figure& figure, Suggestions suggestions) : figure_(figure) {
  std::ranges::stable_sort(suggestions, {}, [](const Suggestion& suggestion) {
    return std::pair(suggestion.kind, suggestion.cost);
  });
  most_work_ = kWorkForEach + (kWorkForAll / (suggestions.size() + 1));
  write_equations(std::move(suggestions));
}

// Each suggestion is added as a candidate, so that it means here just what it will mean in the file.
void Selection::write_equations(Suggestions suggestions) {
  Diagnostics refusals;
  ModelBuilder builder(figure_.model(), refusals);
  const StatementId last(figure_.model().statements.size() - 1);
  for (const Suggestion& suggestion : suggestions)
    builder.apply(AddConstraint{.place = {last}, .constraint = suggestion.constraint, .candidate = true});
  const Model model = std::move(builder).finish();
  const graph::ConstraintGraph graph = graph::build_graph(Incidence(model), figure_.solved(),
                                                          {.merge_points = false, .with_candidates = true});

  const std::size_t first = figure_.model().statements.size();
  Store<StatementId, bool> offered(model.statements.size());
  options_.resize(suggestions.size());
  for (const ConstraintId id : model.constraints.ids()) {
    const Constraint& constraint = model.constraints[id];
    offered[constraint.statement] = constraint.candidate;
    if (constraint.statement.index < first) continue;
    Suggestion& suggestion = suggestions[constraint.statement.index - first];
    Option& option =
        options_[constraint.statement.index - first] = {suggestion.kind, {std::move(suggestion.constraint)}};
    if (constraint.relation != nullptr || constraint.right) continue;
    option.addition.measured = graph.dimension_values[id].value();
    option.addition.scale = scale_of(model.exprs[constraint.left], graph.sketch.size);
    option.addition.finest =
        option.addition.scale * figure_.precision().rounding() / (0.3 * graph.sketch.size);
  }

  const graph::Block whole = graph::whole_figure(graph);
  const numeric::SparseRows jacobian = graph::jacobian_of(graph, whole, graph.sketched());
  const auto statement_of = [&](std::uint32_t row) {
    return graph.equations[whole.equations[row]].statement;
  };
  std::vector<std::uint32_t> stated;
  for (std::uint32_t row = 0; row < whole.equations.size(); ++row) {
    if (statement_of(row).index < first && !offered[statement_of(row)]) stated.push_back(row);
  }
  const std::vector<std::uint32_t> columns = choose_columns(graph, jacobian, stated);
  for (std::uint32_t i = 0; i < whole.equations.size(); ++i) {
    if (statement_of(i).index < first) continue;
    Option& option = options_[statement_of(i).index - first];
    graph::Mobility::Row row = row_of(jacobian, i, columns);
    if (!row.empty()) option.part = parts_[row[0].index];
    option.entities.append(tie_of(row));
    sort_unique(option.entities);
    option.rows.push_back(std::move(row));
    option.holds.push_back(std::abs(graph.residual(whole.equations[i]).value()) <= 1e-9 * graph.sketch.size);
  }
  std::erase_if(options_, [](const Option& option) { return option.entities.empty(); });
  for (Option& option : options_) {
    option.addition.about = option.entities.back();
    option.addition.paragraph = 1 + static_cast<int>(std::min(option.kind, Suggestion::Kind::Angle));
  }
}

// Analysis leaves out a variable that hardly moves. If the others cannot move without it, it is taken in.
std::vector<std::uint32_t> Selection::choose_columns(const graph::ConstraintGraph& graph,
                                                     const numeric::SparseRows& jacobian,
                                                     std::span<const std::uint32_t> stated) {
  constexpr int kMostWidenings = 3;
  std::vector<std::uint32_t> columns(graph.variables.size(), UINT32_MAX);
  const auto add_column = [&](graph::VariableId id, std::size_t part) {
    if (columns[id.index] != UINT32_MAX) return;
    columns[id.index] = static_cast<std::uint32_t>(owners_.size());
    owners_.push_back(graph.variables[id].entity);
    parts_.push_back(part);
  };
  std::size_t dof = 0;
  for (const auto& part : llvm::enumerate(figure_.loose_parts())) {
    for (const graph::VariableId id : part.value().variables) add_column(id, part.index());
    dof += part.value().dof;
  }
  for (int widenings = 0;; ++widenings) {
    std::vector<std::pair<std::uint32_t, std::size_t>> tied;
    equations_.clear();
    for (const std::uint32_t index : stated) {
      graph::Mobility::Row row = row_of(jacobian, index, columns);
      if (graph::strength_of(row) <= kStill) continue;
      tied.emplace_back(index, parts_[row[0].index]);
      equations_.push_back(std::move(row));
    }
    if (mobility_.emplace(equations_, owners_.size()).freedom() >= dof || widenings == kMostWidenings)
      return columns;
    for (const auto& [index, part] : tied) {
      for (std::uint32_t at = jacobian.starts[index]; at < jacobian.starts[index + 1]; ++at)
        add_column(graph::VariableId(jacobian.columns[at]), part);
    }
  }
}

Tie Selection::tie_of(const graph::Mobility::Row& row) const {
  Tie entities;
  for (const graph::Elimination::Entry& entry : row) entities.push_back(owners_[entry.index]);
  sort_unique(entities);
  return entities;
}

bool Selection::try_to_take(const Option& option, double least_strength, std::size_t most_work, bool keep) {
  // In the plane, the statement that a part of it repeats would be called redundant. The parallelism that a
  // distance brings is not.
  const bool may_overlap = figure_.model().space == 3 || option.addition.constraint.name == "distance";
  int added = 0;
  bool fits = true;
  for (std::size_t i = 0; i < option.rows.size() && fits; ++i) {
    std::optional<graph::Mobility::Reduced> left = mobility_->reduce(option.rows[i], most_work);
    if (left && graph::strength_of(left->row) >=
                    std::max(least_strength, option.holds[i] ? 0 : kUncancelled * left->largest_term)) {
      mobility_->add(std::move(left->row));
      ++added;
    } else {
      fits = may_overlap && left && graph::strength_of(left->row) < 1e-6 && option.holds[i];
    }
  }
  fits &= added > 0;
  if (fits && keep) {
    taken_.push_back(option.addition);
    equations_.insert(equations_.end(), option.rows.begin(), option.rows.end());
    return true;
  }
  for (; added > 0; --added) mobility_->remove_last();
  return fits;
}

void Selection::take_up_to(Suggestion::Kind last) {
  Store<ParamId, bool> placed(figure_.model().params.size());
  for (const Option& option : options_) {
    if (option.kind > last) break;
    const ParamId param =
        option.kind == Suggestion::Kind::Param ? option.addition.constraint.formula[0].param : ParamId();
    if (param && placed[param]) continue;
    if (try_to_take(option, option.kind == Suggestion::Kind::Needed ? 100 * kBarely : kPlain, most_work_) &&
        param)
      placed[param] = true;
  }
}

Additions Selection::taken() && {
  liken_to_params(figure_.model(), taken_);
  return std::move(taken_);
}

std::vector<Additions> Selection::alternatives(std::size_t count) {
  std::vector<Additions> found(figure_.loose_parts().size());
  for (const Option& option : options_) {
    if (std::ranges::count(found[option.part], option.addition.constraint, &Addition::constraint) > 0)
      continue;
    if (found[option.part].size() < count && try_to_take(option, kPlain, most_work_, false))
      found[option.part].push_back(option.addition);
  }
  for (Additions& part : found) liken_to_params(figure_.model(), part);
  return found;
}

double Selection::speed_of(const Primitive& primitive) const {
  double fastest = 0;
  for (const std::uint32_t column : primitive.columns)
    fastest = std::max(fastest, graph::strength_of(mobility_->reduce({{column, 1}}, SIZE_MAX)->row));
  return fastest;
}

// A nearly degenerate construction is the last resort but one, and a constraint to what is still loose the
// last.
void Selection::hold(const Primitive& primitive, llvm::function_ref<bool(const Option&)> is_ready) {
  constexpr double kAtRest = 1e-7;
  double speed = speed_of(primitive);
  for (const auto& [fraction, ready] :
       {std::pair(0.3, true), {0.05, true}, {0.2, false}, {kBarely, true}, {kBarely, false}}) {
    for (const Option* option : primitive.options) {
      if (speed >= kAtRest && is_ready(*option) == ready && try_to_take(*option, fraction * speed, SIZE_MAX))
        speed = speed_of(primitive);
    }
  }
  if (speed >= kAtRest) return;
  for (const std::uint32_t column : primitive.columns) mobility_->set_still(column);
}

void Selection::hold_one_by_one() {
  Store<EntityId, Primitive> primitives(figure_.model().entities.size());
  Store<EntityId, int> freedom(primitives.size());
  for (std::uint32_t column = 0; column < owners_.size(); ++column) {
    primitives[owners_[column]].columns.push_back(column);
    ++freedom[owners_[column]];
  }
  std::vector<Tie> equations;
  std::vector<Tie> neighbours;
  equations.reserve(equations_.size());
  for (const graph::Mobility::Row& row : equations_) equations.push_back(tie_of(row));
  for (const Option& option : options_) {
    for (const EntityId id : option.entities) primitives[id].options.push_back(&option);
    if (option.kind < Suggestion::Kind::Place) neighbours.push_back(option.entities);
  }

  const std::vector<EntityId> order = holding_order(freedom, equations, neighbours);
  Store<EntityId, std::uint32_t> positions(primitives.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) positions[order[i]] = i;
  const auto ranks = mapped(owners_, [&](EntityId owner) { return positions[owner]; });
  mobility_.emplace(equations_, owners_.size(), ranks);
  for (const EntityId id : order) {
    hold(primitives[id], [&](const Option& option) {
      return std::ranges::all_of(option.entities,
                                 [&](EntityId other) { return positions[other] <= positions[id]; });
    });
  }
}

}  // namespace gcs::completion
