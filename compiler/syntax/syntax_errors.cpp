#include "compiler/syntax/syntax_errors.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "compiler/support/encoding.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/scanner.h"
#include "compiler/syntax/statement_reader.h"

namespace gcs::syntax {
namespace {

using enum TokenKind;

struct LookAlike {
  std::string_view written;
  std::string_view meant;
};

constexpr auto kLookAlikes = std::to_array<LookAlike>({
    {"<", "<="},
    {">", ">="},
    {"×", "*"},
    {"·", "*"},
    {"÷", "/"},
    {"—", "-"},
    {"²", "^2"},
    {"³", "^3"},
    {"˚", "°"},
    {"（", "("},
    {"）", ")"},
    {"，", ","},
    {"：", ":"},
    {"＝", "="},
    {"；", ";"},
});

Diagnostic error(SourceRange range, std::string message) {
  return {.code = Code::Syntax, .origin = {range}, .message = std::move(message)};
}

Diagnostic with_insertion(Diagnostic diagnostic, std::uint32_t offset, std::string_view text) {
  const std::string title = "Insert " + quote(llvm::StringRef(text).trim());
  diagnostic.fixes.push_back({title, {{{offset, offset}, std::string(text)}}});
  return diagnostic;
}

/// The commas that stand right between a whole number and more digits.
std::vector<SourceRange> decimal_commas(const Source& source, SourceRange range) {
  const std::string_view text = source.text(range);
  const auto has_no_point = [&](const Token& token) {
    return token.kind == Number &&
           text.substr(token.range.begin, token.range.end - token.range.begin).find('.') ==
               std::string_view::npos;
  };
  std::vector<SourceRange> commas;
  Scanner scanner(text);
  Token before;
  for (Token token = scanner.next(); token.kind != End; before = std::exchange(token, scanner.next())) {
    if (token.kind != Comma || !has_no_point(before) || before.range.end != token.range.begin) continue;
    const Token after = Scanner(scanner).next();
    if (!has_no_point(after) || after.range.begin != token.range.end) continue;
    commas.push_back({range.begin + token.range.begin, range.begin + token.range.end});
  }
  return commas;
}

/// Tries the mistakes that people make, from the most particular.
class Explainer {
 public:
  Explainer(const Source& source, std::span<const Token> tokens, const Mismatch& mismatch)
      : source_(source), tokens_(tokens), mismatch_(mismatch), found_(token(0)), before_(token(-1)) {}

  Diagnostic explain() const {
    if (mismatch_.too_deep) {
      return error(found_.range, "this is nested more than " + std::to_string(kMaxNesting) + " levels deep");
    }
    for (const auto guess :
         {&Explainer::strange_character, &Explainer::decimal_comma, &Explainer::reserved_word,
          &Explainer::doubled_sign, &Explainer::unbalanced_parenthesis, &Explainer::missing_near,
          &Explainer::unknown_statement, &Explainer::missing_comma}) {
      if (std::optional<Diagnostic> diagnostic = (this->*guess)()) return std::move(*diagnostic);
    }
    return unexpected_token();
  }

 private:
  std::optional<Diagnostic> strange_character() const {
    if (found_.kind != Unknown) return std::nullopt;
    const std::string_view character = source_.text(found_.range);
    if (character == "\"") return error(found_.range, "this '\"' is never closed");
    const char32_t value = first_code_point(character).value;
    std::string shown = quote(character);
    if (!llvm::sys::unicode::isPrintable(static_cast<int>(value))) {
      shown = llvm::utohexstr(value);
      shown.insert(0, std::string("U+0000", 6 - std::min<std::size_t>(shown.size(), 4)));
    }
    Diagnostic diagnostic = error(found_.range, "the character " + shown + " has no meaning here");
    if (value == 0) diagnostic.message += "; a source is text in UTF-8, UTF-16 or Windows-1252";
    for (const auto& [written, meant] : kLookAlikes) {
      if (written == character) suggest(diagnostic, meant);
    }
    return diagnostic;
  }

  std::optional<Diagnostic> decimal_comma() const {
    if (found_.kind != Comma || before_.kind != Number) return std::nullopt;
    return blame_decimal_commas(source_, {before_.range.begin, token(1).range.end}, 1);
  }

  std::optional<Diagnostic> reserved_word() const {
    if (found_.kind == Reserved) {
      return error(found_.range, quoted(found_) + " is reserved for a later version of the language");
    }
    const bool as_label = found_.kind == Colon && is_reserved(before_.kind);
    const bool as_name = is_reserved(found_.kind) && mismatch_.expects(Name) && mismatch_.index > 0 &&
                         before_.kind != Candidate && before_.kind != Colon &&
                         (!is_name(token(1).kind) || token(1).starts_line);
    if (!as_label && !as_name) return std::nullopt;
    const Token& word = as_label ? before_ : found_;
    return error(word.range, quoted(word) + " is a reserved word, and cannot be a name");
  }

  std::optional<Diagnostic> doubled_sign() const {
    if (found_.kind != before_.kind || (found_.kind != Equals && found_.kind != Star)) return std::nullopt;
    const SourceRange both{before_.range.begin, found_.range.end};
    Diagnostic diagnostic = error(both, quote(source_.text(both)) + " is not an operator");
    suggest(diagnostic, found_.kind == Equals ? "=" : "^");
    return diagnostic;
  }

  std::optional<Diagnostic> unbalanced_parenthesis() const {
    std::vector<SourceRange> open;
    for (const Token& earlier : tokens_.first(mismatch_.index)) {
      if (earlier.kind == LeftParen) open.push_back(earlier.range);
      if (earlier.kind == RightParen && !open.empty()) open.pop_back();
    }
    if (open.empty()) {
      if (found_.kind != RightParen) return std::nullopt;
      Diagnostic diagnostic = error(found_.range, "this ')' has no '(' before it");
      diagnostic.fixes.push_back({"Remove ')'", {{found_.range, ""}}});
      return diagnostic;
    }
    const auto count = [&](TokenKind kind) { return std::ranges::count(tokens_, kind, &Token::kind); };
    if (count(LeftParen) <= count(RightParen) || found_.kind == Name || found_.kind == Number)
      return std::nullopt;
    Diagnostic diagnostic = error(open.back(), "this '(' is never closed");
    if (!mismatch_.expects(RightParen)) return diagnostic;
    return with_insertion(diagnostic, before_.range.end, std::string(open.size(), ')'));
  }

  /// `point A (0, 0)`, `circle c(O) radius 5`.
  std::optional<Diagnostic> missing_near() const {
    const bool numbers_for_parts =
        before_.kind == LeftParen && (found_.kind == Number || found_.kind == Minus) &&
        (token(-3).kind == Point || token(-3).kind == Line || token(-3).kind == Plane);
    const bool placed_body = found_.kind == LeftParen && token(-2).kind == Body;
    const bool bare_radius =
        found_.kind == Radius && before_.kind == RightParen && is_entity_keyword(token(-5).kind);
    if (!numbers_for_parts && !placed_body && !bare_radius) return std::nullopt;
    const SourceRange start = numbers_for_parts ? before_.range : found_.range;
    const bool spaced = llvm::isSpace(source_.text()[start.begin - 1]);
    return with_insertion(
        error(start, "expected 'near' (for a rough value) or '=' (for an exact one) before this"),
        start.begin, spaced ? "near " : " near ");
  }

  std::optional<Diagnostic> unknown_statement() const {
    if (mismatch_.index != 1 || !is_name(before_.kind) ||
        !(is_operand(found_.kind) || is_reserved(found_.kind))) {
      return std::nullopt;
    }
    return error(
        before_.range,
        quoted(before_) +
            " does not begin a declaration; if this is a constraint, its operands go in parentheses");
  }

  std::optional<Diagnostic> missing_comma() const {
    if (!mismatch_.expects(RightParen)) return std::nullopt;
    Diagnostic diagnostic = error(found_.range, "expected ',' or ')' before " + quoted(found_));
    if (found_.kind == Semicolon) diagnostic.fixes.push_back({"Change to ','", {{found_.range, ","}}});
    return is_operand(found_.kind) ? with_insertion(diagnostic, before_.range.end, ",") : diagnostic;
  }

  Diagnostic unexpected_token() const {
    const std::string wanted = expectation();
    if (found_.kind == End)
      return error(found_.range,
                   "expected " + (wanted.empty() ? "more" : wanted) + " after " + quoted(before_));
    if (mismatch_.index == 0)
      return error(found_.range, "a statement or a value cannot begin with " + quoted(found_));
    if (wanted.empty()) return error(found_.range, quoted(found_) + " cannot follow " + quoted(before_));
    return error(found_.range, "expected " + wanted + ", not " + quoted(found_));
  }

  /// Empty if that is unknown, or if the statement could have ended.
  std::string expectation() const {
    if (mismatch_.expects(End)) return {};
    if (before_.kind == Space) return "'2d' or '3d'";
    if (before_.kind == Unit) return "a unit of length";
    if (before_.kind == Import) return "a file's path in double quotes";
    if (tokens_[0].kind == For && mismatch_.index > 1 && mismatch_.index < 4) return "'in range(count)'";
    if (mismatch_.expects(Number)) {
      if (before_.kind == Colon || before_.kind == Candidate) return "a constraint";
      return before_.kind == LeftParen || before_.kind == Comma ? "a name or a value" : "a value";
    }
    if (mismatch_.expects(Name)) return "a name";
    if (mismatch_.expects(Radius)) return "coordinates in parentheses, or 'radius' and a value";
    if (mismatch_.expects(Point)) return "a kind of entity, such as 'line'";
    std::vector<std::string> options;
    for (std::size_t kind = 0; kind < kSpellings.size(); ++kind) {
      if (mismatch_.expected[kind]) options.push_back(quote(kSpellings[kind]));
    }
    return join_words(options, "or");
  }

  /// Counted from the one that did not fit. Beyond either end it is `End`.
  Token token(std::ptrdiff_t offset) const {
    const std::ptrdiff_t index = static_cast<std::ptrdiff_t>(mismatch_.index) + offset;
    if (index >= 0 && index < std::ssize(tokens_)) return tokens_[index];
    return {.range = {tokens_.back().range.end, tokens_.back().range.end}};
  }

  std::string quoted(const Token& token) const { return quote(source_.text(token.range)); }

  const Source& source_;
  std::span<const Token> tokens_;
  const Mismatch& mismatch_;
  Token found_;
  Token before_;
};

}  // namespace

Diagnostic explain(const Source& source, std::span<const Token> tokens, const Mismatch& mismatch) {
  return Explainer(source, tokens, mismatch).explain();
}

std::optional<Diagnostic> blame_decimal_commas(const Source& source, SourceRange list, std::size_t surplus) {
  const std::vector<SourceRange> commas = decimal_commas(source, list);
  if (commas.empty() || commas.size() != surplus) return std::nullopt;
  Diagnostic diagnostic =
      error(commas.front(), "numbers are written with a decimal point, not a decimal comma");
  Fix& fix = diagnostic.fixes.emplace_back(Fix{.title = "Use a decimal point"});
  for (const SourceRange comma : commas) fix.edits.push_back({comma, "."});
  return diagnostic;
}

}  // namespace gcs::syntax
