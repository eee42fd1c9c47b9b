#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>

#include "compiler/codegen/plan_words.h"
#include "lsp/features/glossary.h"
#include "lsp/features/handlers.h"
#include "lsp/workspace/solved_figure.h"

namespace gcs::lsp::features {
namespace {

class Card {
 public:
  explicit Card(const Request& request) : request_(request) {}

  Json finish(SourceRange range) && {
    if (text_.empty()) return {};
    return object({{"contents", markup(std::move(text_), request_.client.markdown_hover)},
                   {"range", request_.document().range(range)}});
  }

  void describe(const Word& word) {
    if (word.symbol) {
      describe(request_.index().names()[word.symbol]);
    } else if (word.role == Role::Keyword) {
      if (const Keyword* keyword = find_keyword(word.kind)) add_help(keyword->help);
    } else if (word.role == Role::Callee) {
      describe_call(word);
    }
  }

 private:
  void describe_call(const Word& word) {
    const Callable* callable = find_callable(request_.source().text(word.range), request_.index().space());
    if (callable == nullptr) return;
    add_code(joined(callable->overloads, [&](const Overload& own) { return callable->label(own); }, "\n"));
    add_help(callable->help);
    const IndexedStatement& statement = *request_.index().statement_before(word.range.end);
    if (callable->takes_entities() && statement.keyword == syntax::TokenKind::End) add_uses(statement.range);
  }

  void describe(const Symbol& symbol) {
    if (symbol.built_in()) {
      add_code(std::string(kind_name(symbol)) + ' ' + symbol.name);
      add_text("Built in, and fixed in the world.");
      return;
    }
    add_code(std::string(request_.source().text(request_.index().statement_of(symbol))));
    const Model& model = request_.compilation().model;
    if (symbol.kind == SymbolKind::Entity) {
      const auto entity = std::ranges::find(model.entities, symbol.name, &Entity::name);
      if (entity != model.entities.end()) describe(EntityId(entity - model.entities.begin()));
    } else if (symbol.kind == SymbolKind::Param) {
      const auto param = std::ranges::find(model.params, symbol.name, &Param::name);
      if (param == model.params.end()) return;
      add_text("Value: " + value_of(model, *param));
      add_range(symbol.name);
    } else if (symbol.kind == SymbolKind::Measure) {
      const std::vector<std::string> values = measured_values(request_.compilation(Extra::Plan));
      const auto at = std::ranges::find(model.measures, symbol.name, &Measure::name) - model.measures.begin();
      if (at < std::ssize(values)) add_text("Value: " + values[at]);
    } else {
      add_uses(request_.index().statement_of(symbol));
    }
  }

  void describe(EntityId id) {
    const compiler::Compilation& compilation = request_.compilation();
    if (!compilation.solved) return;
    add_text((compilation.status < compiler::Status::Redundant
                  ? "Solved without the statements that have errors: "
                  : "Solved: ") +
             position_in_words(compilation, id));
    const auto motions = motions_of(compilation);
    if (motions[id].empty()) add_text("Fully constrained.");
    for (const analysis::LoosePart* part : motions[id]) {
      add_text("Free: " + part->motion + " (" + std::to_string(part->dof) +
               (part->dof == 1 ? " degree" : " degrees") + " of freedom).");
    }
    const std::string& name = compilation.model.entities[id].name;
    add_steps("builds", [&](const Plan& plan, const Step& step) {
      return std::ranges::any_of(step.entities,
                                 [&](std::uint32_t entity) { return plan.entities[entity].name == name; });
    });
  }

  void add_range(const std::string& name) {
    if (request_.compilation().status < compiler::Status::Redundant) return;
    const std::optional<Plan>& plan = request_.compilation(Extra::Plan).plan;
    const std::optional<std::size_t> param = plan ? plan->find_param(name) : std::nullopt;
    const std::optional<ParamRange> range = param ? range_of(*plan, *param) : std::nullopt;
    if (!range) return;
    add_text("Range: " + codegen::range_in_words(*plan, *param, *range));
    for (const RangeEnd* end : {&range->min, &range->max}) {
      if (end->kind == RangeEnd::Kind::Bound) add_text(codegen::stop_in_words(*plan, *param, *end));
    }
  }

  void add_uses(SourceRange statement) {
    const LineColumn place = request_.source().locate(statement.begin);
    add_steps("uses it to build", [&](const Plan& plan, const Step& step) {
      return std::ranges::any_of(step.statements, [&](std::uint32_t used) {
        return plan.statements[used].line == place.line && plan.statements[used].column == place.column;
      });
    });
  }

  /// Steps have the numbers that `gcsc explain` gives them.
  void add_steps(const std::string& verb, llvm::function_ref<bool(const Plan&, const Step&)> is_wanted) {
    constexpr int kMostSteps = 3;
    if (request_.compilation().status < compiler::Status::Redundant) return;
    const std::optional<Plan>& plan = request_.compilation(Extra::Plan).plan;
    if (!plan) return;
    int number = 0;
    int shown = 0;
    for (const Step& step : plan->steps) {
      if (step.unknowns == 0) continue;
      ++number;
      if (!is_wanted(*plan, step) || ++shown > kMostSteps) continue;
      add_text("Step " + std::to_string(number) + " (" + std::string(name_of(step.step_class)) + ") " + verb +
               ' ' + step.builds + (step.how.empty() ? "" : ": " + step.how) + '.');
    }
  }

  void add_help(std::string_view markdown) { text_.append(text_.empty() ? "" : "\n\n").append(markdown); }

  /// A statement may hold comments, and they must not close the fence.
  void add_code(std::string code) {
    std::erase(code, '`');
    add_help(request_.client.markdown_hover ? "```gcs\n" + code + "\n```" : code);
  }

  /// Of all that Markdown takes for markup, a name can hold only `_`, which is plain within a word.
  void add_text(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
      const bool opens_word = escaped.empty() || escaped.back() == ' ' || escaped.ends_with("\\_");
      if (letter == '_' && opens_word && request_.client.markdown_hover) escaped += '\\';
      escaped += letter;
    }
    add_help(escaped);
  }

  const Request& request_;
  std::string text_;
};

}  // namespace

Json hover(const Request& request) {
  const Word* word = request.index().word_at(request.cursor());
  if (word == nullptr) return {};
  Card card(request);
  card.describe(*word);
  return std::move(card).finish(word->range);
}

}  // namespace gcs::lsp::features
