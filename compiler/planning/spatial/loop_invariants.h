// The equations that close a loop of joints, and which of its variables each one has.
//
// A length or an angle between two links is the same both ways round the loop. If it is taken to a point of a
// joint's axis, or to that axis itself, the joint's turn drops out of it. Where axes are parallel or meet,
// several drop out at once. No such case has to be recognised: each equation is tried at random values of the
// variables.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <vector>

#include "compiler/planning/spatial/joint.h"

namespace gcs::planning::spatial {

/// Joint i leads into link i, which is measured in that joint's far frame.
template <class T>
struct Chain {
  llvm::SmallVector<Frame<T>, 0> motions;  ///< Of each joint: its far frame in its near one.
  llvm::SmallVector<Frame<T>, 0> links;    ///< Of each link: the near frame of the next joint.

  /// Where one link lies in another, going forward round the loop.
  Frame<T> forward(std::size_t from, std::size_t to) const {
    Frame<T> pose = screw<T>(1, 0, 0);
    for (std::size_t link = from; link != to; link = (link + 1) % links.size())
      pose = pose * links[link] * motions[(link + 1) % links.size()];
    return pose;
  }

  template <class Function>
  auto map(Function function) const {
    Chain<decltype(function(T()))> mapped;
    for (const Frame<T>& motion : motions)
      mapped.motions.push_back({motion.at.map(function), motion.axes.map(function)});
    for (const Frame<T>& link : links)
      mapped.links.push_back({link.at.map(function), link.axes.map(function)});
    return mapped;
  }
};

struct LoopVariable {
  enum class Kind : std::uint8_t { Turn, Travel, Swivel };

  Kind kind = Kind::Turn;
  std::size_t joint = 0;
};

/// A point or a direction of a link: the origins of its two joints, the points where their axes come nearest,
/// their axes, and what is square to both.
struct Feature {
  static constexpr std::uint8_t kPoints = 4;
  static constexpr std::uint8_t kCount = 11;

  std::uint8_t link = 0;
  std::uint8_t which = 0;

  bool is_point() const { return which < kPoints; }
};

/// Between features of two links.
struct Invariant {
  Feature first;
  Feature second;
  std::uint32_t variables = 0;  ///< A bit for each that it depends on.
};

/// What it measures one way round, less what it measures the other way, as a length in a loop of this size.
template <class T>
T mismatch(const Chain<T>& chain, const Invariant& invariant, double size);

/// A feature in a joint's near frame, and in its far one, each by the way that does not cross the joint.
template <class T>
std::array<Triple<T>, 2> sightings(const Chain<T>& chain, std::size_t joint, Feature feature);

/// What holds of a loop for the params' defaults, and for others too.
class LoopSurvey {
 public:
  /// The variables must be 0 in the chain. `tolerance` is the rounding in its lengths.
  LoopSurvey(const Chain<KnownValue>& chain, std::vector<LoopVariable> variables, double size,
             double tolerance);

  /// Those that have one or two of the variables.
  std::vector<Invariant> invariants() const;
  /// The features that are known on both sides of a joint, as far as its turn goes.
  std::vector<Feature> sighted_across(std::size_t joint) const;

 private:
  struct Trial {
    Chain<double> chain;
    /// By pair of links: each feature of the second as the first sees it, going forward and going backward.
    std::vector<std::array<std::array<Vec3, 2>, Feature::kCount>> seen;
  };

  static Trial trial_of(Chain<double> chain);
  /// The variables with which the number changes.
  template <class Number>
  std::uint32_t dependence(Number number) const;

  std::vector<LoopVariable> variables_;
  double size_;
  double tolerance_;
  /// For the defaults, and for the shadows: at random values, and then with each variable changed.
  std::array<std::vector<Trial>, 2> trials_;
};

}  // namespace gcs::planning::spatial
