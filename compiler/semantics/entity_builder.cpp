// Declarations to entities.
#include "compiler/semantics/passes.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <string>
#include <utility>

#include "compiler/semantics/signatures.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/syntax_errors.h"

namespace gcs::semantics {
namespace {

using syntax::StatementSyntax;
using syntax::TokenKind;

std::string example_of(const Declaration& form, int space) {
  std::string text;
  for (const char letter : form.example) {
    if (letter != '@') {
      text += letter;
    } else if (space == 3) {
      text += {',', ' ', static_cast<char>(text.back() + 1)};
    }
  }
  return quote(text);
}

bool has_form(const StatementSyntax& statement, std::size_t part_count, const Declaration& form, int space) {
  const syntax::PlacementSyntax& placement = statement.placement;
  if (part_count != form.part_count) return false;
  if (form.placed_by == PlacedBy::Axes) return placement.at && !placement.turn;
  if (!placement) return true;
  if (placement.other_direction) return false;
  switch (form.placed_by) {
    case PlacedBy::Position:
      return placement.at && !placement.direction && !placement.turn;
    case PlacedBy::Along:
      return placement.direction_word == TokenKind::Along;
    case PlacedBy::Normal:
      return placement.direction_word == TokenKind::Normal;
    case PlacedBy::Radius:
      return static_cast<bool>(placement.radius);
    case PlacedBy::Turn:
      return placement.at && (!placement.direction || (placement.turn && space == 3));
    case PlacedBy::Axes:
    case PlacedBy::Nothing:
      break;
  }
  return false;
}

class EntityBuilder {
 public:
  EntityBuilder(BuildContext& context, ExpressionBuilder& expressions)
      : context_(context), model_(context.model), expressions_(expressions) {}

  /// A depth-first search with its own stack, since each point may be sketched from the next.
  void build_with_dependencies(SymbolId root) {
    for (open_ = {root}; !open_.empty();) {
      Symbol& symbol = context_.names[open_.back()];
      if (symbol.progress == Progress::Built || symbol.progress == Progress::Failed) {
        open_.pop_back();
        continue;
      }
      const auto entered = context_.enter(symbol.site);
      symbol.progress = Progress::Started;
      const bool built = context_.attempt([&] { return build(symbol); });
      const auto is_started = [&](SymbolId id) { return context_.names[id].progress == Progress::Started; };
      if (std::ranges::any_of(context_.awaited, is_started)) {
        context_.report(Code::Cycle, symbol.origin.range,
                        quote(symbol.name) + " is defined in terms of itself");
        context_.awaited.clear();
      }
      if (context_.awaited.empty()) symbol.progress = built ? Progress::Built : Progress::Failed;
      open_.insert(open_.end(), context_.awaited.rbegin(), context_.awaited.rend());
      context_.awaited.clear();
    }
  }

  /// The arguments of an outer instance must be bound first.
  void bind(Symbol& argument) {
    const auto entered = context_.enter(argument.site);
    const syntax::Node& node = context_.tree().root(argument.definition);
    KindSet kinds = kind_set(argument.entity_kind);
    if (argument.entity_kind == EntityKind::Line) kinds = kStraight;
    if (argument.entity_kind == EntityKind::Circle) kinds = kRound;
    argument.progress = Progress::Failed;
    if (!node.is_path()) {
      context_.report(Code::Type, node.range,
                      quote(argument.name) + " must be " + describe(kinds) + ", not a value");
      return;
    }
    const std::optional<Reference> name = expressions_.reference(argument.definition);
    const Symbol* given = name ? context_.resolve(*name, SymbolKind::Entity) : nullptr;
    if (given == nullptr || !check_kind(context_, node.range, *given, kinds)) return;
    argument.target = given->id;
    argument.progress = Progress::Built;
  }

 private:
  bool build(Symbol& symbol) {
    const StatementSyntax& statement = context_.written();
    const SymbolId body = context_.frame().body;
    if (body && !context_.is_ready(context_.names[body]) && !context_.awaited.empty()) return false;
    if (statement.kind == syntax::StatementKind::Instance)
      return build_outline(context_, expressions_, symbol);
    Entity entity{.name = symbol.name,
                  .kind = symbol.entity_kind,
                  .body = body ? context_.names[body].entity : EntityId(),
                  .construction = statement.construction || context_.frame().construction,
                  .statement = symbol.statement,
                  .origin = symbol.origin};
    const Declaration* form = find_form(entity, statement);
    if (form == nullptr || !find_parts(entity, statement, *form, body)) return false;
    entity.basis = form->basis;
    if (body && form->placed_by != PlacedBy::Nothing && !statement.placement.exact) {
      context_.report(Code::Type, statement.placement ? statement.placement.range : statement.range,
                      "a body's member must be given exactly, with '='");
      return false;
    }
    if (entity.is(kFrame) && !statement.placement.exact) {
      context_.report(Code::Type, statement.placement.range,
                      "a frame must be given exactly, with '='; to let it move, put it in a body");
      return false;
    }
    expressions_.take_unsketched();
    if (!place(entity.placement, statement.placement) || !move_to_base(entity, statement.placement)) {
      // A sketch that rests on what has none is left out.
      if (!expressions_.take_unsketched()) return false;
      entity.placement = {.relative = true};
    }
    if (entity.is(kFrame) && !take_axes(entity.placement, statement.placement)) return false;
    if (body && !entity.body) return false;
    symbol.entity = model_.entities.add(std::move(entity));
    return true;
  }

  /// `place` has read the first of a frame's two directions, whichever that is.
  bool take_axes(Placement& placement, const syntax::PlacementSyntax& written) {
    if (written.other_direction && !direction(written.other_direction, placement.x_axis)) return false;
    if (written.direction_word == TokenKind::Along) placement.direction.swap(placement.x_axis);
    if (placement.x_axis.empty()) return true;
    const Vec3 normal = placement.direction.empty() ? kUnturned.z : model_.vector_of(placement.direction);
    if (norm(cross(normalized(normal), normalized(model_.vector_of(placement.x_axis)))) > 1e-6) return true;
    context_.report(
        Code::Value, written.range,
        std::string("a frame's x axis cannot run along its normal") +
            (placement.direction.empty() ? ", which is the z axis unless 'normal' gives another" : ""));
    return false;
  }

  std::optional<Vec3> sketched_point(syntax::NodeRange nodes) {
    const std::optional<Reference> name = expressions_.reference(nodes);
    const Symbol* point = name ? context_.resolve(*name, SymbolKind::Entity) : nullptr;
    if (point == nullptr || !check_kind(context_, name->range, *point, kPoint) || !context_.is_ready(*point))
      return std::nullopt;
    const std::optional<Geometry> sketched = expressions_.sketched(point->entity);
    return sketched ? std::optional(sketched->at) : std::nullopt;
  }

  /// `from A toward B`. The second axis stays level, so in the plane it lies to the left.
  bool move_to_base(Entity& entity, const syntax::PlacementSyntax& written) {
    if (!written.from) return true;
    const std::optional<Vec3> base = sketched_point(written.from);
    const std::optional<Vec3> aim = base && written.toward ? sketched_point(written.toward) : base;
    if (!aim) return false;
    Axes<double> axes = kUnturned;
    if (norm(*aim - *base) > 0) {
      axes.x = normalized(*aim - *base);
      const Vec3 level = cross(kUnturned.z, axes.x);
      axes.y = norm(level) > 1e-9 ? normalized(level) : kUnturned.y;
      axes.z = cross(axes.x, axes.y);
    }
    Placement& placement = entity.placement;
    const auto set = [&](llvm::MutableArrayRef<ExprId> tuple, const Vec3& offset) {
      const Vec3 moved = offset + axes(model_.vector_of(tuple));
      for (std::size_t i = 0; i < tuple.size(); ++i) tuple[i] = model_.exprs.add({.value = moved[i]});
    };
    placement.relative = true;
    set(placement.at, *base);
    if (entity.kind != EntityKind::Body && !placement.direction.empty()) set(placement.direction, {});
    if (entity.kind == EntityKind::Body && model_.space == 2) {
      const double own = placement.turn ? model_.exprs[placement.turn].value : 0;
      placement.turn = model_.exprs.add({.value = own + evaluate(ExprKind::Atan2, axes.x.y, axes.x.x)});
    }
    return true;
  }

  const Declaration* find_form(const Entity& entity, const StatementSyntax& statement) {
    if (entity.kind != EntityKind::Point && context_.tree().items(statement.names).size() > 1) {
      context_.report(Code::Syntax, statement.range, "only points can be declared several at a time");
      return nullptr;
    }
    const std::size_t part_count = context_.tree().items(statement.parts).size();
    std::vector<std::string> examples;
    for (const Declaration& form : declarations_of(entity.kind)) {
      if (exists_in(form.spaces, model_.space) && has_form(statement, part_count, form, model_.space))
        return &form;
    }
    for (const Declaration& form : declarations_of(entity.kind)) {
      if (exists_in(form.spaces, model_.space)) examples.push_back(example_of(form, model_.space));
    }
    const char* elsewhere =
        model_.space == 2 ? " exists only in 3D; begin the file with 'space 3d'" : " exists only in 2D";
    context_.report(Code::Type, statement.range,
                    describe(entity.kind) +
                        (examples.empty() ? elsewhere : " is declared as " + join_words(examples, "or")));
    return nullptr;
  }

  bool find_parts(Entity& entity, const StatementSyntax& statement, const Declaration& form, SymbolId body) {
    for (const syntax::NodeRange nodes : context_.tree().items(statement.parts)) {
      const std::optional<Reference> name = expressions_.reference(nodes);
      const Symbol* symbol = name ? context_.resolve(*name, SymbolKind::Entity, body) : nullptr;
      if (symbol == nullptr || !check_kind(context_, name->range, *symbol, form.part_kinds) ||
          !context_.is_ready(*symbol))
        return false;
      const EntityId part = symbol->entity;
      if (llvm::is_contained(entity.parts, part)) {
        context_.report(Code::Type, name->range,
                        quote(context_.text(*name)) + " is named twice; " + describe(entity.kind) +
                            " needs different points");
        return false;
      }
      entity.parts.push_back(part);
    }
    return true;
  }

  bool place(Placement& placement, const syntax::PlacementSyntax& written) {
    placement.exact = written.exact;
    placement.range = written.range;
    measuring_ = written.exact ? Measuring::Forbidden : Measuring::OnSketch;
    if (written.exact && written.from) {
      context_.report(Code::Type, written.range,
                      "'from' places only a sketch, so it needs 'near' and not '='");
      return false;
    }
    if (written.at && !(coordinates(written.at, placement.at) && all_have(placement.at, kLength)))
      return false;
    if (written.turn) {
      placement.turn = expressions_.value(written.turn, kAngle, measuring_);
      if (!placement.turn) return false;
    }
    if (written.direction && !direction(written.direction, placement.direction)) return false;
    if (!written.radius) return true;
    placement.radius = expressions_.value(written.radius, kLength, measuring_);
    if (!placement.radius) return false;
    const Expr& radius = model_.exprs[placement.radius];
    if (radius.value > 0) return true;
    context_.report(Code::Value, radius.range,
                    "a radius must be positive, but this is " + number_text(radius.value, kQuotedDigits));
    return false;
  }

  bool coordinates(syntax::NodeRange nodes, llvm::SmallVectorImpl<ExprId>& items) {
    const syntax::Node& tuple = context_.tree().root(nodes);
    const auto needed = static_cast<std::size_t>(model_.space);
    if (tuple.operand_count == needed) return expressions_.tuple(nodes, measuring_, items);
    if (auto diagnostic =
            syntax::blame_decimal_commas(context_.source(), tuple.range, tuple.operand_count - needed)) {
      context_.report(std::move(*diagnostic));
      return false;
    }
    context_.report(Code::Type, tuple.range,
                    "expected " + std::to_string(needed) + " coordinates, not " +
                        std::to_string(tuple.operand_count) +
                        (tuple.operand_count == 3 ? "; for 3D, begin the file with 'space 3d'" : ""));
    return false;
  }

  bool direction(syntax::NodeRange nodes, llvm::SmallVectorImpl<ExprId>& items) {
    if (!coordinates(nodes, items)) return false;
    std::optional<Dimension> shared;
    for (const ExprId item : items) shared = shared ? shared : model_.exprs[item].dimension;
    if (shared && !all_have(items, *shared)) return false;
    if (std::ranges::any_of(items, [&](ExprId item) { return model_.exprs[item].value != 0; })) return true;
    context_.report(Code::Value, context_.tree().root(nodes).range, "a direction cannot be zero");
    return false;
  }

  bool all_have(std::span<const ExprId> items, Dimension dimension) {
    return std::ranges::all_of(items,
                               [&](ExprId item) { return expressions_.check_dimension(item, dimension); });
  }

  BuildContext& context_;
  Model& model_;
  ExpressionBuilder& expressions_;
  std::vector<SymbolId> open_;
  Measuring measuring_ = Measuring::Forbidden;  ///< In the placement that is being read.
};

}  // namespace

void build_entities(BuildContext& context, ExpressionBuilder& expressions) {
  context.model.entities.reserve(context.names.size());
  EntityBuilder builder(context, expressions);
  for (Symbol& symbol : context.names) {
    if (symbol.kind == SymbolKind::Entity && symbol.local && symbol.definition) builder.bind(symbol);
  }
  for (const Occurrence& occurrence : context.occurrences) {
    for (const SymbolId id : occurrence.symbols()) {
      const SymbolKind kind = context.names[id].kind;
      if (kind == SymbolKind::Entity || kind == SymbolKind::Outline) builder.build_with_dependencies(id);
    }
  }
}

}  // namespace gcs::semantics
