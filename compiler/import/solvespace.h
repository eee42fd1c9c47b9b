// The sketch groups of a SolveSpace file.
#pragma once

#include <llvm/ADT/StringMap.h>

#include <map>

#include "compiler/import/foreign_sketch.h"
#include "solver/triple.h"

namespace gcs::import::solvespace {

std::vector<foreign::Sketch> read_sketches(std::string_view bytes);

/// 0 for none.
using Handle = std::uint32_t;
/// A request's entities have its handle in their upper half.
inline constexpr unsigned kRequestShift = 16;

/// A group, a request, an entity or a constraint. A field that is missing is 0.
struct Record {
  llvm::StringMap<std::string> fields;

  Handle handle(const std::string& key) const;
  double number(const std::string& key) const;
  bool flag(const std::string& key) const { return number(key) != 0; }
  int type() const;
};

using Records = std::map<Handle, Record>;

struct File {
  Records groups;
  Records requests;
  Records entities;
  Records constraints;
};

File read_file(std::string_view bytes);

/// One group's entities, as they lie in its workplane or in space. Those of other groups are exact.
class Geometry {
 public:
  /// With no workplane, the group is drawn in space.
  Geometry(const File& file, Handle group, Handle workplane, foreign::Sketch& sketch);

  Handle workplane() const { return workplane_; }
  /// Made when it is first asked for. Throws an `Omission`.
  foreign::ItemId item(Handle entity);
  /// Point 0 of an arc is its centre, and 1 and 2 are its ends.
  foreign::ItemId point(Handle curve, int index);
  /// Whether it lies in the workplane, and is not just projected onto it.
  bool holds(Handle handle) const;

 private:
  const Record& entity(Handle handle) const;
  Vec3 position(Handle point) const;
  Axes<double> axes(Handle normal) const;
  Vec3 local(const Vec3& way) const;
  foreign::ItemId make(Handle handle);
  foreign::ItemId make_round(Handle handle, const foreign::Item& like);
  foreign::ItemId make_line(const Vec3& through, const Vec3& along);
  foreign::ItemId make_plane(const Vec3& through, const Vec3& normal);

  const File& file_;
  Handle group_;
  Handle workplane_;
  foreign::Sketch& sketch_;
  Vec3 origin_;
  Axes<double> axes_ = kUnturned;
  std::map<Handle, foreign::ItemId> items_;
};

/// Throws an `Omission`.
void read_constraint(const Record& constraint, Geometry& geometry, foreign::Sketch& sketch);

}  // namespace gcs::import::solvespace
