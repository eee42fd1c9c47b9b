// Executes a plan.
//
//   gcs::Runner runner(plan);
//   runner.set(*plan.find_param("width"), 120);
//   if (runner.run()) use(runner.shape(*plan.find_entity("C")).at);
//   else report(runner.failure());
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "plan.h"

namespace gcs {

/// Constraints hold to this fraction of the figure's size.
inline constexpr double kTolerance = 1e-8;
/// Two points closer than this fraction of the figure's size do not make a segment.
inline constexpr double kDegenerate = 1e-9;

using Coordinates = std::array<double, 3>;

/// Where an entity lies. Fields that its kind lacks are zero.
struct Shape {
  ShapeKind kind = ShapeKind::Point;
  Coordinates at{};         ///< A point, a point of a line, or a centre.
  Coordinates direction{};  ///< A line's or a cylinder's, a plane's normal, or a body's own x axis.
  Coordinates start{};
  Coordinates end{};
  double radius = 0;
  /// A body's, by rows: a member lies at `at + rotation * local`.
  std::array<Coordinates, 3> rotation{};
};

/// Why a run found no figure.
struct Failure {
  std::string message;                    ///< "C cannot be built: its constraints miss each other by 1 mm"
  std::vector<std::uint32_t> statements;  ///< Into `Plan::statements`, in the order of the file.
  double amount = 0;                      ///< By how much, where that has a meaning.
  std::optional<CheckKind> check;         ///< The kind of check that failed, if one did.
  bool violates_limit = false;
};

/// One thread's workspace. The plan must outlive it, and may be shared among runners.
class Runner {
 public:
  explicit Runner(const Plan& plan);
  explicit Runner(Plan&&) = delete;
  Runner(Runner&&) noexcept;
  Runner& operator=(Runner&&) noexcept;
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  /// Params that are defined from this one follow it, unless they are set too.
  void set(std::size_t param, double value);
  /// Returns a param to its definition.
  void reset(std::size_t param);

  /// Whether every constraint holds. Allocates nothing, and runs only what depends on the params that have
  /// changed. The result depends on the params alone, but for rounding in algebraic and numeric steps.
  [[nodiscard]] bool run();
  /// Like `run`, but moves there from the last figure that either of them found, as a mechanism would: the
  /// params change evenly, and the figure keeps its direction of motion through a change point. The first
  /// call comes from the defaults. If the way is blocked it fails, and the last figure stays the one to
  /// continue from. Allocates nothing.
  [[nodiscard]] bool follow();
  /// Makes the next run a whole one, whose every bit depends on the params alone.
  void forget();
  /// How many of the plan's instructions the last run went through. For a relaxation it is an estimate.
  std::size_t instructions_run() const;

  Shape shape(std::size_t entity) const;
  double param(std::size_t param) const;
  double measure(std::size_t measure) const;
  double value(Slot slot) const;
  /// After a run that succeeded: whether the figure comes from the plan's relaxation, and not from its steps.
  bool relaxed() const;
  /// After a run that failed.
  Failure failure() const;

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace gcs
