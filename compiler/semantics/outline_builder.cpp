// Polygons, fillets and chamfers, as plain entities, constraints and limits. Each of those has a statement of
// its own, with the text of the whole.
#include <algorithm>
#include <cmath>

#include "compiler/model/incidence.h"
#include "compiler/model/outline.h"
#include "compiler/semantics/passes.h"
#include "compiler/semantics/signatures.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::StatementSyntax;

/// The statements that a fillet or a chamfer stands for, from its first.
enum CornerStatement : std::uint8_t { Points, Cut, Relation, Size, Room, CornerStatementCount };

constexpr auto kCornerPoints = std::to_array<std::string_view>({"center", "start", "end"});

std::span<const std::string_view> points_of(const Symbol& cut) {
  return std::span(kCornerPoints).last(cut.entity_kind == EntityKind::Arc ? 3 : 2);
}

bool is_closed(const BuildContext& context) { return context.text(context.written().word) == "polygon"; }

ExprId add_measurement(Model& model, std::string_view name, llvm::SmallVector<EntityId, 3> operands) {
  const MeasurementKind* kind = find_measurement(name);
  return model.exprs.add({.kind = ExprKind::Measurement,
                          .measured = true,
                          .measurement = kind,
                          .entities = std::move(operands),
                          .dimension = kind->dimension});
}

class OutlineBuilder {
 public:
  OutlineBuilder(BuildContext& context, ExpressionBuilder& expressions, Symbol& outline)
      : context_(context),
        model_(context.model),
        expressions_(expressions),
        outline_(outline),
        written_(context.written()) {}

  bool build_chain();
  bool build_corner();

 private:
  bool refuse(Code code, SourceRange range, std::string message) {
    context_.report(code, range, std::move(message));
    return false;
  }
  StatementId statement(std::size_t offset) const { return StatementId(outline_.statement.index + offset); }
  bool read_operands(KindSet kinds);
  EntityId add(Symbol& symbol, std::size_t offset, llvm::SmallVector<EntityId, 3> parts,
               Placement placement = {});
  bool read_size();
  std::optional<Corner> find_corner();
  bool is_exactly_straight(Operands points) const;
  std::optional<std::array<Vec3, 3>> sketch_corner(Operands points);

  BuildContext& context_;
  Model& model_;
  ExpressionBuilder& expressions_;
  Symbol& outline_;
  const StatementSyntax& written_;
  std::vector<EntityId> operands_;
  ExprId size_;
};

bool OutlineBuilder::read_operands(KindSet kinds) {
  const syntax::Node call{.word = written_.word};
  bool sound = true;
  // All that is awaited is found in one pass.
  for (const syntax::NodeRange nodes : context_.tree().items(written_.parts)) {
    const syntax::Node& node = context_.tree().root(nodes);
    const std::optional<Reference> name = node.is_path() ? expressions_.reference(nodes) : Reference();
    const std::vector<EntityId> named =
        name ? entities_named(context_, call, {&node, *name}, kinds, context_.frame().body)
             : std::vector<EntityId>();
    operands_.insert(operands_.end(), named.begin(), named.end());
    sound &= !named.empty();
  }
  return sound;
}

EntityId OutlineBuilder::add(Symbol& symbol, std::size_t offset, llvm::SmallVector<EntityId, 3> parts,
                             Placement placement) {
  const SymbolId body = context_.frame().body;
  symbol.progress = Progress::Built;
  return symbol.entity = model_.entities.add(
             {.name = symbol.name,
              .kind = symbol.entity_kind,
              .basis = symbol.entity_kind == EntityKind::Point ? Basis::OwnPose : Basis::Points,
              .parts = std::move(parts),
              .placement = std::move(placement),
              .body = body ? context_.names[body].entity : EntityId(),
              .construction = written_.construction || context_.frame().construction,
              .statement = statement(offset),
              .origin = outline_.origin});
}

bool OutlineBuilder::build_chain() {
  if (written_.placement)
    return refuse(Code::Type, written_.placement.range,
                  context_.quoted(written_.word) + " takes only its points");
  if (!read_operands(kPoint)) return false;
  const std::size_t count = operands_.size();
  if (count < (is_closed(context_) ? 3U : 2U)) {
    return refuse(
        Code::Type, written_.range,
        is_closed(context_) ? "a polygon needs three points or more" : "a polyline needs two points or more");
  }
  const std::vector<SymbolId> sides = context_.names.elements("side", outline_.id);
  if (sides.size() != count - (is_closed(context_) ? 0 : 1))
    return refuse(Code::Unsupported, written_.range,
                  "these points are not known yet; declare them before this");
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (operands_[i] == operands_[(i + 1) % count])
      return refuse(Code::Type, written_.range,
                    quote(model_.entities[operands_[i]].name) + " is named twice in a row");
  }
  for (std::size_t i = 0; i < sides.size(); ++i)
    add(context_.names[sides[i]], i, {operands_[i], operands_[(i + 1) % count]});
  return true;
}

bool OutlineBuilder::read_size() {
  const syntax::PlacementSyntax& placement = written_.placement;
  if (!placement) return true;
  const bool is_fillet = outline_.entity_kind == EntityKind::Arc;
  if (is_fillet != (placement.direction_word == syntax::TokenKind::Radius)) {
    return refuse(Code::Type, placement.range,
                  is_fillet ? "a fillet's size is '= radius r' or 'near radius r'"
                            : "a chamfer's size is '= length' or 'near length'");
  }
  expressions_.take_unsketched();
  size_ = expressions_.value(placement.radius, kLength,
                             placement.exact ? Measuring::Forbidden : Measuring::OnSketch);
  if (!size_) return expressions_.take_unsketched();
  const Expr& size = model_.exprs[size_];
  return size.value > 0 ||
         refuse(Code::Value, size.range,
                "this size must be positive, but it is " + number_text(size.value, kQuotedDigits));
}

// The sides share a point. Or else their nearest ends in the sketch must turn out to coincide.
std::optional<Corner> OutlineBuilder::find_corner() {
  Corner corner{.sides = {operands_[0], operands_[1]}};
  double least = HUGE_VAL;
  for (const std::uint32_t pair : {0, 1, 2, 3}) {
    const EntityId a = model_.entities[operands_[0]].parts[pair / 2];
    const EntityId b = model_.entities[operands_[1]].parts[pair % 2];
    const std::optional<Geometry> from = expressions_.sketched(a);
    const std::optional<Geometry> to = expressions_.sketched(b);
    const double unshared = from && to ? norm(to->at - from->at) : HUGE_VAL;
    const double apart = a == b ? -1 : unshared;
    if (apart < least) corner.ends = {pair / 2, pair % 2};
    least = std::min(least, apart);
  }
  for (std::size_t i = 0; i < 2; ++i) {
    for (const std::size_t index : expressions_.corners_of(corner.sides[i])) {
      const Corner& other = model_.corners[index];
      if (other.ends[other.sides[0] == corner.sides[i] ? 0 : 1] != corner.ends[i]) continue;
      refuse(Code::Type, written_.range,
             "this end of " + quote(model_.entities[corner.sides[i]].name) + " is already cut by " +
                 quote(model_.entities[other.cut].name));
      return std::nullopt;
    }
  }
  return corner;
}

bool OutlineBuilder::is_exactly_straight(Operands points) const {
  const auto is_given = [&](EntityId id) {
    return model_.entities[id].placement.exact && !model_.entities[id].body;
  };
  const auto at = [&](std::size_t i) { return model_.vector_of(model_.entities[points[i]].placement.at); };
  return std::ranges::all_of(points, is_given) &&
         norm(cross(normalized(at(1) - at(0)), normalized(at(2) - at(0)))) < 1e-12;
}

/// The centre, the start and the end, from the corner and the sides' far ends. In a rough sketch it is made
/// to fit.
std::optional<std::array<Vec3, 3>> OutlineBuilder::sketch_corner(Operands points) {
  std::array<Vec3, 3> at;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::optional<Geometry> sketched = expressions_.sketched(points[i]);
    if (!sketched) return std::nullopt;
    at[i] = sketched->at;
  }
  const double room = std::min(norm(at[1] - at[0]), norm(at[2] - at[0]));
  Vec3 first = normalized(at[1] - at[0]);
  Vec3 second = normalized(at[2] - at[0]);
  const bool is_fillet = outline_.entity_kind == EntityKind::Arc;
  if (is_fillet && cross(first, second).z > 0) std::swap(first, second);
  // The tangent of half the angle at the corner.
  const double tangent = is_fillet ? norm(first - second) / norm(first + second) : 1;
  const double reach = size_ ? std::min(model_.exprs[size_].value / tangent, room) : room / 4;
  const Vec3 start = at[0] + (reach * first);
  const Vec3 center = start + ((reach * tangent) * cross(first, kUnturned.z));
  if (!std::isfinite(norm(center))) return std::nullopt;
  return std::array{center, start, at[0] + (reach * second)};
}

bool OutlineBuilder::build_corner() {
  if (model_.space == 3)
    return refuse(Code::Type, written_.word, context_.quoted(written_.word) + " exists only in 2D");
  if (!read_operands(kSegment) || !read_size()) return false;
  if (operands_.size() != 2 || operands_[0] == operands_[1])
    return refuse(Code::Type, written_.range,
                  context_.quoted(written_.word) + " takes two segments that meet");
  std::optional<Corner> corner = find_corner();
  if (!corner) return false;
  const auto end_of = [&](std::size_t side, bool far) {
    return model_.entities[corner->sides[side]].parts[corner->ends[side] ^ (far ? 1U : 0U)];
  };
  const std::array around{end_of(0, false), end_of(0, true), end_of(1, true)};
  if (around[1] == around[2])
    return refuse(Code::Type, written_.range, "these segments have the same ends, and so no corner");

  const std::optional<std::array<Vec3, 3>> sketch = sketch_corner(around);
  if (is_exactly_straight(around))
    return refuse(Code::Value, written_.range, "these segments lie on one line, and so have no corner");
  llvm::SmallVector<EntityId, 3> parts;
  const auto names = points_of(outline_);
  for (std::size_t i = 0; i < names.size(); ++i) {
    Placement placement{.relative = true};
    for (std::size_t axis = 0; sketch && axis < 2; ++axis)
      placement.at.push_back(model_.exprs.add({.value = (*sketch)[i + 3 - names.size()][axis]}));
    parts.push_back(add(context_.names[context_.names.find(names[i], outline_.id)], Points, {}, placement));
  }
  corner->cut = add(outline_, Cut, parts);
  model_.corners.push_back(*corner);
  model_.constraints.add({.relation = &corner_relation(outline_.entity_kind),
                          .operands = {corner->cut, around[0], around[1], around[2]},
                          .statement = statement(Relation)});
  if (!written_.placement.exact) return true;
  const ExprId measured = outline_.entity_kind == EntityKind::Arc
                              ? add_measurement(model_, "radius", {corner->cut})
                              : add_measurement(model_, "distance", {around[0], parts[0]});
  model_.constraints.add({.left = measured, .right = size_, .statement = statement(Size)});
  return true;
}

/// What the cuts take from each side may be no longer than the side. The last of them is at fault.
void limit_cuts(Model& model) {
  llvm::DenseMap<std::uint32_t, std::size_t> limit_of_side;
  for (const Corner& corner : model.corners) {
    const StatementId room(model.entities[corner.cut].statement.index - Cut + Room);
    for (std::size_t i = 0; i < 2; ++i) {
      const EntityId side = corner.sides[i];
      ExprId taken = add_measurement(
          model, "distance",
          {model.entities[side].parts[corner.ends[i]], outline::start_of(model.entities[corner.cut])});
      const auto [entry, is_new] = limit_of_side.try_emplace(side.index, model.limits.size());
      if (is_new) {
        model.limits.push_back(
            {.bound = add_measurement(model, "length", {side}), .at_most = true, .side = side});
      } else {
        taken = model.exprs.add({.kind = ExprKind::Add,
                                 .measured = true,
                                 .left = model.limits[entry->second].found,
                                 .right = taken,
                                 .dimension = kLength});
      }
      Limit& limit = model.limits[entry->second];
      limit.found = taken;
      limit.statement = room;
      limit.cut = corner.cut;
    }
  }
}

}  // namespace

std::size_t declare_outline(BuildContext& context, ExpressionBuilder& expressions, Symbol& outline) {
  const auto declare = [&](std::string name, EntityKind kind) {
    context.names.declare({.name = std::move(name),
                           .entity_kind = kind,
                           .origin = outline.origin,
                           .owner = outline.id,
                           .generated = true});
  };
  if (outline.kind == SymbolKind::Entity) {
    for (const std::string_view name : points_of(outline)) declare(std::string(name), EntityKind::Point);
    return CornerStatementCount;
  }
  std::size_t points = 0;
  for (const syntax::NodeRange nodes : context.tree().items(context.written().parts)) {
    const std::optional<Reference> name =
        context.tree().root(nodes).is_path()
            ? with_params(context, expressions, [&] { return expressions.reference(nodes); })
            : std::nullopt;
    points += std::max<std::size_t>(1, name ? context.find_many(*name, context.frame().body).size() : 1);
  }
  const std::size_t sides = std::max<std::size_t>(points, 2) - (is_closed(context) ? 0 : 1);
  for (std::size_t i = 0; i < sides; ++i) declare("side[" + std::to_string(i) + ']', EntityKind::Segment);
  return sides;
}

bool build_outline(BuildContext& context, ExpressionBuilder& expressions, Symbol& outline) {
  OutlineBuilder builder(context, expressions, outline);
  return outline.kind == SymbolKind::Outline ? builder.build_chain() : builder.build_corner();
}

void close_outlines(BuildContext& context) {
  Model& model = context.model;
  order_outlines(context, StatementId(0));
  if (model.corners.empty()) return;
  const Incidence incidence(model);
  for (const Corner& corner : model.corners) {
    const auto end_of = [&](std::size_t i) {
      return incidence.representative(model.entities[corner.sides[i]].parts[corner.ends[i]]);
    };
    if (end_of(0) == end_of(1)) continue;
    const StatementId cut = model.entities[corner.cut].statement;
    const auto entered = context.enter(context.site_of(cut));
    context.report(Code::Type, context.written().range,
                   quote(model.entities[corner.sides[0]].name) + " and " +
                       quote(model.entities[corner.sides[1]].name) +
                       " have no end in common, so there is no corner to cut");
  }
  limit_cuts(model);
  std::ranges::stable_sort(model.constraints, {}, &Constraint::statement);
  std::ranges::stable_sort(model.limits, {}, &Limit::statement);
}

}  // namespace gcs::semantics
