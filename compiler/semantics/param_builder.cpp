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
      if (needed == nullptr) {
        build(*path_.back().symbol);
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
    path_.push_back({&symbol, context_.tree[context_.tree.statements[symbol.statement].value]});
  }

  Symbol* next_dependency(Visit& visit) {
    while (!visit.unread.empty()) {
      const syntax::Node& node = visit.unread.front();
      visit.unread = visit.unread.subspan(1);
      if (node.kind != syntax::NodeKind::Name) continue;
      const SymbolId id = context_.names.resolve(Path(context_.source.text(node.word)));
      if (id && context_.names[id].kind == SymbolKind::Param) return &context_.names[id];
    }
    return nullptr;
  }

  void build(Symbol& symbol) {
    const auto entered = context_.enter(symbol.statement);
    ExprId definition;
    const bool sound = context_.attempt([&] {
      definition = expressions_.value(context_.tree.statements[symbol.statement].value, Measuring::Forbidden);
      return static_cast<bool>(definition);
    });
    symbol.progress = sound ? Progress::Built : Progress::Failed;
    if (!sound) return;
    const std::optional<Dimension> dimension = context_.model.exprs[definition].dimension;
    symbol.param = context_.model.params.add({.name = symbol.name,
                                              .definition = definition,
                                              .bare = !dimension,
                                              .dimension = dimension,
                                              .statement = context_.current,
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
    std::ranges::rotate(cycle, std::ranges::max_element(cycle, {}, &Symbol::statement));
    Diagnostic& diagnostic = context_.report(Code::Cycle, cycle.front()->origin.range,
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
  for (Symbol& symbol : context.names) {
    if (symbol.param) order.push_back(std::exchange(symbol.param, ParamId(order.size())));
  }
  const Store<ParamId, ParamId> new_ids = model.params.rearrange(order);
  for (Expr& expr : model.exprs) {
    if (expr.param) expr.param = new_ids[expr.param];
  }
}

}  // namespace

void build_params(BuildContext& context, ExpressionBuilder& expressions) {
  ParamBuilder builder(context, expressions);
  for (Symbol& symbol : context.names) {
    if (symbol.kind == SymbolKind::Param && symbol.progress == Progress::Waiting)
      builder.build_with_dependencies(symbol);
  }
  restore_file_order(context);
}

}  // namespace gcs::semantics
