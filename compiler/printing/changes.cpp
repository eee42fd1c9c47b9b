#include "compiler/printing/changes.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <array>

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
  explicit Printer(const Model& model) : model_(model), source_(model.sources[kMainFile]) {
    const std::string& text = source_.text();
    const std::size_t at = text.find_first_of("\r\n");
    if (at != std::string::npos) line_end_ = text.substr(at, text.compare(at, 2, "\r\n") == 0 ? 2 : 1);
  }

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
  void operator()(const RemoveConstraint& change);
  void operator()(const SetValue& change) {
    const ExprId old = sides_of(model_, model_.constraints[change.constraint]).value;
    replace(model_.exprs[old].range, text_within(change.value, 0));
  }
  void operator()(const TurnIntoMeasure& change) {
    const ExprId measured = sides_of(model_, model_.constraints[change.constraint]).measured;
    replace(range_of(change.constraint),
            "measure " + change.name + " = " + std::string(source_.text(model_.exprs[measured].range)));
  }
  void operator()(const MovePoint& change);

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
  std::string indent_at(std::uint32_t offset) const {
    return llvm::StringRef(source_.text(line_at(offset)))
        .take_while([](char c) { return c == ' ' || c == '\t'; })
        .str();
  }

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
  std::string line_end_ = "\n";
  std::vector<std::pair<Edit, Rank>> edits_;
  std::vector<EntityId> undeclared_;
  std::vector<std::string> params_;
};

void Printer::add_line(const Insertion& place, const std::string& text, Rank rank) {
  const SourceRange before = model_.origin(place.after).range;
  insert(line_at(before.end).end,
         (place.opens_paragraph ? line_end_ : "") + line_end_ + indent_at(before.begin) + text, rank);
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
         line_end_ + indent_at(last.begin) + deeper + declaration, Rank::Declaration);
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

// A comment on its line stays.
void Printer::operator()(const RemoveConstraint& change) {
  const llvm::StringRef text = source_.text();
  SourceRange range = range_of(change.constraint);
  range.end = static_cast<std::uint32_t>(std::min(text.find_first_not_of(" \t;", range.end), text.size()));
  const std::uint32_t line_start = line_at(range.begin).begin;
  const bool ends_line = range.end == text.size() || text[range.end] == '\n' || text[range.end] == '\r';
  if (ends_line && text.slice(line_start, range.begin).trim().empty()) {
    range.begin = line_start;
    range.end += text.substr(range.end).startswith("\r\n") ? 2 : range.end < text.size() ? 1 : 0;
  }
  replace(range, "");
}

void Printer::operator()(const MovePoint& change) {
  const Entity& point = model_.entities[change.point];
  const std::array to{change.to.x, change.to.y, change.to.z};
  const std::string near = "near " + listed(std::span(to).first(model_.space), [&](double coordinate) {
                             return text_at_resolution(coordinate, change.scale);
                           });
  if (point.placement.given()) return replace(point.placement.range, near);

  // A list such as `point A, B` takes no `near`, so the point leaves it for a line of its own.
  const SourceRange name = point.origin.range;
  std::uint32_t end_of_previous = 0;
  std::uint32_t begin_of_next = UINT32_MAX;
  for (const Entity& other : model_.entities) {
    if (other.statement != point.statement) continue;
    const SourceRange range = other.origin.range;
    if (range.begin < name.begin) end_of_previous = std::max(end_of_previous, range.end);
    if (range.begin > name.begin) begin_of_next = std::min(begin_of_next, range.begin);
  }
  if (end_of_previous == 0 && begin_of_next == UINT32_MAX) return insert(name.end, ' ' + near);
  replace(
      end_of_previous > 0 ? SourceRange{end_of_previous, name.end} : SourceRange{name.begin, begin_of_next},
      "");
  insert(line_at(model_.origin(point.statement).range.end).end,
         line_end_ + declaration_of(model_, point) + ' ' + near, Rank::Declaration);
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
