#include "compiler/planning/core/row_system.h"

#include <algorithm>
#include <cmath>

namespace gcs::planning::inline core {
namespace {

/// Unlike `clear`, it gives back their memory.
void release(llvm::SmallVector<LinearForm, 1>& forms) {
  const llvm::SmallVector<LinearForm, 1> taken(std::move(forms));
}

double power_of_two_near(double value) {
  return std::isnormal(value) ? std::exp2(std::round(std::log2(value))) : 1;
}

double weight(const LinearForm::Entry& entry) { return std::abs(entry.coefficient.value()); }

bool has(const Row& row, UnknownId unknown) {
  return std::ranges::any_of(row.forms, [&](const LinearForm& form) { return form.has(unknown); });
}

}  // namespace

RowSystem::RowSystem(Construction& construction)
    : construction_(construction), lever_(power_of_two_near(construction.graph.sketch.size)) {}

RowId RowSystem::add(Row row) {
  for (LinearForm& form : row.forms) reduce(form, row.cause);
  collapse_products(row);
  const RowId id = rows_.add(std::move(row));
  enlist(id);
  touch(id);
  return id;
}

RowId RowSystem::add(const Polynomial& polynomial, Row::Role role, std::uint32_t owner, CauseId cause) {
  Row row{.role = role, .owner = owner, .cause = cause};
  row.forms.push_back(polynomial.linear);
  for (const auto& [a, b] : polynomial.products) {
    const double balance = power_of_two_near(weight(b.largest()));
    row.forms.push_back((lever_ * balance) * a);
    row.forms.push_back((1 / balance) * b);
  }
  return add(std::move(row));
}

void RowSystem::replace(RowId id, LinearForm form, CauseId cause) {
  reduce(form, cause);
  Row& row = rows_[id];
  row.shape = Row::Shape::Polynomial;
  row.forms = {std::move(form)};
  row.cause = cause;
  enlist(id);
  touch(id);
}

void RowSystem::retire(RowId id) {
  if (!id || rows_[id].state != Row::State::Open) return;
  rows_[id].state = Row::State::Retired;
  release(rows_[id].forms);
}

void RowSystem::touch(RowId id) {
  Row& row = rows_[id];
  ++row.version;
  if (row.shape != Row::Shape::Definition && !std::exchange(row.changed, true)) changed_.push_back(id);
}

void RowSystem::enlist(RowId id) {
  for (const LinearForm& form : rows_[id].forms) {
    for (const LinearForm::Entry& entry : form.entries) {
      auto& listed = unknowns_[entry.unknown].rows;
      if (listed.empty() || listed.back() != id) listed.push_back(id);
    }
  }
}

llvm::SmallVector<RowId, 16> RowSystem::take_changed() {
  for (const RowId id : changed_) rows_[id].changed = false;
  llvm::erase_if(changed_, [&](RowId id) { return rows_[id].state != Row::State::Open; });
  return std::exchange(changed_, {});
}

void RowSystem::reduce(LinearForm& form, CauseId& cause) {
  llvm::SmallVector<UnknownId, 4> defined;
  for (const LinearForm::Entry& entry : form.entries) {
    if (unknowns_[entry.unknown].definition) defined.push_back(entry.unknown);
  }
  for (const UnknownId unknown : defined) {
    form.substitute(unknown, definition(unknown).forms[0]);
    cause = construction_.causes.join(cause, definition(unknown).cause);
  }
  form.prune();
}

double RowSystem::sketched(const LinearForm& form) const {
  double sum = form.constant.sketch();
  for (const LinearForm::Entry& entry : form.entries)
    sum += entry.coefficient.sketch() * unknowns_[entry.unknown].sketch;
  return sum;
}

void RowSystem::collapse_products(Row& row) const {
  if (row.shape != Row::Shape::Polynomial) return;
  for (std::size_t i = row.forms.size(); i > 1; i -= 2) {
    const LinearForm& a = row.forms[i - 2];
    const LinearForm& b = row.forms[i - 1];
    if (!a.is_constant() && !b.is_constant()) continue;
    row.forms[0].add(a.is_constant() ? b : a, (a.is_constant() ? a : b).constant / lever_);
    row.forms[0].prune();
    row.forms.erase(row.forms.begin() + i - 2, row.forms.begin() + i);
  }
}

// A steady coefficient cannot vanish under other params. Among those that are large enough, the unknown in
// the fewest rows goes, as the smaller set does in a union-find.
UnknownId RowSystem::steady_pivot(const LinearForm& form) const {
  double steadiest = 0;
  for (const LinearForm::Entry& entry : form.entries) {
    if (entry.coefficient.is_steady()) steadiest = std::max(steadiest, weight(entry));
  }
  if (steadiest < 1e-3 * weight(form.largest())) return {};
  UnknownId best;
  for (const LinearForm::Entry& entry : form.entries) {
    if (!entry.coefficient.is_steady() || weight(entry) < 0.3 * steadiest) continue;
    if (!best || unknowns_[entry.unknown].rows.size() <= unknowns_[best].rows.size()) best = entry.unknown;
  }
  return best;
}

// Where no coefficient is safe to divide by, Givens rotations turn the unknowns until the row has only one.
// Its coefficient is then the norm of them all, which vanishes only if the row does.
UnknownId RowSystem::rotate_into_one(RowId id) {
  while (rows_[id].forms[0].entries.size() > 1) {
    LinearForm& form = rows_[id].forms[0];
    const LinearForm::Entry first = form.largest();
    const LinearForm::Entry second = form.entries[form.entries[0].unknown == first.unknown ? 1 : 0];
    const KnownValue length = hypot(first.coefficient, second.coefficient).settled();
    const KnownValue cosine = (first.coefficient / length).settled();
    const KnownValue sine = (second.coefficient / length).settled();
    const double x = unknowns_[first.unknown].sketch;
    const double y = unknowns_[second.unknown].sketch;
    const UnknownId across =
        unknowns_.add({.sketch = (cosine.sketch() * x) + (sine.sketch() * y), .temporary = true});
    const UnknownId along =
        unknowns_.add({.sketch = (cosine.sketch() * y) - (sine.sketch() * x), .temporary = true});
    form.substitute(first.unknown, {});
    form.substitute(second.unknown, {});
    form.entries.push_back({across, length});
    unknowns_[across].rows.push_back(id);
    const CauseId cause = rows_[id].cause;
    define(first.unknown, LinearForm::of(across, cosine) - LinearForm::of(along, sine), cause);
    define(second.unknown, LinearForm::of(across, sine) + LinearForm::of(along, cosine), cause);
  }
  return rows_[id].forms[0].entries[0].unknown;
}

bool RowSystem::eliminate(RowId id) {
  if (rows_[id].forms[0].is_constant() || !(weight(rows_[id].forms[0].largest()) > kNegligible)) return false;
  UnknownId pivot = steady_pivot(rows_[id].forms[0]);
  if (!pivot) pivot = rotate_into_one(id);

  Row& row = rows_[id];
  LinearForm rest = std::move(row.forms[0]);
  release(row.forms);
  row.state = Row::State::Used;
  const KnownValue coefficient = rest.coefficient(pivot);
  if (!coefficient.is_steady()) {
    const Term ratio = (coefficient / coefficient.value()).term(*construction_.graph.formulas);
    construction_.conditions.push_back({.kind = CheckKind::Determined, .term = ratio, .cause = row.cause});
  }
  rest.substitute(pivot, {});
  for (LinearForm::Entry& entry : rest.entries)
    entry.coefficient = (-entry.coefficient / coefficient).settled();
  rest.constant = -rest.constant / coefficient;
  rest.prune();
  define(pivot, std::move(rest), row.cause);
  return true;
}

void RowSystem::note_if_solved(Row& definition) {
  const UnknownId unknown(definition.owner);
  if (!definition.forms[0].is_constant() || !unknowns_[unknown].entity) return;
  definition.cause = construction_.causes.built(unknowns_[unknown].entity, definition.cause);
  solved_.push_back(unknown);
}

void RowSystem::define(UnknownId unknown, LinearForm form, CauseId cause) {
  // In the sketch, the definition gives what was drawn, whatever the dimensions say.
  form.constant = form.constant.with_sketch(0);
  form.constant = form.constant.with_sketch(unknowns_[unknown].sketch - sketched(form));
  if (!unknowns_[unknown].temporary) {
    const RowId id = rows_.add({Row::Shape::Definition, Row::Role::Unknown, unknown.index, {}, cause});
    rows_[id].forms.push_back(form);
    unknowns_[unknown].definition = id;
    enlist(id);
    note_if_solved(rows_[id]);
    cause = rows_[id].cause;
  }

  for (const RowId id : std::exchange(unknowns_[unknown].rows, {})) {
    Row& row = rows_[id];
    if (!has(row, unknown)) continue;
    for (const LinearForm::Entry& entry : form.entries) {
      if (!has(row, entry.unknown)) unknowns_[entry.unknown].rows.push_back(id);
    }
    for (LinearForm& part : row.forms) part.substitute(unknown, form);
    collapse_products(row);
    row.cause = construction_.causes.join(row.cause, cause);
    if (row.shape == Row::Shape::Definition) note_if_solved(row);
    touch(id);
  }
}

}  // namespace gcs::planning::inline core
