// Mates as something rigid meets them: each of their points and directions is either known, or moves with it.
#pragma once

#include <optional>

#include "compiler/planning/spatial/layout.h"

namespace gcs::planning::spatial {

/// One that moves is given in the mover's own frame. Its value in the sketch is in the world's all the same.
struct Element {
  Vec at;
  bool moves = false;
};

struct Contact {
  Mate::Kind kind = Mate::Kind::Other;
  /// Each is none if the mate lacks it, or if it is neither known nor moves as a whole.
  std::optional<Element> a;
  std::optional<Element> b;
  std::optional<Element> u;
  std::optional<Element> v;
  std::optional<Known> value;
  CauseId cause;
  graph::MateId mate;  ///< None for what a piece shares with what is known.
  /// Whether it only holds a floating figure still. Its two roots are then one figure, turned.
  bool is_gauge = false;

  /// Whether it has all that a mate of its kind on two points has.
  bool is_positional() const;
  /// Whether it is such a mate between a point that moves and one that does not.
  bool spans() const { return is_positional() && a->moves != b->moves; }
  const Vec& moving() const { return a->moves ? a->at : b->at; }
  const Vec& fixed() const { return a->moves ? b->at : a->at; }
  /// An offset's value, from the fixed point to the moving one.
  Known outward() const { return a->moves ? *value : -*value; }
};

using Contacts = llvm::SmallVector<Contact, 0>;

/// The direction of a way between points, found before the points are.
struct Hint {
  Vec unit;
  CauseId cause;
};
using Hints = llvm::DenseMap<std::uint32_t, Hint>;  ///< By bearing.

/// An entity or a piece that is to be placed.
struct Mover {
  Construction& construction;
  const Layout& known;
  const Layout& own;  ///< In its own frame. What is known too counts as known.
  const Hints& hints;
  std::vector<graph::AttributeId> attributes;
  /// A piece is a body. Of a line's or a plane's own axes, only z counts.
  EntityKind kind = EntityKind::Body;
  std::uint32_t subject = 0;  ///< Of its choices.

  graph::ConstraintGraph& graph() const { return construction.graph; }
  Formulas& formulas() const { return *construction.graph.formulas; }
  bool is_axial() const { return kind == EntityKind::Line || kind == EntityKind::Plane; }
  graph::Choice choice(graph::Choice::Kind of_kind, std::uint32_t ordinal) const {
    return {of_kind, subject, ordinal, construction.scope};
  }
  /// Those that are not known yet.
  llvm::SmallVector<EntityId, 1> entities() const;
  std::string name() const;

  /// What it took is joined to `cause`.
  std::optional<Element> element(const TermVec3& measured, CauseId& cause) const;
  std::optional<Element> direction(BearingId bearing, CauseId& cause) const;
  Contact contact(graph::MateId mate) const;
  /// Those of the mates, after those of the attributes that are known already.
  Contacts contacts(llvm::ArrayRef<graph::MateId> mates) const;
};

/// A value that a closed form has found.
template <class T>
struct Found {
  T value;
  CauseId cause;
  std::string_view how;
};

/// The root of a t^2 + 2 b t + c at which it rises, or else falls. Adds the condition that there is one, and
/// joins the choice, if any, to `cause`. `radius` is that of the locus which may be missed.
Known take_root(Construction& construction, const std::array<Known, 3>& abc, Known radius,
                graph::Choice choice, bool rising, CauseId& cause);

}  // namespace gcs::planning::spatial
