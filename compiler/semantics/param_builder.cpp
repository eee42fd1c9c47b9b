// Params, which may be used before they are declared.
#include "compiler/semantics/passes.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

/// A depth-first search with its own stack, since a chain of params may be as long as the file.
class ParamBuilder {
 public:
  ParamBuilder(BuildContext& context, ExpressionBuilder& expressions)
      : context_(context), expressions_(expressions) {}

  void build_with_dependencies(Symbol& root) {
    start(root);
    while (!path_.empty()) {
      Symbol* needed = next_dependency(path_.back());
      if (needed == nullptr) needed = build(*path_.back().symbol);
      if (needed == nullptr) {
        path_.pop_back();
      } else if (needed->progress == Progress::Waiting) {
        start(*needed);
      } else if (needed->progress == Progress::Started) {
        break_cycle(*needed);
      }
    }
  }

 private:
  struct Visit {
    Symbol* symbol;
    std::span<const syntax::Node> unread;
  };

  void start(Symbol& symbol) {
    symbol.progress = Progress::Started;
    const auto entered = context_.enter(symbol.site);
    path_.push_back({&symbol, context_.tree()[symbol.definition]});
  }

  /// Of those that have no index. Building finds the others.
  Symbol* next_dependency(Visit& visit) {
    const auto entered = context_.enter(visit.symbol->site);
    while (!visit.unread.empty()) {
      const syntax::Node& node = visit.unread.front();
      visit.unread = visit.unread.subspan(1);
      if (node.kind != syntax::NodeKind::Name || context_.loop_of(context_.text(node.word)) != nullptr)
        continue;
      const SymbolId id = context_.find(Path(context_.text(node.word)));
      if (id && context_.names[id].kind == SymbolKind::Param) return &context_.names[id];
    }
    return nullptr;
  }

  /// Returns the param that it has to wait for, if any.
  Symbol* build(Symbol& symbol) {
    const auto entered = context_.enter(symbol.site);
    const llvm::SaveAndRestore shaping(context_.shaping, true);
    ExprId definition;
    const bool sound = context_.attempt([&] {
      definition = expressions_.value(symbol.definition, Measuring::Forbidden);
      return static_cast<bool>(definition);
    });
    if (!context_.awaited.empty()) return &context_.names[std::exchange(context_.awaited, {}).front()];
    symbol.progress = sound ? Progress::Built : Progress::Failed;
    if (sound) symbol.local ? keep_value(symbol, definition) : add_param(symbol, definition);
    return nullptr;
  }

  // Each use shares its operands, so one that has no param in it is folded.
  void keep_value(Symbol& symbol, ExprId definition) {
    symbol.value = definition;
    Store<ExprId, Expr>& exprs = context_.model.exprs;
    for (llvm::SmallVector<ExprId, 8> open{definition}; !open.empty();) {
      const ExprId id = open.pop_back_val();
      if (id && exprs[id].kind == ExprKind::Param) return;
      if (id) open.append({exprs[id].left, exprs[id].right});
    }
    symbol.value = exprs.add({.value = exprs[definition].value, .dimension = exprs[definition].dimension});
  }

  void add_param(Symbol& symbol, ExprId definition) {
    Model& model = context_.model;
    const std::optional<Dimension> dimension = model.exprs[definition].dimension;
    for (const auto& [name, value] : context_.options.settings) {
      if (name == symbol.name)
        definition =
            model.exprs.add({.value = value, .dimension = dimension, .range = model.exprs[definition].range});
    }
    symbol.param = model.params.add({.name = symbol.name,
                                     .definition = definition,
                                     .bare = !dimension,
                                     .dimension = dimension,
                                     .origin = symbol.origin});
  }

  /// The cycle is the path from `first` on. Its last statement gets the message.
  void break_cycle(const Symbol& first) {
    constexpr std::size_t kMostNotes = 8;
    std::vector<const Symbol*> cycle;
    while (cycle.empty() || cycle.back() != &first) {
      path_.back().symbol->progress = Progress::Failed;
      cycle.push_back(path_.back().symbol);
      path_.pop_back();
    }
    std::ranges::reverse(cycle);
    std::ranges::rotate(cycle, std::ranges::max_element(
                                   cycle, {}, [](const Symbol* symbol) { return symbol->site.statement; }));
    const auto entered = context_.enter(cycle.front()->site);
    const bool is_argument = context_.written().kind == syntax::StatementKind::Instance;
    Diagnostic& diagnostic =
        context_.report(Code::Cycle, is_argument ? context_.written().range : cycle.front()->origin.range,
                        quote(cycle.front()->name) + " is defined in terms of itself");
    for (std::size_t i = 1; i < cycle.size() && i <= kMostNotes; ++i) {
      diagnostic.related.push_back(
          {cycle[i]->origin, quote(cycle[i]->name) + " uses " + quote(cycle[(i + 1) % cycle.size()]->name)});
    }
  }

  BuildContext& context_;
  ExpressionBuilder& expressions_;
  std::vector<Visit> path_;
};

void restore_file_order(BuildContext& context) {
  Model& model = context.model;
  std::vector<ParamId> order;
  for (const Occurrence& occurrence : context.occurrences) {
    for (const SymbolId id : occurrence.symbols()) {
      Symbol& symbol = context.names[id];
      if (!symbol.param) continue;
      model.params[symbol.param].statement = occurrence.statement;
      order.push_back(std::exchange(symbol.param, ParamId(order.size())));
    }
  }
  const Store<ParamId, ParamId> new_ids = model.params.rearrange(order);
  for (Expr& expr : model.exprs) {
    if (expr.param) expr.param = new_ids[expr.param];
  }
}

}  // namespace

bool build_awaited_params(BuildContext& context, ExpressionBuilder& expressions) {
  const std::vector<SymbolId> awaited = std::exchange(context.awaited, {});
  for (const SymbolId id : awaited) {
    if (context.names[id].progress == Progress::Waiting)
      ParamBuilder(context, expressions).build_with_dependencies(context.names[id]);
  }
  return !awaited.empty();
}

void build_params(BuildContext& context, ExpressionBuilder& expressions) {
  ParamBuilder builder(context, expressions);
  for (Symbol& symbol : context.names) {
    if (symbol.kind == SymbolKind::Param && symbol.progress == Progress::Waiting)
      builder.build_with_dependencies(symbol);
  }
  restore_file_order(context);
}

}  // namespace gcs::semantics
