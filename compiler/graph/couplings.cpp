#include "compiler/graph/couplings.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "compiler/model/incidence.h"
#include "compiler/model/vocabulary.h"

namespace gcs::graph {
namespace {

bool is_turn(const Expr& expr) { return expr.measurement != nullptr && expr.measurement->name == "turn"; }

std::pair<EntityId, EntityId> key_of(const Expr& turn) {
  return std::minmax(turn.entities[0], turn.entities[1]);
}

/// A value of one turn, as that of another between the same frames.
Term as_for(const Expr& wanted, const Expr& given, Term value) {
  return wanted.entities[0] == given.entities[0] ? value : -value;
}

/// The angle, with the whole turns that bring it nearest to `reference`.
Term counted_from(Term reference, Term degrees) {
  return reference + angle_between(heading(reference), heading(degrees));
}

}  // namespace

Couplings::Couplings(const Model& model, ExpressionTerms& expressions, Formulas& formulas,
                     bool with_candidates)
    : model_(model), expressions_(expressions), formulas_(formulas) {
  if (model.space == 2) return;
  for (const ConstraintId id : model.constraints.ids()) {
    const Constraint& constraint = model.constraints[id];
    if (constraint.relation != nullptr || !constraint.right || (constraint.candidate && !with_candidates))
      continue;
    if (const Dimensioning dimensioning = as_dimensioning(model, constraint)) {
      const Expr& measured = *dimensioning.measurement;
      if (is_turn(measured) && !constraint.candidate &&
          counts_.try_emplace(key_of(measured), Count{&measured, dimensioning.value}).second)
        order_.push_back(key_of(measured));
      continue;
    }
    for (const ExprId side : {constraint.left, constraint.right}) {
      for (const ExprId part : measured_parts(model, side)) {
        if (is_turn(model.exprs[part])) records_[id].turns.push_back(&model.exprs[part]);
      }
    }
  }
  choose_turns();
  // An equation among angles that are all counted already still holds up to whole turns.
  for (const auto& [id, record] : records_) {
    const Constraint& equation = model.constraints[id];
    if (record.solved_for == nullptr && entities_named(model, equation).size() <= 2 * record.turns.size() &&
        dimension_of(model, equation) == Dimension{.angle = 1})
      solve_for_fastest(id, true);
  }
}

// Both slopes are known, and not both are 0.
Term Couplings::slope_of(const Expr& operation, Term left, Term right) {
  const auto factor = [&](ExprId id) { return expressions_.term(id, [](const Expr&) { return Term(); }); };
  const bool scales_left = operation.right && !model_.exprs[operation.right].measured;
  switch (operation.kind) {
    case ExprKind::Negate:
      return -left;
    case ExprKind::Subtract:
      return left - right;
    case ExprKind::Add:
      return left + right;
    case ExprKind::Multiply:
      if (scales_left) return left * factor(operation.right);
      return model_.exprs[operation.left].measured ? Term() : factor(operation.left) * right;
    case ExprKind::Divide:
      return scales_left ? left / factor(operation.right) : Term();
    default:
      return {};
  }
}

Term Couplings::slope(const Constraint& equation, const Expr& turn) {
  const Term zero = formulas_.constant(0);
  llvm::SmallDenseMap<std::uint32_t, Term> slopes;
  const auto of = [&](ExprId id) { return id && model_.exprs[id].measured ? slopes.lookup(id.index) : zero; };
  for (const ExprId side : {equation.left, equation.right}) {
    for (const ExprId part : measured_parts(model_, side)) {
      const Expr& expr = model_.exprs[part];
      Term own = zero;
      if (is_turn(expr) && key_of(expr) == key_of(turn)) own = as_for(expr, turn, formulas_.constant(1));
      if (of(expr.left) != zero || of(expr.right) != zero)
        own = slope_of(expr, of(expr.left), of(expr.right));
      if (!own) return own;
      slopes[part.index] = own;
    }
  }
  return of(equation.left) - of(equation.right);
}

// The others then need their whole turns only if the ratio is not whole.
bool Couplings::solve_for_fastest(ConstraintId id, bool among_all) {
  Record& record = records_[id];
  for (const Expr* turn : record.turns) {
    if (!among_all && counts_.contains(key_of(*turn))) continue;
    const Term own = slope(model_.constraints[id], *turn);
    if (!own || !std::isnormal(own.value())) continue;
    if (record.slope && std::abs(own.value()) >= std::abs(record.slope.value())) continue;
    record.solved_for = turn;
    record.slope = own;
  }
  return record.solved_for != nullptr;
}

// Counts spread outward from the dimensions, so that a train of gears may be written in any order.
void Couplings::choose_turns() {
  std::multimap<Key, ConstraintId> having;
  std::deque<ConstraintId> ready;
  for (const auto& [id, record] : records_) {
    for (const Expr* turn : record.turns) having.emplace(key_of(*turn), id);
    ready.push_back(id);
  }
  const auto count = [&](const Expr& turn, ConstraintId by) {
    if (!counts_.try_emplace(key_of(turn), Count{.as_written = &turn, .coupling = by}).second) return;
    order_.push_back(key_of(turn));
    const auto [first, last] = having.equal_range(key_of(turn));
    for (auto user = first; user != last; ++user) ready.push_back(user->second);
  };
  const auto take = [&](ConstraintId id, bool insist) {
    const Record& record = records_[id];
    llvm::SmallVector<Key, 2> open;
    for (const Expr* turn : record.turns) {
      if (!counts_.contains(key_of(*turn))) open.push_back(key_of(*turn));
    }
    sort_unique(open);
    if (open.empty() || (open.size() > 1 && !insist)) return;
    const bool solved = solve_for_fastest(id, false);
    for (const Expr* turn : record.turns) {
      if (!solved || key_of(*turn) != key_of(*record.solved_for)) count(*turn, {});
    }
    if (solved) count(*record.solved_for, id);
  };
  for (const auto& [id, record] : records_) {
    for (; !ready.empty(); ready.pop_front()) take(ready.front(), false);
    take(id, true);
  }
}

// With the turn that it is solved for taken as 0.
Term Couplings::difference(ConstraintId id, Measure measure) {
  const Expr* solved_for = records_[id].solved_for;
  const auto counted = [&](const Expr& expr) {
    if (!is_turn(expr)) return measure(expr);
    if (solved_for != nullptr && key_of(expr) == key_of(*solved_for)) return formulas_.constant(0);
    const Count& count = counts_[key_of(expr)];
    if (&expr == count.as_written) return count.value;
    return counted_from(as_for(expr, *count.as_written, count.value), measure(expr));
  };
  const Term left = expressions_.term(model_.constraints[id].left, counted);
  return left - expressions_.term(model_.constraints[id].right, counted);
}

void Couplings::count_turns(Measure measure) {
  for (const Key& key : std::exchange(order_, {})) {
    Count& count = counts_[key];
    Term reference;
    if (count.dimension) {
      reference = expressions_.term(count.dimension, measure);
    } else if (count.coupling) {
      reference = -difference(count.coupling, measure) / records_[count.coupling].slope;
    } else {
      reference = formulas_.input(0, 90);
    }
    count.value = counted_from(reference, measure(*count.as_written));
    if (!count.dimension && !count.coupling) laps_.push_back({reference, count.value});
  }
}

std::optional<Couplings::Coupling> Couplings::read(ConstraintId id, Measure measure) {
  const auto found = records_.find(id);
  if (found == records_.end()) return std::nullopt;
  count_turns(measure);
  const Record& record = found->second;
  const Term rest = difference(id, measure);
  return Coupling{record.solved_for, record.solved_for != nullptr ? -rest / record.slope : rest};
}

}  // namespace gcs::graph
