#include "compiler/printing/expressions.h"

#include <algorithm>

#include "compiler/model/arithmetic.h"
#include "compiler/model/vocabulary.h"
#include "compiler/support/numbers.h"
#include "compiler/syntax/scanner.h"

namespace gcs::printing {
namespace {

using syntax::Token;
using syntax::TokenKind;

enum class Binding : std::uint8_t { Sum, Product, Sign, Power, Primary };

struct Phrase {
  std::string text;
  Binding binding = Binding::Primary;

  std::string within(Binding needed) && { return binding < needed ? '(' + text + ')' : std::move(text); }
};

/// Without what the compiler has added to them. model/outline.h says what that is.
llvm::SmallVector<EntityId, 3> written_operands(const Model& model, const Expr& measured) {
  llvm::SmallVector<EntityId, 3> operands = measured.entities;
  if (measured.measurement->reads == MeasurementKind::Reads::Outline) {
    llvm::erase_if(operands, [&](EntityId id) { return model.entities[id].is(kPoint); });
  } else if (measured.measurement->reads != MeasurementKind::Reads::Entities) {
    operands.resize(2);
  }
  return operands;
}

Phrase phrase_of(const Model& model, const Expr& expr, Phrase left, Phrase right) {
  const auto infix = [&](const char* sign, Binding own, Binding of_left, Binding of_right) {
    return Phrase{std::move(left).within(of_left) + sign + std::move(right).within(of_right), own};
  };
  using enum Binding;
  // clang-format off
  switch (expr.kind) {
    case ExprKind::Number:      return {text_within(expr.value, 0), expr.value < 0 ? Sign : Primary};
    case ExprKind::Param:       return {model.params[expr.param].name};
    case ExprKind::Measurement: return {std::string(expr.measurement->name) + operands_text(model, written_operands(model, expr))};
    case ExprKind::Negate:      return {'-' + std::move(left).within(Power), Sign};
    case ExprKind::Add:         return infix(" + ", Sum, Sum, Product);
    case ExprKind::Subtract:    return infix(" - ", Sum, Sum, Product);
    case ExprKind::Multiply:    return infix(" * ", Product, Product, Sign);
    case ExprKind::Divide:      return infix(" / ", Product, Product, Sign);
    case ExprKind::Remainder:   return infix(" % ", Product, Product, Sign);
    case ExprKind::Power:       return infix("^", Power, Primary, Sign);
    default: break;
  }
  // clang-format on
  return {std::string(std::ranges::find(functions(), expr.kind, &Function::kind)->name) + '(' + left.text +
          (expr.right ? ", " + right.text : "") + ')'};
}

}  // namespace

std::string plain_text(const Model& model, const Origin& origin) {
  const std::string_view written = model.text(origin);
  std::string text;
  syntax::Scanner scanner(written);
  std::uint32_t last_end = 0;
  for (Token token = scanner.next(); token.kind != TokenKind::End; token = scanner.next()) {
    if (token.kind == TokenKind::Colon || token.kind == TokenKind::Candidate) {
      text.clear();
      continue;
    }
    if (!text.empty() && token.range.begin > last_end) text += ' ';
    text += written.substr(token.range.begin, token.range.end - token.range.begin);
    last_end = token.range.end;
  }
  return text;
}

std::string operands_text(const Model& model, llvm::ArrayRef<EntityId> entities) {
  return '(' + joined(entities, [&](EntityId id) { return model.entities[id].name; }) + ')';
}

// A sum may be as long as the file, so this does not recurse.
std::string expression_text(const Model& model, ExprId id) {
  std::vector<ExprId> order;
  for (std::vector open{id}; !open.empty();) {
    const ExprId part = order.emplace_back(open.back());
    open.pop_back();
    if (part) open.insert(open.end(), {model.exprs[part].left, model.exprs[part].right});
  }
  llvm::SmallVector<Phrase, 4> phrases;
  for (const ExprId part : llvm::reverse(order)) {
    if (!part) {
      phrases.emplace_back();
      continue;
    }
    Phrase right = phrases.pop_back_val();
    phrases.back() = phrase_of(model, model.exprs[part], std::move(phrases.back()), std::move(right));
  }
  return phrases.back().text;
}

std::string constraint_text(const Model& model, const Constraint& constraint) {
  const Origin& origin = model.origin(constraint.statement);
  if (!origin.instance) return plain_text(model, origin);
  if (constraint.relation == nullptr) {
    return expression_text(model, constraint.left) +
           (constraint.right ? " = " + expression_text(model, constraint.right) : "");
  }
  std::size_t most = 0;
  for (const Signature& signature : constraint.relation->signatures)
    most = std::max(most, signature.operands.size());
  return std::string(constraint.relation->name) +
         operands_text(model, llvm::ArrayRef<EntityId>(constraint.operands).take_front(most));
}

}  // namespace gcs::printing
