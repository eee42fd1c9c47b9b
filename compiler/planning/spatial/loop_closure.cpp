#include "compiler/planning/spatial/loop_closure.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "compiler/planning/core/loci.h"
#include "compiler/planning/spatial/loop_invariants.h"
#include "compiler/planning/spatial/unknowns.h"
#include "solver/numeric/algebraic_system.h"

namespace gcs::planning::spatial {
namespace {

using Kind = LoopVariable::Kind;

/// Six, and the idle spin of a link between two balls.
constexpr std::size_t kMostFreedom = 7;
/// Choices about joints take their subjects from here.
constexpr std::uint32_t kFirstJoint = 1U << 28U;
// As fractions of the loop.
constexpr double kRounding = 1e-11;
constexpr double kLeastLever = 1e-6;
/// Equations at a smaller sine to each other are taken for one.
constexpr double kIndependent = 1e-3;
constexpr std::size_t kMostCompared = 48;

/// a cos + b sin + c in a turn, and a x^2 + 2 b x + c in a travel x.
template <class T>
struct Coefficients {
  T a;
  T b;
  T c;
};

/// An invariant as an equation in one variable.
struct Row {
  Invariant invariant;
  Coefficients<double> values;
  bool is_steady = false;  ///< Whether its lever is the same for all params, so that it cannot vanish.
  bool is_linear = false;  ///< In a travel.
  double lever() const { return std::hypot(values.a, values.b); }
};

double sine_between(const Row& first, const Row& second) {
  return std::abs((first.values.a * second.values.b) - (first.values.b * second.values.a)) /
         (first.lever() * second.lever());
}

class LoopClosure {
 public:
  LoopClosure(Construction& construction, llvm::ArrayRef<Crossing> loop);
  bool solve_one();

 private:
  template <class T>
  Coefficients<T> coefficients(Chain<T> chain, const Invariant& invariant,
                               const LoopVariable& variable) const;
  Coefficients<KnownValue> formulas_of(const Row& row, const LoopVariable& variable) const {
    const auto [a, b, c] = coefficients(chain_, row.invariant, variable);
    return {a.settled(), b.settled(), c};
  }
  /// Those that have exactly these variables, as equations in one of them. The firmest come first.
  std::vector<Row> rows_of(std::uint32_t variables, const LoopVariable& variable) const;
  Frame<double> sketched(const LoopVariable& variable) const {
    const Crossing& crossing = open_[variable.joint];
    return crossing.backward ? inverse(crossing.joint->sketched) : crossing.joint->sketched;
  }
  std::array<double, 2> sketched_phase(const LoopVariable& variable) const {
    const Crossing& crossing = open_[variable.joint];
    const double radians = (crossing.backward ? -1 : 1) * crossing.joint->sketched_turn();
    return {std::cos(radians), std::sin(radians)};
  }
  graph::Choice choice(graph::Choice::Kind kind, const LoopVariable& variable) const {
    return {kind, kFirstJoint + subject_,
            (2 * places_[variable.joint]) + static_cast<std::uint32_t>(variable.kind), construction_.scope};
  }
  void require_regular(KnownValue divisor);
  /// The two need not have length 1.
  void set_turn(const LoopVariable& variable, KnownValue cosine, KnownValue sine);
  void set_travel(const LoopVariable& variable, KnownValue travel);

  bool turn_by_sighting(const LoopSurvey& survey, const LoopVariable& variable);
  bool solve_linearly(const LoopVariable& variable, const std::vector<Row>& rows);
  void solve_by_root(const LoopVariable& variable, const Row& row);
  bool solve_pair(std::size_t kept, std::size_t dropped);
  bool solve_conics(const LoopVariable& kept, const LoopVariable& dropped,
                    const std::array<const Row*, 2>& rows);

  Construction& construction_;
  Formulas& formulas_;
  std::vector<Crossing> open_;         ///< The joints that are not rigid yet.
  std::vector<std::uint32_t> places_;  ///< Of those, in the whole loop.
  Chain<KnownValue> chain_;
  std::array<Chain<double>, 2> numbers_;  ///< Its values, and its shadows.
  std::vector<LoopVariable> variables_;
  std::vector<Invariant> invariants_;
  std::size_t freedom_ = 0;
  double size_ = 0;
  std::uint32_t subject_ = 0;
  CauseId cause_;
};

LoopClosure::LoopClosure(Construction& construction, llvm::ArrayRef<Crossing> loop)
    : construction_(construction), formulas_(*construction.graph.formulas) {
  for (const Crossing& crossing : loop) {
    const Joint& joint = *crossing.joint;
    if (joint.is_rigid()) continue;
    if (joint.is_ball) variables_.push_back({Kind::Swivel, open_.size()});
    if (!joint.is_ball && !joint.turn) variables_.push_back({Kind::Turn, open_.size()});
    if (!joint.is_ball && !joint.travel) variables_.push_back({Kind::Travel, open_.size()});
    freedom_ += joint.is_ball ? 2 : 0;
    open_.push_back(crossing);
    places_.push_back(&crossing - loop.begin());
  }
  freedom_ += variables_.size();
  if (open_.empty() || freedom_ > kMostFreedom) return;
  const auto motion_of = [](const Crossing& crossing) {
    const Phase phase = crossing.joint->turn.value_or(Phase{1, 0});
    const Frame<KnownValue> motion = screw(phase[0], phase[1], crossing.joint->travel.value_or(0));
    return crossing.backward ? inverse(motion) : motion;
  };
  const std::size_t start = std::ranges::find(loop, open_[0].joint, &Crossing::joint) - loop.begin();
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Crossing& here = loop[(start + i) % loop.size()];
    const Crossing& next = loop[(start + i + 1) % loop.size()];
    const Frame<KnownValue> link =
        inverse(here.joint->frames[here.backward ? 0 : 1]) * next.joint->frames[next.backward ? 1 : 0];
    if (here.joint->is_rigid()) {
      chain_.links.back() = chain_.links.back() * motion_of(here) * link;
    } else {
      chain_.motions.push_back(motion_of(here));
      chain_.links.push_back(link);
    }
    cause_ = construction.causes.join(cause_, here.joint->cause);
    subject_ = (subject_ + (here.joint->bodies[1].index * 40503U) + (here.joint->bodies[0].index * 977U)) %
               kFirstJoint;
  }
  numbers_ = {chain_.map([](KnownValue part) { return part.value(); }),
              chain_.map([](KnownValue part) { return part.shadow(); })};
  for (std::size_t i = 0; i < open_.size(); ++i)
    size_ = std::max({size_, norm(numbers_[0].links[i].at), norm(numbers_[0].motions[i].at)});
  if (!(size_ > kLeastLever * construction.graph.sketch.size)) size_ = construction.graph.sketch.size;
}

template <class T>
Coefficients<T> LoopClosure::coefficients(Chain<T> chain, const Invariant& invariant,
                                          const LoopVariable& variable) const {
  const Frame<T> rest = chain.motions[variable.joint];
  const auto at = [&](double cosine, double sine, double travel) {
    chain.motions[variable.joint] = rest * screw<T>(cosine, sine, travel);
    return mismatch(chain, invariant, size_);
  };
  const bool turns = variable.kind == Kind::Turn;
  const T middle = turns ? at(0, 1, 0) : at(1, 0, 0);
  const T high = turns ? at(1, 0, 0) : at(1, 0, size_);
  const T low = turns ? at(-1, 0, 0) : at(1, 0, -size_);
  const T mean = T(0.5) * (high + low);
  if (turns) return {T(0.5) * (high - low), middle - mean, mean};
  return {T(1 / size_) * (mean - middle), T(0.25) * (high - low), T(size_) * middle};
}

std::vector<Row> LoopClosure::rows_of(std::uint32_t variables, const LoopVariable& variable) const {
  std::vector<Row> rows;
  for (const Invariant& invariant : invariants_) {
    if (invariant.variables != variables) continue;
    Row row{invariant, coefficients(numbers_[0], invariant, variable)};
    const Row shadow{invariant, coefficients(numbers_[1], invariant, variable)};
    row.is_linear =
        variable.kind == Kind::Travel && std::max(std::abs(row.values.a), std::abs(shadow.values.a)) < 1e-9;
    const bool is_curved = variable.kind == Kind::Travel && !row.is_linear;
    row.is_steady = is_curved || std::abs(row.lever() - shadow.lever()) <= 1e-9 * size_;
    if (is_curved || row.lever() > kLeastLever * size_) rows.push_back(row);
  }
  // Of equally firm ones the first wins, whatever the rounding.
  std::ranges::stable_sort(rows, std::greater(), [&](const Row& row) {
    return std::pair(row.is_steady && row.lever() > kIndependent * size_,
                     std::ilogb(1.1 * row.lever() / size_));
  });
  rows.resize(std::min(rows.size(), kMostCompared));
  return rows;
}

void LoopClosure::require_regular(KnownValue divisor) {
  if (divisor.settled().is_steady()) return;
  construction_.conditions.push_back(
      {.kind = CheckKind::Determined, .term = (divisor / divisor.value()).term(formulas_), .cause = cause_});
}

void LoopClosure::set_turn(const LoopVariable& variable, KnownValue cosine, KnownValue sine) {
  const auto [joint, backward] = open_[variable.joint];
  const KnownValue length = hypot(cosine, sine);
  const double sketched = joint->sketched_turn();
  joint->turn = Phase{(cosine / length).with_sketch(std::cos(sketched)),
                      ((backward ? -sine : sine) / length).with_sketch(std::sin(sketched))};
  joint->cause = cause_;
}

void LoopClosure::set_travel(const LoopVariable& variable, KnownValue travel) {
  const auto [joint, backward] = open_[variable.joint];
  joint->travel = (backward ? -travel : travel).with_sketch(joint->sketched.at.z);
  joint->cause = cause_;
}

// A point and a direction together are singular only where both fall on the axis.
bool LoopClosure::turn_by_sighting(const LoopSurvey& survey, const LoopVariable& variable) {
  const auto lever = [&](std::size_t geometry, Feature feature, std::size_t side) {
    const Vec3 seen = sightings(numbers_[geometry], variable.joint, feature)[side];
    return std::hypot(seen.x, seen.y) / (feature.is_point() ? size_ : 1);
  };
  struct Sighting {
    std::pair<bool, double> firmness{false, kLeastLever};
    std::optional<Feature> feature;
  };
  std::array<Sighting, 2> best;
  for (const Feature feature : survey.sighted_across(variable.joint)) {
    const double least = std::min(lever(0, feature, 0), lever(0, feature, 1));
    const auto is_steady = [&](std::size_t side) {
      return std::abs(lever(0, feature, side) - lever(1, feature, side)) < 1e-9;
    };
    const std::pair firmness(least > kIndependent && (is_steady(0) || is_steady(1)), least);
    if (Sighting& own = best[feature.is_point() ? 1 : 0];
        firmness > std::pair(own.firmness.first, 1.001 * own.firmness.second))
      own = {firmness, feature};
  }
  if (!best[0].feature && !best[1].feature) return false;
  if (best[0].firmness.first || best[1].firmness.first) best[best[0].firmness.first ? 1 : 0].feature.reset();
  KnownValue cosine;
  KnownValue sine;
  for (const auto& [firmness, feature] : best) {
    if (!feature) continue;
    const auto [near, far] = sightings(chain_, variable.joint, *feature);
    const KnownValue weight = feature->is_point() ? 1 / (size_ * size_) : 1;
    cosine = cosine + (weight * ((far.x * near.x) + (far.y * near.y)));
    sine = sine + (weight * ((far.x * near.y) - (far.y * near.x)));
  }
  require_regular(hypot(cosine, sine));
  set_turn(variable, cosine, sine);
  return true;
}

bool LoopClosure::solve_linearly(const LoopVariable& variable, const std::vector<Row>& rows) {
  if (variable.kind == Kind::Travel) {
    const auto row = std::ranges::find_if(rows, &Row::is_linear);
    if (row == rows.end()) return false;
    const auto [a, b, c] = formulas_of(*row, variable);
    require_regular(b);
    set_travel(variable, -0.5 * c / b);
    return true;
  }
  if (rows.empty()) return false;
  const Row& partner = *std::ranges::max_element(rows, {}, [&](const Row& row) {
    const double sine = sine_between(rows[0], row);
    return std::pair(sine > kIndependent && row.is_steady, sine > kIndependent ? sine * row.lever() : 0);
  });
  if (sine_between(rows[0], partner) <= kIndependent) return false;
  const auto [a, b, c] = formulas_of(rows[0], variable);
  const auto [d, e, f] = formulas_of(partner, variable);
  const KnownValue determinant = (a * e) - (b * d);
  require_regular(determinant);
  set_turn(variable, ((b * f) - (c * e)) / determinant, ((c * d) - (a * f)) / determinant);
  return true;
}

// The root is the one at which the equation rises or falls as it does in the sketch.
void LoopClosure::solve_by_root(const LoopVariable& variable, const Row& row) {
  const Coefficients<double> drawn =
      coefficients(chain_.map([](KnownValue part) { return part.sketch(); }), row.invariant, variable);
  const auto [a, b, c] = formulas_of(row, variable);
  const graph::Choice root = choice(graph::Choice::Kind::Root, variable);
  if (variable.kind == Kind::Travel) {
    const KnownValue sign = a.value() < 0 ? -1 : 1;
    const bool rising = !(sign.value() * ((drawn.a * sketched(variable).at.z) + drawn.b) < 0);
    set_travel(variable,
               quadratic_root(construction_, {sign * a, sign * b, sign * c}, size_, root, rising, cause_));
  } else {
    const auto [cosine, sine] = sketched_phase(variable);
    const bool rising = !((drawn.b * cosine) - (drawn.a * sine) < -kRounding * size_);
    // The slope is the root of a^2 + b^2 - c^2. Shifted by c, the formula can tell rounding from a small one.
    const KnownValue slope =
        c + quadratic_root(construction_, {1, c, (2 * c * c) - (a * a) - (b * b)}, c, root, rising, cause_);
    set_turn(variable, (b * slope) - (a * c), -(a * slope) - (b * c));
  }
  construction_.conditions.back().problem = "cannot be built: its loop of joints does not close";
}

// The two rows give the dropped turn's cosine and sine, which must lie on the unit circle as the kept one's
// do.
bool LoopClosure::solve_conics(const LoopVariable& kept, const LoopVariable& dropped,
                               const std::array<const Row*, 2>& rows) {
  Unknowns unknowns(construction_.graph, Unknowns::Slots::Inputs);
  const auto [sketched_cosine, sketched_sine] = sketched_phase(kept);
  const KnownValue cosine =
      KnownValue(unknowns.add_length(formulas_.constant(size_ * sketched_cosine))) / size_;
  const KnownValue sine = KnownValue(unknowns.add_length(formulas_.constant(size_ * sketched_sine))) / size_;
  std::array<Coefficients<KnownValue>, 2> own;
  for (std::size_t i = 0; i < 2; ++i) {
    own[i] = formulas_of(*rows[i], dropped);
    const auto [a, b, c] = formulas_of(*rows[i], kept);
    own[i].c = own[i].c + (a * (cosine - 1)) + (b * sine);
  }
  const KnownValue determinant = (own[0].a * own[1].b) - (own[0].b * own[1].a);
  const KnownValue other_cosine = ((own[0].b * own[1].c) - (own[0].c * own[1].b)) / determinant;
  const KnownValue other_sine = ((own[0].c * own[1].a) - (own[0].a * own[1].c)) / determinant;
  const auto off_circle = [&](KnownValue x, KnownValue y) {
    return (0.5 * size_ * ((x * x) + (y * y) - 1)).term(formulas_);
  };
  EquationSystem system =
      unknowns.system(std::array{off_circle(cosine, sine), off_circle(other_cosine, other_sine)});
  const double figure = construction_.graph.sketch.size;
  numeric::AlgebraicSystem algebraic(system);
  const numeric::QuadricRoots found = algebraic.roots(formulas_.values().data(), figure);
  std::vector<numeric::QuadricRoot> roots(found.roots.begin(), found.roots.end());
  std::ranges::sort(roots, {},
                    [](const numeric::QuadricRoot& root) { return std::hypot(root.at[0], root.at[1]); });
  if (found.degree == 0 || (!roots.empty() && std::abs(roots[0].determinant) < kSingular)) return false;
  const graph::Choice root = choice(graph::Choice::Kind::Polynomial, kept);
  const auto wanted = static_cast<std::size_t>(construction_.decide(root, static_cast<int>(roots.size())));
  if (wanted >= roots.size()) {
    const double miss = roots.empty() ? unknowns.least_miss(system) : NAN;
    if (miss <= kTolerance * figure) return false;
    construction_.conditions.push_back({.kind = CheckKind::Meets,
                                        .term = formulas_.constant(miss),
                                        .subject = "the figure",
                                        .cause = cause_});
  } else {
    algebraic.move(formulas_.values().data(), roots[wanted].at);
    system.degree = static_cast<std::uint32_t>(found.degree);
    system.feature = std::min(size_ / figure, 1.0);
    cause_ = construction_.causes.of(root, cause_);
    unknowns.commit(construction_, std::move(system),
                    {.step_class = StepClass::Algebraic,
                     .entities = {open_[kept.joint].joint->bodies[1]},
                     .cause = cause_,
                     .turns = true});
  }
  construction_.conditions.back().problem = kNoMeeting;
  set_turn(kept, cosine, sine);
  return true;
}

bool LoopClosure::solve_pair(std::size_t kept, std::size_t dropped) {
  if (kept == dropped || variables_[kept].kind != Kind::Turn || variables_[dropped].kind != Kind::Turn)
    return false;
  std::vector<Row> rows = rows_of((1U << kept) | (1U << dropped), variables_[dropped]);
  // The turns must lie on different ways round, or else they multiply each other.
  std::erase_if(rows, [&](const Row& row) {
    const auto is_ahead = [&](std::size_t variable) {
      return variables_[variable].joint > row.invariant.first.link &&
             variables_[variable].joint <= row.invariant.second.link;
    };
    return is_ahead(kept) == is_ahead(dropped);
  });
  if (rows.empty()) return false;
  const Row& partner = *std::ranges::max_element(
      rows, {}, [&](const Row& row) { return sine_between(rows[0], row) * row.lever(); });
  return sine_between(rows[0], partner) > kIndependent &&
         solve_conics(variables_[kept], variables_[dropped], {rows.data(), &partner});
}

bool LoopClosure::solve_one() {
  if (chain_.links.empty()) return false;
  const LoopSurvey survey(chain_, variables_, size_,
                          kRounding * std::max(size_, construction_.graph.sketch.size));
  construction_.work += variables_.size() * variables_.size();
  for (const LoopVariable& variable : variables_) {
    if (variable.kind == Kind::Turn && turn_by_sighting(survey, variable)) return true;
  }
  invariants_ = survey.invariants();
  std::optional<std::pair<LoopVariable, Row>> rooted;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (variables_[i].kind == Kind::Swivel) continue;
    const std::vector<Row> rows = rows_of(1U << i, variables_[i]);
    if (solve_linearly(variables_[i], rows)) return true;
    if (!rows.empty() && (!rooted || (rows[0].is_steady && !rooted->second.is_steady)))
      rooted = {variables_[i], rows[0]};
  }
  if (rooted) {
    solve_by_root(rooted->first, rooted->second);
    return true;
  }
  for (std::size_t pair = 0; pair < variables_.size() * variables_.size(); ++pair) {
    if (solve_pair(pair % variables_.size(), pair / variables_.size())) return true;
  }
  return false;
}

}  // namespace

bool close_loop_further(Construction& construction, llvm::ArrayRef<Crossing> loop) {
  return LoopClosure(construction, loop).solve_one();
}

}  // namespace gcs::planning::spatial
