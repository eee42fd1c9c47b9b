// The dimensions of a figure that a designer would give a name.
#pragma once

#include "compiler/completion/suggestions/suggestions.h"

namespace gcs::completion::inline suggestions {

struct Nameable {
  /// Its formula has what must be added to the value, such as the radii of two round ends.
  SimpleConstraint constraint;
  double value = 0;
  double slack = 0;
  double handicap = 0;  ///< The less, the likelier it is to be named.
  Dimension dimension{.length = 1};
  bool is_halved = false;  ///< Whether its half or its double is often named in its place.
};

std::vector<Nameable> worth_naming(const Figure& figure);

namespace spatial {
/// The turns and the travels that the loose joints leave.
std::vector<Nameable> joint_variables(const Figure& figure);
}  // namespace spatial

}  // namespace gcs::completion::inline suggestions
