// Mates as something rigid meets them: each of their points and directions is either known, or moves with it.
#pragma once

#include <optional>

#include "compiler/planning/spatial/frame_values.h"

namespace gcs::planning::spatial {

/// One that moves is given in the mover's own frame. Its value in the sketch is in the world's all the same.
struct Element {
  KnownVec3 at;
  bool moves = false;
};

struct Contact {
  Mate::Kind kind = Mate::Kind::Other;
  /// Each is none if the mate lacks it, or if it is neither known nor moves as a whole.
  std::optional<Element> a;
  std::optional<Element> b;
  std::optional<Element> u;
  std::optional<Element> v;
  std::optional<Element> w;
  std::optional<KnownValue> value;
  CauseId cause;
  MateId mate;  ///< None for what a child shares with what is known.
  /// Whether it only holds a floating figure still. Its two roots are then one figure, turned.
  bool is_gauge = false;

  /// Whether it has all that a mate of its kind on two points has.
  bool is_positional() const;
  /// Whether it is such a mate between a point that moves and one that does not.
  bool spans() const { return is_positional() && a->moves != b->moves; }
  const KnownVec3& moving() const { return a->moves ? a->at : b->at; }
  const KnownVec3& fixed() const { return a->moves ? b->at : a->at; }
  /// An offset's value, from the fixed point to the moving one.
  KnownValue outward() const { return a->moves ? *value : -*value; }
};

using Contacts = llvm::SmallVector<Contact, 0>;

/// The direction of a way between points, found before the points are.
struct Hint {
  KnownVec3 unit;
  CauseId cause;
};
using Hints = llvm::DenseMap<std::uint32_t, Hint>;  ///< By bearing.

/// An entity or a solved cluster that is to be placed.
struct Mover {
  Construction& construction;
  const FrameValues& known;
  const FrameValues& own;  ///< In its own frame. What is known too counts as known.
  const Hints& hints;
  std::vector<AttributeId> attributes;
  /// A cluster is a body. Of a line's or a plane's own axes, only z counts.
  graph::Chart chart = graph::Chart::Body;
  std::uint32_t subject = 0;  ///< Of its choices.

  ConstraintGraph& graph() const { return construction.graph; }
  Formulas& formulas() const { return *construction.graph.formulas; }
  bool is_axial() const { return graph::is_axial(chart); }
  graph::Choice choice(graph::Choice::Kind of_kind, std::uint32_t ordinal) const {
    return {of_kind, subject, ordinal, construction.scope};
  }
  /// Those that are not known yet.
  llvm::SmallVector<EntityId, 1> entities() const;
  std::string name() const;

  /// What it took is joined to `cause`.
  std::optional<Element> element(const TermVec3& measured, CauseId& cause) const;
  std::optional<Element> direction(BearingId bearing, CauseId& cause) const;
  Contact contact(MateId mate) const;
  /// Those of the mates, after those of the attributes that are known already.
  Contacts contacts(llvm::ArrayRef<MateId> mates) const;
};

/// A value that a closed form has found.
template <class T>
struct Found {
  T value;
  CauseId cause;
  std::string_view how;
};

}  // namespace gcs::planning::spatial
