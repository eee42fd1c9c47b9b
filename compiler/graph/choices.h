// The discrete decisions that pick one figure among those that the constraints allow.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <vector>

namespace gcs::graph {

/// Names a decision by what it is about, so that it is the same one in every attempt at a figure.
struct Choice {
  enum class Kind : std::uint8_t {
    None,
    Side,        ///< A side or sense in a statement: its id, and a count within it.
    Heading,     ///< Which way a span runs along a line: its ray.
    Root,        ///< One of two roots: the curved equation.
    Polynomial,  ///< One of the roots of several curved equations: the first of them.
    Iteration,   ///< Which solution an iteration finds: its first variable.
  };

  Kind kind = Kind::None;
  std::uint32_t subject = 0;
  std::uint32_t ordinal = 0;
  std::uint32_t scope = 0;  ///< Tells apart the clusters in which one thing is built.

  explicit operator bool() const { return kind != Kind::None; }
  auto operator<=>(const Choice&) const = default;
  int alternatives() const { return kind >= Kind::Polynomial ? 8 : 2; }
};

/// Where an attempt departs from what the sketch shows.
class Departures {
 public:
  /// 0 for the sketch's own.
  int alternative(Choice choice) const {
    return static_cast<int>(std::ranges::equal_range(taken_, choice).size());
  }
  /// The same, but for the next alternative of one choice.
  Departures with_next(Choice choice) const {
    Departures next = *this;
    next.taken_.insert(std::ranges::upper_bound(next.taken_, choice), choice);
    return next;
  }
  std::size_t size() const { return taken_.size(); }
  auto operator<=>(const Departures&) const = default;

 private:
  std::vector<Choice> taken_;  ///< Sorted.
};

}  // namespace gcs::graph
