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

bool has_form(const StatementSyntax& statement, const Declaration& form, int space) {
  const syntax::PlacementSyntax& placement = statement.placement;
  if (statement.parts.size() != form.part_count) return false;
  if (!placement) return true;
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
    case PlacedBy::Nothing:
      break;
  }
  return false;
}

class EntityBuilder {
 public:
  EntityBuilder(BuildContext& context, ExpressionBuilder& expressions)
      : context_(context), model_(context.model), expressions_(expressions) {}

  /// Parts are of simpler kinds than their entity, so the recursion is three deep at most.
  EntityId build(Symbol& symbol) {
    if (symbol.progress != Progress::Waiting) return symbol.entity;
    StatementSyntax& statement = context_.tree.statements[symbol.statement];
    const auto entered = context_.enter(symbol.statement);
    Entity entity{.name = symbol.name,
                  .kind = symbol.entity_kind,
                  .construction = statement.construction,
                  .statement = context_.current,
                  .origin = symbol.origin};
    // The other names of `point A, B, C` would fail in the same way.
    statement.faulty = statement.faulty || !fill(entity, statement, symbol.owner);
    symbol.progress = statement.faulty ? Progress::Failed : Progress::Built;
    if (!statement.faulty) symbol.entity = model_.entities.add(std::move(entity));
    return symbol.entity;
  }

 private:
  bool fill(Entity& entity, const syntax::StatementSyntax& statement, SymbolId body) {
    if (body) entity.body = build(context_.names[body]);
    const Declaration* form = find_form(entity, statement);
    if (form == nullptr || !find_parts(entity, statement, *form, body)) return false;
    entity.basis = form->basis;
    if (statement.body && form->placed_by != PlacedBy::Nothing && !statement.placement.exact) {
      context_.report(Code::Type, statement.placement ? statement.placement.range : statement.range,
                      "a body's member must be given exactly, with '='");
      return false;
    }
    return context_.attempt(
        [&] { return place(entity.placement, statement.placement) && (entity.body || !statement.body); });
  }

  const Declaration* find_form(const Entity& entity, const StatementSyntax& statement) {
    if (statement.names.size() > 1 && entity.kind != EntityKind::Point) {
      context_.report(Code::Syntax, statement.range, "only points can be declared several at a time");
      return nullptr;
    }
    std::vector<std::string> examples;
    for (const Declaration& form : declarations_of(entity.kind)) {
      if (exists_in(form.spaces, model_.space) && has_form(statement, form, model_.space)) return &form;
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
    for (const syntax::Node& name : context_.tree[statement.parts]) {
      Symbol* symbol = context_.resolve(name, SymbolKind::Entity, body);
      if (symbol == nullptr) return false;
      if ((kind_set(symbol->entity_kind) & form.part_kinds) == 0) {
        context_.report(Code::Type, name.word,
                        context_.quoted(name.word) + " is " + describe(*symbol) + ", but " +
                            describe(form.part_kinds) + " is needed here");
        return false;
      }
      const EntityId part = build(*symbol);
      if (!part) return false;
      if (llvm::is_contained(entity.parts, part)) {
        context_.report(Code::Type, name.word,
                        context_.quoted(name.word) + " is named twice; " + describe(entity.kind) +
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
    if (written.at && !(coordinates(written.at, placement.at) && all_have(placement.at, kLength)))
      return false;
    if (written.turn) {
      placement.turn = expressions_.value(written.turn, kAngle);
      if (!placement.turn) return false;
    }
    if (written.direction && !direction(written.direction, placement.direction)) return false;
    if (!written.radius) return true;
    placement.radius = expressions_.value(written.radius, kLength);
    if (!placement.radius) return false;
    const Expr& radius = model_.exprs[placement.radius];
    if (radius.value > 0) return true;
    context_.report(Code::Value, radius.range,
                    "a radius must be positive, but this is " + number_text(radius.value, kQuotedDigits));
    return false;
  }

  bool coordinates(syntax::NodeRange nodes, llvm::SmallVectorImpl<ExprId>& items) {
    const syntax::Node& tuple = context_.tree.root(nodes);
    const auto needed = static_cast<std::size_t>(model_.space);
    if (tuple.operand_count == needed) return expressions_.tuple(nodes, items);
    if (auto diagnostic =
            syntax::blame_decimal_commas(context_.source, tuple.range, tuple.operand_count - needed)) {
      diagnostic->origin = context_.origin(diagnostic->origin.range);
      context_.diagnostics.push_back(std::move(*diagnostic));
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
    context_.report(Code::Value, context_.tree.root(nodes).range, "a direction cannot be zero");
    return false;
  }

  bool all_have(std::span<const ExprId> items, Dimension dimension) {
    return std::ranges::all_of(items,
                               [&](ExprId item) { return expressions_.check_dimension(item, dimension); });
  }

  BuildContext& context_;
  Model& model_;
  ExpressionBuilder& expressions_;
};

}  // namespace

void build_entities(BuildContext& context, ExpressionBuilder& expressions) {
  context.model.entities.reserve(context.names.size());
  EntityBuilder builder(context, expressions);
  for (Symbol& symbol : context.names) {
    if (symbol.kind == SymbolKind::Entity) builder.build(symbol);
  }
}

}  // namespace gcs::semantics
