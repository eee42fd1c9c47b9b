// What a `Runner` is made of.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/run/motion.h"
#include "solver/run/path.h"
#include "solver/run/relaxer.h"
#include "solver/run/schedule.h"
#include "solver/run/tracker.h"
#include "solver/run/verdict.h"
#include "solver/run/winding.h"
#include "solver/runner.h"

namespace gcs {

class Runner::Workspace {
 public:
  explicit Workspace(const Plan& plan);

  const Plan& plan() const { return plan_; }
  double value(Slot slot) const { return slots_[slot]; }
  void set(std::size_t param, std::optional<double> value) { settings_.at(param) = value; }
  void forget() { reusable_ = false; }
  std::size_t instructions_run() const { return instructions_run_; }
  bool run();
  bool follow();
  bool relaxed() const { return relaxed_; }
  Failure failure() const {
    return on_the_way_ ? verdict_.failure_on_the_way(cause_) : verdict_.failure(cause_);
  }

 private:
  /// A step that has a system.
  struct NumericStep {
    bool held;  ///< Whether the relaxation replaces it.
    run::Tracker tracker;
    Slot miss;
  };

  /// Null if the stretch has none.
  NumericStep* numeric_step(const run::Schedule::Stretch& stretch) {
    return stretch.step ? &*numeric_steps_[*plan_.steps[*stretch.step].system] : nullptr;
  }
  /// Where its instructions begin.
  std::uint32_t last_step() const {
    return plan_.steps.size() < 2 ? 0 : plan_.steps[plan_.steps.size() - 2].end;
  }
  void write_params(double progress);
  void execute(std::size_t begin, std::size_t end);
  // following.cpp
  /// Notes the systems' solutions for the params' defaults.
  void calibrate();
  /// Runs the schedule, and calls `solve` on each system in its place. Stops where that returns false.
  template <class Solve>
  bool pass(bool relaxed, Solve solve);
  template <class Action>
  void each_tracker(bool relaxed, Action action);
  /// The whole path if no other root can come near on it, and else a short move that shows its direction.
  double first_move(double firmness) const;
  /// Goes along the path. `try_move` solves what is followed for the params in the slots, and returns the
  /// strain.
  template <class TryMove>
  void walk(run::Path& path, bool relaxed, TryMove try_move);
  /// Takes the steps up to `end` along the path, and returns how far their systems could be followed.
  double run_steps(double end);
  /// Builds the figure by the relaxation, after steps that came as far as `reached` and have failed.
  bool relax(double reached);
  /// Follows the relaxation from where it has been started. Returns whether that ends in a figure.
  bool follow_relaxation(double start, double& reached);
  /// Solves the relaxation at a place on the path, whichever solution that leads to, and takes the last step.
  void settle_relaxed(double progress);
  /// After the relaxation has come as far as `reached`, and has failed too.
  void find_own_cause(double reached);

  // runner.cpp
  /// Narrows the schedule to what the changed params reach. Returns false if none has changed.
  bool reschedule();
  bool build();

  // moving_on.cpp
  /// Runs the plan for other settings, and starts the motion there. Returns whether there is a figure.
  bool start_at(std::vector<std::optional<double>>& settings);
  bool start_at_defaults();
  /// Comes from the defaults, or else takes what a run builds.
  bool assemble();
  bool move();
  /// A run in which the turns of gears may pass 180 degrees. If the way is blocked, it is a plain one.
  bool count_turns_from_defaults();
  /// After the motion was blocked, and a run has shown whether there is a figure at all.
  void find_obstacle(bool exists);

  const Plan& plan_;
  std::vector<double> slots_;
  std::vector<double> defaults_;
  std::vector<std::optional<double>> settings_;
  std::vector<std::optional<NumericStep>> numeric_steps_;  ///< By system.
  std::optional<run::Relaxer> relaxer_;
  run::Winding winding_;
  run::Verdict verdict_;
  run::Verdict::Cause cause_;
  double default_size_ = 1;
  double size_ = 1;  ///< The figure's, as far as the path has come.

  /// What `follow` goes on from.
  enum class Origin : std::uint8_t { Nothing, Run, Motion };
  std::optional<run::Motion> motion_;
  Origin origin_ = Origin::Nothing;
  bool calibrated_ = false;  ///< Whether the motion is.
  bool stalled_ = false;     ///< Whether the last `follow` failed.
  bool on_the_way_ = false;  ///< Whether the cause lies between the last figure and the settings.
  std::vector<std::optional<double>> origin_settings_;  ///< Of the last run that succeeded.
  std::vector<std::optional<double>> spare_settings_;

  run::Schedule schedule_;
  /// Whether the slots hold what the steps give for `last_settings_`.
  bool reusable_ = false;
  bool passed_ = false;
  bool relaxed_ = false;
  std::size_t instructions_run_ = 0;
  std::vector<std::optional<double>> last_settings_;
  // By param.
  std::vector<char> changed_;
  std::vector<char> set_;
  std::vector<char> scheduled_;  ///< What the schedule was made for; empty if it is whole.
};

}  // namespace gcs
