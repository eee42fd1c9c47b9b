// Whether a run's result is a figure, and if not, why.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/numeric/arithmetic.h"
#include "solver/plan.h"
#include "solver/run/checks.h"
#include "solver/runner.h"

namespace gcs::run {

inline constexpr std::size_t kCheckKinds = static_cast<std::size_t>(CheckKind::Defined) + 1;

/// Whether a check bounds its value's magnitude from above. The others bound it, or the value, from below.
constexpr bool is_upper_bound(CheckKind kind) {
  return kind == CheckKind::Meets || kind == CheckKind::Converges || kind == CheckKind::Agrees ||
         kind == CheckKind::AgreesAngle || kind == CheckKind::Defined;
}

/// A value that passes, and that any other is worse than.
constexpr double best_for(CheckKind kind) { return is_upper_bound(kind) ? 0 : HUGE_VAL; }

/// The one of the two that fails first. A value that is not a number stays.
[[gnu::always_inline]] inline double worse(CheckKind kind, double worst, double value) {
  const double measure = is_upper_bound(kind) || kind == CheckKind::Determined ? std::abs(value) : value;
  const double kept = (is_upper_bound(kind) ? measure > worst : measure < worst) ? measure : worst;
  return std::isnan(value) ? value : kept;
}

/// What a check that fails with this value means.
std::string describe_failure(CheckKind kind, std::string_view subject, double value, std::string_view unit,
                             std::string_view problem = {});

/// "this limit is broken: 3 mm is less than 5 mm". `bound` is not a number if `found` is a margin.
std::string describe_limit(std::string_view subject, std::string_view problem, double found, double bound,
                           std::string_view unit);

/// "A", "A and B", "A, B and C"; a long list ends in "and 7 more".
std::string list_in_words(const std::vector<std::string>& items, std::size_t most = 6);

/// The slots that a figure's size is found from.
struct Outline {
  std::vector<std::array<Slot, 2>> points;
  std::vector<Slot> heights;
  std::vector<Slot> radii;

  static Outline of(const Plan& plan);
  void add_to(Extent& extent, const double* slots) const;
};

/// A plan's checks, packed for a quick pass after each run.
class Verdict {
 public:
  explicit Verdict(const Plan& plan);

  double size(const double* slots) const;
  /// What a run failed by. It outlasts the slots, which a relaxation overwrites.
  struct Cause {
    enum class Kind : std::uint8_t { Check, Separation, Entity, Size, Jump, Distance };
    Kind kind = Kind::Size;
    std::size_t index = 0;  ///< Into the plan's list of that kind; for a jump, a check that tells where.
    double value = 0;
    double found = 0;  ///< These two are a limit's.
    double bound = NAN;
  };

  /// `relaxed` says whether the plan's relaxation has replaced some of its steps.
  bool passes(const double* slots, bool relaxed) const;
  /// The first check that fails. A relaxation spreads its miss over all statements, and then the worst
  /// counts.
  Cause cause(const double* slots, bool relaxed) const;
  /// The edge or the radius of a relaxed figure that has all but vanished, if there is one.
  std::optional<Cause> vanishing(const double* slots) const;
  Failure failure(const Cause& cause) const;
  /// The same for what stopped a motion short of its params, which is met as soon as it is missed at all.
  Failure failure_on_the_way(const Cause& cause) const;

  /// Sums up all that does not change, from `slots`, so that `still_passes` need not look at it.
  void narrow(const double* slots, const std::vector<char>& changes);
  /// If so, `passes` says the same.
  bool still_passes(const double* slots) const;

 private:
  Cause failed_check(std::size_t index, const double* slots) const;
  struct Packed {
    Slot slot;
    CheckKind kind;
  };

  /// The size of the part of the figure that has values.
  double finite_size(const double* slots) const;
  /// The number of checks if none fails.
  std::size_t first_failing(const double* slots, double size, bool relaxed, std::size_t from = 0) const;
  const Separation* first_collapsed(const double* slots, double size) const;

  const Plan* plan_;
  std::vector<Packed> checks_;
  Outline outline_;

  std::vector<Packed> changing_checks_;
  Outline changing_outline_;
  std::vector<const Separation*> changing_separations_;
  Extent steady_extent_;
  std::array<double, kCheckKinds> steady_worst_{};
};

}  // namespace gcs::run
