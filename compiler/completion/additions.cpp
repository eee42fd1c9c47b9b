#include "compiler/completion/additions.h"

#include <llvm/ADT/DenseSet.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/model/vocabulary.h"
#include "compiler/support/numbers.h"

namespace gcs::completion {
namespace {

/// For each statement, the last of the constraints that follow it line by line.
Store<StatementId, StatementId> ends_of_paragraphs(const Model& model) {
  Store<StatementId, StatementId> ends;
  for (const StatementId id : model.statements.ids()) ends.add(id);
  for (const Constraint& constraint : llvm::reverse(model.constraints)) {
    const StatementId own = constraint.statement;
    if (own.index > 0 && lines_before(model, own) <= 1) ends[StatementId(own.index - 1)] = ends[own];
  }
  return ends;
}

/// What each constraint and each stated limit names.
std::vector<std::pair<EntityId, StatementId>> constrained_entities(const Model& model) {
  std::vector<std::pair<EntityId, StatementId>> found;
  const auto add = [&](const Constraint& constraint) {
    for (const EntityId entity : entities_named(model, constraint))
      found.emplace_back(entity, constraint.statement);
  };
  for (const Constraint& constraint : model.constraints) add(constraint);
  for (const Limit& limit : model.limits) {
    if (!limit.cut) add({.left = limit.found, .right = limit.bound, .statement = limit.statement});
  }
  return found;
}

double leeway_of(const Addition& addition, double tolerance) {
  const double size =
      std::clamp(std::abs(addition.measured.value_or(0)), 1e-3 * addition.scale, addition.scale);
  return std::min(tolerance * size, addition.finest);
}

StatementId later(StatementId a, StatementId b) { return a && b ? std::max(a, b) : std::min(a, b); }

}  // namespace

double scale_of(const Expr& measured, double size) {
  const Dimension dimension = measured.dimension.value_or(Dimension{});
  return std::pow(0.3 * size, dimension.length) * std::pow(45, dimension.angle);
}

void Addition::round(double tolerance) {
  if (!measured) return;
  const double within = leeway_of(*this, tolerance);
  constraint.formula.clear();
  if (like_param && std::abs(like_param->second - *measured) <= within) {
    constraint.formula = {like_param->first};
    rounded = like_param->second;
  } else {
    rounded = read_number(text_within(*measured, within)).value_or(NAN);
  }
}

Change Addition::as_change(Insertion place) const {
  if (from != nullptr) return CopyConstraint{place, from, candidate};
  if (candidate) return EnforceCandidate{candidate, rounded, place};
  AddConstraint change{place, constraint};
  if (measured) change.constraint.value = constraint.formula.empty() ? rounded : std::nullopt;
  return change;
}

void liken_to_params(const Model& model, std::span<Addition> additions) {
  struct Multiple {
    double value;
    double factor;
    ParamId param;
  };
  std::vector<Multiple> multiples;
  // A bare param takes the dimension of its first use.
  Store<ParamId, std::optional<Dimension>> dimensions;
  Store<ParamId, bool> used;
  for (const ParamId id : model.params.ids()) {
    const Param& param = model.params[id];
    const double value = model.exprs[param.definition].value;
    used.add(param.used);
    dimensions.add(param.bare && !param.used ? std::nullopt
                                             : std::optional(param.dimension.value_or(Dimension{})));
    for (const double factor : {1.0, 0.5, 2.0, -1.0, -0.5, -2.0}) {
      if (!param.count && value != 0) multiples.push_back({factor * value, factor, id});
    }
  }
  std::ranges::stable_sort(multiples, {}, &Multiple::value);
  for (Addition& addition : additions) {
    if (!addition.measured || !addition.constraint.new_param.empty()) continue;
    const Dimension dimension = find_measurement(addition.constraint.name)->dimension;
    const double within = leeway_of(addition, kRoughest);
    const auto cost = [&](const Multiple& multiple) {
      return std::tuple(bool(used[multiple.param]), std::abs(multiple.factor) != 1,
                        std::abs(multiple.value - *addition.measured));
    };
    const Multiple* best = nullptr;
    for (auto near = std::ranges::lower_bound(multiples, *addition.measured - within, {}, &Multiple::value);
         near != multiples.end() && near->value <= *addition.measured + within; ++near) {
      if (dimensions[near->param].value_or(dimension) == dimension &&
          (best == nullptr || cost(*near) < cost(*best)))
        best = &*near;
    }
    if (best == nullptr) continue;
    addition.like_param = {{best->factor, best->param}, best->value};
    used[best->param] = true;
    dimensions[best->param] = dimension;
  }
}

std::uint32_t lines_before(const Model& model, StatementId statement) {
  const Origin& before = model.origin(StatementId(statement.index - 1));
  return model.locate(model.origin(statement)).line -
         model.sources[before.file].locate(before.range.end).line;
}

StatementId end_of_line(const Model& model, StatementId statement) {
  for (StatementId next(statement.index + 1); next.index < model.statements.size(); ++next.index) {
    if (!model.origin(next).instance && lines_before(model, next) > 0) break;
    statement = next;
  }
  return statement;
}

Placer::Placer(const Model& model, const std::vector<analysis::LoosePart>& parts)
    : model_(model), parts_(model.entities.size(), parts.size()) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (const EntityId entity : parts[i].entities) parts_[entity] = i;
  }
  std::vector<StatementId> declarations(parts.size() + 1);
  std::vector<StatementId> constraints(parts.size() + 1);
  const auto note = [&](std::vector<StatementId>& last, EntityId entity, StatementId statement) {
    for (const std::size_t part : {parts_[entity], parts.size()}) last[part] = later(last[part], statement);
  };
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.body) parts_[id] = parts_[entity.body];
    note(declarations, id, entity.statement);
    for (const EntityId part : entity.parts) note(declarations, part, entity.statement);
  }
  for (const auto& [entity, statement] : constrained_entities(model)) {
    note(constraints, entity, statement);
    for (const EntityId part : model.entities[entity].parts) note(constraints, part, statement);
  }
  const Store<StatementId, StatementId> paragraph_ends = ends_of_paragraphs(model);
  for (std::size_t part = 0; part <= parts.size(); ++part) {
    const StatementId constraint = constraints[part] ? constraints[part] : constraints.back();
    const StatementId last = later(constraint, constraint ? declarations[part] : declarations.back());
    places_.push_back({.after = last ? end_of_line(model, paragraph_ends[last]) : last,
                       .opens_paragraph = last != constraint && paragraph_ends[last] == last});
  }
}

std::vector<Change> Placer::changes(std::span<const Addition> additions,
                                    std::vector<std::size_t>* indices) const {
  std::vector<std::size_t> order(additions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::pair(additions[i].paragraph, additions[i].paragraph > 0 ? additions[i].about : EntityId());
  });
  std::vector<Change> changes;
  llvm::DenseSet<std::uint32_t> opened;
  for (const std::size_t i : order) {
    const Addition& addition = additions[i];
    Insertion place = places_[part_of(addition.about)];
    const bool is_new_line = !addition.candidate || addition.from != nullptr ||
                             model_.origin(model_.constraints[addition.candidate].statement).instance;
    place.opens_paragraph &= is_new_line && opened.insert(place.after.index).second;
    changes.push_back(addition.as_change(place));
  }
  if (indices != nullptr) *indices = std::move(order);
  return changes;
}

}  // namespace gcs::completion
