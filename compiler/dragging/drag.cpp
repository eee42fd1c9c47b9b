#include "compiler/dragging/drag.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "compiler/dragging/moving_part.h"
#include "solver/numeric/newton.h"

namespace gcs::dragging {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// In radians, for anything in one step.
constexpr double kMostTurn = 0.3;
/// A step is trusted if the way back to the solutions is at most this much of it.
constexpr double kMostCorrection = 0.25;
/// d (J'J + d I)^-1 keeps what J maps to zero, and removes what it stretches by more than the root of d.
constexpr double kDamping = 1e-9;
/// The square of the speed below which the held thing counts as still.
constexpr double kStill = 1e-9;
// Fractions of the figure: the least gain that is worth a step, and the same at a dead centre. The figure
// stops short of that, since it could leave it by either side.
constexpr double kLeastGain = 1e-13;
constexpr double kLeastGainAtDeadCentre = 2e-5;
/// In a large figure, that goes by the size of a few of its links.
constexpr double kSpansInAMechanism = 20;
constexpr int kMostSteps = 400;
/// In variables times steps, for one move. A large figure that has far to go catches up over several.
constexpr std::size_t kMostWork = 400000;

EquationSystem system_of(graph::ConstraintGraph& graph, const EquationSystem& equations,
                         std::span<const Term> lengths) {
  return graph::make_system(*graph.formulas, equations.unknowns, lengths);
}

void add_row(const numeric::SparseRows& rows, std::size_t row, Eigen::Ref<VectorXd> dense) {
  for (std::uint32_t at = rows.starts[row]; at < rows.starts[row + 1]; ++at)
    dense[rows.columns[at]] += rows.values[at];
}

}  // namespace

/// A drag within one set of charts.
class Drag::Walk {
 public:
  Walk(const Incidence& incidence, const Sketch& solved, llvm::ArrayRef<EntityId> loose, const Grip& grip,
       bool resizes);

  /// Returns false if it must go on in new charts.
  bool move_to(const Vec3& pointer, int& steps_left, Cancellation cancellation);
  bool can_resize();
  bool resizes() const { return resizes_; }
  Sketch sketch() const;
  Grip grip_in(const Sketch& now) const {
    return {grip_.entity, carried(*graph_.model, graph_.sketch, now, grip_), grip_.along};
  }
  double finest() const;
  std::size_t size() const { return equations_.unknowns.size(); }

 private:
  /// The least motions that change the pulls, at one position.
  struct Tangents {
    MatrixXd gradients;  ///< Of the weighted pulls.
    MatrixXd basis;      ///< Orthonormal.
    VectorXd misses;
  };
  enum class Outcome : std::uint8_t { Taken, TooLong, Blocked };

  void aim_at(const Vec3& pointer);
  VectorXd position() const;
  void go_to(const VectorXd& position);
  VectorXd misses();
  void factorize();
  void keep_free_part(Eigen::Ref<VectorXd> motion);
  /// It needs the factorisation.
  Tangents tangents(std::span<const std::size_t> blockers);
  /// The fraction of a step that turns nothing too far.
  double safe_part(const VectorXd& from, const VectorXd& step);
  Outcome try_step(const VectorXd& from, const VectorXd& step, std::vector<std::size_t>& blockers);
  bool nears_dead_centre(const VectorXd& step, const VectorXd& change);
  bool has_left_charts() const;

  graph::ConstraintGraph graph_;
  Grip grip_;
  bool resizes_;
  TermVec3 pointer_;
  std::vector<Pull> pulls_;
  MovingPart part_;
  EquationSystem equations_;
  EquationSystem pull_lengths_;
  EquationSystem barrier_lengths_;
  EquationSystem span_parts_;
  numeric::Newton newton_;
  numeric::Linearization linear_equations_;
  numeric::Linearization linear_pulls_;
  numeric::Linearization linear_barriers_;
  numeric::Linearization linear_spans_;
  numeric::NormalEquations normal_;
  std::vector<double> values_;
  std::vector<double> goals_;  ///< Of the pulls.
};

Drag::Walk::Walk(const Incidence& incidence, const Sketch& solved, llvm::ArrayRef<EntityId> loose,
                 const Grip& grip, bool resizes)
    : graph_(graph::build_graph(incidence, solved)),
      grip_(grip),
      resizes_(resizes),
      // As variables, so that all that is made of them is evaluated again.
      pointer_(grip.at.map([&](double part) { return graph_.formulas->variable(part, solved.size); })),
      pulls_(pulls_of(graph_, grip, pointer_, resizes)),
      part_(moving_part(graph_, loose, pulls_)),
      equations_(graph::make_system(graph_, part_.block.variables, part_.block.equations)),
      pull_lengths_(system_of(graph_, equations_, mapped(pulls_, &Pull::length))),
      barrier_lengths_(system_of(graph_, equations_, mapped(part_.barriers, &Barrier::length))),
      span_parts_(system_of(graph_, equations_,
                            [&] {
                              std::vector<Term> parts;
                              for (const TermVec3& span : part_.spans)
                                parts.insert(parts.end(), {span.x, span.y});
                              return parts;
                            }())),
      newton_(equations_),
      linear_equations_(equations_),
      linear_pulls_(pull_lengths_),
      linear_barriers_(barrier_lengths_),
      linear_spans_(span_parts_),
      normal_(linear_equations_.jacobian()),
      values_(graph_.formulas->values()),
      goals_(mapped(pulls_, [](const Pull& pull) { return pull.keeps ? pull.length.value() : 0; })) {}

VectorXd Drag::Walk::position() const {
  VectorXd at(size());
  for (Eigen::Index i = 0; i < at.size(); ++i)
    at[i] = values_[equations_.unknowns[i].slot] * equations_.unknowns[i].scale;
  return at;
}

void Drag::Walk::go_to(const VectorXd& position) {
  for (Eigen::Index i = 0; i < position.size(); ++i)
    values_[equations_.unknowns[i].slot] = position[i] / equations_.unknowns[i].scale;
}

VectorXd Drag::Walk::misses() {
  linear_pulls_.evaluate(values_.data());
  VectorXd weighted(pulls_.size());
  for (Eigen::Index i = 0; i < weighted.size(); ++i)
    weighted[i] = pulls_[i].weight * (goals_[i] - linear_pulls_.residuals()[i]);
  return weighted;
}

void Drag::Walk::factorize() {
  linear_equations_.evaluate(values_.data());
  linear_equations_.differentiate(values_.data());
  normal_.factorize(linear_equations_.jacobian(), kDamping);
}

// Twice, so that what is left of a resisted motion is far below that of a slow free one.
void Drag::Walk::keep_free_part(Eigen::Ref<VectorXd> motion) {
  for (int pass = 0; pass < 2; ++pass) {
    normal_.solve({motion.data(), size()});
    motion *= kDamping;
  }
}

Drag::Walk::Tangents Drag::Walk::tangents(std::span<const std::size_t> blockers) {
  Tangents found{.misses = misses()};
  linear_pulls_.differentiate(values_.data());
  const auto rows = static_cast<Eigen::Index>(size());
  found.gradients.setZero(rows, found.misses.size());
  for (Eigen::Index i = 0; i < found.misses.size(); ++i)
    add_row(linear_pulls_.jacobian(), i, found.gradients.col(i));
  MatrixXd free = found.gradients;
  for (Eigen::Index i = 0; i < free.cols(); ++i) {
    keep_free_part(free.col(i));
    found.gradients.col(i) *= pulls_[i].weight;
  }
  // It slides along the barriers that it has reached.
  if (!blockers.empty()) {
    linear_barriers_.evaluate(values_.data());
    linear_barriers_.differentiate(values_.data());
  }
  std::vector<VectorXd> normals;
  for (const std::size_t blocker : blockers) {
    VectorXd normal = VectorXd::Zero(rows);
    add_row(linear_barriers_.jacobian(), blocker, normal);
    keep_free_part(normal);
    for (const VectorXd& earlier : normals) normal -= earlier.dot(normal) * earlier;
    if (normal.squaredNorm() < kStill) continue;
    normals.push_back(normal.normalized());
    free -= normals.back() * (normals.back().transpose() * free);
  }
  const Eigen::SelfAdjointEigenSolver<MatrixXd> speeds(free.transpose() * free);
  const Eigen::Index count = (speeds.eigenvalues().array() > kStill).count();
  found.basis = free * speeds.eigenvectors().rightCols(count) *
                speeds.eigenvalues().tail(count).cwiseSqrt().cwiseInverse().asDiagonal();
  return found;
}

double Drag::Walk::safe_part(const VectorXd& from, const VectorXd& step) {
  double turn = 0;
  for (Eigen::Index i = 0; i < step.size(); ++i) {
    const graph::Variable& variable = graph_.variables[part_.block.variables[i]];
    if (variable.kind == graph::Variable::Kind::Spin)
      turn = std::max(turn, std::abs(step[i]) / variable.scale);
    if (variable.kind == graph::Variable::Kind::Direction)
      turn = std::max(turn, std::abs(step[i]) / variable.scale / 57);
  }
  linear_spans_.evaluate(values_.data());
  const std::vector<double> before(linear_spans_.residuals().begin(), linear_spans_.residuals().end());
  go_to(from + step);
  linear_spans_.evaluate(values_.data());
  go_to(from);
  const std::span<const double> after = linear_spans_.residuals();
  for (std::size_t i = 0; i < before.size(); i += 2) {
    const double x = after[i] - before[i];
    const double y = after[i + 1] - before[i + 1];
    const double squared = (before[i] * before[i]) + (before[i + 1] * before[i + 1]) +
                           (1e-12 * graph_.sketch.size * graph_.sketch.size);
    // It may grow at will, but neither turn nor shrink much.
    turn = std::max({turn, std::abs((before[i] * y) - (before[i + 1] * x)) / squared,
                     -0.5 * ((before[i] * x) + (before[i + 1] * y)) / squared});
  }
  return std::min(1.0, kMostTurn / std::max(turn, 1e-300));
}

Drag::Walk::Outcome Drag::Walk::try_step(const VectorXd& from, const VectorXd& step,
                                         std::vector<std::size_t>& blockers) {
  constexpr int kMostIterations = 12;
  const double size = graph_.sketch.size;
  linear_barriers_.evaluate(values_.data());
  const std::vector<double> before(linear_barriers_.residuals().begin(), linear_barriers_.residuals().end());
  go_to(from + step);
  if (!newton_.solve(values_.data(), size, kMostIterations).converged ||
      (position() - from - step).lpNorm<Eigen::Infinity>() >
          (kMostCorrection * step.lpNorm<Eigen::Infinity>()) + (1e-9 * size))
    return Outcome::TooLong;
  linear_barriers_.evaluate(values_.data());
  Outcome outcome = Outcome::Taken;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const double least = part_.barriers[i].least;
    if (linear_barriers_.residuals()[i] >= least) continue;
    if (before[i] - least < 1e-4 * size && !llvm::is_contained(blockers, i)) {
      blockers.push_back(i);
      return Outcome::Blocked;
    }
    outcome = Outcome::TooLong;
  }
  return outcome;
}

// At a dead centre the held thing stops and turns back, while the rest of the figure goes on.
bool Drag::Walk::nears_dead_centre(const VectorXd& step, const VectorXd& change) {
  VectorXd onward = step;
  keep_free_part(onward);
  linear_pulls_.differentiate(values_.data());
  double kept = 0;
  for (Eigen::Index i = 0; i < change.size(); ++i) {
    VectorXd gradient = VectorXd::Zero(step.size());
    add_row(linear_pulls_.jacobian(), i, gradient);
    kept += change[i] * pulls_[i].weight * gradient.dot(onward);
  }
  return kept < 0.3 * change.squaredNorm();
}

bool Drag::Walk::has_left_charts() const {
  return llvm::any_of(part_.block.variables, [&](graph::VariableId id) {
    return graph_.variables[id].kind == graph::Variable::Kind::Spin &&
           std::abs(values_[graph_.variables[id].term.slot()]) > 1;
  });
}

void Drag::Walk::aim_at(const Vec3& pointer) {
  for (std::size_t axis = 0; axis < 3; ++axis) values_[pointer_[axis].slot()] = pointer[axis];
  linear_pulls_.evaluate(values_.data());
  for (std::size_t i = 0; i < pulls_.size(); ++i)
    goals_[i] = pulls_[i].keeps ? linear_pulls_.residuals()[i] : 0;
}

// Gauss-Newton in the tangent space of the solutions. What a step gains less than it promised tells how they
// curve, and that is added to the next step's equations.
bool Drag::Walk::move_to(const Vec3& pointer, int& steps_left, Cancellation cancellation) {
  if (size() == 0 || pulls_.empty()) return true;
  aim_at(pointer);
  std::vector<std::size_t> blockers;
  double curvature = 0;
  double longest = INFINITY;
  double least_gain = kLeastGain;
  factorize();
  Tangents here = tangents(blockers);
  while (steps_left-- > 0 && here.basis.cols() > 0) {
    cancellation.throw_if_requested();
    const MatrixXd effect = here.gradients.transpose() * here.basis;
    const MatrixXd stiffness =
        (effect.transpose() * effect) + (curvature * MatrixXd::Identity(effect.cols(), effect.cols()));
    VectorXd amounts = stiffness.ldlt().solve(effect.transpose() * here.misses);
    const VectorXd from = position();
    amounts *= std::min(1.0, longest / amounts.norm());
    amounts *= safe_part(from, here.basis * amounts);
    const VectorXd step = here.basis * amounts;
    const VectorXd change = effect * amounts;
    const double miss = here.misses.norm();
    if (!(miss - (here.misses - change).norm() > least_gain * graph_.sketch.size) ||
        change.norm() < 1e-9 * graph_.sketch.size)
      break;

    const Outcome outcome = try_step(from, step, blockers);
    const double left = outcome == Outcome::Taken ? misses().squaredNorm() : INFINITY;
    if (outcome == Outcome::Taken)
      curvature = std::max(0.0, (left - (here.misses - change).squaredNorm()) / amounts.squaredNorm());
    bool is_taken = left < miss * miss;
    if (is_taken) factorize();
    if (is_taken && nears_dead_centre(step, change)) {
      is_taken = false;
      least_gain = kLeastGainAtDeadCentre * std::min(1.0, kSpansInAMechanism * finest() / graph_.sketch.size);
    }
    if (is_taken && has_left_charts()) return false;
    if (!is_taken) go_to(from);
    longest = amounts.norm() * (is_taken ? 3 : 0.4);
    if (outcome == Outcome::Blocked) {
      factorize();
      longest = INFINITY;
    }
    if (is_taken || outcome == Outcome::Blocked) here = tangents(blockers);
  }
  return true;
}

bool Drag::Walk::can_resize() {
  const EquationSystem radius = system_of(graph_, equations_, std::array{radius_of(graph_, grip_.entity)});
  values_ = graph_.formulas->values();
  VectorXd gradient = VectorXd::Zero(static_cast<Eigen::Index>(size()));
  add_row(graph::jacobian_of(radius, values_.data()), 0, gradient);
  factorize();
  keep_free_part(gradient);
  return gradient.squaredNorm() > kStill;
}

Sketch Drag::Walk::sketch() const {
  std::vector<double> values = values_;
  graph_.formulas->evaluate_measured(values.data());
  return graph_.sketch_showing(values);
}

double Drag::Walk::finest() const {
  std::vector<double> values = values_;
  graph_.formulas->evaluate_measured(values.data());
  double shortest = graph_.sketch.size;
  for (const TermVec3& span : part_.spans)
    shortest = std::min(shortest, norm(span.map([&](Term part) { return values[part.slot()]; })));
  return shortest;
}

Drag::Drag(const Model& model, const Sketch& solved, llvm::ArrayRef<EntityId> loose, const Grip& grip)
    : incidence_(model), loose_(loose), first_grip_(grip) {
  const Entity& held = model.entities[grip.entity];
  walk_ = std::make_unique<Walk>(incidence_, solved, loose, grip, held.is(kWithRadius) && !held.body);
  if (walk_->resizes() && !walk_->can_resize())
    walk_ = std::make_unique<Walk>(incidence_, solved, loose, grip, false);
}

Drag::~Drag() = default;

void Drag::move_to(const Vec3& pointer, Cancellation cancellation) {
  int steps = static_cast<int>(std::clamp<std::size_t>(kMostWork / (walk_->size() + 1), 20, kMostSteps));
  while (!walk_->move_to(pointer, steps, cancellation)) {
    const Sketch now = walk_->sketch();
    walk_ = std::make_unique<Walk>(incidence_, now, loose_, walk_->grip_in(now), walk_->resizes());
  }
}

Sketch Drag::sketch() const { return walk_->sketch(); }

double Drag::finest() const { return walk_->finest(); }

}  // namespace gcs::dragging
