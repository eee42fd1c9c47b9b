#include "compiler/semantics/signatures.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

template <class Kind>
const Kind* find_named(std::span<const Kind> kinds, std::string_view name) {
  const auto kind = std::ranges::find(kinds, name, &Kind::name);
  return kind != kinds.end() ? &*kind : nullptr;
}

/// Orders are tried lexicographically, so operands that could change places do not.
bool arrange(const Model& model, const Signature& signature, llvm::SmallVectorImpl<EntityId>& operands) {
  if (operands.size() != signature.operands.size()) return false;
  llvm::SmallVector<std::size_t, 3> order(operands.size());
  std::iota(order.begin(), order.end(), 0);
  const auto fits = [&](std::size_t operand, KindSet kinds) {
    return (kind_set(model.entities[operands[operand]].kind) & kinds) != 0;
  };
  while (!std::ranges::equal(order, signature.operands, fits)) {
    if (!std::ranges::next_permutation(order).found) return false;
  }
  const llvm::SmallVector<EntityId, 3> written(operands.begin(), operands.end());
  std::ranges::transform(order, operands.begin(), [&](std::size_t operand) { return written[operand]; });
  return true;
}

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

const RelationKind* find_relation(std::string_view name) { return find_named(relation_kinds(), name); }

const MeasurementKind* find_measurement(std::string_view name) {
  return find_named(measurement_kinds(), name);
}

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
  const bool fits = std::ranges::any_of(signatures, [&](const Signature& signature) {
    return exists_in(signature.spaces, context.model.space) && arrange(context.model, signature, operands);
  });
  if (!fits) {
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
