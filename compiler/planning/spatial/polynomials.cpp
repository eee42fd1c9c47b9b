#include "compiler/planning/spatial/polynomials.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/planning/core/expansion.h"

namespace gcs::planning::spatial {
namespace {

/// Lengths that are not known take ids from here.
constexpr std::uint32_t kFirstLength = 0xFFFFFF00;

bool has_length(const LinearForm& form) {
  return !form.is_constant() && form.entries.back().unknown.index >= kFirstLength;
}

class Reader {
 public:
  Reader(const graph::ConstraintGraph& graph, llvm::function_ref<std::optional<LinearForm>(Slot)> form_of)
      : graph_(graph), form_of_(form_of) {}

  std::optional<Polynomial> read(Term equation) {
    std::optional<Polynomial> whole = expanded(equation);
    if (!whole) return std::nullopt;
    for (const auto& [a, b] : whole->products) {
      if (has_length(a) || has_length(b)) return std::nullopt;
    }
    if (!has_length(whole->linear)) return whole;
    llvm::SmallVector<LinearForm::Entry, 2> lengths;
    for (LinearForm& rest = whole->linear; has_length(rest);) lengths.push_back(rest.entries.pop_back_val());
    const bool is_ratio = lengths.size() == 2 && whole->is_constant() && whole->linear.constant.is_zero();
    if (!whole->products.empty() || (lengths.size() > 1 && !is_ratio)) return std::nullopt;

    const double to_length = 0.5 / graph_.sketch.size;
    Polynomial squared;
    if (!add_square(squared, lengths[0], to_length)) return std::nullopt;
    if (is_ratio) return add_square(squared, lengths[1], -to_length) ? std::optional(squared) : std::nullopt;
    squared.add_product(-to_length * whole->linear, whole->linear);
    return squared;
  }

 private:
  LinearForm leaf(Slot slot) {
    if (std::optional<LinearForm> form = form_of_(slot)) return *form;
    if (graph_.coordinate_at(slot)) {
      lacking_ = true;
      return {};
    }
    const auto [x, y, z] = graph_.space.lengths.lookup(slot).map([&](Term part) { return expanded(part); });
    if (!x || !y || !z) lacking_ = true;
    if (lacking_) return {};
    if (x->is_constant() && y->is_constant() && z->is_constant())
      return LinearForm::of(
          norm(Triple<KnownValue>{x->linear.constant, y->linear.constant, z->linear.constant}));
    const auto* found = std::ranges::find(lengths_, slot, &Length::slot);
    if (found == lengths_.end()) found = &lengths_.emplace_back(Length{slot, {*x, *y, *z}});
    return LinearForm::of(UnknownId(kFirstLength + (found - lengths_.begin())));
  }

  std::optional<Polynomial> expanded(Term term) {
    std::optional<Polynomial> expansion = expand(graph_, term, [&](Slot slot) { return leaf(slot); });
    return lacking_ ? std::nullopt : std::move(expansion);
  }

  bool add_square(Polynomial& sum, const LinearForm::Entry& length, double factor) const {
    for (const Polynomial& part : lengths_[length.unknown.index - kFirstLength].way) {
      if (!part.products.empty() || has_length(part.linear)) return false;
      sum.add_product((factor * length.coefficient * length.coefficient) * part.linear, part.linear);
    }
    return true;
  }

  struct Length {
    Slot slot;
    std::array<Polynomial, 3> way;
  };

  const graph::ConstraintGraph& graph_;
  llvm::function_ref<std::optional<LinearForm>(Slot)> form_of_;
  llvm::SmallVector<Length, 0> lengths_;
  bool lacking_ = false;
};

}  // namespace

std::optional<Polynomial> polynomial_of(const graph::ConstraintGraph& graph, Term equation,
                                        llvm::function_ref<std::optional<LinearForm>(Slot)> form_of) {
  return Reader(graph, form_of).read(equation);
}

llvm::SmallVector<Term, 3> algebraic_forms(const graph::ConstraintGraph& graph, graph::MateId mate) {
  const graph::MateRecord& record = graph.space.mates[mate];
  if (record.kind == Mate::Kind::Angle) {
    const graph::Bearing& u = graph.space.bearings[record.u];
    const graph::Bearing& v = graph.space.bearings[record.v];
    Term cosine = apply(Op::Cos, {record.value});
    for (const Term length : {u.length, v.length}) cosine = length ? cosine * length : cosine;
    return {std::pow(graph.sketch.size, u.length && v.length ? -1 : 0) * (dot(u.way, v.way) - cosine)};
  }
  llvm::SmallVector<Term, 3> forms;
  for (const graph::EquationId id : record.equations()) forms.push_back(graph.equations[id].value);
  return forms;
}

}  // namespace gcs::planning::spatial
