#include "compiler/planning/roots/root_finder.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "compiler/graph/elimination.h"
#include "compiler/planning/roots/reading.h"

namespace gcs::planning::roots {
namespace {

// As fractions of the figure.
constexpr double kExact = 1e-10;
constexpr double kSame = 1e-7;
/// Iteration stops far from a multiple root: by the fourth root of the rounding, if it is a fourfold one.
constexpr double kSameSingular = 2e-3;
/// Rounding in the data lifts a double root out of the reals, by its square root.
constexpr double kNearlyReal = 1e-3;
constexpr double kNudge = 0.03;
constexpr std::uint64_t kNudges = 4;
/// Substitution seldom leaves less than one unknown in so many.
constexpr std::size_t kMostPerUnknown = 4;

/// The real roots of one block, as they are found. The block's own equations judge each.
class Gathering {
 public:
  Gathering(NumericSystem& block, const Embedding& embedding, const ConstraintGraph& graph)
      : block_(block),
        embedding_(embedding),
        values_(graph.formulas->values().data()),
        size_(graph.sketch.size),
        newton_(block.system),
        linearization_(block.system),
        start_(Position::read(block.system, values_)),
        own_(iterate_from(start_)) {}

  void take(const homotopy::Roots& found);
  /// Iterates from shaken starts. That lists what it can if the homotopy has not, and checks it if it has.
  void shake();
  RealRoots finish();

 private:
  struct Found {
    Position position;
    std::vector<double> fingerprint;
    bool is_singular = false;
  };

  /// At the present values, as a fraction of the figure.
  double miss() {
    linearization_.evaluate(values_);
    return linearization_.miss() / size_;
  }
  std::optional<Found> iterate();
  std::optional<Found> iterate_from(const Position& start) {
    start.write(block_.system, values_);
    return iterate();
  }
  /// From a random place, within a fraction of the figure.
  std::optional<Found> iterate_beside(Position start, double spread, std::uint64_t seed);
  /// Returns whether it is known now whether this is a root of the block.
  bool judge(const homotopy::Root& root);
  bool are_same(const Found& a, const Found& b) const;
  /// A line's position depends on how its axes are spun about it, and its fingerprint does not.
  bool are_alike(const Found& a, const Found& b) const;
  /// Takes a root that iteration has found by itself.
  void check(Found root);
  bool is_isolated(const Found& root);
  /// Removes the root that the sketch leads to, which is listed first.
  void drop(Found own);

  NumericSystem& block_;
  const Embedding& embedding_;
  double* values_;
  double size_;
  numeric::Newton newton_;
  numeric::Linearization linearization_;
  Position start_;
  std::optional<Found> own_;
  std::vector<Found> roots_;
  bool complete_ = false;
};

std::optional<Gathering::Found> Gathering::iterate() {
  if (!block_.iterate(newton_)) return std::nullopt;
  return Found{Position::read(block_.system, values_), block_.fingerprint(),
               is_singular(block_.system, values_)};
}

std::optional<Gathering::Found> Gathering::iterate_beside(Position start, double spread, std::uint64_t seed) {
  for (std::size_t i = 0; i < start.unknowns.size(); ++i) {
    const double range = embedding_.kind(i) == Embedding::Kind::Length  ? embedding_.unit(i)
                         : embedding_.kind(i) == Embedding::Kind::Angle ? 180
                                                                        : 4;
    start.unknowns[i] += spread * range * (pseudo_random((seed << 32U) + i) - 0.5);
  }
  return iterate_from(start);
}

bool Gathering::are_same(const Found& a, const Found& b) const {
  return embedding_.distance(a.position, b.position) <=
         (a.is_singular && b.is_singular ? kSameSingular : kSame);
}

bool Gathering::are_alike(const Found& a, const Found& b) const {
  const double same = a.is_singular || b.is_singular ? kSameSingular : 100 * kSame;
  const auto is_near = [&](double x, double y) { return std::abs(x - y) <= same * size_; };
  const bool can_spin = std::ranges::count(block_.system.rotors, 2, &EquationSystem::Rotor::count) > 0;
  return embedding_.distance(a.position, b.position) <= same ||
         (can_spin && std::ranges::equal(a.fingerprint, b.fingerprint, is_near));
}

bool Gathering::judge(const homotopy::Root& root) {
  const double unreality = embedding_.unreality(root.at);
  if (unreality > kNearlyReal + (3 * root.error)) return true;
  embedding_.position(root.at).write(block_.system, values_);
  const bool nearly_holds = miss() <= kSame + (30 * root.error);
  std::optional<Found> found = iterate();
  // A block may refuse a root of its equations, as it does one at which an axis has turned over.
  if (!found) return !nearly_holds || miss() <= kExact || (!root.is_singular && unreality > kSame);
  found->is_singular |= root.is_singular && nearly_holds;
  if (std::ranges::none_of(roots_, [&](const Found& other) { return are_same(*found, other); }))
    roots_.push_back(std::move(*found));
  return true;
}

void Gathering::take(const homotopy::Roots& found) {
  complete_ = found.complete;
  for (const homotopy::Root& root : found.roots) complete_ &= judge(root);
}

void Gathering::check(Found root) {
  if (std::ranges::any_of(roots_, [&](const Found& other) { return are_alike(root, other); })) return;
  complete_ = false;
  roots_.push_back(std::move(root));
}

void Gathering::shake() {
  for (std::size_t trial = 0; trial < block_.shaken_count; ++trial) {
    if (std::optional<Found> found = iterate_beside(start_, trial % 2 == 0 ? 0.7 : 2, trial))
      check(std::move(*found));
  }
}

// From beside a curve of roots, iteration comes back to another of its points.
bool Gathering::is_isolated(const Found& root) {
  for (std::uint64_t nudge = 0; nudge < kNudges; ++nudge) {
    const std::optional<Found> back = iterate_beside(root.position, kNudge, nudge);
    if (back && std::ranges::none_of(roots_, [&](const Found& other) { return are_alike(*back, other); }))
      return false;
  }
  return true;
}

// Iteration may stop so far from a multiple root that the Jacobian there seems regular.
void Gathering::drop(Found own) {
  const auto nearest = std::ranges::min_element(
      roots_, {}, [&](const Found& root) { return embedding_.distance(root.position, own.position); });
  if (nearest != roots_.end() && are_alike(*nearest, own)) own.is_singular |= nearest->is_singular;
  std::erase_if(roots_, [&](const Found& root) { return are_same(root, own); });
}

RealRoots Gathering::finish() {
  if (own_) check(*own_);
  complete_ = complete_ && std::ranges::all_of(roots_, [&](const Found& root) {
                return !root.is_singular || is_isolated(root);
              });
  // A singular root may then be any point of a curve of them.
  std::erase_if(roots_, [&](const Found& root) { return root.is_singular && !complete_; });
  if (own_) drop(*own_);
  std::ranges::stable_sort(roots_, {},
                           [&](const Found& root) { return embedding_.distance(root.position, start_); });
  RealRoots real{.complete = complete_};
  if (own_) real.positions.push_back(std::move(own_->position));
  for (Found& root : roots_) real.positions.push_back(std::move(root.position));
  return real;
}

}  // namespace

bool is_singular(const EquationSystem& system, double* values) {
  return !graph::Elimination(graph::jacobian_of(system, values), {}, {}).free_columns().empty();
}

const RealRoots& RootFinder::roots_of(NumericSystem& block, const ConstraintGraph& graph) {
  const CompactSystem compact(block.system, graph.formulas->values().data());
  std::vector<double> key = compact.key();
  // What is not a number has no place in an order.
  std::ranges::replace_if(key, [](double part) { return std::isnan(part); }, HUGE_VAL);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;

  const Embedding embedding(compact, graph.sketch.size);
  Gathering gathering(block, embedding, graph);
  if (!effort().ran_out && compact.unknowns.size() <= kMostPerUnknown * effort().most_unknowns) {
    if (const std::optional<homotopy::System> system =
            read_polynomials(compact, embedding, graph.sketch.size))
      gathering.take(solver_.solve(*system));
  }
  gathering.shake();
  return known_[std::move(key)] = gathering.finish();
}

}  // namespace gcs::planning::roots
