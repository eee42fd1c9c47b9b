#include "lsp/preview/motion.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compiler/drawing/scene_view.h"
#include "lsp/preview/entities.h"
#include "lsp/preview/poses.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::preview {
namespace {

constexpr int kSamples = 180;
/// One sample in so many widens the bounds.
constexpr int kSparse = 6;
/// A kite takes two turns to come back, and gears take more.
constexpr int kMostTurns = 12;
constexpr int kBisections = 20;

class Player {
 public:
  Player(const compiler::Compilation& compilation, const FigureOptions& options, const Slider& played,
         std::span<const EntityId> traced, Cancellation cancellation)
      : compilation_(compilation),
        plan_(*compilation.plan),
        options_(options),
        played_(played),
        param_(plan_.find_param(played.param.name).value()),
        traced_(traced),
        cancellation_(cancellation) {}

  Motion play() {
    const double start = played_.param.value;
    const bool is_angle = played_.param.unit == "deg";
    if (is_angle && go_round()) return motion_;
    const double min = reach(is_angle ? start - 360 : std::min(played_.travel.min, start));
    const double max = reach(is_angle ? start + 360 : std::max(played_.travel.max, start));
    motion_ = {.min = min, .max = max};
    Runner runner = at_start();
    // A figure moves fastest next to a dead point.
    for (int i = 0; i <= kSamples; ++i)
      sample(runner, std::lerp(min, max, 0.5 - (0.5 * std::cos(std::numbers::pi * i / kSamples))), i);
    return motion_;
  }

 private:
  Runner at_start() const {
    Runner runner(plan_);
    set_params(plan_, options_, runner);
    runner.reset(param_);
    if (!runner.follow())
      throw ProtocolError(ErrorCode::RequestFailed, "With these values, " + runner.failure().message + '.');
    return runner;
  }

  bool go(Runner& runner, double value) const {
    cancellation_.throw_if_requested();
    runner.set(param_, value);
    return runner.follow();
  }

  Sketch pose_of(const Runner& runner) const {
    return sketch_after(compilation_.model, *compilation_.solved, runner);
  }

  bool sample(Runner& runner, double value, int index) {
    if (!go(runner, value)) return false;
    if (traced_.empty() && index % kSparse != 0) return true;
    const Model& model = compilation_.model;
    const Sketch pose = pose_of(runner);
    motion_.paths.resize(traced_.size());
    for (std::size_t i = 0; i < traced_.size(); ++i) motion_.paths[i].push_back(pose.geometry[traced_[i]].at);
    if (index % kSparse == 0)
      motion_.bounds.include(model.space == 2 ? flat_figure_of(model, pose).box
                                              : drawing::box_of(scene_of(model, pose), options_.viewpoint));
    return true;
  }

  bool go_round() {
    Runner runner = at_start();
    const Sketch first = pose_of(runner);
    const double start = played_.param.value;
    motion_ = {.min = start, .max = start, .goes_round = true};
    sample(runner, start, 0);
    // What is free need never come back.
    const int turns = compilation_.dof > 0 ? 2 : kMostTurns;
    for (int turn = 0; turn < turns && !motion_.repeats; ++turn) {
      for (int i = 1; i <= kSamples; ++i) {
        if (!sample(runner, motion_.max + (360.0 * i / kSamples), i)) return false;
      }
      motion_.max += 360;
      motion_.repeats = distance_between(compilation_.model, first, pose_of(runner)) < 1e-4;
    }
    return true;
  }

  /// How far the figure gets from the start toward `end`.
  double reach(double end) const {
    Runner runner = at_start();
    double reached = played_.param.value;
    for (int i = 0; i < kBisections && reached != end; ++i) {
      const double next = i == 0 ? end : 0.5 * (reached + end);
      if (go(runner, next)) {
        reached = next;
      } else {
        end = next;
        // After a second failure in a row, the figure would be put together anew.
        go(runner, reached);
      }
    }
    return reached;
  }

  const compiler::Compilation& compilation_;
  const Plan& plan_;
  const FigureOptions& options_;
  const Slider& played_;
  std::size_t param_;
  std::span<const EntityId> traced_;
  Cancellation cancellation_;
  Motion motion_;
};

}  // namespace

Motion motion_of(const compiler::Compilation& compilation, const FigureOptions& options, const Slider& played,
                 std::span<const EntityId> traced, Cancellation cancellation) {
  return Player(compilation, options, played, traced, cancellation).play();
}

}  // namespace gcs::lsp::preview
