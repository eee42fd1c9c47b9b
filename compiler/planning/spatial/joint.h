// The joint that the mates between two rigid things amount to, whether or not the file calls it one.
#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <array>
#include <optional>

#include "compiler/graph/chart.h"
#include "compiler/planning/spatial/frame_values.h"

namespace gcs::planning::spatial {

using graph::Frame;

/// `inner` is given in `outer`.
template <class T>
Frame<T> operator*(const Frame<T>& outer, const Frame<T>& inner) {
  return {outer.at + outer.axes(inner.at), outer.axes(inner.axes)};
}

template <class T>
Frame<T> inverse(const Frame<T>& frame) {
  return {-frame.axes.to_own(frame.at), frame.axes.inverse()};
}

/// A turn about z and a travel along it.
template <class T>
Frame<T> screw(T cosine, T sine, T travel) {
  return {{0, 0, travel}, {{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}}};
}

/// A cosine and a sine.
using Phase = std::array<KnownValue, 2>;

/// Unless it is a ball, its second frame is the first, turned about their z and moved along it.
struct Joint {
  /// The first is none for all that is known.
  std::array<EntityId, 2> bodies;
  /// Each in its own body; or in the world, if it has none.
  std::array<Frame<KnownValue>, 2> frames;
  bool is_ball = false;
  std::optional<Phase> turn;  ///< These two are none as long as they are unknown.
  std::optional<KnownValue> travel;
  Frame<double> sketched;  ///< The second frame in the first.
  CauseId cause;
  llvm::SmallVector<MateId, 4> mates;  ///< Those that it stands for.

  bool is_rigid() const { return turn && travel; }
  double sketched_turn() const;  ///< In radians.
  /// Where one of its bodies lies in the other. An unknown variable counts as 0.
  Frame<KnownValue> pose_of(std::size_t end) const;
};

/// The joint of `body` with `other`, or with none, with what is `known`. It may record choices of a sense.
std::optional<Joint> read_joint(Construction& construction, const FrameValues& known, EntityId body,
                                EntityId other, llvm::ArrayRef<MateId> mates);

/// The values of a body's rotation and of its position.
Value turn_value(Formulas& formulas, const Axes<KnownValue>& axes, CauseId cause);
Value place_value(Formulas& formulas, const KnownVec3& at, CauseId cause);

}  // namespace gcs::planning::spatial
