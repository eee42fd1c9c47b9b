#include "compiler/semantics/scope.h"

#include <utility>

#include "compiler/support/composed.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {

std::string describe(EntityKind kind) {
  return std::string(kind == EntityKind::Arc ? "an " : "a ").append(name_of(kind));
}

std::string describe(const Symbol& symbol) {
  if (symbol.kind == SymbolKind::Entity) return describe(symbol.entity_kind);
  if (symbol.kind == SymbolKind::Param) return "a param";
  return symbol.kind == SymbolKind::Measure ? "a measure" : "a label";
}

Symbol* Scope::find(std::string_view name) {
  Symbol* const found = by_name_.lookup(name);
  return found != nullptr ? found : by_name_.lookup(composed(name));
}

Symbol* Scope::add(Symbol symbol) {
  symbol.name = composed(symbol.name);
  Symbol& added = symbols_.emplace_back(std::move(symbol));
  const auto [entry, is_new] = by_name_.try_emplace(added.name, &added);
  if (is_new) return nullptr;
  symbols_.pop_back();
  return entry->second;
}

std::string_view Scope::name_meant(std::string_view written, SymbolKind kind, std::string_view prefix) {
  constexpr std::size_t kBudget = 2'000'000;
  if (names_compared_ > kBudget) return {};
  names_compared_ += symbols_.size();
  Speller speller(written);
  if (kind == SymbolKind::Param) speller.consider("pi");
  for (const Symbol& symbol : symbols_) {
    if (symbol.kind != kind || !symbol.name.starts_with(prefix)) continue;
    const std::string_view name = std::string_view(symbol.name).substr(prefix.size());
    if (name.ends_with(written) && name.size() > written.size() &&
        name[name.size() - written.size() - 1] == '.') {
      return name;
    }
    speller.consider(name);
  }
  return speller.best();
}

}  // namespace gcs::semantics
