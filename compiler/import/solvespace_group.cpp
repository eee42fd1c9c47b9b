// Finds a file's sketch groups, and reads each into a sketch.
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include "compiler/import/solvespace.h"

namespace gcs::import::solvespace {
namespace {

using foreign::Omission;

constexpr Handle kReferences = 1;
constexpr int kSketchInSpace = 5000;
constexpr int kSketchInPlane = 5001;

/// As SolveSpace shows it: "g00a".
std::string shown(char kind, Handle handle) {
  const std::string digits = llvm::utohexstr(handle, true);
  return kind + std::string(3 - std::min<std::size_t>(digits.size(), 3), '0') + digits;
}

std::string_view name_of_request(int type) {
  const std::map<int, std::string_view> names{{100, "workplane"}, {101, "point"},  {200, "segment"},
                                              {300, "spline"},    {301, "spline"}, {400, "circle"},
                                              {500, "arc"},       {600, "text"},   {700, "image"}};
  return names.contains(type) ? names.at(type) : "unknown";
}

// A group can make all its dimensions references, or relax all but its coincidences.
void follow_settings(const Record& group, foreign::Constraint& constraint) {
  if (constraint.dimension && group.flag("allDimsReference")) constraint.dimension->is_reference = true;
  if (group.flag("relaxConstraints"))
    constraint.is_active = constraint.dimension && constraint.dimension->is_reference;
}

void read_group(const File& file, Handle group, const std::vector<Handle>& requests,
                const std::vector<Handle>& constraints, foreign::Sketch& sketch) {
  Handle plane = 0;
  for (const Handle request : requests) {
    if (plane == 0) plane = file.requests.at(request).handle("workplane");
  }
  sketch.space = plane == 0 ? 3 : 2;
  Geometry geometry(file, group, plane, sketch);
  for (const Handle handle : requests) {
    const Record& request = file.requests.at(handle);
    try {
      geometry.item(handle << kRequestShift);
    } catch (const Omission& omission) {
      sketch.omissions.push_back(shown('r', handle) + " (" + std::string(name_of_request(request.type())) +
                                 ") is left out: " + omission.what());
    }
  }
  for (const Handle handle : constraints) {
    const std::size_t first_new = sketch.constraints.size();
    try {
      read_constraint(file.constraints.at(handle), geometry, sketch);
    } catch (const Omission& omission) {
      sketch.omissions.push_back("constraint " + shown('c', handle) + " is left out: " + omission.what());
    }
    for (foreign::Constraint& constraint : llvm::drop_begin(sketch.constraints, first_new))
      follow_settings(file.groups.at(group), constraint);
  }
}

std::map<Handle, std::vector<Handle>> by_group(const Records& records) {
  std::map<Handle, std::vector<Handle>> groups;
  for (const auto& [handle, record] : records) groups[record.handle("group")].push_back(handle);
  return groups;
}

}  // namespace

std::vector<foreign::Sketch> read_sketches(std::string_view bytes) {
  const File file = read_file(bytes);
  auto requests = by_group(file.requests);
  auto constraints = by_group(file.constraints);
  std::vector<foreign::Sketch> sketches;
  for (const auto& [handle, group] : file.groups) {
    const bool is_sketch = group.type() == kSketchInPlane || group.type() == kSketchInSpace;
    if (!is_sketch || handle == kReferences || requests[handle].empty()) continue;
    foreign::Sketch& sketch = sketches.emplace_back();
    sketch.name = shown('g', handle);
    sketch.label = sketch.name + '-' + group.fields.lookup("name");
    try {
      read_group(file, handle, requests[handle], constraints[handle], sketch);
    } catch (const Omission& omission) {
      sketch.omissions.push_back(std::string("the whole group is left out: ") + omission.what());
    }
  }
  return sketches;
}

}  // namespace gcs::import::solvespace
