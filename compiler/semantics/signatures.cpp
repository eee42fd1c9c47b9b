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

}  // namespace

std::string describe(KindSet kinds) { return kind_names(kinds, false); }

bool bind_operands(BuildContext& context, const syntax::Node& call,
                   std::span<const syntax::Node* const> arguments, std::span<const Signature> signatures,
                   llvm::SmallVectorImpl<EntityId>& operands) {
  for (const syntax::Node* argument : arguments) {
    if (argument->kind != syntax::NodeKind::Name) {
      context.report(Code::Type, argument->range,
                     context.quoted(call.word) + " takes the names of entities, not values");
      return false;
    }
    const Symbol* symbol = context.resolve(*argument, SymbolKind::Entity);
    if (symbol == nullptr) return false;
    operands.push_back(symbol->entity);
  }
  if (!fit_operands(context.model, signatures, operands)) {
    report_misfit(context, call, signatures, operands);
    return false;
  }
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    const auto repeats = [&](const syntax::Node* other) {
      return context.source.text(other->word) == context.source.text(arguments[i]->word);
    };
    if (std::ranges::none_of(arguments.first(i), repeats)) continue;
    context.report(
        Code::Type, arguments[i]->word,
        context.quoted(arguments[i]->word) + " is named twice; the operands must be different entities");
    return false;
  }
  return true;
}

}  // namespace gcs::semantics
