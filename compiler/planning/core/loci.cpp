#include "compiler/planning/core/loci.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace gcs::planning::inline core {
namespace {

/// Rows with longer factors are not multiplied out.
constexpr std::size_t kLongestFactor = 6;
constexpr std::size_t kMostPartners = 8;
/// A root is doubtful if the sine of the angle at which its loci meet, squared, is below this.
constexpr double kGrazing = 1e-6;

bool same(double a, double b) {
  return std::abs(a - b) <= 1e-10 * std::max({std::abs(a), std::abs(b), 1e-3});
}

/// Whether the unknowns' part of `form` is a multiple of that of `unit`, whose coefficient for `lead` is 1.
bool is_multiple(const LinearForm& form, const LinearForm& unit, UnknownId lead) {
  if (form.is_constant()) return true;
  if (form.entries.size() != unit.entries.size()) return false;
  const KnownValue factor = form.coefficient(lead);
  return std::ranges::equal(
      form.entries, unit.entries, [&](const LinearForm::Entry& own, const LinearForm::Entry& other) {
        return own.unknown == other.unknown &&
               same(own.coefficient.value(), factor.value() * other.coefficient.value()) &&
               same(own.coefficient.shadow(), factor.shadow() * other.coefficient.shadow());
      });
}

/// 1 or -1 if the forms' unknown parts are equal or opposite, and else 0.
double relative_sign(const LinearForm& a, const LinearForm& b) {
  for (const double sign : {1.0, -1.0}) {
    const auto matches = [&](const LinearForm::Entry& own, const LinearForm::Entry& other) {
      return own.unknown == other.unknown &&
             same(own.coefficient.value(), sign * other.coefficient.value()) &&
             same(own.coefficient.shadow(), sign * other.coefficient.shadow());
    };
    if (!a.is_constant() && std::ranges::equal(a.entries, b.entries, matches)) return sign;
  }
  return 0;
}

LinearForm without_constant(LinearForm form) {
  form.constant = {};
  return form;
}

KnownValue coefficient_of(const Polynomial& polynomial, const Monomial& monomial) {
  KnownValue sum;
  for (const auto& [a, b] : polynomial.products) {
    sum = sum + (a.coefficient(monomial.first) * b.coefficient(monomial.second));
    if (monomial.first != monomial.second)
      sum = sum + (a.coefficient(monomial.second) * b.coefficient(monomial.first));
  }
  return sum;
}

}  // namespace

KnownValue quadratic_root(Construction& construction, const std::array<KnownValue, 3>& abc, KnownValue radius,
                          graph::Choice choice, bool rising, CauseId& cause, std::optional<double> spread) {
  Formulas& formulas = *construction.graph.formulas;
  if (choice) {
    rising = construction.choose(choice, rising);
    cause = construction.causes.of(choice, cause);
  }
  const auto results = formulas.apply_root(
      Op::Quadratic,
      {abc[0].term(formulas), abc[1].term(formulas), abc[2].term(formulas), radius.term(formulas),
       formulas.constant(rising ? 1 : -1)},
      spread.value_or(construction.graph.sketch.size / std::sqrt(std::max(std::abs(abc[0].value()), 1e-6))));
  construction.conditions.push_back({.kind = CheckKind::Meets, .term = results[1], .cause = cause});
  return KnownValue(results[0]);
}

Polynomial Loci::polynomial(RowId id) const {
  const Row& row = rows_[id];
  Polynomial polynomial;
  if (row.shape == Row::Shape::Norm) {
    for (const LinearForm& form : row.forms)
      polynomial.products.emplace_back(&form == &row.forms.back() ? -1 * form : form, form);
    return polynomial;
  }
  polynomial.linear = row.forms[0];
  for (std::size_t i = 1; i < row.forms.size(); i += 2)
    polynomial.products.emplace_back(row.forms[i], row.forms[i + 1]);
  return polynomial;
}

Loci::QuadraticPart Loci::quadratic_part(RowId id) const {
  QuadraticPart terms;
  const auto multiply = [&](const LinearForm& a, const LinearForm& b, double sign) {
    for (const auto& [x, p] : a.entries) {
      for (const auto& [y, q] : b.entries) {
        const bool is_mirrored = &a == &b && x != y;
        if (is_mirrored && y < x) continue;
        const double factor = is_mirrored ? 2 * sign : sign;
        terms.push_back({std::min(x, y), std::max(x, y), factor * p.value() * q.value(),
                         factor * p.shadow() * q.shadow()});
      }
    }
  };
  const Row& row = rows_[id];
  if (row.shape == Row::Shape::Norm) {
    for (const LinearForm& form : row.forms) multiply(form, form, &form == &row.forms.back() ? -1 : 1);
  } else {
    for (std::size_t i = 1; i < row.forms.size(); i += 2) multiply(row.forms[i], row.forms[i + 1], 1);
  }

  const auto key = [](const Monomial& monomial) { return std::pair(monomial.first, monomial.second); };
  std::ranges::sort(terms, {},
                    [&](const Monomial& monomial) { return std::tuple(key(monomial), monomial.value); });
  QuadraticPart part;
  for (std::size_t i = 0; i < terms.size();) {
    Monomial sum{terms[i].first, terms[i].second};
    double largest = 0;
    for (; i < terms.size() && key(terms[i]) == key(sum); ++i) {
      sum.value += terms[i].value;
      sum.shadow += terms[i].shadow;
      largest = std::max({largest, std::abs(terms[i].value), std::abs(terms[i].shadow)});
    }
    if (!(std::max(std::abs(sum.value), std::abs(sum.shadow)) <= kVanishing * largest)) part.push_back(sum);
  }
  return part;
}

// (f + a)(g + b) = f g + b (f + a) + a g
LinearForm Loci::linear_part(const Polynomial& polynomial) const {
  LinearForm form = polynomial.linear;
  for (const auto& [a, b] : polynomial.products) {
    form.add(a, b.constant / rows_.lever());
    form.add(without_constant(b), a.constant / rows_.lever());
  }
  return form;
}

std::optional<LinearForm> Loci::sole_combination(RowId id) const {
  const auto& forms = rows_[id].forms;
  const LinearForm* model = std::ranges::find_if_not(forms, &LinearForm::is_constant);
  const LinearForm::Entry& lead = model->largest();
  const auto same_unknowns = [&](const LinearForm& form) {
    return form.is_constant() || std::ranges::equal(form.entries, model->entries, {},
                                                    &LinearForm::Entry::unknown, &LinearForm::Entry::unknown);
  };
  if (!std::ranges::all_of(forms, same_unknowns)) return std::nullopt;
  if (model->entries.size() == 1) return LinearForm::of(lead.unknown);

  const LinearForm unit = (1 / lead.coefficient) * without_constant(*model);
  const bool steady =
      std::ranges::all_of(unit.entries, &KnownValue::is_steady, &LinearForm::Entry::coefficient);
  const auto along_unit = [&](const LinearForm& form) { return is_multiple(form, unit, lead.unknown); };
  return steady && std::ranges::all_of(forms, along_unit) ? std::optional(unit) : std::nullopt;
}

graph::Choice Loci::choice(RowId id) const {
  return {graph::Choice::Kind::Root, rows_[id].owner, static_cast<std::uint32_t>(rows_[id].role),
          construction_.scope};
}

Loci::Outcome Loci::take_root(RowId id, LinearForm combination, bool insist) {
  const Polynomial curve = polynomial(id);
  const LinearForm::Entry lead = combination.largest();
  const auto slope = [&](const LinearForm& form) {
    return form.coefficient(lead.unknown) / lead.coefficient;
  };
  // Measuring from where a factor is zero keeps the numbers small.
  for (const auto& [factor, other] : curve.products) {
    if (!slope(factor).is_steady() || std::abs(slope(factor).value()) < 0.5) continue;
    combination.constant = factor.constant / slope(factor);
    break;
  }
  const auto intercept = [&](const LinearForm& form) {
    return form.constant - (slope(form) * combination.constant);
  };

  const double lever = rows_.lever();
  KnownValue a;
  KnownValue b = 0.5 * lever * slope(curve.linear);
  KnownValue c = lever * intercept(curve.linear);
  double sketched_slope = 2 * b.sketch();
  double largest = 0;
  for (const auto& [f, g] : curve.products) {
    a = a + (slope(f) * slope(g));
    b = b + (0.5 * ((slope(f) * intercept(g)) + (slope(g) * intercept(f))));
    c = c + (intercept(f) * intercept(g));
    sketched_slope += (slope(f).sketch() * rows_.sketched(g)) + (slope(g).sketch() * rows_.sketched(f));
    largest = std::max(largest, std::abs(slope(f).value() * slope(g).value()));
  }
  if (a.is_below(kVanishing * largest)) {
    rows_.replace(id, ((2 / lever) * b) * combination + LinearForm::of(c / lever), rows_[id].cause);
    return Outcome::Solved;
  }
  const bool flat = std::abs(a.value()) <= kNegligible * largest || largest <= kNegligible * kNegligible;
  if (flat && std::abs(b.value()) <= kNegligible * lever) return Outcome::Waiting;

  KnownValue radius = rows_[id].role == Row::Role::Unit ? lever : 0.5 * lever;
  if (rows_[id].shape == Row::Shape::Norm) {
    const LinearForm& length = rows_[id].forms.back();
    radius = length.is_constant() ? length.constant : KnownValue(rows_.sketched(length));
  }
  const double discriminant = (b.value() * b.value()) - (a.value() * c.value());
  if (!insist && !(discriminant > kGrazing * std::abs(a.value()) * radius.value() * radius.value())) {
    return Outcome::Doubtful;
  }

  // The other root of a flat parabola is at infinity.
  const bool rising = (flat ? b.value() : sketched_slope) >= 0;
  CauseId cause = rows_[id].cause;
  const KnownValue root = quadratic_root(construction_, {a, b, c}, radius, choice(id), rising, cause, lever);
  const bool is_circle = rows_[id].shape == Row::Shape::Norm && rows_[id].forms.back().is_constant();
  if (!is_circle) construction_.conditions.back().problem = kNoMeeting;
  rows_.replace(id, combination - LinearForm::of(root), cause);
  return Outcome::Solved;
}

bool Loci::are_circles(RowId first, RowId second) const {
  const Row& a = rows_[first];
  const Row& b = rows_[second];
  const auto is_circle = [](const Row& row) {
    return row.shape == Row::Shape::Norm && row.forms[2].is_constant();
  };
  return is_circle(a) && is_circle(b) && relative_sign(a.forms[0], b.forms[0]) != 0 &&
         relative_sign(a.forms[0], b.forms[0]) == relative_sign(a.forms[1], b.forms[1]);
}

Loci::Outcome Loci::intersect(RowId first, RowId second, bool insist) {
  const auto& a = rows_[first].forms;
  const auto& b = rows_[second].forms;
  const double sign_a = a[0].entries[0].coefficient.value() < 0 ? -1 : 1;
  const double sign_b = sign_a * relative_sign(a[0], b[0]);
  const std::array point{sign_a * without_constant(a[0]), sign_a * without_constant(a[1])};
  const std::array circles{-sign_a * a[0].constant, -sign_a * a[1].constant, a[2].constant,
                           -sign_b * b[0].constant, -sign_b * b[1].constant, b[2].constant};

  const double apart =
      std::hypot(circles[3].value() - circles[0].value(), circles[4].value() - circles[1].value());
  const std::array radii{circles[2].value(), circles[5].value()};
  if (!(apart > kNegligible * std::min(std::abs(radii[0]), rows_.lever()))) return Outcome::Waiting;
  const double cosine =
      ((radii[0] * radii[0]) + (radii[1] * radii[1]) - (apart * apart)) / (2 * radii[0] * radii[1]);
  if (!insist && !(1 - (cosine * cosine) > kGrazing)) return Outcome::Doubtful;

  const double sketched =
      ((circles[3].sketch() - circles[0].sketch()) * (rows_.sketched(point[1]) - circles[1].sketch())) -
      ((circles[4].sketch() - circles[1].sketch()) * (rows_.sketched(point[0]) - circles[0].sketch()));
  const bool left = construction_.choose(choice(second), sketched >= 0);
  Formulas& formulas = *construction_.graph.formulas;
  llvm::SmallVector<Term, kMaxOperands> operands;
  for (const KnownValue& known : circles) operands.push_back(known.term(formulas));
  operands.push_back(formulas.constant(left ? 1 : -1));
  const auto results = formulas.apply_root(Op::Circles, operands, std::abs(radii[0]));

  Causes& causes = construction_.causes;
  const Meeting meeting{{RayId(rows_[first].owner), RayId(rows_[second].owner)}, radii, left};
  const CauseId cause =
      causes.of(meeting, choice(second), causes.join(rows_[first].cause, rows_[second].cause));
  construction_.conditions.push_back({.kind = CheckKind::Meets, .term = results[2], .cause = cause});
  rows_.replace(first, point[0] - LinearForm::of(KnownValue(results[0])), cause);
  rows_.replace(second, point[1] - LinearForm::of(KnownValue(results[1])), cause);
  return Outcome::Solved;
}

void Loci::subtract(RowId id, RowId kept, const Monomial& largest) {
  const Polynomial own = polynomial(id);
  const Polynomial other = polynomial(kept);
  const KnownValue ratio = (coefficient_of(own, largest) / coefficient_of(other, largest)).settled();
  LinearForm difference = linear_part(own);
  difference.add(linear_part(other), -ratio);
  rows_.replace(id, std::move(difference), construction_.causes.join(rows_[id].cause, rows_[kept].cause));
}

Loci::Outcome Loci::pair_up(RowId id, const QuadraticPart& part, bool insist) {
  std::uint64_t key = 0;
  for (const Monomial& monomial : part)
    key = (((key * 1000003) + monomial.first.index) * 1000003) + monomial.second.index;
  auto& partners = waiting_[key >> 1U];
  llvm::erase_if(partners, [&](const Waiting& partner) {
    const Row& row = rows_[partner.row];
    return partner.row == id || row.version != partner.version || row.state != Row::State::Open;
  });

  const Monomial* lead =
      std::ranges::max_element(part, {}, [](const Monomial& term) { return std::abs(term.value); });
  Outcome outcome = Outcome::Waiting;
  for (const Waiting& partner : llvm::makeArrayRef(partners).take_back(kMostPartners)) {
    const QuadraticPart other = quadratic_part(partner.row);
    if (other.size() != part.size()) continue;
    const Monomial& other_lead = other[lead - part.begin()];
    const auto proportional = [&](const Monomial& a, const Monomial& b) {
      return a.first == b.first && a.second == b.second &&
             same(a.value / lead->value, b.value / other_lead.value) &&
             same(a.shadow / lead->shadow, b.shadow / other_lead.shadow);
    };
    if (!std::ranges::equal(part, other, proportional)) continue;
    if (are_circles(partner.row, id)) {
      const Outcome met = intersect(std::min(partner.row, id), std::max(partner.row, id), insist);
      if (met == Outcome::Solved) return met;
      outcome = std::max(outcome, met);
      continue;
    }
    // A circle is kept, because its root can tell by how much it is missed.
    const auto worth = [&](RowId row) {
      return std::tuple(rows_[row].role == Row::Role::Unit, rows_[row].shape == Row::Shape::Norm, ~row.index);
    };
    const RowId other_row = partner.row;
    if (worth(other_row) > worth(id)) {
      subtract(id, other_row, *lead);
      return Outcome::Solved;
    }
    subtract(other_row, id, *lead);
    outcome = Outcome::Solved;
  }
  partners.push_back({id, rows_[id].version});
  return outcome;
}

Loci::Outcome Loci::solve(RowId id, bool insist) {
  const auto& forms = rows_[id].forms;
  if (std::ranges::all_of(forms, &LinearForm::is_constant)) return Outcome::Waiting;
  Outcome alone = Outcome::Waiting;
  if (std::optional<LinearForm> combination = sole_combination(id)) {
    alone = take_root(id, std::move(*combination), insist);
    if (alone != Outcome::Doubtful) return alone;
  }
  const auto factors = llvm::drop_begin(forms, rows_[id].shape == Row::Shape::Norm ? 0 : 1);
  if (llvm::any_of(factors, [](const LinearForm& form) { return form.entries.size() > kLongestFactor; }))
    return alone;
  const QuadraticPart part = quadratic_part(id);
  if (!part.empty()) return alone == Outcome::Doubtful ? alone : pair_up(id, part, insist);
  rows_.replace(id, linear_part(polynomial(id)), rows_[id].cause);
  return Outcome::Solved;
}

}  // namespace gcs::planning::inline core
