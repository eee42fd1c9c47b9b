#include "compiler/codegen/cpp_members.h"

#include <algorithm>
#include <map>

#include "compiler/support/lists.h"
#include "compiler/support/path.h"

namespace gcs::codegen::cpp {
namespace {

using Indices = std::vector<long>;

/// One field, or an array of them.
struct Member {
  std::string stem;
  std::map<Indices, std::size_t> fields;
  Indices extents;
};

/// `bay[3].top` has the stem `bay.top`.
std::pair<std::string, Indices> split_indices(std::string_view name) {
  std::string stem;
  Indices indices;
  const Path path(name);
  for (const llvm::StringRef step : path.steps()) {
    stem = path_in(stem, stem_of(step));
    llvm::append_range(indices, indices_of(step));
  }
  return {stem, indices};
}

/// Returns false if they cannot be an array: they differ in type, or it would be mostly gaps.
bool find_extents(std::span<const Field> fields, Member& member) {
  const auto& [first_indices, first] = *member.fields.begin();
  member.extents.resize(first_indices.size());
  for (const auto& [indices, field] : member.fields) {
    if (indices.size() != first_indices.size() || fields[field].type != fields[first].type) return false;
    for (std::size_t i = 0; i < indices.size(); ++i) {
      if (indices[i] < 0) return false;
      member.extents[i] = std::max(member.extents[i], indices[i] + 1);
    }
  }
  double size = 1;
  for (const long extent : member.extents) size *= static_cast<double>(extent);
  return size <= 100 + (4 * static_cast<double>(member.fields.size()));
}

std::vector<Member> grouped(std::span<const Field> fields) {
  std::vector<Member> groups;
  std::map<std::string, std::size_t> arrays;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto [stem, indices] = split_indices(fields[i].name);
    const std::size_t group =
        indices.empty() ? groups.size() : arrays.try_emplace(stem, groups.size()).first->second;
    if (group == groups.size()) groups.push_back({stem});
    // `a[1].b` and `a.b[1]` have the same stem and the same indices.
    if (!groups[group].fields.emplace(indices, i).second) groups.push_back({fields[i].name, {{{}, i}}});
  }
  std::vector<Member> members;
  for (Member& group : groups) {
    if (find_extents(fields, group)) {
      members.push_back(std::move(group));
      continue;
    }
    for (const auto& [indices, field] : group.fields) members.push_back({fields[field].name, {{{}, field}}});
  }
  return members;
}

std::string subscripts(const Indices& indices) {
  return joined(indices, [](long index) { return '[' + std::to_string(index) + ']'; }, "");
}

std::string initializer(std::span<const Field> fields, const Member& member, Indices at) {
  if (at.size() == member.extents.size()) {
    const auto field = member.fields.find(at);
    return field != member.fields.end() ? fields[field->second].initial : "{}";
  }
  std::string text;
  for (at.push_back(0); at.back() < member.extents[at.size() - 1]; ++at.back())
    text += (text.empty() ? "{" : ", ") + initializer(fields, member, at);
  return text + '}';
}

}  // namespace

Members members_of(std::span<const Field> fields, Scope scope) {
  const std::vector<Member> members = grouped(fields);
  const std::vector<std::string> words =
      scope.claim_all(mapped(members, [](const Member& member) { return std::string_view(member.stem); }));
  Members result{.access = std::vector<std::string>(fields.size())};
  for (std::size_t i = 0; i < members.size(); ++i) {
    const Member& member = members[i];
    const Field& first = fields[member.fields.begin()->second];
    for (const auto& [indices, field] : member.fields) result.access[field] = words[i] + subscripts(indices);
    result.declarations +=
        "  " + first.type + ' ' + words[i] + subscripts(member.extents) +
        (first.initial.empty() ? "{}" : " = " + initializer(fields, member, {})) +
        (words[i] == member.stem && first.remark.empty()
             ? ";\n"
             : ";  " + comment(first.name + (member.fields.size() > 1 ? ", ..." : "") + first.remark));
  }
  return result;
}

}  // namespace gcs::codegen::cpp
