#include "compiler/planning/spatial/orientation.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/planning/form.h"
#include "compiler/planning/spatial/rotation.h"

namespace gcs::planning::spatial {
namespace {

using enum Mate::Kind;

constexpr std::size_t kMostPivots = 8;

/// A contact whose way from b to a is `fixed` plus the turned `own`.
struct Linkage {
  Contact contact;
  Vec fixed;
  Vec own;
  Known value;
};

class Orienter {
 public:
  Orienter(const Mover& mover, const Contacts& contacts)
      : mover_(mover), contacts_(contacts), rotation_(mover) {}
  std::optional<Orientation> run();

 private:
  bool is_long(const Vec& vector) const {
    return norm(value_of(vector)) > kNegligible * mover_.graph().sketch.size;
  }
  void add_offset(const Linkage& linkage, const Element& normal, Known value);
  void add_on_line(const Linkage& linkage);
  void add(const Linkage& linkage);
  void add_differences();
  std::optional<std::pair<Vec, Found<Vec>>> find_pivot();

  const Mover& mover_;
  const Contacts& contacts_;
  Rotation rotation_;
};

void Orienter::add_offset(const Linkage& linkage, const Element& normal, Known value) {
  const Vec& arm = normal.moves ? linkage.fixed : linkage.own;
  if (!is_long(arm)) return;
  const Known length = norm(arm);
  const Known cosine = (value - dot(normal.at, normal.moves ? linkage.own : linkage.fixed)) / length;
  rotation_.add_cosine(normal.moves ? normal.at : arm / length, normal.moves ? arm / length : normal.at,
                       cosine, linkage.contact);
}

void Orienter::add_on_line(const Linkage& linkage) {
  const Element& line = *linkage.contact.u;
  const Vec& arm = line.moves ? linkage.fixed : linkage.own;
  const Vec& with_line = line.moves ? linkage.own : linkage.fixed;
  if (!is_long(arm)) return;
  if (is_long(across(with_line, line.at))) {
    const Axes<Known> axes = axes_about(mover_.formulas(), line.at);
    for (const Vec& normal : {axes.x, axes.y}) add_offset(linkage, {normal, line.moves}, 0);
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
  const Known fixed = norm(linkage.fixed);
  const Known own = norm(linkage.own);
  if (contact.kind == Together)
    return rotation_.add_match({linkage.own / own, -linkage.fixed / fixed, contact.cause});
  const Known cosine = ((linkage.value * linkage.value) - (fixed * fixed) - (own * own)) / (2 * fixed * own);
  rotation_.add_cosine(linkage.own / own, linkage.fixed / fixed, cosine, contact);
}

void Orienter::add_differences() {
  llvm::SmallVector<const Contact*, 8> firsts;
  for (const Contact& contact : contacts_) {
    if (!contact.is_positional() || (contact.kind != Offset && contact.kind != OnLine)) continue;
    if (!contact.spans()) {
      const Vec way = contact.a->at - contact.b->at;
      if (contact.a->moves != contact.u->moves)
        add({contact, contact.a->moves ? Vec{} : way, contact.a->moves ? way : Vec{},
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
    const Known sign = dot(value_of(first.u->at), value_of(contact.u->at)) < 0 ? -1 : 1;
    if (contact.kind == Offset) linkage.value = contact.outward() - (sign * first.outward());
    linkage.contact.cause = mover_.construction.causes.join(first.cause, contact.cause);
    add(linkage);
  }
}

std::optional<std::pair<Vec, Found<Vec>>> Orienter::find_pivot() {
  llvm::SmallVector<const Contact*, 8> candidates;
  for (const Contact& contact : contacts_) {
    const auto is_same = [&](const Contact* other) { return !is_long(other->moving() - contact.moving()); };
    if (contact.spans() && (contact.kind == Together || std::ranges::none_of(candidates, is_same)))
      candidates.push_back(&contact);
  }
  std::ranges::stable_sort(candidates, {}, &Contact::kind);
  const Stance stance{.axis = rotation_.axis()};
  for (std::uint32_t i = 0; i < std::min(candidates.size(), kMostPivots); ++i) {
    const Vec& point = candidates[i]->moving();
    if (std::optional<Found<Vec>> found = locate(mover_, contacts_, stance, point, i + 1))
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
