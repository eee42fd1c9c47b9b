// Formulas as a shared graph of the runtime's instructions, folded and evaluated as they are made.
//
// Each node has its value for the params' defaults, and a shadow: its value for other, arbitrary inputs. A
// node that equals its shadow does not depend on the inputs, by the argument of polynomial identity testing.
// An operation for which that argument fails (abs, min, a root, which may pass through a double one) gets an
// arbitrary shadow of its own.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/instruction.h"
#include "solver/triple.h"

namespace gcs::inline model {

class Formulas;

/// A node of a `Formulas`. Its operands have lower slots than itself.
class Term {
 public:
  Term() = default;
  Term(Formulas* formulas, Slot slot) : formulas_(formulas), slot_(slot) {}

  explicit operator bool() const { return formulas_ != nullptr; }
  bool operator==(const Term&) const = default;
  Formulas& formulas() const { return *formulas_; }
  Slot slot() const { return slot_; }
  double value() const;
  double shadow() const;
  bool is_constant() const;
  bool is(double constant) const { return is_constant() && value() == constant; }
  /// Whether it depends on a variable of the figure.
  bool is_measured() const;

 private:
  Formulas* formulas_ = nullptr;
  Slot slot_ = 0;
};

class Formulas {
 public:
  enum class Kind : std::uint8_t { Constant, Input, Variable, Operation, LaterResult };

  Formulas();
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;

  void reserve(std::size_t nodes);

  Term constant(double value);
  /// A value that comes from outside the instructions. `spread` is the size of a typical change.
  Term input(double value, double spread);
  /// An unknown of the figure, with its value in the sketch.
  Term variable(double value, double spread);
  Term apply(Op op, llvm::ArrayRef<Term> operands);
  /// An operation that picks a root, and whose last result is by how much there is none. Returns all results.
  llvm::SmallVector<Term, kMaxResults> apply_root(Op op, llvm::ArrayRef<Term> operands, double spread);
  /// A copy that is never folded or shared, so that its slot can be overwritten.
  Term separate_copy(Term term, double spread);
  /// A copy of a measured term that no simplification looks through, so that it can be substituted for.
  Term opaque_copy(Term term);
  /// A constant if the term equals its shadow, and else the term.
  Term settle(Term term);

  /// The nodes that `root` depends on, and itself, in ascending order. The operands of a node for which
  /// `descend` is false are not looked at, and nor is that node listed.
  llvm::SmallVector<Slot, 16> cone(Term root, llvm::function_ref<bool(Slot)> descend);
  /// Asks `descend` about the same nodes, each once, and lists none.
  template <class Descend>
  void walk(Term root, Descend descend);
  /// `root` with every measured node for which `replacement` gives a term replaced. That must make no new
  /// ones.
  Term substitute(Term root, llvm::function_ref<Term(Slot)> replacement);
  /// Evaluates the operations from `first` on again, after inputs have been changed through `values`.
  void refresh(Slot first);
  /// Evaluates the measured operations from `first` on in another array of values.
  void evaluate_measured(double* values, Slot first = 0) const;

  Slot size() const { return static_cast<Slot>(nodes_.size()); }
  Term term(Slot slot) { return {this, slot}; }
  Kind kind(Slot slot) const { return flags_[slot].kind; }
  bool is_measured(Slot slot) const { return flags_[slot].measured; }
  /// A later result has the first result as its one operand.
  const Instruction& instruction(Slot slot) const { return nodes_[slot]; }
  llvm::ArrayRef<Slot> operands(Slot slot) const;
  std::vector<double>& values() { return values_; }
  const std::vector<double>& values() const { return values_; }
  double shadow(Slot slot) const { return shadows_[slot]; }

 private:
  struct Flags {
    Kind kind;
    bool measured;
  };

  struct Entry {
    Slot slot = kNoSlot;
    std::uint32_t hash = 0;
  };

  Term push(const Instruction& instruction, Flags flags, double value, double shadow);
  void disturb(Slot slot, double spread);
  bool cancels(const Instruction& instruction, double value, double shadow) const;
  /// The entry that holds this node, or the empty one where it belongs. It lasts until the next `push`.
  Slot& find_operation(const Instruction& key);
  Slot& find_in_table(const Instruction& key, Kind kind);
  void reserve_entry();

  std::vector<Instruction> nodes_;
  std::vector<Flags> flags_;
  std::vector<double> values_;
  std::vector<double> shadows_;
  /// For each node, the first operations whose newest operand it is. That is mostly still in the cache, which
  /// the table is not. The table has the other operations, and the constants.
  std::vector<std::array<Slot, 2>> users_;
  std::vector<Entry> table_;
  std::size_t table_count_ = 0;  ///< No fewer than the entries in use.
  std::vector<std::uint32_t> visited_;
  std::uint32_t visit_ = 0;
};

inline llvm::ArrayRef<Slot> Formulas::operands(Slot slot) const {
  const Instruction& node = nodes_[slot];
  if (kind(slot) == Kind::Operation) return {node.operands.data(), info(node.op).operands};
  return {node.operands.data(), kind(slot) == Kind::LaterResult ? 1U : 0U};
}

template <class Descend>
void Formulas::walk(Term root, Descend descend) {
  visited_.resize(size());
  ++visit_;
  llvm::SmallVector<Slot, 32> open;
  const auto visit = [&](Slot slot) {
    if (std::exchange(visited_[slot], visit_) != visit_ && descend(slot)) open.push_back(slot);
  };
  visit(root.slot());
  for (std::size_t next = 0; next < open.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const Slot operand : operands(open[next])) visit(operand);
  }
}

inline double Term::value() const { return formulas_->values()[slot_]; }
inline double Term::shadow() const { return formulas_->shadow(slot_); }
inline bool Term::is_constant() const { return formulas_->kind(slot_) == Formulas::Kind::Constant; }
inline bool Term::is_measured() const { return formulas_->is_measured(slot_); }

inline Term apply(Op op, llvm::ArrayRef<Term> operands) { return operands[0].formulas().apply(op, operands); }

inline Term operator-(Term a) { return apply(Op::Negate, {a}); }
inline Term operator+(Term a, Term b) { return apply(Op::Add, {a, b}); }
inline Term operator-(Term a, Term b) { return apply(Op::Subtract, {a, b}); }
inline Term operator*(Term a, Term b) { return apply(Op::Multiply, {a, b}); }
inline Term operator/(Term a, Term b) { return apply(Op::Divide, {a, b}); }
inline Term operator+(Term a, double b) { return a + a.formulas().constant(b); }
inline Term operator*(double a, Term b) { return b.formulas().constant(a) * b; }

/// A point or a vector in the plane.
struct TermVec2 {
  Term x;
  Term y;
};

inline TermVec2 operator+(TermVec2 a, TermVec2 b) { return {a.x + b.x, a.y + b.y}; }
inline TermVec2 operator-(TermVec2 a, TermVec2 b) { return {a.x - b.x, a.y - b.y}; }
inline TermVec2 operator-(TermVec2 a) { return {-a.x, -a.y}; }
inline TermVec2 operator*(Term factor, TermVec2 a) { return {factor * a.x, factor * a.y}; }
inline TermVec2 operator/(TermVec2 a, Term divisor) { return {a.x / divisor, a.y / divisor}; }
inline Term dot(TermVec2 a, TermVec2 b) { return apply(Op::Dot, {a.x, a.y, b.x, b.y}); }
inline Term cross(TermVec2 a, TermVec2 b) { return apply(Op::Cross, {a.x, a.y, b.x, b.y}); }
inline Term norm(TermVec2 a) { return apply(Op::Norm, {a.x, a.y}); }
/// The unit vector at an angle in degrees.
inline TermVec2 heading(Term degrees) { return {apply(Op::Cos, {degrees}), apply(Op::Sin, {degrees})}; }
/// `a` turned by the angle of the unit vector `by`.
inline TermVec2 rotate(TermVec2 a, TermVec2 by) { return {cross(a, {by.y, by.x}), dot(a, {by.y, by.x})}; }
/// The angle from `a` to `b`, in degrees above -180 and up to 180.
inline Term angle_between(TermVec2 a, TermVec2 b) { return apply(Op::Atan2, {cross(a, b), dot(a, b)}); }

/// A point or a vector in space.
using TermVec3 = Triple<Term>;

inline Term product_sum(Term a, Term b, Term c, Term d) { return apply(Op::Dot, {a, c, b, d}); }
inline Term product_difference(Term a, Term b, Term c, Term d) { return apply(Op::Cross, {a, c, d, b}); }
inline Term hypot(Term a, Term b) { return a.is(0) && b.is(0) ? a : apply(Op::Norm, {a, b}); }
/// From 0 to 180 degrees. The vectors may have any length.
inline Term angle_between(const TermVec3& a, const TermVec3& b) {
  return apply(Op::Atan2, {norm(cross(a, b)), dot(a, b)});
}
inline Vec3 value_of(const TermVec3& vector) {
  return vector.map([](Term part) { return part.value(); });
}
inline TermVec3 constant(Formulas& formulas, const Vec3& vector) {
  return vector.map([&](double part) { return formulas.constant(part); });
}
/// Axes whose z is this unit vector. They turn smoothly with it, but for one skew direction that is far from
/// its present one.
Axes<Term> axes_about(const TermVec3& unit);

/// A number from 0 to 1 that depends on nothing but the key.
double pseudo_random(std::uint64_t key);

}  // namespace gcs::inline model
