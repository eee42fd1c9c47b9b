#include "lsp/features/visible_names.h"

#include <algorithm>
#include <map>

namespace gcs::lsp::features {
namespace {

/// Deeper members are offered once their owner has been typed.
constexpr int kMostSteps = 3;
constexpr std::size_t kMostWithMembers = 2000;

class NameLister {
 public:
  NameLister(const Index& index, const CursorContext& context) : index_(index), context_(context) {
    for (const Symbol& symbol : index.names()) {
      if (symbol.kind != SymbolKind::Shape) members_[symbol.owner].push_back(&symbol);
    }
    for (SymbolId scope = context.scope; index.is_loop(scope); scope = index.names()[scope].owner)
      variables_.insert(variables_.begin(), Index::name_of(*members_[scope].front()));
  }

  /// From outside, a shape shows neither its arguments nor its params.
  void add_members(SymbolId owner, const std::string& prefix, bool from_inside, int steps = kMostSteps) {
    for (const Symbol* symbol : members_[owner]) {
      if (!from_inside && (symbol->local || symbol->kind == SymbolKind::Param)) continue;
      const std::string stem = prefix + std::string(Index::name_of(*symbol));
      const std::string path = stem + indices_for(*symbol);
      names.push_back({symbol, path, stem});
      if (steps > 1 && !is_being_declared(*symbol) && (symbol->is_body() || names.size() < kMostWithMembers))
        add_members(index_.owner_behind(symbol->id), path + '.', false, steps - 1);
    }
  }

  void add_built_ins() {
    for (const Symbol* symbol : members_[SymbolId()]) {
      if (symbol->built_in()) names.push_back({symbol, symbol->name, symbol->name});
    }
  }

  std::vector<VisibleName> names;

 private:
  bool is_being_declared(const Symbol& symbol) const {
    return index_.rank_of(symbol.id) == 0 && std::ranges::any_of(context_.before, [&](const Word& word) {
             return word.role == Role::Declaration && word.symbol == symbol.id;
           });
  }

  /// The variables of the innermost loops are the likeliest.
  std::string indices_for(const Symbol& symbol) const {
    const std::size_t rank = index_.rank_of(symbol.id);
    std::string text;
    for (std::size_t i = 0; i < rank; ++i)
      text.append(i == 0 ? "[" : ", ")
          .append(rank <= variables_.size() ? variables_[variables_.size() - rank + i] : "0");
    return rank > 0 ? text + ']' : text;
  }

  const Index& index_;
  const CursorContext& context_;
  std::map<SymbolId, std::vector<const Symbol*>> members_;
  std::vector<std::string_view> variables_;  ///< Outermost first.
};

}  // namespace

std::vector<VisibleName> visible_names(const Index& index, const CursorContext& context, bool parts) {
  NameLister lister(index, context);
  if (context.owner) {
    const std::string_view typed = index.file().source.text(context.name);
    if (*context.owner)
      lister.add_members(index.owner_behind(*context.owner),
                         std::string(typed.substr(0, typed.rfind('.') + 1)), false);
  } else if (parts && context.body) {
    lister.add_members(context.body, {}, true);
  } else {
    SymbolId scope = context.scope;
    for (; index.is_loop(scope); scope = index.names()[scope].owner) lister.add_members(scope, {}, true);
    lister.add_members(scope, {}, true);
    if (scope) lister.add_built_ins();
  }
  return std::move(lister.names);
}

}  // namespace gcs::lsp::features
