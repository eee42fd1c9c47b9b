#include "compiler/interchange/import/foreign_sketch.h"

#include <charconv>

namespace gcs::foreign {

Sketch::Sketch() {
  items.add({.exact = true});
  for (const Place along : {Place(1, 0), Place(0, 1)})
    items.add({.kind = EntityKind::Line, .along = along, .exact = true});
}

ItemId Sketch::add_point(Place at, const Item& like) {
  return items.add({.at = at, .construction = like.construction, .exact = like.exact});
}

ItemId Sketch::add_curve(EntityKind kind, std::initializer_list<ItemId> parts, const Item& like,
                         double radius) {
  return items.add({.kind = kind,
                    .parts = parts,
                    .radius = radius,
                    .construction = like.construction,
                    .exact = like.exact});
}

double read_number(std::string_view text, std::string_view what) {
  constexpr double kLargest = 1e15;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !(std::abs(value) <= kLargest))
    throw Omission("its " + std::string(what) + " is not a usable number");
  return value;
}

}  // namespace gcs::foreign
