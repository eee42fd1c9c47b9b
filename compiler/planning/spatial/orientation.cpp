#include "compiler/planning/spatial/orientation.h"

#include "compiler/planning/core/linear_form.h"
#include "compiler/planning/spatial/rotation.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;

constexpr std::size_t kMostPivots = 8;

/// A contact whose way from b to a is `fixed` plus the turned `own`.
struct Linkage {
  Contact contact;
  KnownVec3 fixed;
  KnownVec3 own;
  KnownValue value;
};

class Orienter {
 public:
  Orienter(const Mover& mover, const Contacts& contacts)
      : mover_(mover), contacts_(contacts), rotation_(mover) {}
  std::optional<Orientation> run();

 private:
  bool is_long(const KnownVec3& vector) const {
    return norm(value_of(vector)) > kNegligible * mover_.graph().sketch.size;
  }
  void add_offset(const Linkage& linkage, const Element& normal, KnownValue value);
  void add_on_line(const Linkage& linkage);
  void add(const Linkage& linkage);
  void add_differences();
  std::optional<std::pair<KnownVec3, Found<KnownVec3>>> find_pivot();

  const Mover& mover_;
  const Contacts& contacts_;
  Rotation rotation_;
};

void Orienter::add_offset(const Linkage& linkage, const Element& normal, KnownValue value) {
  const KnownVec3& arm = normal.moves ? linkage.fixed : linkage.own;
  if (!is_long(arm)) return;
  const KnownValue length = norm(arm);
  const KnownValue cosine = (value - dot(normal.at, normal.moves ? linkage.own : linkage.fixed)) / length;
  rotation_.add_cosine(normal.moves ? normal.at : arm / length, normal.moves ? arm / length : normal.at,
                       cosine, linkage.contact);
}

void Orienter::add_on_line(const Linkage& linkage) {
  const Element& line = *linkage.contact.u;
  const KnownVec3& arm = line.moves ? linkage.fixed : linkage.own;
  const KnownVec3& with_line = line.moves ? linkage.own : linkage.fixed;
  if (!is_long(arm)) return;
  if (is_long(across(with_line, line.at))) {
    const Axes<KnownValue> axes = axes_about(mover_.formulas(), line.at);
    for (const KnownVec3& normal : {axes.x, axes.y}) add_offset(linkage, {normal, line.moves}, 0);
    return;
  }
  rotation_.add_match(
      {line.moves ? line.at : normalized(arm), line.moves ? normalized(arm) : line.at, linkage.contact.cause},
      {graph::Choice::Kind::Heading, linkage.contact.mate.index, 1, mover_.construction.scope});
}

void Orienter::add(const Linkage& linkage) {
  const Contact& contact = linkage.contact;
  if (contact.kind == Offset) return add_offset(linkage, *contact.u, linkage.value);
  if (contact.kind == OnLine) return add_on_line(linkage);
  if (contact.kind == Radial || !is_long(linkage.fixed) || !is_long(linkage.own)) return;
  const KnownValue fixed = norm(linkage.fixed);
  const KnownValue own = norm(linkage.own);
  if (contact.kind == Together)
    return rotation_.add_match({linkage.own / own, -linkage.fixed / fixed, contact.cause});
  const KnownValue cosine =
      ((linkage.value * linkage.value) - (fixed * fixed) - (own * own)) / (2 * fixed * own);
  rotation_.add_cosine(linkage.own / own, linkage.fixed / fixed, cosine, contact);
}

void Orienter::add_differences() {
  llvm::SmallVector<const Contact*, 8> firsts;
  for (const Contact& contact : contacts_) {
    if (!contact.is_positional() || (contact.kind != Offset && contact.kind != OnLine)) continue;
    if (!contact.spans()) {
      const KnownVec3 way = contact.a->at - contact.b->at;
      if (contact.a->moves != contact.u->moves)
        add({contact, contact.a->moves ? KnownVec3{} : way, contact.a->moves ? way : KnownVec3{},
             contact.value.value_or(0)});
      continue;
    }
    const auto* const like = std::ranges::find_if(firsts, [&](const Contact* other) {
      return other->kind == contact.kind && other->u->moves == contact.u->moves &&
             are_parallel(other->u->at, contact.u->at);
    });
    if (like == firsts.end()) {
      firsts.push_back(&contact);
      continue;
    }
    const Contact& first = **like;
    Linkage linkage{contact, first.fixed() - contact.fixed(), contact.moving() - first.moving()};
    const KnownValue sign = dot(value_of(first.u->at), value_of(contact.u->at)) < 0 ? -1 : 1;
    if (contact.kind == Offset) linkage.value = contact.outward() - (sign * first.outward());
    linkage.contact.cause = mover_.construction.causes.join(first.cause, contact.cause);
    add(linkage);
  }
}

std::optional<std::pair<KnownVec3, Found<KnownVec3>>> Orienter::find_pivot() {
  llvm::SmallVector<const Contact*, 8> candidates;
  for (const Contact& contact : contacts_) {
    const auto is_same = [&](const Contact* other) { return !is_long(other->moving() - contact.moving()); };
    if (contact.spans() && (contact.kind == Together || std::ranges::none_of(candidates, is_same)))
      candidates.push_back(&contact);
  }
  std::ranges::stable_sort(candidates, {}, &Contact::kind);
  const Stance stance{.axis = rotation_.axis()};
  for (std::uint32_t i = 0; i < std::min(candidates.size(), kMostPivots); ++i) {
    const KnownVec3& point = candidates[i]->moving();
    if (std::optional<Found<KnownVec3>> found = locate(mover_, contacts_, stance, point, i + 1))
      return std::pair(point, *found);
  }
  return std::nullopt;
}

std::optional<Orientation> Orienter::run() {
  for (const Contact& contact : contacts_) rotation_.add(contact);
  if (auto found = rotation_.in_closed_form()) return Orientation{*found};
  add_differences();
  if (auto found = rotation_.in_closed_form()) return Orientation{*found};
  const auto pivot = mover_.is_axial() ? std::nullopt : find_pivot();
  for (const Contact& contact : contacts_) {
    if (!pivot || !contact.spans()) continue;
    Linkage linkage{contact, pivot->second.value - contact.fixed(), contact.moving() - pivot->first};
    if (contact.value) linkage.value = contact.kind == Offset ? contact.outward() : *contact.value;
    linkage.contact.cause = mover_.construction.causes.join(contact.cause, pivot->second.cause);
    add(linkage);
  }
  auto found = rotation_.in_closed_form();
  if (!found) found = rotation_.by_three_angles();
  return found ? std::optional(Orientation{*found, pivot}) : std::nullopt;
}

}  // namespace

std::optional<Orientation> orient(const Mover& mover, const Contacts& contacts) {
  return Orienter(mover, contacts).run();
}

}  // namespace gcs::planning::spatial
