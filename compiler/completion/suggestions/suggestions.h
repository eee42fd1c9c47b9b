// The constraints that come to a designer's mind on seeing a figure.
#pragma once

#include "compiler/completion/suggestions/figure.h"
#include "compiler/model/change.h"

namespace gcs::completion::inline suggestions {

struct Suggestion {
  /// From the most welcome down.
  enum class Kind : std::uint8_t {
    Needed,  ///< By a method of completion, or as the only way to hold something.
    Coincidence,
    Alignment,
    Tangency,
    Contact,
    Squareness,
    Sketched,  ///< What a `near` says with a param.
    Param,     ///< For a param that is not used yet. One is taken for each.
    Radii,
    Spacing,
    Symmetry,
    Equality,
    Level,
    Drive,
    Radius,
    Length,
    Angle,
    Neighbour,
    Place,
    Last,
  };

  Kind kind;
  double cost = 0;  ///< Orders those of one kind.
  SimpleConstraint constraint;
};

using Suggestions = std::vector<Suggestion>;

/// Each lot is best judged once the one before it holds, since only then is it plain what follows from what.
enum class Lot : std::uint8_t { Joins, Polygons, Layout, Sketched, Contacts, Params, Likeness };

inline constexpr std::array kLots{Lot::Joins,    Lot::Polygons, Lot::Layout,  Lot::Sketched,
                                  Lot::Contacts, Lot::Params,   Lot::Likeness};

/// The constraints of that lot which the figure nearly shows.
Suggestions suggest_relations(const Figure& figure, Lot lot);

/// Enough measurements to hold every entity by those before it.
Suggestions suggest_dimensions(const Figure& figure);

/// The measurements between each two entities in turn; or an entity's size, if both are the same. The second
/// may be none, for the world.
Suggestions suggest_between(const Figure& figure, std::span<const std::pair<EntityId, EntityId>> pairs);

}  // namespace gcs::completion::inline suggestions
