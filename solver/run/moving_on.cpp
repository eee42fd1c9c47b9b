// Where `Runner::follow` starts from, and what it does when the way is blocked.
#include <algorithm>
#include <utility>

#include "solver/run/workspace.h"

namespace gcs {

bool Runner::Workspace::start_at(std::vector<std::optional<double>>& settings) {
  settings_.swap(settings);
  reusable_ = false;
  const bool built = build();
  settings_.swap(settings);
  reusable_ = false;
  if (!std::exchange(calibrated_, true)) motion_->calibrate();
  if (!built) return false;
  motion_->start(relaxed_);
  origin_ = Origin::Motion;
  return true;
}

bool Runner::Workspace::start_at_defaults() {
  std::ranges::fill(spare_settings_, std::nullopt);
  return start_at(spare_settings_);
}

bool Runner::Workspace::move() {
  reusable_ = false;
  const bool arrived = motion_->move_to(settings_);
  instructions_run_ = static_cast<std::size_t>(motion_->effort()) * plan_.instructions.size();
  relaxed_ = motion_->relaxed();
  return arrived;
}

bool Runner::Workspace::assemble() {
  if (start_at_defaults() && move()) return true;
  origin_ = Origin::Nothing;
  spare_settings_ = settings_;
  return start_at(spare_settings_);
}

bool Runner::Workspace::count_turns_from_defaults() {
  const Origin before = origin_;
  stalled_ = false;
  if (start_at_defaults() && move()) return true;
  origin_ = before == Origin::Run ? before : Origin::Nothing;
  spare_settings_ = settings_;
  return start_at(spare_settings_);
}

// If a run fails at the same check, it can tell by how much the settings themselves miss.
void Runner::Workspace::find_obstacle(bool exists) {
  const std::optional<run::Verdict::Cause>& obstacle = motion_->obstacle();
  if (!exists && (!obstacle || (obstacle->kind == cause_.kind && obstacle->index == cause_.index))) return;
  cause_ = obstacle.value_or(run::Verdict::Cause{run::Verdict::Cause::Kind::Jump, SIZE_MAX});
  on_the_way_ = obstacle && obstacle->kind != run::Verdict::Cause::Kind::Distance;
  reusable_ = false;
}

bool Runner::Workspace::follow() {
  const bool was_stalled = std::exchange(stalled_, false);
  if (origin_ == Origin::Run) {
    if (!calibrated_) start_at_defaults();
    if (!start_at(origin_settings_)) origin_ = Origin::Nothing;
  }
  if (origin_ == Origin::Nothing) return assemble();
  if (move()) return true;
  // A failure has shown the caller that the motion is broken off, so it may be taken up again elsewhere. But
  // a run knows nothing of the turns that gears have made.
  const bool exists = build();
  if (was_stalled && plan_.laps.empty() && exists) return assemble();
  find_obstacle(exists);
  stalled_ = true;
  return false;
}

}  // namespace gcs
