// How precisely a sketch is written: what it shows within that may be meant to be exact, and the rest is not.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "compiler/model/sketch.h"

namespace gcs::completion::inline suggestions {

/// All are lengths.
struct Precision {
  double size = 1;   ///< The figure's; or of a part of it, if it has many points.
  double digit = 0;  ///< The place of the last digit that any `near` has.
  /// How far points stray from where they plainly belong. None if the sketch does not show that.
  std::optional<double> scatter;

  /// How far a point is known to be uncertain.
  double known_noise() const { return std::max({0.75 * digit, scatter.value_or(0), 1e-5 * size}); }
  /// How far it may be from where it is meant.
  double noise() const { return scatter ? known_noise() : INFINITY; }
  /// How far a measured length may be rounded. Few digits may mean round numbers, and not a rough sketch.
  double rounding() const { return scatter ? std::max({0.15 * digit, *scatter, 1e-5 * size}) : INFINITY; }
  /// A gap below this is no feature, whatever lies around it.
  double grain() const { return std::min(known_noise(), 1e-3 * size); }
  /// The noise, for what is nearly always meant where a feature of this length nearly shows it.
  double slip(double length) const {
    constexpr double kOneDegree = 0.017;
    return std::max(
        {noise(), 3 * scatter.value_or(0), 1.5 * digit, std::min(10 * digit, kOneDegree * length)});
  }
};

Precision precision_of(const Incidence& incidence, const Sketch& solved);

}  // namespace gcs::completion::inline suggestions
