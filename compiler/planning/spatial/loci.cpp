#include "compiler/planning/spatial/loci.h"

#include "compiler/planning/core/loci.h"
#include "compiler/planning/spatial/unknowns.h"
#include "solver/numeric/algebraic_system.h"
#include "solver/runner.h"

namespace gcs::planning::spatial {
namespace {

/// Loci that meet at a smaller sine give way to any others.
constexpr double kFirm = 1e-3;

Axes<KnownValue> outer(const KnownVec3& a, const KnownVec3& b) { return {b.x * a, b.y * a, b.z * a}; }
Axes<KnownValue> sum(const Axes<KnownValue>& a, KnownValue factor, const Axes<KnownValue>& b) {
  return {a.x + (factor * b.x), a.y + (factor * b.y), a.z + (factor * b.z)};
}
KnownValue trace(const Axes<KnownValue>& matrix) { return matrix.x.x + matrix.y.y + matrix.z.z; }

/// The size of a matrix within the plane across `normal`, or in space if that is zero.
double size_across(const Axes<double>& matrix, const Vec3& normal) {
  const Axes<double> axes = norm(normal) > 0 ? gcs::axes_about(normalized(normal)) : kUnturned;
  double size = 0;
  const std::size_t count = norm(normal) > 0 ? 2 : 3;
  for (std::size_t i = 0; i < count * count; ++i)
    size = std::hypot(size, dot(axes[i / count], matrix(axes[i % count])));
  return size;
}

double size_of(const Axes<KnownValue>& matrix, const KnownVec3& normal = {}) {
  return std::max(size_across(matrix.map([](KnownValue part) { return part.value(); }), value_of(normal)),
                  size_across(matrix.map([](KnownValue part) { return part.shadow(); }), shadow_of(normal)));
}

KnownVec3 coefficients_of(const LinearForm& form) {
  return {form.coefficient(UnknownId(0)), form.coefficient(UnknownId(1)), form.coefficient(UnknownId(2))};
}

double cosine_between(const KnownVec3& a, const KnownVec3& b) {
  return std::abs(dot(normalized(value_of(a)), normalized(value_of(b))));
}

}  // namespace

void Loci::add_point(const KnownVec3& at, Source source) {
  if (!point_) point_ = {at, source.cause, "where it is joined"};
}

void Loci::add_line(const KnownVec3& through, const KnownVec3& unit, Source source) {
  if (!line_) {
    line_ = {through - origin_, unit, source};
    return;
  }
  if (are_parallel(unit, line_->along)) return;
  const Axes<KnownValue> axes = axes_about(mover_.formulas(), unit);
  for (const KnownVec3& normal : {axes.x, axes.y}) add_plane(through, normal, source);
}

void Loci::add_plane(const KnownVec3& through, const KnownVec3& normal, Source source) {
  planes_.push_back({normal, dot(normal, through - origin_), source});
}

void Loci::add_sphere(const KnownVec3& center, KnownValue radius, const std::optional<KnownVec3>& axis,
                      Source source) {
  const Axes<KnownValue> round{known(kUnturned.x), known(kUnturned.y), known(kUnturned.z)};
  const KnownVec3 way = axis ? across(origin_ - center, *axis) : origin_ - center;
  quadrics_.push_back({axis ? sum(round, -1, outer(*axis, *axis)) : round, way,
                       dot(way, way) - (radius * radius), radius, source});
}

void Loci::add(const Polynomial& polynomial, Source source) {
  Quadric quadric{.slope = 0.5 * coefficients_of(polynomial.linear),
                  .value = polynomial.linear.constant,
                  .source = source};
  double largest = 0;
  for (const auto& [f, g] : polynomial.products) {
    const KnownVec3 a = coefficients_of(f);
    const KnownVec3 b = coefficients_of(g);
    quadric.bend = sum(sum(quadric.bend, 0.5, outer(a, b)), 0.5, outer(b, a));
    quadric.slope = quadric.slope + (0.5 * ((g.constant * a) + (f.constant * b)));
    quadric.value = quadric.value + (f.constant * g.constant);
    largest = std::max(largest, norm(value_of(a)) * norm(value_of(b)));
  }
  const double bend = size_of(quadric.bend);
  if (bend <= kVanishing * largest) {
    if (norm(value_of(quadric.slope)) > kVanishing)
      planes_.push_back({quadric.slope, -0.5 * quadric.value, source});
    return;
  }
  const KnownValue scale = 1 / bend;
  quadrics_.push_back({sum({}, scale, quadric.bend), scale * quadric.slope, scale * quadric.value,
                       0.5 * mover_.graph().sketch.size, source});
}

Loci::Source Loci::join(Source a, Source b) const {
  return {mover_.construction.causes.join(a.cause, b.cause), a.is_gauge || b.is_gauge};
}

// If D vanishes across n, then x . D x = 2 h x . D n - h^2 n . D n where n . x = h.
std::optional<Loci::Plane> Loci::difference(const Quadric& kept, const Quadric& other,
                                            const Plane* plane) const {
  const KnownValue length = plane != nullptr ? norm(plane->normal) : 1;
  const KnownVec3 n = plane != nullptr ? plane->normal / length : KnownVec3{};
  const auto spread = [&](const Quadric& quadric) { return trace(quadric.bend) - dot(n, quadric.bend(n)); };
  if (std::abs(spread(kept).value()) < kFirm) return std::nullopt;
  const KnownValue ratio = (spread(other) / spread(kept)).settled();
  const Axes<KnownValue> bend = sum(other.bend, -ratio, kept.bend);
  if (!(size_of(bend, n) <= 1e-10)) return std::nullopt;
  const KnownValue h = plane != nullptr ? plane->offset / length : 0;
  Source source = join(kept.source, other.source);
  if (plane != nullptr) source = join(source, plane->source);
  return Plane{other.slope - (ratio * kept.slope) + (h * bend(n)),
               0.5 * ((ratio * kept.value) - other.value + (h * h * dot(n, bend(n)))), source};
}

llvm::SmallVector<Loci::Plane, 2> Loci::firmest_planes() const {
  if (planes_.empty()) return {};
  const auto sine = [&](const Plane& plane) { return sine_between(planes_[0].normal, plane.normal); };
  const Plane* second =
      std::ranges::find_if(planes_, [&](const Plane& plane) { return sine(plane) > kFirm; });
  if (second == planes_.end()) second = std::ranges::max_element(planes_, {}, sine);
  return sine(*second) > kNegligible ? llvm::SmallVector<Plane, 2>{planes_[0], *second}
                                     : llvm::SmallVector<Plane, 2>{planes_[0]};
}

void Loci::subtract_quadrics() {
  const double least = kNegligible * mover_.graph().sketch.size;
  for (std::size_t i = 1; i < quadrics_.size() && firmest_planes().size() < 2; ++i) {
    for (std::size_t kept = 0; kept < i; ++kept) {
      std::optional<Plane> plane = difference(quadrics_[kept], quadrics_[i], nullptr);
      if (!plane && !planes_.empty()) plane = difference(quadrics_[kept], quadrics_[i], planes_.data());
      if (!plane) continue;
      if (norm(value_of(plane->normal)) > least) planes_.push_back(*plane);
      quadrics_.erase(quadrics_.begin() + i);
      i = 0;
      break;
    }
  }
}

Found<KnownVec3> Loci::cut(const Line& line, const Plane& plane) const {
  const KnownValue slope = dot(plane.normal, line.along).settled();
  const CauseId cause = join(line.source, plane.source).cause;
  if (!slope.is_steady()) {
    mover_.construction.conditions.push_back({.kind = CheckKind::Determined,
                                              .term = (slope / slope.value()).term(mover_.formulas()),
                                              .cause = cause});
  }
  return {line.through + (((plane.offset - dot(plane.normal, line.through)) / slope) * line.along), cause};
}

std::optional<Found<KnownVec3>> Loci::meet_on(const Line& line, const Vec3& sketched, std::uint32_t ordinal) {
  const auto steepness = [&](const Plane& plane) { return cosine_between(plane.normal, line.along); };
  const Plane* steepest = std::ranges::max_element(planes_, {}, steepness);
  const double firmness = planes_.empty() ? 0 : steepness(*steepest);
  if (firmness > kFirm) return cut(line, *steepest);

  const double size = mover_.graph().sketch.size;
  const double stride = norm(value_of(line.along));
  const Quadric* best = nullptr;
  std::array<KnownValue, 3> best_abc;
  double widest = -HUGE_VAL;
  for (const Quadric& quadric : quadrics_) {
    const KnownVec3 bent = quadric.bend(line.along);
    const std::array abc{dot(line.along, bent), dot(line.through, bent) + dot(quadric.slope, line.along),
                         dot(line.through, quadric.bend(line.through) + (2 * quadric.slope)) + quadric.value};
    const double a = abc[0].value() / (stride * stride);
    const double b = abc[1].value() / stride;
    if (!(std::abs(a) > kVanishing) && !(std::abs(b) > kNegligible * size)) continue;
    const double width = std::abs((b * b) - (a * abc[2].value())) / std::pow(quadric.radius.value(), 2);
    if (best == nullptr || width > widest)
      std::tie(best, best_abc, widest) = std::tuple(&quadric, abc, width);
    if (width > kFirm * kFirm) break;
  }
  if (best == nullptr || (widest < kFirm * kFirm && firmness > kNegligible))
    return firmness > kNegligible ? std::optional(cut(line, *steepest)) : std::nullopt;

  const Vec3 gradient = sketch_of(best->bend(known(sketched)) + best->slope);
  const bool flat = !(std::abs(best_abc[0].value()) > kVanishing * stride * stride);
  const bool rising = !((flat ? best_abc[1].value() : dot(gradient, sketch_of(line.along))) < 0);
  auto [cause, is_gauge] = join(line.source, best->source);
  const graph::Choice choice =
      is_gauge || flat ? graph::Choice() : mover_.choice(graph::Choice::Kind::Root, ordinal);
  const KnownValue along = quadratic_root(mover_.construction, best_abc, best->radius, choice, rising, cause);
  return Found<KnownVec3>{line.through + (along * line.along), cause};
}

std::optional<Found<KnownVec3>> Loci::meet_quadrics(const Plane* plane, const Vec3& sketched,
                                                    std::uint32_t ordinal) {
  Construction& construction = mover_.construction;
  Formulas& formulas = mover_.formulas();
  const std::size_t count = plane != nullptr ? 2 : 3;
  if (quadrics_.size() < count) return std::nullopt;
  const double size = mover_.graph().sketch.size;

  Unknowns unknowns(mover_.graph(), Unknowns::Slots::Inputs);
  const Axes<KnownValue> axes =
      axes_about(formulas, plane != nullptr ? normalized(plane->normal) : known(kUnturned.z));
  KnownVec3 at = plane != nullptr ? (plane->offset / norm(plane->normal)) * axes.z : KnownVec3{};
  Source source = plane != nullptr ? plane->source : Source{};
  for (std::size_t i = 0; i < count; ++i)
    at =
        at + (KnownValue(unknowns.add_length(formulas.constant(dot(sketched, value_of(axes[i]))))) * axes[i]);
  std::vector<Term> residuals;
  double feature = 1;
  for (const Quadric& quadric : llvm::makeArrayRef(quadrics_).take_front(count)) {
    const double radius = std::max(std::abs(quadric.radius.value()), 1e-4 * size);
    residuals.push_back(
        ((0.5 / radius) * (dot(at, quadric.bend(at) + (2 * quadric.slope)) + quadric.value)).term(formulas));
    source = join(source, quadric.source);
    feature = std::min(feature, radius / size);
  }
  EquationSystem system = unknowns.system(residuals);
  numeric::AlgebraicSystem algebraic(system);
  const numeric::QuadricRoots found = algebraic.roots(formulas.values().data(), size);
  std::vector<numeric::QuadricRoot> roots(found.roots.begin(), found.roots.end());
  std::ranges::sort(roots, {}, [](const numeric::QuadricRoot& root) {
    return std::hypot(root.at[0], root.at[1], root.at[2]);
  });
  if (found.degree == 0 || (!roots.empty() && std::abs(roots[0].determinant) < kSingular))
    return std::nullopt;

  const graph::Choice choice = mover_.choice(graph::Choice::Kind::Polynomial, ordinal);
  const auto wanted = static_cast<std::size_t>(construction.decide(choice, static_cast<int>(roots.size())));
  if (wanted >= roots.size()) {
    const double miss = roots.empty() ? unknowns.least_miss(system) : NAN;
    if (miss <= kTolerance * size) return std::nullopt;
    construction.conditions.push_back({.kind = CheckKind::Meets,
                                       .term = formulas.constant(miss),
                                       .subject = mover_.name(),
                                       .cause = source.cause});
    return Found<KnownVec3>{at, source.cause};
  }
  algebraic.move(formulas.values().data(), roots[wanted].at);
  system.degree = static_cast<std::uint32_t>(found.degree);
  system.feature = feature;
  const CauseId cause = construction.causes.of(choice, source.cause);
  unknowns.commit(construction, std::move(system),
                  {.step_class = StepClass::Algebraic, .entities = mover_.entities(), .cause = cause});
  return Found<KnownVec3>{at, cause, "at that root"};
}

std::optional<Found<KnownVec3>> Loci::meet(const Vec3& sketched, std::uint32_t ordinal) {
  if (point_) return point_;
  const Vec3 target = sketched - sketch_of(origin_);
  if (!line_) subtract_quadrics();
  const auto planes = firmest_planes();
  if (!line_ && planes.size() == 2) {
    const KnownVec3 along = cross(planes[0].normal, planes[1].normal);
    const KnownVec3 through = (planes[0].offset * cross(planes[1].normal, along)) +
                              (planes[1].offset * cross(along, planes[0].normal));
    line_ = {through / dot(along, along), along, join(planes[0].source, planes[1].source)};
  }
  std::optional<Found<KnownVec3>> found =
      line_ ? meet_on(*line_, target, ordinal)
            : meet_quadrics(planes.empty() ? nullptr : planes.data(), target, ordinal);
  if (found) found->value = with_sketch(origin_ + found->value, sketched);
  return found;
}

}  // namespace gcs::planning::spatial
