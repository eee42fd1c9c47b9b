// An active-set method: the limits that hold the figure back are met as equations, and the rest are left out.
#include "compiler/graph/limits.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

#include "compiler/graph/relaxation.h"
#include "solver/run/checks.h"

namespace gcs::graph {
namespace {

constexpr int kMostRounds = 40;
/// With more active limits than this, they are not tried one by one for whether the figure can do without.
constexpr std::size_t kMostReleased = 12;

using Active = std::vector<LimitId>;

class Pusher {
 public:
  Pusher(const Incidence& incidence, const Sketch& solved)
      : graph_(build_graph(incidence, solved)), figure_(whole_figure(graph_)), at_(graph_.sketched()) {
    for (const LimitTerms& limit : graph_.limits)
      equations_.add(graph_.equations.add({.value = limit.margin, .role = Equation::Role::Held}));
  }

  Pushed push() && {
    for (int round = 0; round < kMostRounds; ++round) {
      const Active broken = broken_at(at_);
      if (broken.empty()) {
        release();
        return {graph_.sketch_of(at_), work_};
      }
      if (!activate(broken)) break;
    }
    return {.work = work_};
  }

 private:
  /// The worst first.
  Active broken_at(const Configuration& configuration) const {
    const std::vector<double> values = graph_.evaluate(configuration);
    const auto margin = [&](LimitId id) { return values[graph_.limits[id].margin.slot()]; };
    Active broken;
    for (const LimitId id : graph_.limits.ids()) {
      if (!run::holds(CheckKind::NotNegative, margin(id), 0.1 * graph_.sketch.size)) broken.push_back(id);
    }
    std::ranges::stable_sort(broken, {},
                             [&](LimitId id) { return std::isnan(margin(id)) ? -HUGE_VAL : margin(id); });
    return broken;
  }

  std::optional<Configuration> meet(const Active& active) {
    Block block = figure_;
    for (const LimitId id : active) {
      if (!graph_.limits[id].margin.is_measured()) return std::nullopt;
      block.equations.push_back(equations_[id]);
    }
    sort_unique(block.equations);
    Relaxed relaxed = relax(graph_, block, at_);
    work_ += relaxed.work;
    return relaxed.unmet.empty() ? std::optional(std::move(relaxed.configuration)) : std::nullopt;
  }

  bool adopt(Active active) {
    std::optional<Configuration> met = meet(active);
    if (!met) return false;
    at_ = std::move(*met);
    active_ = std::move(active);
    return true;
  }

  // Limits on different freedoms can be met at once. Of two on one freedom, the tighter takes the other's
  // place.
  bool activate(const Active& broken) {
    Active all = active_;
    llvm::append_range(all, broken);
    if (broken.size() > 1 && adopt(all)) return true;
    all.resize(active_.size() + 1);
    if (adopt(all)) return true;
    for (std::size_t i = 0; i < std::min(active_.size(), kMostReleased); ++i) {
      Active others = all;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      if (adopt(std::move(others))) return true;
    }
    return false;
  }

  void release() {
    if (active_.size() < 2 || active_.size() > kMostReleased) return;
    for (const LimitId id : Active(active_)) {
      Active others = active_;
      std::erase(others, id);
      std::optional<Configuration> met = meet(others);
      if (!met || !broken_at(*met).empty()) continue;
      at_ = std::move(*met);
      active_ = std::move(others);
    }
  }

  ConstraintGraph graph_;
  Block figure_;
  Configuration at_;
  Store<LimitId, EquationId> equations_;
  Active active_;
  std::size_t work_ = 0;
};

}  // namespace

Pushed push_within_limits(const Incidence& incidence, const Sketch& solved) {
  return Pusher(incidence, solved).push();
}

}  // namespace gcs::graph
