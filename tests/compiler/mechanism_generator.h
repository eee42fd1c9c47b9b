// Random mechanisms of known kinds. Each is made at one of its poses, so that pose is a solution.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "tests/compiler/figure.h"
#include "tests/random.h"

namespace gcs::test {

struct Mechanism {
  /// Link 0 is the ground.
  struct Joint {
    std::string kind;
    std::array<std::size_t, 2> links;
    std::array<Pose, 2> frames;  ///< In the world.
  };
  /// A sketch is off by less than two poses of a random mechanism lie apart.
  enum class Drawn : std::uint8_t { Nearly, NotAtAll };

  std::vector<Pose> links{{}};
  std::vector<Joint> joints;
  bool is_driven = true;  ///< Whether it moves unless its first joint is held.
  int idle = 0;           ///< Its links that can spin between two balls.

  /// Its bodies are `k1` and so on. With a driver, the param `t` is the first joint's turn.
  std::string text(Drawn drawn, bool with_driver, Random& random) const;
};

struct MechanismKind {
  const char* name;
  Mechanism (*make)(Random&);
  StepClass hardest_step;
  std::size_t most_solutions;
};

std::span<const MechanismKind> mechanism_kinds();

}  // namespace gcs::test
