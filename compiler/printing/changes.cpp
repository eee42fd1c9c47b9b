#include "compiler/printing/changes.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <array>

#include "compiler/printing/lines.h"
#include "compiler/support/numbers.h"
#include "compiler/support/path.h"
#include "compiler/syntax/scanner.h"

namespace gcs::printing {
namespace {

using syntax::Token;
using syntax::TokenKind;

std::string equals(std::optional<double> value) { return value ? " = " + text_within(*value, 0) : ""; }

/// "(a, b)"
std::string listed(const auto& items, auto text_of) { return '(' + joined(items, text_of) + ')'; }

std::string sum_text(const Model& model, const Sum& sum) {
  std::string text;
  for (const Summand& summand : sum) {
    const double size = std::abs(summand.factor);
    text += summand.factor < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    if (summand.is_number() || (size != 1 && summand.divisor() == 0))
      text += text_within(size, 0) + (summand.is_number() ? "" : " * ");
    if (summand.param) text += model.params[summand.param].name;
    if (summand.expr) {
      const bool is_alone = sum.size() == 1 && summand.factor == 1;
      text +=
          is_alone ? expression_text(model, summand.expr) : '(' + expression_text(model, summand.expr) + ')';
    }
    if (!summand.measurement.empty())
      text += std::string(summand.measurement) + operands_text(model, summand.operands);
    if (summand.divisor() > 0) text += " / " + text_within(summand.divisor(), 0);
  }
  return text;
}

std::string declaration_of(const Model& model, const Entity& entity) {
  const auto tuple = [&](llvm::ArrayRef<ExprId> items) {
    return listed(items, [&](ExprId id) { return number_text(model.exprs[id].value); });
  };
  std::string text = std::string(entity.construction ? "construction " : "").append(name_of(entity.kind)) +
                     ' ' + Path(entity.name).steps().back().str();
  if (!entity.has_own_pose()) text += operands_text(model, entity.parts);
  const Placement& placement = entity.placement;
  if (!placement.at.empty()) text += (placement.exact ? " = " : " near ") + tuple(placement.at);
  if (!placement.direction.empty())
    text += (entity.kind == EntityKind::Plane ? " normal " : " along ") + tuple(placement.direction);
  return text;
}

class Printer {
 public:
  explicit Printer(const Model& model)
      : model_(model), source_(model.sources[kMainFile]), line_end_(line_end_of(source_)) {}

  void operator()(const AddConstraint& change) {
    const SimpleConstraint& constraint = change.constraint;
    Insertion place = change.place;
    declare_added(constraint.operands);
    if (!constraint.new_param.empty()) {
      add_line(place, params_.emplace_back("param " + constraint.new_param + equals(constraint.value)));
      place.opens_paragraph = false;
    }
    add_line(place, (change.candidate ? "candidate " : "") + constraint_text(model_, change));
  }
  void operator()(const CopyConstraint& change) {
    declare_added(entities_named(*change.from, change.from->constraints[change.constraint]));
    add_line(change.place, constraint_text(model_, change));
  }
  void operator()(const EnforceCandidate& change);
  void operator()(const RemoveConstraint& change) {
    replace(removal_of(source_, {range_of(change.constraint)})[0].range, "");
  }
  void operator()(const SetValue& change) {
    const ExprId old = sides_of(model_, model_.constraints[change.constraint]).value;
    replace(model_.exprs[old].range, text_within(change.value, 0));
  }
  void operator()(const TurnIntoMeasure& change) {
    const ExprId measured = sides_of(model_, model_.constraints[change.constraint]).measured;
    replace(range_of(change.constraint),
            "measure " + change.name + " = " + std::string(source_.text(model_.exprs[measured].range)));
  }

  PrintedChanges finish() &&;

 private:
  /// The order of insertions at one place.
  enum class Rank : std::uint8_t { WithinLine, Declaration, Constraint };

  void declare_added(llvm::ArrayRef<EntityId> named) {
    std::ranges::copy_if(named, std::back_inserter(undeclared_),
                         [&](EntityId id) { return model_.entities[id].is_added(); });
  }
  SourceRange range_of(ConstraintId id) const {
    return model_.origin(model_.constraints[id].statement).range;
  }
  std::uint32_t line_of(std::uint32_t offset) const { return source_.locate(offset).line; }
  SourceRange line_at(std::uint32_t offset) const { return source_.line_range(line_of(offset)); }

  void replace(SourceRange range, std::string text) {
    edits_.push_back({{range, std::move(text)}, Rank::WithinLine});
  }
  void insert(std::uint32_t offset, std::string text, Rank rank = Rank::WithinLine) {
    edits_.push_back({{{offset, offset}, std::move(text)}, rank});
  }
  void add_line(const Insertion& place, const std::string& text, Rank rank = Rank::Constraint);
  void add_member(const Entity& member, const std::string& declaration);

  const Model& model_;
  const Source& source_;
  std::string line_end_;
  std::vector<std::pair<Edit, Rank>> edits_;
  std::vector<EntityId> undeclared_;
  std::vector<std::string> params_;
};

void Printer::add_line(const Insertion& place, const std::string& text, Rank rank) {
  const SourceRange before = model_.origin(place.after).range;
  insert(line_at(before.end).end,
         (place.opens_paragraph ? line_end_ : "") + line_end_ + indent_at(source_, before.begin) + text,
         rank);
}

// On a line of its own before the closing brace, or else just after the opening one.
void Printer::add_member(const Entity& member, const std::string& declaration) {
  const StatementId first = model_.entities[member.body].statement;
  const SourceRange opening = model_.origin(first).range;
  SourceRange last = opening;
  SourceRange closing = opening;
  for (StatementId id(first.index + 1);
       id.index < model_.statements.size() && model_.origin(id).instance == member.origin.instance;
       ++id.index) {
    if (model_.origin(id).addition == 0) last = std::exchange(closing, model_.origin(id).range);
  }
  if (line_of(closing.begin) == line_of(last.end))
    return insert(opening.end, ' ' + declaration + ';', Rank::Declaration);
  const char* deeper = line_of(last.begin) == line_of(opening.begin) ? "  " : "";
  insert(source_.line_range(line_of(closing.begin) - 1).end,
         line_end_ + indent_at(source_, last.begin) + deeper + declaration, Rank::Declaration);
}

void Printer::operator()(const EnforceCandidate& change) {
  if (model_.origin(model_.constraints[change.constraint].statement).instance)
    return add_line(change.place, constraint_text(model_, change));
  const SourceRange statement = range_of(change.constraint);
  syntax::Scanner scanner(source_.text(statement));
  Token word = scanner.next();
  while (word.kind != TokenKind::Candidate && word.kind != TokenKind::End) word = scanner.next();
  replace({statement.begin + word.range.begin, statement.begin + scanner.next().range.begin}, "");
  if (change.value) insert(statement.end, equals(change.value));
}

PrintedChanges Printer::finish() && {
  PrintedChanges printed{.declarations = std::move(params_)};
  sort_unique(undeclared_);
  for (const EntityId id : undeclared_) {
    const Entity& entity = model_.entities[id];
    const std::string& declaration = printed.declarations.emplace_back(declaration_of(model_, entity));
    entity.body ? add_member(entity, declaration)
                : add_line({entity.statement}, declaration, Rank::Declaration);
  }
  std::ranges::stable_sort(
      edits_, {}, [](const auto& ranked) { return std::pair(ranked.first.range.begin, ranked.second); });
  // Editors differ on the order of insertions at one place, so those become one.
  for (auto& [edit, rank] : edits_) {
    if (!printed.edits.empty() && printed.edits.back().range == edit.range) {
      printed.edits.back().text += edit.text;
    } else {
      printed.edits.push_back(std::move(edit));
    }
  }
  return printed;
}

}  // namespace

std::string constraint_text(const Model& model, const Change& change) {
  if (const auto* added = std::get_if<AddConstraint>(&change)) {
    const auto& [name, operands, value, formula, new_param] = added->constraint;
    return std::string(name) + operands_text(model, operands) +
           (!new_param.empty() ? " = " + new_param
            : formula.empty()  ? equals(value)
                               : " = " + sum_text(model, formula));
  }
  if (const auto* copied = std::get_if<CopyConstraint>(&change))
    return constraint_text(*copied->from, copied->from->constraints[copied->constraint]);
  const auto* enforced = std::get_if<EnforceCandidate>(&change);
  return enforced != nullptr
             ? constraint_text(model, model.constraints[enforced->constraint]) + equals(enforced->value)
             : "";
}

PrintedChanges print(const Model& model, std::span<const Change> changes) {
  Printer printer(model);
  for (const Change& change : changes) std::visit(printer, change);
  return std::move(printer).finish();
}

}  // namespace gcs::printing
