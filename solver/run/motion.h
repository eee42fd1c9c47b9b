// Moves a figure from one set of params to the next, as a mechanism moves.
//
// The params go along a straight path, in moves that end near where the last move predicts. No move may close
// much of a gap (see singularities.h; a system has one too), so the path closes in on each singular
// place. A gap that is all but closed is crossed in one short move, straight ahead.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/numeric/newton.h"
#include "solver/plan.h"
#include "solver/run/pose.h"
#include "solver/run/predictor.h"
#include "solver/run/relaxer.h"
#include "solver/run/resistance.h"
#include "solver/run/singularities.h"
#include "solver/run/turning.h"
#include "solver/run/verdict.h"

namespace gcs::run {

class Motion {
 public:
  using Settings = std::span<const std::optional<double>>;

  /// What it borrows from a runner. None of it need be left as it is between two calls.
  struct Tools {
    std::span<double> slots;
    const Verdict* verdict = nullptr;
    std::vector<numeric::Newton*> newtons;  ///< By system.
    Relaxer* relaxer = nullptr;
  };

  /// The plan and the tools must outlive it. Only the constructor allocates.
  Motion(const Plan& plan, Tools tools);

  /// Notes the figure of the params' defaults, which the slots must hold.
  void calibrate();
  /// Starts at rest, at the figure that a run has left in the slots.
  void start(bool relaxed);
  /// Leaves the figure in the slots. If the way is blocked, it stays where it was.
  bool move_to(Settings settings);

  bool relaxed() const { return now_.relaxed; }
  /// How many figures the last call built.
  long effort() const { return effort_; }
  /// What blocked the way, unless the figure would have had to jump.
  const std::optional<Verdict::Cause>& obstacle() const { return obstacle_; }

 private:
  /// Some numbers, and how much the last move changed each.
  struct Trend {
    explicit Trend(std::size_t count) : values(count), changes(count) {}
    double predicted(std::size_t i, double stride) const { return values[i] + (stride * changes[i]); }
    void go_to(std::span<const double> next);

    std::vector<double> values;
    std::vector<double> changes;
  };

  /// All that the motion goes on from.
  struct State {
    Trend params;
    Trend pose;
    Trend gaps;
    Trend angles;
    std::vector<char> set;              ///< By param.
    std::vector<char> switched;         ///< By fork.
    std::vector<Predictor> predictors;  ///< By system.
    std::optional<Relaxer::Place> relaxer;
    bool relaxed = false;
    /// Whether it has passed a place beyond which the recorded sides, and the checks of them, do not fit.
    bool has_jumped = false;
    double size = 1;
    /// How many times as long as the last move the next may be. It is 0 if the figure has no known velocity.
    double growth = 0;
  };

  /// A figure that has been built, and not yet accepted.
  struct Trial {
    std::vector<double> params;
    std::vector<double> pose;
    std::vector<double> gaps;
    std::vector<double> angles;
    std::vector<char> switched;
    bool has_jumped = false;
    double progress = 0;
    double stride = 0;  ///< The move over the last one; 0 if it has to find the velocity.
    double solving_strain = 0;
    double travel = 0;  ///< The farthest that a part of the figure was expected to go.
    double error = 0;   ///< The farthest that one lies from there.
    double squared_error = 0;
    bool passes = false;
  };

  // motion_trials.cpp
  void write_params(double progress);
  /// Runs the steps at a place on the path, and returns the strain of their systems.
  double build(double progress, double stride);
  void read_figure();
  void read_gaps();
  /// Whether the checks of the steps are to be left aside, so that the figure's own decide.
  bool trusts_residuals() const {
    return now_.relaxed || now_.has_jumped || (plan_->relaxation && plan_->relaxation->determined);
  }
  void judge(bool by_residuals);
  bool is_narrow() const;
  bool crosses(std::size_t gap) const;
  /// Up to 1, the trial's figure is surely the one that goes on from the last.
  double strain() const;
  double try_move(double progress, double stride);
  void choose_sides();
  bool reach_limit(double move, double pace);
  void note_obstacle();

  // motion.cpp
  State resting_state() const;
  /// At the figure in the slots.
  void come_to_rest();
  void aim(Settings settings);
  /// Goes on from the anchor, if there is one.
  void back_up();
  double scale_of(std::size_t param) const;
  /// The length of the path, in radians or sizes of the figure.
  double length() const;
  /// The last move, as a part of the path; 0 if it went another way.
  double last_pace() const;
  double longest_move(double allowed, double pace) const;
  void accept();
  bool walk();
  bool relax();

  const Plan* plan_;
  Tools tools_;
  double* slots_;
  std::uint32_t last_step_;  ///< Where its instructions begin.
  Singularities singularities_;
  Pose pose_;
  Turning turning_;
  std::vector<std::optional<Resistance>> resistances_;  ///< By system, and then the relaxation's.

  State now_;
  /// At a change point a figure does not show how it came there. So the next path starts from this state, the
  /// last before a gap closed.
  State anchor_;
  bool anchored_ = false;
  State departure_;  ///< What to go back to, if the way is blocked.
  bool departed_ = false;

  Trial trial_;
  std::vector<double> from_;
  std::vector<double> to_;
  std::vector<char> set_;
  std::vector<double> limit_;  ///< By slot.
  long effort_ = 0;
  std::optional<Verdict::Cause> obstacle_;
  double obstacle_progress_ = 0;
};

/// A smaller gap counts as closed. Loci that miss a change point by the tolerance leave about this much.
inline constexpr double kClosedGap = 1e-4;
inline constexpr double kMostDegreesInMove = 45;

}  // namespace gcs::run
