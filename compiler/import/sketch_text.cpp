#include "compiler/import/sketch_text.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>

#include <cmath>
#include <map>
#include <set>

#include "compiler/support/disjoint_sets.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/scanner.h"
#include "solver/run/checks.h"

namespace gcs::import {
namespace {

using foreign::Constraint;
using foreign::Item;
using foreign::ItemId;

// How far a written number may be from the stored one, as fractions of the figure.
constexpr double kSketched = 1e-7;
constexpr double kExact = 1e-12;

std::string comment(std::string_view text) { return "# " + printable(text) + '\n'; }

/// Of the names that its entities are given.
std::string_view prefix_for(EntityKind kind) {
  // clang-format off
  switch (kind) {
    case EntityKind::Point:    return "P";
    case EntityKind::Segment:
    case EntityKind::Sphere:   return "s";
    case EntityKind::Line:     return "l";
    case EntityKind::Circle:
    case EntityKind::Cylinder: return "c";
    case EntityKind::Arc:
    case EntityKind::Plane:
    case EntityKind::Frame:
    case EntityKind::Body:     break;
  }
  // clang-format on
  return name_of(kind);
}

class SketchWriter {
 public:
  explicit SketchWriter(const foreign::Sketch& sketch);

  ImportedSketch write(std::string_view file_name);

 private:
  ItemId merged(ItemId id) const { return ItemId(same_.find(id.index)); }
  void merge_points();
  void find_size();
  std::string claim(std::string_view wanted);
  void name_items();
  std::string place(const Vec3& at, double tolerance) const;
  std::string declaration(ItemId id) const;
  /// Empty if it says nothing once the corners are merged, or has lost an operand.
  std::string statement(const Constraint& constraint);
  void write_dimension(const Constraint& constraint, const std::string& measured, const std::string& name);
  void write_constraint(const Constraint& constraint, const std::string& name);

  const foreign::Sketch& sketch_;
  Store<ItemId, Item> items_;
  DisjointSets same_;
  Store<ItemId, std::string> names_;  ///< Empty for what is not declared.
  Store<ItemId, bool> fixed_;
  llvm::StringSet<> taken_;
  llvm::StringSet<> stated_;
  std::map<std::string, int> counts_;
  double size_ = 1;
  std::vector<std::string> warnings_;
  std::string params_;
  std::string constraints_;
  std::string measures_;
};

SketchWriter::SketchWriter(const foreign::Sketch& sketch)
    : sketch_(sketch),
      items_(sketch.items),
      same_(items_.size()),
      names_(items_.size()),
      fixed_(items_.size()),
      warnings_(sketch.omissions) {
  for (const ItemId id : items_.ids()) {
    names_[id] = items_[id].built_in;
    taken_.insert(names_[id]);
  }
  find_size();
  merge_points();
  for (const Constraint& constraint : sketch.constraints) {
    if (constraint.pattern != "fix($)") continue;
    fixed_[merged(constraint.operands[0])] = true;
    for (const ItemId part : items_[constraint.operands[0]].parts) fixed_[merged(part)] = true;
  }
}

void SketchWriter::find_size() {
  run::Extent extent;
  for (const Item& item : items_) {
    extent.add_radius(item.radius);
    if (item.kind != EntityKind::Point || !item.built_in.empty()) continue;
    extent.add_point(item.at.x, item.at.y);
    extent.add_height(item.at.z);
  }
  size_ = extent.size();
}

// A corner at the origin keeps a name of its own, and becomes exact.
void SketchWriter::merge_points() {
  for (const auto& [first, second] : sketch_.coincidences) {
    const Item a = items_[merged(first)];
    const Item b = items_[merged(second)];
    if (a.exact && b.exact && norm(a.at - b.at) > kSketched * size_) {
      warnings_.emplace_back("a coincidence is left out: both points are fixed, in different places");
      continue;
    }
    if (first != foreign::kOrigin && second != foreign::kOrigin) same_.join(first.index, second.index);
    Item& kept = items_[merged(first == foreign::kOrigin ? second : first)];
    kept.at = b.exact ? b.at : a.at;
    kept.exact = a.exact || b.exact;
    if (first != foreign::kOrigin && second != foreign::kOrigin)
      kept.construction = a.construction && b.construction;
  }
  for (Item& item : items_) {
    for (ItemId& part : item.parts) part = merged(part);
  }
}

std::string SketchWriter::claim(std::string_view wanted) {
  const auto is_name = [](const std::string& word) {
    const syntax::Token token = syntax::Scanner(word).next();
    return token.kind == syntax::TokenKind::Name && token.range.begin == 0 && token.range.end == word.size();
  };
  std::string stem(wanted);
  if (!is_name(stem)) std::ranges::replace_if(stem, [](char c) { return !llvm::isAlnum(c); }, '_');
  if (!is_name(stem)) stem = llvm::isDigit(stem[0]) ? 'd' + stem : stem + '_';
  std::string name = stem;
  for (int count = 2; !taken_.insert(name).second; ++count) name = stem + '_' + std::to_string(count);
  return name;
}

void SketchWriter::name_items() {
  const auto is_corner = [&](ItemId id) {
    return names_[id].empty() && items_[id].kind == EntityKind::Point && merged(id) == id;
  };
  int corners = 0;
  for (const ItemId id : items_.ids()) corners += is_corner(id) ? 1 : 0;
  const bool by_letters = corners <= 26;
  for (const ItemId id : items_.ids()) {
    const Item& item = items_[id];
    if (!names_[id].empty() || merged(id) != id) continue;
    if (std::set(item.parts.begin(), item.parts.end()).size() < item.parts.size()) {
      warnings_.push_back(std::string(item.kind == EntityKind::Arc ? "an arc" : "a segment") + " at " +
                          names_[item.parts[0]] + " is left out, with its constraints: its points coincide");
      continue;
    }
    const std::string stem(prefix_for(item.kind));
    const int count = ++counts_[stem];
    names_[id] = claim(stem == "P" && by_letters ? std::string(1, static_cast<char>('A' + count - 1))
                                                 : stem + std::to_string(count));
  }
}

std::string SketchWriter::place(const Vec3& at, double tolerance) const {
  std::string text;
  for (int i = 0; i < sketch_.space; ++i)
    text += (i == 0 ? "(" : ", ") + text_within(at[i], tolerance * size_);
  return text + ')';
}

std::string SketchWriter::declaration(ItemId id) const {
  const Item& item = items_[id];
  std::string text =
      (item.construction ? "construction " : "") + std::string(name_of(item.kind)) + ' ' + names_[id];
  for (std::size_t i = 0; i < item.parts.size(); ++i)
    text.append(i == 0 ? "(" : ", ")
        .append(names_[item.parts[i]])
        .append(i + 1 == item.parts.size() ? ")" : "");
  const double tolerance = item.exact || fixed_[id] ? kExact : kSketched;
  const std::string placed = item.exact ? " = " : " near ";
  // An item that can have a pose of its own has one.
  const std::span<const Declaration> ways = declarations_of(item.kind);
  const auto posed = std::ranges::find(ways, Basis::OwnPose, &Declaration::basis);
  if (posed != ways.end()) text += placed + place(item.at, tolerance);
  // clang-format off
  switch (posed != ways.end() ? posed->placed_by : ways.front().placed_by) {
    case PlacedBy::Along:  text += " along " + place(item.along, kExact / size_); break;
    case PlacedBy::Normal: text += " normal " + place(item.along, kExact / size_); break;
    case PlacedBy::Radius: text += placed + "radius " + text_within(item.radius, tolerance * item.radius); break;
    case PlacedBy::Nothing:
    case PlacedBy::Position:
    case PlacedBy::Axes:
    case PlacedBy::Turn:   break;
  }
  // clang-format on
  return text + '\n';
}

std::string SketchWriter::statement(const Constraint& constraint) {
  llvm::SmallVector<ItemId, 4> operands;
  for (const ItemId id : constraint.operands) operands.push_back(merged(id));
  if (std::ranges::any_of(operands, [&](ItemId id) { return names_[id].empty(); })) return {};
  const bool is_one_call = std::ranges::count(constraint.pattern, '(') == 1;
  if (is_one_call && std::set(operands.begin(), operands.end()).size() < operands.size()) {
    if (constraint.dimension ? constraint.dimension->value != 0 : operands.size() > 2)
      warnings_.push_back("a constraint on " + names_[operands[0]] +
                          " is left out: it names one entity twice");
    return {};
  }
  if (constraint.pattern == "on($, $)" &&
      llvm::is_contained(
          llvm::makeArrayRef(items_[operands[1]].parts).drop_front(items_[operands[1]].is(kRound) ? 1 : 0),
          operands[0]))
    return {};
  std::string text;
  const ItemId* next = operands.begin();
  for (const char c : constraint.pattern) c == '$' ? text += names_[*next++] : text += c;
  return text;
}

void SketchWriter::write_dimension(const Constraint& constraint, const std::string& measured,
                                   const std::string& name) {
  const foreign::Dimension& dimension = *constraint.dimension;
  const double shift = std::remainder(dimension.shift, 360);
  const auto written = [](double value) {
    return text_within(value, kExact * std::max(std::abs(value), 1.0));
  };
  if (dimension.is_reference) {
    const std::string own = name.empty() ? claim("m" + std::to_string(++counts_["m"])) : name;
    measures_ += "measure " + own + " = " + (std::abs(shift) == 180 ? "180 - " : "") + measured + '\n';
    return;
  }
  std::string value =
      written(constraint.pattern == "angle($, $)" ? std::abs(std::remainder(dimension.value + shift, 360))
                                                  : dimension.value);
  if (!name.empty()) {
    params_ += "param " + name + " = " + written(dimension.value) + '\n';
    value = shift == 0               ? name
            : std::abs(shift) == 180 ? "180 - " + name
                                     : name + (shift > 0 ? " + " : " - ") + written(std::abs(shift));
  }
  constraints_ +=
      measured + " = " + value + (constraint.remark.empty() ? "\n" : "  " + comment(constraint.remark));
}

void SketchWriter::write_constraint(const Constraint& constraint, const std::string& name) {
  const std::string text = statement(constraint);
  if (text.empty()) return;
  if (!constraint.is_active) {
    constraints_ += comment("switched off: " + text +
                            (constraint.dimension ? " = " + number_text(constraint.dimension->value) : ""));
  } else if (constraint.dimension) {
    write_dimension(constraint, text, name);
  } else if (stated_.insert(text).second) {
    constraints_ += text + '\n';
  }
}

// The author's names are claimed first.
ImportedSketch SketchWriter::write(std::string_view file_name) {
  const auto dimension_names = mapped(sketch_.constraints, [&](const Constraint& constraint) {
    return constraint.dimension && !constraint.dimension->name.empty() ? claim(constraint.dimension->name)
                                                                       : "";
  });
  name_items();
  std::array<std::string, 2> declarations;
  for (const ItemId id : items_.ids()) {
    if (items_[id].built_in.empty() && !names_[id].empty())
      declarations[items_[id].kind == EntityKind::Point ? 0 : 1] += declaration(id);
  }
  for (std::size_t i = 0; i < sketch_.constraints.size(); ++i)
    write_constraint(sketch_.constraints[i], dimension_names[i]);

  std::string text =
      comment(sketch_.label + (sketch_.label == sketch_.name ? "" : " (" + sketch_.name + ')') + ", from " +
              std::string(file_name) + '.');
  for (const std::string& remark : sketch_.remarks) text += comment(remark);
  for (const std::string& warning : warnings_) text += comment("Warning: " + warning + '.');
  if (sketch_.space == 3) text += "space 3d\n";
  for (const std::string& paragraph : {params_, declarations[0], declarations[1], constraints_, measures_}) {
    if (!paragraph.empty()) text.append("\n").append(paragraph);
  }
  return {sketch_.name, sketch_.label, std::move(text), std::move(warnings_)};
}

}  // namespace

ImportedSketch write_sketch(const foreign::Sketch& sketch, std::string_view file_name) {
  return SketchWriter(sketch).write(file_name);
}

}  // namespace gcs::import
