#include "compiler/planning/planar/algebraic_step.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/graph/system_builder.h"
#include "solver/numeric/algebraic_system.h"
#include "solver/numeric/newton.h"

namespace gcs::planning::planar {
namespace {

/// The step's own unknowns take ids from here, while the rows are rewritten in them.
constexpr std::uint32_t kFirstCoordinate = 0xFFFFFF00;

bool is_circle(const Row& row) {
  return row.role == Row::Role::Unit || (row.shape == Row::Shape::Norm && row.forms[2].is_constant());
}

double length_of(const numeric::QuadricPoint& move) {
  return std::sqrt(std::inner_product(move.begin(), move.end(), move.begin(), 0.0));
}

/// Of the rows' own unknowns in the form: a steady one if that is large enough, since it cannot vanish.
const LinearForm::Entry* pivot_of(const LinearForm& form, double least) {
  const LinearForm::Entry* best = nullptr;
  const auto worth = [](const LinearForm::Entry& entry) {
    return std::abs(entry.coefficient.value()) * (entry.coefficient.is_steady() ? 10 : 1);
  };
  for (const LinearForm::Entry& entry : form.entries) {
    if (entry.unknown.index >= kFirstCoordinate || std::abs(entry.coefficient.value()) < least) continue;
    if (best == nullptr || worth(entry) > worth(*best)) best = &entry;
  }
  return best;
}

class AlgebraicStep {
 public:
  AlgebraicStep(Construction& construction, RowSystem& rows, Subsystem subsystem)
      : construction_(construction),
        formulas_(*construction.graph.formulas),
        size_(construction.graph.sketch.size),
        rows_(rows),
        subsystem_(std::move(subsystem)) {}

  bool take(llvm::ArrayRef<EntityId> entities);

 private:
  bool choose_coordinates();
  void take_coordinate(std::size_t row, std::size_t form, const LinearForm::Entry& pivot);
  Term term_of(const LinearForm& form) const;
  Term residual(std::size_t row) const;
  void make_equations();
  void go_to(const numeric::QuadricPoint& move);
  /// Whether the other rows hold there too, and no length is negative.
  bool is_genuine(const numeric::QuadricRoot& root);
  /// Only distances are missed by a length.
  const char* problem() const {
    const auto is_distance = [](const Row& row) { return row.shape == Row::Shape::Norm; };
    return std::ranges::all_of(std::span(copies_).first(subsystem_.rows.size()), is_distance) ? ""
                                                                                              : kNoMeeting;
  }
  void commit(CauseId cause, llvm::ArrayRef<EntityId> entities);

  Construction& construction_;
  Formulas& formulas_;
  double size_;
  RowSystem& rows_;
  Subsystem subsystem_;
  /// The subsystem's rows and then its others, in the coordinates.
  std::vector<Row> copies_;
  std::vector<LinearForm> coordinates_;  ///< In the rows' own unknowns.
  llvm::SmallVector<Term, numeric::kMostQuadrics> unknowns_;
  llvm::SmallVector<Term, 8> residuals_;
  llvm::SmallVector<Term, 8> lengths_;
  EquationSystem system_;
};

void AlgebraicStep::take_coordinate(std::size_t row, std::size_t form, const LinearForm::Entry& pivot) {
  const auto [unknown, coefficient] = pivot;
  LinearForm rest = copies_[row].forms[form];
  rest.substitute(unknown, {});
  const UnknownId coordinate(kFirstCoordinate + coordinates_.size());
  const LinearForm definition = (1 / coefficient) * (LinearForm::of(coordinate) - rest);
  coordinates_.push_back(rows_[subsystem_.rows[row]].forms[form]);
  for (Row& copy : copies_) {
    for (LinearForm& part : copy.forms) part.substitute(unknown, definition);
  }
  copies_[row].forms[form] = LinearForm::of(coordinate);
}

// The rows' own forms are ways and lengths, which do not change as the figure moves about. The first row's
// come first, as a platform needs.
bool AlgebraicStep::choose_coordinates() {
  copies_.reserve(subsystem_.rows.size() + subsystem_.others.size());
  coordinates_.reserve(subsystem_.rows.size());
  for (const auto& list : {subsystem_.rows, subsystem_.others}) {
    for (const RowId id : list) copies_.push_back(rows_[id]);
  }
  const std::size_t count = subsystem_.rows.size();
  for (const double least : {5e-2, 1e-4}) {
    for (std::size_t row = 0; row < count; ++row) {
      const std::size_t forms = copies_[row].forms.size();
      for (std::size_t i = 0; i < forms && coordinates_.size() < count; ++i) {
        const std::size_t form = copies_[row].shape == Row::Shape::Norm ? i : (i + 1) % forms;
        if (const LinearForm::Entry* pivot = pivot_of(copies_[row].forms[form], least))
          take_coordinate(row, form, *pivot);
      }
    }
  }
  return coordinates_.size() == count;
}

Term AlgebraicStep::term_of(const LinearForm& form) const {
  Term sum = form.constant.term(formulas_);
  for (const auto& [unknown, coefficient] : form.entries) {
    if (unknown.index >= kFirstCoordinate)
      sum = sum + (coefficient.term(formulas_) * unknowns_[unknown.index - kFirstCoordinate]);
  }
  return sum;
}

Term AlgebraicStep::residual(std::size_t row) const {
  const auto& forms = copies_[row].forms;
  if (copies_[row].shape == Row::Shape::Norm) {
    const TermVec2 way{term_of(forms[0]), term_of(forms[1])};
    const Term length = term_of(forms[2]);
    return (0.5 / std::max(std::abs(length.value()), 1e-4 * size_)) * (dot(way, way) - (length * length));
  }
  Term products = formulas_.constant(0);
  for (std::size_t i = 1; i < forms.size(); i += 2)
    products = products + (term_of(forms[i]) * term_of(forms[i + 1]));
  return term_of(forms[0]) + ((1 / rows_.lever()) * products);
}

void AlgebraicStep::make_equations() {
  std::vector<EquationSystem::Unknown> unknowns;
  for (const LinearForm& coordinate : coordinates_) {
    unknowns_.push_back(formulas_.input(rows_.sketched(coordinate), size_));
    unknowns.push_back({.slot = unknowns_.back().slot(), .start = unknowns_.back().value()});
  }
  for (std::size_t row = 0; row < copies_.size(); ++row) {
    residuals_.push_back(residual(row));
    if (copies_[row].shape == Row::Shape::Norm) lengths_.push_back(term_of(copies_[row].forms[2]));
  }
  system_ =
      graph::make_system(formulas_, std::move(unknowns), std::span(residuals_).first(coordinates_.size()));
}

void AlgebraicStep::go_to(const numeric::QuadricPoint& move) {
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    formulas_.values()[unknowns_[i].slot()] = system_.unknowns[i].start + move[i];
  formulas_.refresh(unknowns_[0].slot());
}

bool AlgebraicStep::is_genuine(const numeric::QuadricRoot& root) {
  go_to(root.at);
  return std::ranges::all_of(residuals_,
                             [&](Term residual) { return std::abs(residual.value()) <= 1e-6 * size_; }) &&
         std::ranges::all_of(lengths_, [&](Term length) { return length.value() > -1e-9 * size_; });
}

void AlgebraicStep::commit(CauseId cause, llvm::ArrayRef<EntityId> entities) {
  for (const Term length : lengths_)
    system_.feature = std::clamp(length.value() / size_, 1e-4, system_.feature);
  construction_.add_system_step(
      {.step_class = StepClass::Algebraic, .entities = {entities.begin(), entities.end()}, .cause = cause},
      std::move(system_), problem());
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    rows_.replace(subsystem_.rows[i], coordinates_[i] - LinearForm::of(KnownValue(unknowns_[i])), cause);
}

bool AlgebraicStep::take(llvm::ArrayRef<EntityId> entities) {
  if (!choose_coordinates()) return false;
  make_equations();
  const numeric::QuadricRoots found =
      numeric::AlgebraicSystem(system_).roots(formulas_.values().data(), size_);
  if (found.degree == 0) return false;
  system_.degree = static_cast<std::uint32_t>(found.degree);
  std::vector<numeric::QuadricRoot> roots(found.roots.begin(), found.roots.end());
  std::ranges::sort(roots, {}, [](const numeric::QuadricRoot& root) { return length_of(root.at); });
  const double nearest = roots.empty() ? HUGE_VAL : length_of(roots[0].at);
  if (std::ranges::any_of(roots, [&](const numeric::QuadricRoot& root) { return is_genuine(root); })) {
    std::erase_if(roots, [&](const numeric::QuadricRoot& root) { return !is_genuine(root); });
  }

  // Rounding in the data can lift a double root out of the reals. An iteration still finds it.
  go_to({});
  const numeric::Newton::Outcome iterated =
      numeric::Newton(system_).solve(formulas_.values().data(), size_, 60);
  numeric::QuadricPoint reached{};
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    reached[i] = unknowns_[i].value() - system_.unknowns[i].start;
  if (iterated.converged && length_of(reached) < (0.99 * nearest) - (1e-7 * size_)) return false;
  if (!roots.empty() && std::abs(roots[0].determinant) < kSingular) return false;

  const Row& first = rows_[subsystem_.rows[0]];
  const graph::Choice choice{graph::Choice::Kind::Polynomial, first.owner,
                             static_cast<std::uint32_t>(first.role), construction_.scope};
  const auto wanted = static_cast<std::size_t>(construction_.decide(choice, static_cast<int>(roots.size())));
  CauseId cause;
  for (const RowId id : subsystem_.rows) cause = construction_.causes.join(cause, rows_[id].cause);
  if (wanted < roots.size()) {
    go_to(roots[wanted].at);
    commit(construction_.causes.of(choice, cause), entities);
  } else {
    const double miss = roots.empty() ? std::max(iterated.miss, 1e-7 * size_) : NAN;
    construction_.conditions.push_back(
        {.kind = CheckKind::Meets, .term = formulas_.constant(miss), .cause = cause, .problem = problem()});
  }
  return true;
}

}  // namespace

bool add_algebraic_step(Construction& construction, RowSystem& rows, const Subsystem& subsystem,
                        llvm::ArrayRef<EntityId> entities) {
  if (subsystem.rows.size() < numeric::kMostQuadrics)
    return AlgebraicStep(construction, rows, subsystem).take(entities);
  for (std::size_t first = 0; first < subsystem.rows.size(); ++first) {
    if (!is_circle(rows[subsystem.rows[first]])) continue;
    Subsystem platform = subsystem;
    std::swap(platform.rows[0], platform.rows[first]);
    if (AlgebraicStep(construction, rows, std::move(platform)).take(entities)) return true;
  }
  return false;
}

}  // namespace gcs::planning::planar
