#include "compiler/planning/spatial/rotation.h"

#include "compiler/planning/core/loci.h"
#include "compiler/planning/spatial/unknowns.h"
#include "solver/numeric/algebraic_system.h"
#include "solver/runner.h"

namespace gcs::planning::spatial {
namespace {

/// A direction at a smaller sine from an axis says nothing of the twist about it.
constexpr double kOffAxis = 1e-6;
constexpr std::size_t kMostCones = 6;

enum Ordinal : std::uint8_t { AxisRoot = 100, TwistRoot, AllRoots };

/// The rotation that takes the axis and `own_across` to the axis and `known_across`.
Axes<KnownValue> rotation_taking(const Axis& axis, const KnownVec3& own_across,
                                 const KnownVec3& known_across) {
  const Axes<KnownValue> own{own_across, cross(axis.own, own_across), axis.own};
  const Axes<KnownValue> in_world{known_across, cross(axis.known, known_across), axis.known};
  return in_world(own.inverse());
}

double distance_between(const Axes<double>& a, const Axes<double>& b) {
  return std::hypot(norm(a.x - b.x), norm(a.y - b.y), norm(a.z - b.z));
}

/// A chart lacks the half turns from its centre, so no one chart is sure to show every root.
std::vector<Axes<double>> all_roots(const Unknowns& unknowns, EquationSystem& system, Formulas& formulas,
                                    double size) {
  std::vector<Axes<double>> roots;
  double* values = formulas.values().data();
  for (const Vec3& skew : {Vec3{0.31, -0.17, 0.23}, Vec3{-2.9, 1.3, 0.7}, Vec3{0.9, 2.3, -3.1}}) {
    const Axes<double> center = rotation_of(2.0, skew);
    unknowns.load({{}, kUnturned}, {{}, center}, 1);
    const numeric::QuadricRoots found = numeric::AlgebraicSystem(system).roots(values, size);
    system.degree = std::max(system.degree, static_cast<std::uint32_t>(found.degree));
    for (const numeric::QuadricRoot& root : found.roots) {
      const Vec3 turn = Vec3{root.at[0], root.at[1], root.at[2]} / size;
      const Axes<double> axes = center(rotation_of(2.0, turn));
      const auto is_same = [&](const Axes<double>& other) { return distance_between(axes, other) < 1e-6; };
      if (norm(turn) < 100 && std::ranges::none_of(roots, is_same)) roots.push_back(axes);
    }
  }
  return roots;
}

}  // namespace

void Rotation::add_match(const Axis& match, graph::Choice sense) { matches_.push_back({match, sense}); }

void Rotation::add_angle(const KnownVec3& own, const KnownVec3& known, KnownValue degrees,
                         const Contact& contact) {
  const Term angle = degrees.term(mover_.formulas());
  const TermVec2 half = heading(0.5 * angle);
  cones_.push_back({own, known, KnownValue(apply(Op::Cos, {angle})), KnownValue(half.y * half.y),
                    KnownValue(half.x * half.x), contact.cause, contact.mate, contact.is_gauge});
}

void Rotation::add_cosine(const KnownVec3& own, const KnownVec3& known, KnownValue cosine,
                          const Contact& contact) {
  cones_.push_back({own, known, cosine, 0.5 * (1 - cosine), 0.5 * (1 + cosine), contact.cause, contact.mate,
                    contact.is_gauge});
}

void Rotation::add(const Contact& contact) {
  if (!contact.u || !contact.v || contact.u->moves == contact.v->moves) return;
  const KnownVec3& own = contact.u->moves ? contact.u->at : contact.v->at;
  const KnownVec3& known = contact.u->moves ? contact.v->at : contact.u->at;
  if (contact.kind == Mate::Kind::Twist) {
    if (!contact.value) return;
    const TermVec2 way = heading(contact.value->term(mover_.formulas()));
    const KnownVec3 turned = (KnownValue(way.x) * contact.u->at) + (KnownValue(way.y) * contact.w->at);
    add_match({contact.u->moves ? turned : own, contact.u->moves ? known : turned, contact.cause});
  } else if (contact.kind == Mate::Kind::Angle) {
    add_angle(own, known, *contact.value, contact);
  } else if (!contact.value) {
    add_match({own, known, contact.cause},
              {graph::Choice::Kind::Heading, contact.mate.index, 0, mover_.construction.scope});
  } else {
    const bool is_flat_angle = !contact.value->is_steady();
    (is_flat_angle ? flat_angles_ : matches_)
        .push_back({{own, contact.value->value() < 90 ? known : -known, contact.cause}});
    if (is_flat_angle) add_angle(own, known, *contact.value, contact);
  }
}

// Unless it is square to the first, only one sense can agree with that.
Axis Rotation::directed(const Match& match, const std::optional<Axis>& first) const {
  Axis axis = match.axis;
  if (!match.sense) return axis;
  const double own_slant = first ? dot(value_of(axis.own), value_of(first->own)) : 0;
  bool same = !(dot(sketch_of(axis.own), sketch_of(axis.known)) < 0);
  if (std::abs(own_slant) > kOffAxis) {
    same = own_slant * dot(value_of(axis.known), value_of(first->known)) > 0;
  } else {
    same = mover_.construction.choose(match.sense, same);
    axis.cause = mover_.construction.causes.of(match.sense, axis.cause);
  }
  if (!same) axis.known = -axis.known;
  return axis;
}

KnownValue Rotation::root_of(KnownValue square, KnownValue radius, bool positive, const Cone& cone,
                             std::uint32_t ordinal, CauseId& cause) const {
  const double size = mover_.graph().sketch.size;
  const graph::Choice choice =
      cone.is_gauge ? graph::Choice() : mover_.choice(graph::Choice::Kind::Root, ordinal);
  const KnownValue root = quadratic_root(mover_.construction, {1, 0, -(size * size) * square}, size * radius,
                                         choice, positive, cause);
  mover_.construction.conditions.back().problem = kNoMeeting;
  return root / size;
}

KnownVec3 Rotation::between(const std::array<const Cone*, 2>& cones, const KnownVec3& first,
                            const KnownVec3& second, const Vec3& sketched, CauseId& cause) const {
  const KnownVec3 normal = cross(first, second);
  const KnownValue sine = norm(normal);
  const KnownValue along = (cones[1]->cosine - (cones[0]->cosine * dot(first, second))) / sine;
  const bool above = !(dot(sketched, sketch_of(normal)) < 0);
  const KnownValue height = root_of((4 * cones[0]->near * cones[0]->far) - (along * along), along, above,
                                    *cones[cones[0]->is_gauge ? 0 : 1], AxisRoot, cause);
  const KnownVec3 found =
      (cones[0]->cosine * first) + ((along / sine) * cross(normal, first)) + ((height / sine) * normal);
  return with_sketch(normalized(found), sketched);
}

std::optional<Axis> Rotation::axis_of_cones() const {
  for (std::size_t i = 0; i < cones_.size(); ++i) {
    for (const Cone& first : llvm::makeArrayRef(cones_).take_front(std::min(i, kMostCones))) {
      const Cone& second = cones_[i];
      CauseId cause = mover_.construction.causes.join(first.cause, second.cause);
      const auto sign = [](const KnownVec3& a, const KnownVec3& b) {
        return KnownValue(dot(value_of(a), value_of(b)) < 0 ? -1 : 1);
      };
      if (are_parallel(first.own, second.own) && sine_between(first.known, second.known) > kOffAxis) {
        const KnownVec3 found =
            between({&first, &second}, first.known, sign(first.own, second.own) * second.known,
                    sketch_of(first.own), cause);
        return Axis{first.own, found, cause};
      }
      if (are_parallel(first.known, second.known) && sine_between(first.own, second.own) > kOffAxis) {
        const KnownVec3 found =
            between({&first, &second}, first.own, sign(first.known, second.known) * second.own,
                    sketch_of(first.known), cause);
        return Axis{found, first.known, cause};
      }
    }
  }
  return std::nullopt;
}

std::optional<Axis> Rotation::axis() {
  if (!axis_ && !matches_.empty()) axis_ = directed(matches_[0], std::nullopt);
  if (!axis_) axis_ = axis_of_cones();
  if (!axis_ && !flat_angles_.empty()) axis_ = flat_angles_[0].axis;
  return axis_;
}

// With the axial parts a and the radial parts r of the two directions, and the twist t between them,
//   4 near = (a1 - a2)^2 + (r1 - r2)^2 + 4 r1 r2 sin^2(t / 2),
// and likewise `far`, with a1 + a2 and the cosine.
std::optional<Found<Axes<KnownValue>>> Rotation::twist_by_cone(const Axis& axis) const {
  const auto margin = [&](const Cone& cone) {
    const double radial = sine_between(cone.own, axis.own) * sine_between(cone.known, axis.known);
    const double axial =
        dot(value_of(cone.own), value_of(axis.own)) * dot(value_of(cone.known), value_of(axis.known));
    const bool is_off_axis =
        std::min(sine_between(cone.own, axis.own), sine_between(cone.known, axis.known)) > kOffAxis;
    return is_off_axis ? std::min(std::abs(radial - std::abs(cone.cosine.value() - axial)), 1e-3) : -1;
  };
  const Cone* cone = std::ranges::max_element(cones_, {}, margin);
  if (cone == cones_.end() || margin(*cone) < 0) return std::nullopt;

  const KnownValue own_axial = dot(cone->own, axis.own);
  const KnownValue known_axial = dot(cone->known, axis.known);
  const KnownValue own_radial = norm(across(cone->own, axis.own));
  const KnownValue known_radial = norm(across(cone->known, axis.known));
  const KnownVec3 own_across = across(cone->own, axis.own) / own_radial;
  const KnownVec3 x = across(cone->known, axis.known) / known_radial;
  const KnownVec3 y = cross(axis.known, x);
  CauseId cause = mover_.construction.causes.join(axis.cause, cone->cause);
  const KnownValue cosine = cone->cosine - (own_axial * known_axial);

  // The two cones of one mate give the twist with no root to choose.
  const Cone* twin = std::ranges::find_if(
      cones_, [&](const Cone& other) { return &other != cone && other.mate && other.mate == cone->mate; });
  KnownValue sine;
  const KnownVec3 own_twin =
      twin != cones_.end()
          ? Axes<KnownValue>{own_across, cross(axis.own, own_across), axis.own}.to_own(twin->own)
          : KnownVec3{};
  const KnownVec3 known_twin =
      twin != cones_.end() ? Axes<KnownValue>{x, y, axis.known}.to_own(twin->known) : KnownVec3{};
  if (const KnownValue slope = (own_twin.x * known_twin.y) - (own_twin.y * known_twin.x);
      std::abs(slope.value()) > 1e-3) {
    const KnownValue level = (own_twin.x * known_twin.x) + (own_twin.y * known_twin.y);
    sine = ((own_radial * known_radial * (twin->cosine - (own_twin.z * known_twin.z))) - (cosine * level)) /
           slope;
  } else {
    const auto quarter_square = [](KnownValue a, KnownValue b) { return 0.25 * ((a * a) + (b * b)); };
    const KnownValue near = cone->near - quarter_square(own_axial - known_axial, own_radial - known_radial);
    const KnownValue far = cone->far - quarter_square(own_axial + known_axial, own_radial - known_radial);
    const bool forward =
        !(dot(cross(sketch_of(cone->known), sketch_of(cone->own)), sketch_of(axis.known)) < 0);
    sine = root_of(4 * near * far, cosine, forward, *cone, TwistRoot, cause);
  }
  // Its own length divides it, or else the rounding in the axis would grow with each link of a chain.
  const KnownVec3 known_across = normalized((cosine * x) + (sine * y));
  return Found<Axes<KnownValue>>{rotation_taking(axis, own_across, known_across), cause,
                                 "by an axis and an angle about it"};
}

std::optional<Found<Axes<KnownValue>>> Rotation::in_closed_form() {
  if (!axis()) return std::nullopt;
  if (mover_.is_axial()) {
    if (sine_between(axis_->own, known(kUnturned.z)) > kOffAxis) return std::nullopt;
    const KnownVec3 direction = axis_->own.z.value() < 0 ? -axis_->known : axis_->known;
    return Found<Axes<KnownValue>>{
        {{}, {}, direction}, axis_->cause, matches_.empty() ? "by two angles" : "along a known direction"};
  }
  const auto slant = [&](const Match& match) {
    return std::min(
        {sine_between(match.axis.own, axis_->own), sine_between(match.axis.known, axis_->known), 0.1});
  };
  const Match* second = std::ranges::max_element(matches_, {}, slant);
  if (second == matches_.end() || slant(*second) <= kOffAxis) return twist_by_cone(*axis_);
  const Axis other = directed(*second, axis_);
  return Found<Axes<KnownValue>>{rotation_taking(*axis_, normalized(across(other.own, axis_->own)),
                                                 normalized(across(other.known, axis_->known))),
                                 mover_.construction.causes.join(axis_->cause, other.cause),
                                 "by two known directions"};
}

// The rotor's quaternion (2, g) takes u to ((4 - g.g) u + 2 (g.u) g + 4 g x u) / (4 + g.g).
std::optional<Found<Axes<KnownValue>>> Rotation::solve(const std::array<const Cone*, 3>& cones) const {
  Construction& construction = mover_.construction;
  Formulas& formulas = mover_.formulas();
  const double size = mover_.graph().sketch.size;
  Unknowns unknowns(mover_.graph(), Unknowns::Slots::Inputs);
  const Axes<Term> turned =
      unknowns.add_rotor(kUnturned.map([&](double part) { return formulas.constant(part); }), 3);
  const TermVec3 g{unknowns.terms()[0], unknowns.terms()[1], unknowns.terms()[2]};
  const Axes<Term> center = unknowns.center_of(0);
  std::vector<Term> residuals;
  CauseId cause;
  for (const Cone* cone : cones) {
    const TermVec3 u = terms_of(formulas, cone->own);
    const TermVec3 image =
        ((-dot(g, g) + 4) * u) + ((2 * dot(g, u)) * g) + (formulas.constant(4) * cross(g, u));
    residuals.push_back((size / 4) * (dot(center.to_own(terms_of(formulas, cone->known)), image) -
                                      (cone->cosine.term(formulas) * (dot(g, g) + 4))));
    cause = construction.causes.join(cause, cone->cause);
  }
  EquationSystem system = unknowns.system(residuals);
  std::vector<Axes<double>> roots = all_roots(unknowns, system, formulas, size);
  std::ranges::sort(roots, std::greater(), [&](const Axes<double>& root) {
    double likeness = 0;
    for (const Cone* cone : cones) likeness += dot(root(value_of(cone->own)), sketch_of(cone->own));
    return likeness;
  });
  const auto moment = [&](std::size_t i) {
    return cross(roots[0](value_of(cones[i]->own)), value_of(cones[i]->known));
  };
  if (system.degree == 0 ||
      (!roots.empty() && std::abs(dot(moment(0), cross(moment(1), moment(2)))) < kSingular))
    return std::nullopt;

  const graph::Choice choice = mover_.choice(graph::Choice::Kind::Polynomial, AllRoots);
  const auto wanted = static_cast<std::size_t>(construction.decide(choice, static_cast<int>(roots.size())));
  if (wanted < roots.size()) {
    unknowns.load({{}, kUnturned}, {{}, roots[wanted]}, 1);
    unknowns.least_miss(system);
    cause = construction.causes.of(choice, cause);
    unknowns.commit(
        construction, std::move(system),
        {.step_class = StepClass::Algebraic, .entities = mover_.entities(), .cause = cause, .turns = true});
  } else {
    const double miss = roots.empty() ? unknowns.least_miss(system) : NAN;
    if (miss <= kTolerance * size) return std::nullopt;
    construction.conditions.push_back({.kind = CheckKind::Meets,
                                       .term = formulas.constant(miss),
                                       .subject = mover_.name(),
                                       .cause = cause});
  }
  construction.conditions.back().problem = kNoMeeting;
  return Found<Axes<KnownValue>>{turned.map([](Term part) { return KnownValue(part); }), cause,
                                 "at that root"};
}

std::optional<Found<Axes<KnownValue>>> Rotation::by_three_angles() const {
  const std::size_t count = axis_ || mover_.is_axial() ? 0 : std::min(cones_.size(), kMostCones);
  for (std::size_t k = 2; k < count; ++k) {
    for (std::size_t j = 1; j < k; ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        if (auto found = solve({&cones_[i], &cones_[j], &cones_[k]})) return found;
      }
    }
  }
  return std::nullopt;
}

}  // namespace gcs::planning::spatial
