#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>

#include "compiler/codegen/plan_words.h"
#include "compiler/support/encoding.h"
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
    if (word.role == Role::ImportPath) return;
    if (word.symbol) {
      describe(request_.index().names()[word.symbol], word);
    } else if (word.role == Role::Keyword && word.kind != syntax::TokenKind::Name) {
      if (const Keyword* keyword = find_keyword(word.kind)) add_help(keyword->help);
    } else if (word.role == Role::Callee || word.role == Role::Keyword) {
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

  /// The path that ends with this word and its indices, as a model would spell it if they are numbers.
  std::string path_through(const Word& word) const {
    const Source& source = request_.source();
    const std::span<const Word> words =
        request_.index().words(*request_.index().statement_before(word.range.end));
    auto first = static_cast<std::size_t>(&word - words.data());
    while (first > 0 && source.text()[words[first].range.begin - 1] == '.' &&
           last_step_of(words.first(first)) < first)
      first = last_step_of(words.first(first));
    std::size_t end = word.range.end;
    if (source.text()[end] == '[') end = std::max(end, source.text().find(']', end) + 1);
    std::string path = composed(source.text({words[first].range.begin, static_cast<std::uint32_t>(end)}));
    std::erase(path, ' ');
    return path;
  }

  /// The place among a model's entities, params or measures of the one that is meant: the one of that path,
  /// or else the first that the symbol's declaration has made.
  std::optional<std::size_t> find(const auto& items, const Symbol& symbol, const Word& word) {
    const Sources& sources = request_.compilation().model.sources;
    const std::string path = path_through(word);
    std::vector<std::size_t> made;
    std::size_t place = 0;
    for (const auto& item : items) {
      if (stem_of(Path(item.name).steps().back()) == Index::name_of(symbol) &&
          request_.index().symbol_at(sources, item.origin) == (symbol.generated ? symbol.owner : symbol.id)) {
        if (item.name == path) return place;
        made.push_back(place);
      }
      ++place;
    }
    if (made.empty()) return std::nullopt;
    add_text((made.size() > 1 ? "There are " + std::to_string(made.size()) + ". The first is " : "It is ") +
             items.begin()[made[0]].name + '.');
    return made[0];
  }

  void describe(const Symbol& symbol, const Word& word) {
    const Index& index = request_.index();
    if (symbol.built_in()) {
      add_code(std::string(kind_name(index, symbol)) + ' ' + symbol.name);
      add_text("Built in, and fixed in the world.");
      return;
    }
    const SourceRange statement = index.statement_of(symbol).range;
    add_code(std::string(index.file(symbol.origin.file).source.text(statement)));
    if (const Symbol& shape = index.names()[index.owner_behind(symbol.id)]; shape.kind == SymbolKind::Shape) {
      if (const std::string help = callable_of(index, shape).help; !help.empty()) add_help(help);
      return;
    }
    const Model& model = request_.compilation().model;
    if (symbol.kind == SymbolKind::Entity) {
      if (const auto at = find(model.entities, symbol, word)) describe(EntityId(*at));
    } else if (symbol.kind == SymbolKind::Param) {
      if (const auto at = find(model.params, symbol, word)) describe(model.params[ParamId(*at)]);
    } else if (symbol.kind == SymbolKind::Measure) {
      const std::vector<std::string> values = measured_values(request_.compilation(Extra::Plan));
      const auto at = values.empty() ? std::nullopt : find(model.measures, symbol, word);
      if (at) add_text("Value: " + values[*at]);
    } else if (symbol.origin.file == kMainFile) {
      add_uses(statement);
    }
  }

  void describe(const Param& param) {
    add_text("Value: " + value_of(request_.compilation().model, param));
    if (param.count) add_text("A count: it decides what the figure is made of, and must be whole.");
    add_range(param.name);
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
        const PlanStatement& own = plan.statements[used];
        return own.file.empty() && own.line == place.line && own.column == place.column;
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

  /// Of all that Markdown takes for markup, a name can hold only brackets, which make no link here, and `_`,
  /// which is plain within a word.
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
