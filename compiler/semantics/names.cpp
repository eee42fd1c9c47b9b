#include "compiler/semantics/names.h"

#include <algorithm>
#include <utility>

#include "compiler/support/encoding.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {

std::string describe(EntityKind kind) {
  return std::string(kind == EntityKind::Arc ? "an " : "a ").append(name_of(kind));
}

std::string describe(const Symbol& symbol) {
  if (symbol.kind == SymbolKind::Entity) return describe(symbol.entity_kind);
  if (symbol.kind == SymbolKind::Param) return "a param";
  if (symbol.kind == SymbolKind::Instance) return "an instance of a shape";
  if (symbol.kind == SymbolKind::Outline) return "a chain of segments";
  if (symbol.kind == SymbolKind::Shape) return "a shape";
  return symbol.kind == SymbolKind::Measure ? "a measure" : "a label";
}

EntityKind entity_kind_of(std::string_view keyword) {
  return *std::ranges::find(kEntityKinds, keyword, [](EntityKind kind) { return name_of(kind); });
}

std::string_view Names::path_from(SymbolId owner, const Symbol& symbol) const {
  return std::string_view(symbol.name).substr(owner ? (*this)[owner].name.size() + 1 : 0);
}

std::pair<Symbol*, bool> Names::declare(Symbol symbol) {
  symbol.id = SymbolId(symbols_.size());
  symbol.name = composed(symbol.name);
  if (symbol.owner) symbol.name = path_in((*this)[symbol.owner].name, symbol.name);
  const Symbol& added = symbols_.emplace_back(std::move(symbol));
  Scope& scope = added.owner ? members_[added.owner.index] : top_;
  const std::string_view step = path_from(added.owner, added);
  const auto [entry, is_new] = scope.try_emplace(step, added.id);
  if (is_new && step.ends_with(']') && !step.ends_with("[]"))
    arrays_[{added.owner.index + 1, stem_of(step)}].push_back(added.id);
  if (!is_new) symbols_.pop_back();
  return {&(*this)[entry->second], is_new};
}

Symbol& Names::add_unlisted(Symbol symbol) {
  symbol.id = SymbolId(symbols_.size());
  symbol.name = composed(symbol.name);
  return symbols_.emplace_back(std::move(symbol));
}

std::vector<SymbolId> Names::elements(std::string_view stem, SymbolId owner) const {
  const std::string spelled = composed(stem);
  std::vector<SymbolId> found = arrays_.lookup({owner.index + 1, spelled});
  std::ranges::sort(found, {}, [&](SymbolId id) { return indices_of(path_from(owner, (*this)[id])); });
  return found;
}

SymbolId Names::find(std::string_view step, SymbolId owner) const {
  const Scope* scope = &top_;
  if (owner) {
    const auto members = members_.find(owner.index);
    if (members == members_.end()) return {};
    scope = &members->second;
  }
  const SymbolId found = scope->lookup(step);
  return found ? found : scope->lookup(composed(step));
}

llvm::SmallVector<SymbolId, 2> Names::follow(const Path& path, SymbolId owner) const {
  llvm::SmallVector<SymbolId, 2> found;
  for (const llvm::StringRef step : path.steps()) {
    owner = find(step, owner);
    if (!owner) break;
    found.push_back(owner);
    if ((*this)[owner].target) owner = (*this)[owner].target;
  }
  return found;
}

SymbolId Names::resolve(const Path& path, SymbolId owner) const {
  const auto found = follow(path, owner);
  return found.size() == path.steps().size() ? found.back() : SymbolId();
}

std::string_view Names::name_meant(std::string_view written, SymbolKind kind, SymbolId owner) {
  constexpr std::size_t kBudget = 2'000'000;
  if (names_compared_ > kBudget) return {};
  names_compared_ += symbols_.size();
  Speller speller(written);
  if (kind == SymbolKind::Param) speller.consider("pi");
  for (const Symbol& symbol : symbols_) {
    if (symbol.kind != kind || (symbol.local && !symbol.owner) || symbol.name.ends_with("[]") ||
        (owner && symbol.owner != owner))
      continue;
    // A member that is named without its owner.
    if (symbol.owner != owner && path_from(symbol.owner, symbol) == written) return symbol.name;
    speller.consider(path_from(owner, symbol));
  }
  return speller.best();
}

}  // namespace gcs::semantics
