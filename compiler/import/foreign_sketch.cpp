#include "compiler/import/foreign_sketch.h"

#include "compiler/support/numbers.h"

namespace gcs::import::foreign {

Sketch::Sketch() {
  items.add({.exact = true, .built_in = "origin"});
  constexpr std::array kAxisNames{"x_axis", "y_axis", "z_axis"};
  constexpr std::array kPlaneNames{"yz_plane", "zx_plane", "xy_plane"};
  for (std::size_t i = 0; i < 3; ++i)
    items.add({.kind = EntityKind::Line, .along = kUnturned[i], .exact = true, .built_in = kAxisNames[i]});
  for (std::size_t i = 0; i < 3; ++i)
    items.add({.kind = EntityKind::Plane, .along = kUnturned[i], .exact = true, .built_in = kPlaneNames[i]});
}

ItemId Sketch::add_point(const Vec3& at, const Item& like) {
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

ItemId Sketch::add_datum(EntityKind kind, const Vec3& through, const Vec3& along) {
  const bool is_line = kind == EntityKind::Line;
  const Vec3 nearest = is_line ? across(through, along) : dot(through, along) * along;
  for (ItemId id(0); id.index < items.size() && !items[id].built_in.empty(); ++id.index) {
    const Item& known = items[id];
    if (known.kind == kind && norm(nearest) <= kSame &&
        norm(is_line ? along - known.along : cross(along, known.along)) <= kSame)
      return id;
  }
  return items.add({.kind = kind, .at = nearest, .along = along, .construction = true, .exact = true});
}

double read_number(std::string_view text, std::string_view what) {
  constexpr double kLargest = 1e15;
  const double value = support::read_number(text).value_or(HUGE_VAL);
  if (std::abs(value) > kLargest) throw Omission("its " + std::string(what) + " is not a usable number");
  return value;
}

}  // namespace gcs::import::foreign
