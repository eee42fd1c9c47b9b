#include "compiler/semantics/signatures.h"

#include <algorithm>
#include <vector>

#include "compiler/model/rules.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

std::string kind_names(KindSet kinds, bool plural) {
  if ((kinds & kStraight) == kStraight) kinds ^= kSegment;
  std::vector<std::string> names;
  for (const EntityKind kind : kEntityKinds) {
    if ((kinds & kind_set(kind)) == 0) continue;
    names.push_back(names.empty() && !plural ? describe(kind)
                                             : std::string(name_of(kind)) + (plural ? "s" : ""));
  }
  return join_words(names, "or");
}

/// "two points and a line".
std::string describe_operands(std::span<const KindSet> operands) {
  constexpr std::size_t kMostOperands = 3;
  if (operands.size() > kMostOperands) return std::to_string(operands.size()) + " operands";
  std::vector<std::string> groups;
  while (!operands.empty()) {
    const auto count =
        std::ranges::find_if(operands, [&](KindSet kinds) { return kinds != operands.front(); }) -
        operands.begin();
    const char* number = count == 2 ? "two " : "three ";
    groups.push_back(count == 1 ? describe(operands.front()) : number + kind_names(operands.front(), true));
    operands = operands.subspan(count);
  }
  return join_words(groups, "and");
}

void report_misfit(BuildContext& context, const syntax::Node& call, std::span<const Signature> signatures,
                   Operands operands) {
  std::string options;
  for (const Signature& signature : signatures) {
    if (!exists_in(signature.spaces, context.model.space)) continue;
    options += options.empty() ? "" : ", or ";
    options +=
        signature.operands == std::vector{kAnything} ? "one entity" : describe_operands(signature.operands);
  }
  if (options.empty()) {
    context.report(Code::Type, call.word,
                   context.quoted(call.word) + " exists only in " + (context.model.space == 2 ? "3D" : "2D"));
    return;
  }
  std::vector<KindSet> given;
  for (const EntityId operand : operands) given.push_back(kind_set(context.model.entities[operand].kind));
  context.report(
      Code::Type, call.range,
      context.quoted(call.word) + " does not apply to " + describe_operands(given) + "; it takes " + options);
}

bool check_is_name(BuildContext& context, const syntax::Node& call, const Argument& argument) {
  if (argument.node->is_path()) return true;
  context.report(Code::Type, argument.node->range,
                 context.quoted(call.word) + " takes the names of entities, not values");
  return false;
}

}  // namespace

std::string describe(KindSet kinds) { return kind_names(kinds, false); }

bool check_kind(BuildContext& context, SourceRange range, const Symbol& symbol, KindSet kinds) {
  if (symbol.kind == SymbolKind::Entity && (kind_set(symbol.entity_kind) & kinds) != 0) return true;
  context.report(
      Code::Type, range,
      context.quoted(range) + " is " + describe(symbol) + ", but " + describe(kinds) + " is needed here");
  return false;
}

std::vector<EntityId> entities_named(BuildContext& context, const syntax::Node& call,
                                     const Argument& argument, KindSet kinds, SymbolId body) {
  if (!check_is_name(context, call, argument)) return {};
  std::vector<SymbolId> symbols = context.find_many(argument.name, body);
  if (symbols.empty()) {
    const Symbol* symbol = context.resolve(argument.name, SymbolKind::Entity, body);
    if (symbol == nullptr) return {};
    symbols.push_back(symbol->id);
  }
  std::vector<EntityId> entities;
  for (const SymbolId id : symbols) {
    const Symbol& symbol = context.names[id];
    if (!check_kind(context, argument.name.range, symbol, kinds)) return {};
    if (context.is_ready(symbol)) entities.push_back(symbol.entity);
  }
  if (entities.size() < symbols.size()) entities.clear();
  return entities;
}

bool bind_operands(BuildContext& context, const syntax::Node& call, std::span<const Argument> arguments,
                   std::span<const Signature> signatures, llvm::SmallVectorImpl<EntityId>& operands) {
  for (const Argument& argument : arguments) {
    if (!check_is_name(context, call, argument)) return false;
    const Symbol* symbol = context.resolve(argument.name, SymbolKind::Entity);
    if (symbol == nullptr || !context.is_ready(*symbol)) return false;
    operands.push_back(symbol->entity);
  }
  const llvm::SmallVector<EntityId, 3> written(operands.begin(), operands.end());
  if (!fit_operands(context.model, signatures, operands)) {
    report_misfit(context, call, signatures, operands);
    return false;
  }
  for (std::size_t i = 1; i < written.size(); ++i) {
    if (std::count(written.begin(), written.begin() + i, written[i]) == 0) continue;
    context.report(Code::Type, arguments[i].name.range,
                   quote(context.model.entities[written[i]].name) +
                       " is named twice; the operands must be different entities");
    return false;
  }
  return true;
}

}  // namespace gcs::semantics
