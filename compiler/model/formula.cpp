#include "compiler/model/formula.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

#include "solver/numeric/arithmetic.h"

namespace gcs::inline model {
namespace {

/// What is left of a sum below this fraction of its terms is rounding.
constexpr double kRounding = 2e-14;

std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ (bits >> 31U)) * 0x9E3779B97F4A7C15ULL;
  bits = (bits ^ (bits >> 29U)) * 0xD6E8FEB86659FD93ULL;
  return bits ^ (bits >> 32U);
}

/// A shared operation has at most four operands, and a constant keeps its bits in the first two.
std::uint32_t hash(const Instruction& key) {
  const auto& [a, b, c, d] = std::tie(key.operands[0], key.operands[1], key.operands[2], key.operands[3]);
  const std::uint64_t sum = (a * 0x9E3779B97F4A7C15ULL) + (b * 0xD6E8FEB86659FD93ULL) +
                            (c * 0xC2B2AE3D27D4EB4FULL) + (d * 0x165667B19E3779F9ULL) +
                            static_cast<std::uint64_t>(key.op);
  return static_cast<std::uint32_t>(((sum ^ (sum >> 32U)) * 0xD6E8FEB86659FD93ULL) >> 32U);
}

bool is_same(const Instruction& a, const Instruction& b) {
  const auto same = [&](std::size_t i) { return a.operands[i] == b.operands[i]; };
  return same(0) && same(1) && same(2) && same(3) && a.op == b.op;
}

using Results = std::array<double, kMaxResults>;

[[gnu::always_inline]] inline Results evaluate_all(Op op, const std::array<Slot, kMaxOperands>& operands,
                                                   const std::vector<double>& values) {
  std::array<double, kMaxOperands + kMaxResults> slots{};
  for (std::size_t i = 0; i < info(op).operands; ++i) slots[i] = values[operands[i]];
  numeric::execute({op, kMaxOperands, {0, 1, 2, 3, 4, 5, 6}}, slots.data());
  Results results{};
  std::copy_n(slots.begin() + kMaxOperands, kMaxResults, results.begin());
  return results;
}

double evaluate(Op op, const std::array<Slot, kMaxOperands>& operands, const std::vector<double>& values) {
  return evaluate_all(op, operands, values)[0];
}

// Each of these gives a simpler term for the same value, or none.

/// The operand, if the term is this operation.
Term operand_of(Term term, Op op, std::size_t which = 0) {
  Formulas& formulas = term.formulas();
  const Instruction& node = formulas.instruction(term.slot());
  return formulas.kind(term.slot()) == Formulas::Kind::Operation && node.op == op
             ? formulas.term(node.operands[which])
             : Term();
}

Term negated(Term term) { return operand_of(term, Op::Negate); }

Term simplify_sum(Op op, Term a, Term b) {
  if (a.is(0)) return op == Op::Add ? b : -b;
  if (b.is(0)) return a;
  if (negated(b)) return op == Op::Add ? a - negated(b) : a + negated(b);
  return op == Op::Add && negated(a) ? b - negated(a) : Term();
}

Term simplify_product(Op op, Term a, Term b) {
  if (op == Op::Multiply) {
    if (a.is(0) || b.is(1)) return a;
    if (b.is(0) || a.is(1)) return b;
    if (a.is(-1)) return -b;
  }
  if (b.is(1)) return a;
  if (b.is(-1)) return -a;
  if (negated(a)) return -apply(op, {negated(a), b});
  return negated(b) ? -apply(op, {a, negated(b)}) : Term();
}

Term simplify_product_sum(Op op, llvm::ArrayRef<Term> operands) {
  const auto trivial = [](Term operand) { return operand.is(0) || operand.is(1) || operand.is(-1); };
  if (std::ranges::none_of(operands, trivial)) return {};
  return op == Op::Dot ? (operands[0] * operands[2]) + (operands[1] * operands[3])
                       : (operands[0] * operands[3]) - (operands[1] * operands[2]);
}

Term simplify(Op op, llvm::ArrayRef<Term> operands) {
  const Term a = operands[0];
  const Term b = operands.back();
  switch (op) {
    case Op::Negate:
      return negated(a);
    case Op::Add:
    case Op::Subtract:
      return simplify_sum(op, a, b);
    case Op::Multiply:
    case Op::Divide:
      return simplify_product(op, a, b);
    case Op::Power:
      return b.is(2) ? a * a : Term();
    case Op::Sin:
    case Op::Cos: {
      const TermVec2 way{operand_of(a, Op::Atan2, 1), operand_of(a, Op::Atan2, 0)};
      return way.x ? (op == Op::Cos ? way.x : way.y) / norm(way) : Term();
    }
    case Op::Dot:
    case Op::Cross:
      return simplify_product_sum(op, operands);
    default:
      return {};
  }
}

bool is_piecewise(Op op) {
  return op == Op::Abs || op == Op::Min || op == Op::Max || op == Op::Select || op == Op::Floor;
}

}  // namespace

double pseudo_random(std::uint64_t key) { return static_cast<double>(mix(mix(key + 1)) >> 11U) * 0x1p-53; }

// No choice is smooth on the whole sphere. This is the least rotation from a fixed set of axes.
Axes<Term> axes_about(const TermVec3& unit) {
  Formulas& formulas = unit.x.formulas();
  const auto fixed = [&](double value) { return formulas.constant(value); };
  const Axes<double> present = axes_about(value_of(unit));
  if (unit.x.is_constant() && unit.y.is_constant() && unit.z.is_constant()) return present.map(fixed);
  const Axes<Term> from = present(rotation_of(2.0, Vec3{0.2713, 0.1931, 0})).map(fixed);
  const TermVec3 x = from.x - ((dot(unit, from.x) / (dot(unit, from.z) + 1)) * (unit + from.z));
  return {x, cross(unit, x), unit};
}

Formulas::Formulas() : table_(256) {
  constant(0);
  constant(1);
}

Term Formulas::push(const Instruction& instruction, Flags flags, double value, double shadow) {
  nodes_.push_back(instruction);
  nodes_.back().result = size() - 1;
  flags_.push_back(flags);
  values_.push_back(value);
  shadows_.push_back(shadow);
  users_.push_back({kNoSlot, kNoSlot});
  return term(size() - 1);
}

void Formulas::disturb(Slot slot, double spread) {
  shadows_[slot] = values_[slot] + (spread * (0.004 + (0.008 * pseudo_random(slot))));
}

Slot& Formulas::find_operation(const Instruction& key) {
  const Slot newest = std::max({key.operands[0], key.operands[1], key.operands[2], key.operands[3]});
  for (Slot& user : users_[newest]) {
    if (user == kNoSlot || is_same(nodes_[user], key)) return user;
  }
  return find_in_table(key, Kind::Operation);
}

// An empty entry gets the key's hash, to be ready for its node.
Slot& Formulas::find_in_table(const Instruction& key, Kind kind) {
  reserve_entry();
  const std::uint32_t wanted = hash(key);
  const std::size_t mask = table_.size() - 1;
  for (std::size_t at = wanted & mask;; at = (at + 1) & mask) {
    Entry& entry = table_[at];
    if (entry.slot == kNoSlot) {
      entry.hash = wanted;
      ++table_count_;
      return entry.slot;
    }
    if (entry.hash == wanted && is_same(nodes_[entry.slot], key) && flags_[entry.slot].kind == kind)
      return entry.slot;
  }
}

void Formulas::reserve_entry() {
  if (2 * (table_count_ + 1) <= table_.size()) return;
  const std::vector<Entry> old = std::exchange(table_, std::vector<Entry>(2 * table_.size()));
  const std::size_t mask = table_.size() - 1;
  for (const Entry& entry : old) {
    if (entry.slot == kNoSlot) continue;
    std::size_t at = entry.hash & mask;
    while (table_[at].slot != kNoSlot) at = (at + 1) & mask;
    table_[at] = entry;
  }
}

void Formulas::reserve(std::size_t nodes) {
  nodes_.reserve(nodes);
  flags_.reserve(nodes);
  values_.reserve(nodes);
  shadows_.reserve(nodes);
  users_.reserve(nodes);
}

Term Formulas::constant(double value) {
  if (size() >= 2 && (value == 0 || value == 1)) return term(value == 0 ? 0 : 1);
  const auto bits = std::bit_cast<std::array<Slot, 2>>(value);
  const Instruction key{.operands = {bits[0], bits[1]}};
  Slot& entry = find_in_table(key, Kind::Constant);
  if (entry != kNoSlot) return term(entry);
  entry = size();
  return push(key, {Kind::Constant, false}, value, value);
}

Term Formulas::input(double value, double spread) {
  const Term made = push({}, {Kind::Input, false}, value, value);
  disturb(made.slot(), spread);
  return made;
}

Term Formulas::variable(double value, double spread) {
  const Term made = input(value, spread);
  flags_.back() = {Kind::Variable, true};
  return made;
}

bool Formulas::cancels(const Instruction& instruction, double value, double shadow) const {
  const auto terms = [&](const std::vector<double>& values) {
    const auto in = [&](std::size_t i) { return std::abs(values[instruction.operands[i]]); };
    switch (instruction.op) {
      case Op::Add:
      case Op::Subtract:
        return in(0);
      case Op::Dot:
        return in(0) * in(2);
      case Op::Cross:
        return in(0) * in(3);
      default:
        return -1.0;
    }
  };
  return std::isfinite(shadow) && std::abs(shadow) < kRounding * terms(shadows_) &&
         std::abs(value) <= kRounding * terms(values_);
}

Term Formulas::apply(Op op, llvm::ArrayRef<Term> operands) {
  Instruction key{.op = op};
  bool constants = true;
  bool measured = false;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    key.operands[i] = operands[i].slot();
    constants &= operands[i].is_constant();
    measured |= operands[i].is_measured();
  }
  if (constants) return constant(evaluate(op, key.operands, values_));
  if (const Term simpler = simplify(op, operands)) return simpler;
  if ((op == Op::Add || op == Op::Multiply) && key.operands[0] > key.operands[1]) {
    std::swap(key.operands[0], key.operands[1]);
  }

  Slot& entry = find_operation(key);
  if (entry != kNoSlot) return term(entry);
  const double value = evaluate(op, key.operands, values_);
  const double shadow = evaluate(op, key.operands, shadows_);
  if (cancels(key, value, shadow)) return constant(0);
  entry = size();
  const Term made = push(key, {Kind::Operation, measured}, value, shadow);
  if (is_piecewise(op)) {
    const double spread = std::abs(operands.back().shadow()) + std::abs(shadow);
    disturb(made.slot(), std::isfinite(spread) && spread > 0 ? spread : 1);
  }
  return made;
}

llvm::SmallVector<Term, kMaxResults> Formulas::apply_root(Op op, llvm::ArrayRef<Term> operands,
                                                          double spread) {
  Instruction instruction{.op = op};
  for (std::size_t i = 0; i < operands.size(); ++i) instruction.operands[i] = operands[i].slot();
  const Results values = evaluate_all(op, instruction.operands, values_);
  const std::size_t count = info(op).results;
  const bool constants = std::ranges::all_of(operands, &Term::is_constant);

  llvm::SmallVector<Term, kMaxResults> results;
  for (std::size_t i = 0; i < count; ++i) {
    if (constants) {
      results.push_back(constant(values[i]));
      continue;
    }
    results.push_back(
        i == 0 ? push(instruction, {Kind::Operation, false}, values[i], 0)
               : push({.operands = {results[0].slot()}}, {Kind::LaterResult, false}, values[i], 0));
    disturb(results.back().slot(), spread);
  }
  return results;
}

Term Formulas::separate_copy(Term term, double spread) {
  const Term copy = push({.operands = {term.slot()}}, {Kind::Operation, false}, term.value(), 0);
  disturb(copy.slot(), spread);
  return copy;
}

Term Formulas::opaque_copy(Term term) {
  return push({.operands = {term.slot()}}, {Kind::Operation, true}, term.value(), term.shadow());
}

Term Formulas::settle(Term term) {
  const bool steady = std::abs(term.value() - term.shadow()) <= kRounding * std::abs(term.value());
  if (term.is_constant() || !steady || !std::isfinite(term.value())) return term;
  const double whole = std::round(term.value());
  return constant(std::abs(term.value() - whole) <= kRounding * std::abs(whole) ? whole : term.value());
}

llvm::SmallVector<Slot, 16> Formulas::cone(Term root, llvm::function_ref<bool(Slot)> descend) {
  llvm::SmallVector<Slot, 16> found;
  walk(root, [&](Slot slot) {
    if (!descend(slot)) return false;
    found.push_back(slot);
    return true;
  });
  std::ranges::sort(found);
  return found;
}

Term Formulas::substitute(Term root, llvm::function_ref<Term(Slot)> replacement) {
  const auto inner = cone(root, [&](Slot slot) { return is_measured(slot) && !replacement(slot); });
  llvm::SmallVector<Term, 16> rebuilt;
  const auto image = [&](Slot slot) {
    if (!is_measured(slot)) return term(slot);
    const Slot* found = std::ranges::lower_bound(inner, slot);
    return found != inner.end() && *found == slot ? rebuilt[found - inner.begin()] : replacement(slot);
  };
  for (const Slot slot : inner) {
    const Instruction node = nodes_[slot];
    llvm::SmallVector<Term, 4> images;
    for (std::size_t i = 0; i < operands(slot).size(); ++i) images.push_back(image(node.operands[i]));
    rebuilt.push_back(images.empty() ? term(slot) : apply(node.op, images));
  }
  return image(root.slot());
}

void Formulas::refresh(Slot first) {
  for (Slot slot = first; slot < size(); ++slot) {
    if (kind(slot) == Kind::Operation) numeric::execute(nodes_[slot], values_.data());
  }
}

void Formulas::evaluate_measured(double* values, Slot first) const {
  for (Slot slot = first; slot < size(); ++slot) {
    if (kind(slot) == Kind::Operation && is_measured(slot)) numeric::execute(nodes_[slot], values);
  }
}

}  // namespace gcs::inline model
