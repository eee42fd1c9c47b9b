#include "tests/benchmarks/peer.h"

#include <algorithm>

namespace gcs::bench {
namespace {

/// libslvs solves for the params of one group, and holds the others.
constexpr Slvs_hGroup kFixed = 1;
constexpr Slvs_hGroup kSolved = 2;

constexpr Slvs_hEntity kOrigin = 1;
constexpr Slvs_hEntity kNormal = 2;
constexpr Slvs_hEntity kWorkplane = 3;

Slvs_hEntity point_handle(std::size_t point) { return kWorkplane + 1 + static_cast<Slvs_hEntity>(point); }

int constraint_type(Tie::Kind kind) {
  if (kind == Tie::Kind::Distance) return SLVS_C_PT_PT_DISTANCE;
  return kind == Tie::Kind::Horizontal ? SLVS_C_HORIZONTAL : SLVS_C_VERTICAL;
}

}  // namespace

PeerFigure::PeerFigure(const Figure& figure) {
  add_workplane();
  for (std::size_t i = 0; i < figure.sketch.size(); ++i) {
    const Slvs_hGroup group = i == 0 ? kFixed : kSolved;
    const Slvs_hParam x = add_param(group, figure.sketch[i].x);
    const Slvs_hParam y = add_param(group, figure.sketch[i].y);
    entities_.push_back(Slvs_MakePoint2d(point_handle(i), group, kWorkplane, x, y));
  }
  for (const Tie& tie : figure.ties) {
    const auto handle = static_cast<Slvs_hConstraint>(constraints_.size() + 1);
    constraints_.push_back(Slvs_MakeConstraint(handle, kSolved, constraint_type(tie.kind), kWorkplane,
                                               tie.length, point_handle(tie.from), point_handle(tie.to), 0,
                                               0));
  }
}

Slvs_hParam PeerFigure::add_param(Slvs_hGroup group, double value) {
  const auto handle = static_cast<Slvs_hParam>(sketch_.size() + 1);
  sketch_.push_back(Slvs_MakeParam(handle, group, value));
  return handle;
}

void PeerFigure::add_workplane() {
  const Slvs_hParam zero = add_param(kFixed, 0);
  const Slvs_hParam one = add_param(kFixed, 1);
  entities_.push_back(Slvs_MakePoint3d(kOrigin, kFixed, zero, zero, zero));
  entities_.push_back(Slvs_MakeNormal3d(kNormal, kFixed, one, zero, zero, zero));
  entities_.push_back(Slvs_MakeWorkplane(kWorkplane, kFixed, kOrigin, kNormal));
  first_coordinate_ = sketch_.size();
}

Slvs_System PeerFigure::system_at_sketch() {
  params_ = sketch_;
  Slvs_System system{};
  system.param = params_.data();
  system.params = static_cast<int>(params_.size());
  system.entity = entities_.data();
  system.entities = static_cast<int>(entities_.size());
  system.constraint = constraints_.data();
  system.constraints = static_cast<int>(constraints_.size());
  return system;
}

bool PeerFigure::solve() {
  Slvs_System system = system_at_sketch();
  Slvs_Solve(&system, kSolved);
  return system.result == SLVS_RESULT_OKAY;
}

std::vector<std::size_t> PeerFigure::failed_ties() {
  std::vector<Slvs_hConstraint> failed(constraints_.size());
  Slvs_System system = system_at_sketch();
  system.calculateFaileds = 1;
  system.failed = failed.data();
  system.faileds = static_cast<int>(failed.size());
  Slvs_Solve(&system, kSolved);
  failed.resize(system.faileds);
  std::vector<std::size_t> ties(failed.size());
  std::ranges::transform(failed, ties.begin(), [](Slvs_hConstraint handle) { return handle - 1; });
  std::ranges::sort(ties);
  return ties;
}

std::vector<Position> PeerFigure::positions() const {
  std::vector<Position> positions;
  for (std::size_t i = first_coordinate_; i + 1 < params_.size(); i += 2) {
    positions.push_back({.x = params_[i].val, .y = params_[i + 1].val});
  }
  return positions;
}

}  // namespace gcs::bench
