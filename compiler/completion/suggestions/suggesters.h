// The sources of suggestions. Each adds to one list.
#pragma once

#include "compiler/completion/suggestions/suggestions.h"

namespace gcs::completion::inline suggestions {

using Kind = Suggestion::Kind;

class Offers {
 public:
  explicit Offers(const Figure& figure) : figure_(figure) {}

  const Figure& figure() const { return figure_; }
  /// Unless it is about nothing loose.
  void add(Kind kind, double cost, SimpleConstraint constraint) {
    if (figure_.any_is_loose(constraint.operands)) found_.push_back({kind, cost, std::move(constraint)});
  }
  /// `off` says how far the figure is from showing it, as a fraction of what may be.
  void add_if_near(Kind kind, double off, SimpleConstraint constraint, double handicap = 0) {
    if (off <= 1) add(kind, off + handicap, std::move(constraint));
  }
  Suggestions take() { return std::exchange(found_, {}); }

 private:
  const Figure& figure_;
  Suggestions found_;
};

void suggest_what_is_sketched(Offers& offers);
void suggest_params(Offers& offers);

namespace planar {
/// Points that are evenly spaced about a hub, counter-clockwise.
struct Ring {
  EntityId hub;
  std::vector<EntityId> points;
  EntityId round;  ///< That they lie on, if one is declared.
  bool is_closed = false;
};

/// How far a point may be moved to meet a relation, which must leave it apart from what it is drawn near.
double slack_at(const Figure& figure, EntityId point, double feature = INFINITY);
/// The two sides that stand for the axes in a floating figure that is mostly square, the longer first; else
/// none.
llvm::SmallVector<EntityId, 2> find_frame(const Figure& figure);
std::vector<Ring> find_rings(const Figure& figure);

void suggest_joins(Offers& offers);
void suggest_polygons(Offers& offers);
void suggest_layout(Offers& offers);
void suggest_contacts(Offers& offers);
void suggest_likeness(Offers& offers);
void suggest_dimensions(Offers& offers);
void suggest_between(Offers& offers, EntityId a, EntityId b);
}  // namespace planar

namespace spatial {
void suggest_joints(Offers& offers);
void suggest_relations(Offers& offers, Lot lot);
void suggest_dimensions(Offers& offers);
void suggest_between(Offers& offers, EntityId a, EntityId b);
}  // namespace spatial

}  // namespace gcs::completion::inline suggestions
