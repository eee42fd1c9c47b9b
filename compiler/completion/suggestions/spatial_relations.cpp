// The relations that a solved figure in space nearly shows.
#include <algorithm>
#include <cmath>
#include <set>

#include "compiler/completion/suggestions/suggesters.h"
#include "compiler/model/sketch.h"

namespace gcs::completion::inline suggestions::spatial {
namespace {

/// The sine of the angle by which a direction may be off.
constexpr double kSlant = 0.04;
/// A length may be off by this fraction of the figure.
constexpr double kOff = 0.01;
/// Each entity is compared with this many of those declared around it, and not with all.
constexpr std::size_t kWindow = 48;

class Relations {
 public:
  explicit Relations(Offers& offers);

  void coincidences();
  void alignments();
  void contacts();
  void squareness();
  void fixtures();
  void equalities();

 private:
  using Visit = llvm::function_ref<void(EntityId, EntityId)>;

  bool is(EntityId id, EntityKind kind) const { return figure_.is(id, kind); }
  /// `off` is a fraction of what may be.
  void offer(Kind kind, double off, std::string_view name, std::initializer_list<EntityId> operands) {
    offers_.add_if_near(kind, off, {name, operands});
  }
  /// Visits the pairs that can move against each other.
  void pair_up(llvm::ArrayRef<EntityId> firsts, llvm::ArrayRef<EntityId> seconds, Visit visit) const;
  bool may_meet(const Entity& a, const Entity& b) const;
  double slant(EntityId a, EntityId b, bool parallel) const;
  /// From a place to a point, a centre, a line, an axis or a plane.
  double distance(const Vec3& from, EntityId to) const;
  double off(double length) const {
    return std::abs(length) / std::min(kOff * figure_.size(), figure_.precision().noise());
  }
  void offer_square(EntityId a, EntityId b);

  Offers& offers_;
  const Figure& figure_;
  std::vector<EntityId> points_;
  std::vector<EntityId> lines_;
  std::vector<EntityId> planes_;
  std::set<EntityId> mated_;
  std::set<std::pair<EntityId, EntityId>> partners_;
};

Relations::Relations(Offers& offers)
    : offers_(offers),
      figure_(offers.figure()),
      points_(figure_.points()),
      lines_(figure_.lines()),
      planes_(figure_.planes()) {
  for (std::vector<EntityId>* list : {&points_, &lines_, &planes_})
    std::erase_if(*list, [&](EntityId id) { return figure_.entity(id).is_added(); });
  for (const Constraint& constraint : figure_.model().constraints) {
    for (const EntityId id : entities_named(figure_.model(), constraint))
      mated_.insert(figure_.entity(id).body ? figure_.entity(id).body : id);
  }
  for (const Joint& joint : figure_.joints()) {
    if (joint.is_mated) partners_.insert(std::minmax(joint.held, joint.holder));
  }
}

// A body that is mated touches the world, or others than its partners, by chance.
bool Relations::may_meet(const Entity& a, const Entity& b) const {
  const auto is_placed = [&](const Entity& own) {
    return own.built_in() || (own.body && mated_.contains(own.body));
  };
  if (a.body == b.body) return !a.body;
  return !is_placed(a) || !is_placed(b) || partners_.contains(std::minmax(a.body, b.body));
}

void Relations::pair_up(llvm::ArrayRef<EntityId> firsts, llvm::ArrayRef<EntityId> seconds,
                        Visit visit) const {
  if (figure_.is_crowded()) return;
  for (const EntityId a : firsts) {
    const std::size_t middle = std::ranges::lower_bound(seconds, a) - seconds.begin();
    const std::size_t end = firsts.data() == seconds.data() ? middle : middle + kWindow;
    for (const EntityId b : seconds.take_front(end).drop_front(middle - std::min(middle, kWindow))) {
      const Entity& other = figure_.entity(b);
      if (may_meet(figure_.entity(a), other) && !llvm::is_contained(other.parts, a)) visit(a, b);
    }
  }
}

double Relations::slant(EntityId a, EntityId b, bool parallel) const {
  const bool aligned = parallel == (is(a, EntityKind::Plane) == is(b, EntityKind::Plane));
  return (aligned ? norm(cross(figure_.bearing(a), figure_.bearing(b)))
                  : std::abs(dot(figure_.bearing(a), figure_.bearing(b)))) /
         kSlant;
}

double Relations::distance(const Vec3& from, EntityId to) const {
  const Vec3 way = from - figure_.place(to);
  if (is(to, EntityKind::Point) || is(to, EntityKind::Sphere)) return norm(way);
  return is(to, EntityKind::Plane) ? std::abs(dot(way, figure_.bearing(to)))
                                   : norm(across(way, figure_.bearing(to)));
}

void Relations::coincidences() {
  for (const EntityId point : points_) {
    for (const EntityId other : figure_.neighbours(point).take_front(figure_.is_crowded() ? 0 : 1)) {
      if (!figure_.entity(other).is_added() && !figure_.edge_between(point, other))
        offer(Kind::Coincidence, off(distance(figure_.place(point), other)), "coincident",
              {std::min(point, other), std::max(point, other)});
    }
  }
  for (const std::vector<EntityId>* list : {&lines_, &planes_}) {
    pair_up(*list, *list, [&](EntityId a, EntityId b) {
      if (!is(a, EntityKind::Segment) && !is(b, EntityKind::Segment))
        offer(Kind::Coincidence, std::max(slant(a, b, true), off(distance(figure_.place(a), b))),
              "coincident", {b, a});
    });
  }
}

void Relations::alignments() {
  for (const std::vector<EntityId>* list : {&lines_, &planes_}) {
    for (const EntityId id : *list) {
      for (const EntityId world : llvm::makeArrayRef(*list).take_front(3)) {
        if (figure_.entity(world).built_in() && !figure_.entity(id).body)
          offer(Kind::Alignment, slant(id, world, true), "parallel", {id, world});
      }
    }
  }
}

void Relations::contacts() {
  for (const std::vector<EntityId>* list : {&lines_, &planes_})
    pair_up(points_, *list, [&](EntityId point, EntityId other) {
      offer(Kind::Contact, off(distance(figure_.place(point), other)), "on", {point, other});
    });
  pair_up(points_, figure_.rounds(), [&](EntityId point, EntityId round) {
    offer(Kind::Contact, off(distance(figure_.place(point), round) - figure_.extent(round)), "on",
          {point, round});
  });
  pair_up(planes_, figure_.rounds(), [&](EntityId plane, EntityId round) {
    const double tilt = is(round, EntityKind::Cylinder) ? slant(plane, round, true) : 0;
    offer(Kind::Tangency, std::max(tilt, off(distance(figure_.place(round), plane) - figure_.extent(round))),
          "tangent", {plane, round});
  });
  pair_up(figure_.rounds(), figure_.rounds(), [&](EntityId a, EntityId b) {
    if (is(a, EntityKind::Sphere) && is(b, EntityKind::Sphere))
      offer(Kind::Tangency, off(distance(figure_.place(a), b) - figure_.extent(a) - figure_.extent(b)),
            "tangent", {b, a});
  });
}

void Relations::offer_square(EntityId a, EntityId b) {
  if (is(a, EntityKind::Point) || is(b, EntityKind::Point) || figure_.entity(a).is_added() ||
      figure_.entity(b).is_added())
    return;
  for (const bool parallel : {true, false})
    offer(Kind::Squareness, slant(a, b, parallel), parallel ? "parallel" : "perpendicular", {a, b});
}

// Among many directions some are square by chance, so only those at one corner or one joint count.
void Relations::squareness() {
  constexpr std::size_t kMost = 8;
  for (const EntityId point : points_) {
    const auto edges = figure_.curves_at(point).take_front(kMost);
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (const EntityId other : edges.take_front(i)) offer_square(other, edges[i]);
    }
  }
  for (const Joint& joint : figure_.joints()) {
    if (!joint.is_mated || !joint.holder) continue;
    const std::vector<EntityId> own = figure_.features_of(joint.held);
    const std::vector<EntityId> others = figure_.features_of(joint.holder);
    for (const EntityId a : llvm::makeArrayRef(own).take_front(kMost)) {
      for (const EntityId b : llvm::makeArrayRef(others).take_front(kMost)) offer_square(a, b);
    }
  }
}

void Relations::fixtures() {
  if (!figure_.anchored()) return;
  const Sketch sketch = read_sketch(figure_.incidence());
  std::set<EntityId> jointed;  // The mated joints come first.
  for (const Joint& joint : figure_.joints()) {
    const Geometry& drawn = sketch.geometry[joint.held];
    if (joint.is_mated) jointed.insert({joint.held, joint.holder});
    if (jointed.contains(joint.held) || !is(joint.held, EntityKind::Body) || !drawn.given) continue;
    offer(Kind::Symmetry, off(norm(drawn.at - figure_.place(joint.held))), "fix", {joint.held});
  }
}

void Relations::equalities() {
  for (const std::vector<EntityId>* list : {&figure_.segments(), &figure_.rounds()}) {
    pair_up(*list, *list, [&](EntityId a, EntityId b) {
      const double slack = std::min({kOff * figure_.extent(b), figure_.precision().noise(),
                                     0.4 * figure_.thinnest_wall(a), 0.4 * figure_.thinnest_wall(b)});
      offer(Kind::Equality, std::abs(figure_.extent(a) - figure_.extent(b)) / slack, "equal", {b, a});
    });
  }
}

}  // namespace

void suggest_relations(Offers& offers, Lot lot) {
  Relations relations(offers);
  if (lot == Lot::Joins) {
    relations.coincidences();
  } else if (lot == Lot::Layout) {
    relations.alignments();
  } else if (lot == Lot::Contacts) {
    relations.contacts();
    relations.squareness();
    relations.fixtures();
  } else if (lot == Lot::Likeness) {
    relations.equalities();
  }
}

}  // namespace gcs::completion::inline suggestions::spatial
