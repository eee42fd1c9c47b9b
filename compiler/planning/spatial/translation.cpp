#include "compiler/planning/spatial/translation.h"

#include "compiler/planning/spatial/loci.h"
#include "compiler/planning/spatial/polynomials.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;

class Translation {
 public:
  Translation(const Mover& mover, const Stance& stance, const KnownVec3& point)
      : mover_(mover), graph_(mover.graph()), stance_(stance), point_(point) {}

  std::optional<Found<KnownVec3>> locate(const Contacts& contacts, std::uint32_t ordinal);

 private:
  /// A contact as a locus of the point.
  struct Locus {
    const Contact* contact;
    KnownVec3 center;
    std::optional<KnownVec3> direction;
  };

  /// A vector of the mover's own, in the world.
  std::optional<KnownVec3> turned(const KnownVec3& own) const;
  /// Every locus depends on the stance too.
  Loci::Source source_of(CauseId cause, bool is_gauge = false) const {
    const CauseId turn = stance_.rotation ? stance_.rotation->cause
                         : stance_.axis   ? stance_.axis->cause
                                          : CauseId();
    return {mover_.construction.causes.join(cause, turn), is_gauge};
  }
  std::optional<Locus> locus_of(const Contact& contact) const;
  void add(const Locus& locus);
  /// Adds what follows from the direction of a way between points, or of the normal of three.
  bool add_along(BearingId bearing, const KnownVec3& unit, Loci::Source source);
  bool add_by_bearing(const Contact& contact);
  std::optional<LinearForm> form_of(Slot slot, CauseId& cause) const;
  void add_polynomials(const Contact& contact);

  const Mover& mover_;
  ConstraintGraph& graph_;
  const Stance& stance_;
  const KnownVec3& point_;
  std::optional<Loci> loci_;
  /// By its slot, each length that a contact gives.
  llvm::SmallDenseMap<Slot, const Contact*> lengths_;
};

std::optional<KnownVec3> Translation::turned(const KnownVec3& own) const {
  if (stance_.rotation) return with_sketch(stance_.rotation->value(own), sketch_of(own));
  const double least = kVanishing * graph_.sketch.size;
  if (own.x.is_below(least) && own.y.is_below(least) && own.z.is_below(least))
    return with_sketch({}, sketch_of(own));
  if (!stance_.axis || !are_parallel(own, stance_.axis->own)) return std::nullopt;
  return with_sketch(dot(own, stance_.axis->own) * stance_.axis->known, sketch_of(own));
}

std::optional<Translation::Locus> Translation::locus_of(const Contact& contact) const {
  if (!contact.spans()) return std::nullopt;
  std::optional<KnownVec3> direction;
  if (contact.u) direction = contact.u->moves ? turned(contact.u->at) : contact.u->at;
  if (contact.u && !direction) return std::nullopt;
  const KnownVec3 own = contact.moving() - point_;
  std::optional<KnownVec3> arm = turned(own);
  // Along the axis, only the part of the arm that lies along it counts.
  if (!arm && stance_.axis && contact.kind == Offset && are_parallel(*direction, stance_.axis->known))
    arm = dot(own, stance_.axis->own) * stance_.axis->known;
  if (!arm) return std::nullopt;
  return Locus{
      &contact,
      contact.fixed() - *arm + (contact.kind == Offset ? contact.outward() * *direction : KnownVec3{}),
      direction};
}

void Translation::add(const Locus& locus) {
  const Contact& contact = *locus.contact;
  const Loci::Source source = source_of(contact.cause, contact.is_gauge);
  switch (contact.kind) {
    case Together:
      return loci_->add_point(locus.center, source);
    case OnLine:
      return loci_->add_line(locus.center, *locus.direction, source);
    case Offset:
      return loci_->add_plane(locus.center, *locus.direction, source);
    default:
      loci_->add_sphere(locus.center, *contact.value, locus.direction, source);
      if (contact.kind != Distance || !contact.mate) return;
      const graph::MateRecord& mate = graph_.space.mates[contact.mate];
      for (const TermVec3& way : {mate.a - mate.b, mate.b - mate.a}) lengths_[norm(way).slot()] = &contact;
  }
}

bool Translation::add_along(BearingId bearing, const KnownVec3& unit, Loci::Source source) {
  const auto& points = graph_.space.bearings[bearing].points;
  std::array<std::optional<KnownVec3>, 2> ends;  // One that is known, and one that moves.
  for (const TermVec3& point : points) {
    if (const std::optional<Element> end = mover_.element(point, source.cause))
      ends[end->moves ? 1 : 0] = end->at;
  }
  if (!ends[0] || !ends[1]) return false;
  const KnownVec3 through = *ends[0] - *turned(*ends[1] - point_);
  points.size() == 2 ? loci_->add_line(through, unit, source) : loci_->add_plane(through, unit, source);
  return true;
}

bool Translation::add_by_bearing(const Contact& contact) {
  const graph::MateRecord& mate = graph_.space.mates[contact.mate];
  const Loci::Source source = source_of(contact.cause, contact.is_gauge);
  const auto in_world = [&](const Element& element) {
    return element.moves ? *turned(element.at) : element.at;
  };
  if (contact.kind == Parallel) {
    return (contact.u && add_along(mate.v, in_world(*contact.u), source)) ||
           (contact.v && add_along(mate.u, in_world(*contact.v), source));
  }
  for (const BearingId bearing : {mate.u, mate.v}) {
    const auto hint = bearing ? mover_.hints.find(bearing.index) : mover_.hints.end();
    if (hint != mover_.hints.end()) add_along(bearing, hint->second.unit, source_of(hint->second.cause));
  }
  if (contact.kind != OnLine || !contact.a || contact.a->moves || contact.u) return false;
  // A known point and the known end of a line through it give the line.
  const auto& points = graph_.space.bearings[mate.u].points;
  for (const TermVec3& point : points) {
    CauseId cause = contact.cause;
    const std::optional<Element> end = mover_.element(point, cause);
    if (points.size() != 2 || !end || end->moves) continue;
    const KnownVec3 way = contact.a->at - end->at;
    return norm(value_of(way)) > kNegligible * graph_.sketch.size &&
           add_along(mate.u, normalized(way), source_of(cause));
  }
  return false;
}

std::optional<LinearForm> Translation::form_of(Slot slot, CauseId& cause) const {
  Causes& causes = mover_.construction.causes;
  const CoordinateId coordinate = graph_.coordinate_at(slot);
  if (!coordinate) {
    const Contact* stated = lengths_.lookup(slot);
    if (stated == nullptr) return std::nullopt;
    cause = causes.join(cause, stated->cause);
    return LinearForm::of(*stated->value);
  }
  const AttributeId id = graph_.space.owners[coordinate];
  const FrameValues& values = mover_.known.has(id) ? mover_.known : mover_.own;
  if (!values.has(id)) return std::nullopt;
  cause = causes.join(cause, values.find(id)->cause);
  const graph::Attribute& attribute = graph_.space.attributes[id];
  if (&values == &mover_.known || attribute.kind == graph::Attribute::Kind::Radius)
    return LinearForm::of(values(graph_.term(coordinate)));
  const std::size_t index = coordinate.index - attribute.first.index;
  const KnownVec3 own = values(coordinates_of(graph_, id, index / 3));
  if (attribute.is_turn()) return LinearForm::of((*turned(own))[index % 3]);
  return LinearForm::of(UnknownId(index)) +
         LinearForm::of(loci_->origin()[index] + (*turned(own - point_))[index]);
}

void Translation::add_polynomials(const Contact& contact) {
  for (const Term equation : algebraic_forms(graph_, contact.mate)) {
    CauseId cause = contact.cause;
    const auto polynomial = polynomial_of(graph_, equation, [&](Slot slot) { return form_of(slot, cause); });
    if (polynomial && !polynomial->is_constant()) loci_->add(*polynomial, source_of(cause, contact.is_gauge));
  }
}

std::optional<Found<KnownVec3>> Translation::locate(const Contacts& contacts, std::uint32_t ordinal) {
  llvm::SmallVector<Locus, 0> plain;
  llvm::SmallVector<const Contact*, 4> others;
  for (const Contact& contact : contacts) {
    if (std::optional<Locus> locus = locus_of(contact)) {
      plain.push_back(*locus);
    } else if (stance_.rotation && contact.mate) {
      others.push_back(&contact);
    }
  }
  const Locus* curved =
      std::ranges::find_if(plain, [](const Locus& locus) { return locus.contact->kind >= Distance; });
  loci_.emplace(
      mover_, plain.empty() ? known(sketch_of(point_)) : (curved != plain.end() ? *curved : plain[0]).center);
  for (const Locus& locus : plain) add(locus);
  for (const Contact* contact : others) {
    const bool only_turns = contact->u && contact->v && mover_.hints.empty();
    if (!only_turns && !add_by_bearing(*contact) && !(contact->u && contact->v)) add_polynomials(*contact);
  }
  // Any point of a line or a plane stands for it.
  if (mover_.is_axial()) {
    const KnownVec3& direction = stance_.rotation->value.z;
    mover_.chart == graph::Chart::Line ? loci_->add_plane(loci_->origin(), direction, {})
                                       : loci_->add_line(loci_->origin(), direction, {});
  }
  return loci_->meet(sketch_of(point_), ordinal);
}

}  // namespace

std::optional<Found<KnownVec3>> locate(const Mover& mover, const Contacts& contacts, const Stance& stance,
                                       const KnownVec3& point, std::uint32_t ordinal) {
  return Translation(mover, stance, point).locate(contacts, ordinal);
}

std::optional<Found<KnownValue>> find_radius(const Mover& mover, llvm::ArrayRef<MateId> mates) {
  const ConstraintGraph& graph = mover.graph();
  Causes& causes = mover.construction.causes;
  const auto form_of = [&](Slot slot) -> std::optional<LinearForm> {
    const CoordinateId coordinate = graph.coordinate_at(slot);
    if (!coordinate) return std::nullopt;
    if (graph.space.owners[coordinate] == mover.attributes[0]) return LinearForm::of(UnknownId(0));
    return mover.known.has(graph.space.owners[coordinate])
               ? std::optional(LinearForm::of(mover.known(graph.term(coordinate))))
               : std::nullopt;
  };
  for (const MateId id : mates) {
    const graph::MateRecord& mate = graph.space.mates[id];
    const std::optional<Polynomial> row = polynomial_of(graph, graph.equations[mate.first].value, form_of);
    if (!row || !row->products.empty() || row->linear.is_constant()) continue;
    const KnownValue slope = row->linear.entries[0].coefficient;
    if (std::abs(slope.value()) < kNegligible) continue;
    return Found<KnownValue>{-row->linear.constant / slope,
                             causes.of(mate.first, mover.known.cause_of(causes, mate.attributes))};
  }
  return std::nullopt;
}

}  // namespace gcs::planning::spatial
