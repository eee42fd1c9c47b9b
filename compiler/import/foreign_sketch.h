// A sketch from another program, in this language's terms but not yet in its words. Lengths are in
// millimetres and angles in degrees.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "compiler/model/model.h"
#include "solver/triple.h"

namespace gcs::import::foreign {

using ItemId = Id<struct Item>;

/// In millimetres, and as a sine.
inline constexpr double kSame = 1e-7;

/// One entity or constraint cannot be carried over. It says why.
struct Omission : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Item {
  EntityKind kind = EntityKind::Point;
  llvm::SmallVector<ItemId, 3> parts;  ///< As in its declaration.
  Vec3 at;                             ///< Of a point, a line or a plane.
  Vec3 along;                          ///< A line's direction or a plane's normal, of length 1.
  double radius = 0;
  bool construction = false;
  bool exact = false;
  std::string_view built_in;  ///< The language's name for it, if it has one.

  bool is(KindSet kinds) const { return (kind_set(kind) & kinds) != 0; }
};

inline constexpr ItemId kOrigin(0);
inline constexpr ItemId kXAxis(1);
inline constexpr ItemId kYAxis(2);

/// What a dimension's author gave it.
struct Dimension {
  double value = 0;
  std::string name;
  bool is_reference = false;
  double shift = 0;  ///< An angle between two lines is `value` and this, either way round.
};

struct Constraint {
  std::string pattern;  ///< A relation, an equation or a measurement, with `$` for each operand in turn.
  llvm::SmallVector<ItemId, 4> operands;
  std::optional<Dimension> dimension;
  std::string remark;
  bool is_active = true;
};

struct Sketch {
  Sketch();

  std::string name;
  std::string label;
  int space = 2;
  Store<ItemId, Item> items;
  std::vector<std::pair<ItemId, ItemId>> coincidences;
  std::vector<Constraint> constraints;
  std::vector<std::string> remarks;
  std::vector<std::string> omissions;

  /// It is `construction` and `exact` as `like` is.
  ItemId add_point(const Vec3& at, const Item& like);
  ItemId add_curve(EntityKind kind, std::initializer_list<ItemId> parts, const Item& like, double radius = 0);
  /// An exact construction line or plane, or the built-in one that it is.
  ItemId add_datum(EntityKind kind, const Vec3& through, const Vec3& along);
  /// A construction segment from the centre of a circle or an arc.
  ItemId add_radius(ItemId round, ItemId point) {
    return add_curve(EntityKind::Segment, {items[round].parts[0], point}, {.construction = true});
  }
  const Vec3& at(ItemId curve, std::size_t part) const { return items[items[curve].parts[part]].at; }
  void add(std::string pattern, std::initializer_list<ItemId> operands,
           std::optional<Dimension> dimension = {}) {
    constraints.push_back({std::move(pattern), operands, std::move(dimension)});
  }
};

/// A finite number of a size that a drawing can have. Else it throws an `Omission` that names `what`.
double read_number(std::string_view text, std::string_view what);

}  // namespace gcs::import::foreign
