#include "compiler/syntax/parser.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "compiler/support/spelling.h"
#include "compiler/syntax/grammar_parser.h"
#include "compiler/syntax/statement_reader.h"
#include "compiler/syntax/syntax_errors.h"

namespace gcs::syntax {
namespace {

class FileParser {
 public:
  FileParser(const Source& source, Diagnostics& diagnostics, PatternCache& patterns)
      : source_(source), diagnostics_(diagnostics), grammar_(source.text(), tree_.nodes, patterns) {}

  SyntaxTree parse() && {
    tree_.statements.reserve(source_.line_count());
    tree_.nodes.reserve(source_.text().size() / kBytesPerNode);
    StatementReader reader(source_.text());
    for (auto tokens = reader.next(); !tokens.empty(); tokens = reader.next()) {
      StatementSyntax statement;
      if (const auto mismatch = grammar_.parse_statement(tokens, statement))
        statement = recover(tokens, *mismatch);
      tree_.statements.add(statement);
      if (tree_.statements.size() <= kMaxStatements && diagnostics_.size() <= kMaxSyntaxErrors) continue;
      diagnostics_.push_back({Code::Unsupported,
                              {statement.range},
                              tree_.statements.size() > kMaxStatements
                                  ? "the file has more than " + std::to_string(kMaxStatements) + " statements"
                                  : "there are too many errors to read on"});
      return {};
    }
    match_braces();
    return std::move(tree_);
  }

 private:
  static constexpr std::size_t kBytesPerNode = 6;
  static constexpr std::size_t kMaxStatements = 2000000;
  static constexpr std::size_t kMaxSyntaxErrors = 10000;

  StatementSyntax recover(std::span<const Token> tokens, Mismatch mismatch) {
    // Two names begin an instance, but without its parentheses the first is more likely the mistake.
    const std::size_t first = tokens[0].kind == TokenKind::Construction ? 1 : 0;
    if (mismatch.index == first + 2 && tokens[first].kind == TokenKind::Name &&
        is_name(tokens[first + 1].kind) &&
        std::ranges::count(kOutlineWords, source_.text(tokens[first].range)) == 0)
      mismatch = {.index = first + 1};
    StatementSyntax statement = guess_declared_names(tokens);
    // A misspelt keyword passes for a name, so the mismatch is at it or just after it.
    const bool respelt = !mismatch.too_deep &&
                         ((mismatch.index > 0 && respell(tokens, mismatch.index - 1, mismatch, statement)) ||
                          respell(tokens, mismatch.index, mismatch, statement));
    if (!respelt) diagnostics_.push_back(explain(source_, tokens, mismatch));
    statement.faulty = true;
    return statement;
  }

  /// Reports the token at `index` as a misspelt keyword, if the parser gets further with that keyword.
  bool respell(std::span<const Token> tokens, std::size_t index, const Mismatch& mismatch,
               StatementSyntax& statement) {
    if (index >= tokens.size() || tokens[index].kind != TokenKind::Name) return false;
    const std::string_view written = source_.text(tokens[index].range);
    const auto keywords = std::span(kSpellings).first(kKeywordCount);
    Speller speller(written);
    for (const std::string_view keyword : keywords) speller.consider(keyword);
    if (speller.best().empty()) return false;

    std::vector<Token> mended(tokens.begin(), tokens.end());
    mended[index].kind =
        static_cast<TokenKind>(std::ranges::find(keywords, speller.best()) - keywords.begin());
    const auto remaining = grammar_.parse_statement(mended, statement);
    if (remaining && remaining->index <= std::max(mismatch.index, index + 1)) return false;
    Diagnostic diagnostic{Code::Syntax, {tokens[index].range}, quote(written) + " is not a keyword"};
    suggest(diagnostic, speller.best());
    diagnostics_.push_back(std::move(diagnostic));
    return true;
  }

  /// Takes every name outside parentheses that stands as a declared name or a label would.
  StatementSyntax guess_declared_names(std::span<const Token> tokens) {
    StatementSyntax statement{.range = {tokens.front().range.begin, tokens.back().range.end}};
    const auto count = static_cast<std::uint32_t>(tree_.nodes.size());
    statement.names = {count, count};
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const TokenKind kind = tokens[i].kind;
      if (kind == TokenKind::LeftParen || kind == TokenKind::LeftBracket) ++depth;
      if (kind == TokenKind::RightParen || kind == TokenKind::RightBracket) --depth;
      const TokenKind after = i + 1 < tokens.size() ? tokens[i + 1].kind : TokenKind::End;
      const TokenKind before = i > 0 ? tokens[i - 1].kind : TokenKind::End;
      const bool declared =
          is_reserved(before) || is_name(before) || before == TokenKind::Comma || after == TokenKind::Colon;
      if (depth > 0 || !is_name(kind) || !declared) continue;
      tree_.nodes.push_back({.kind = NodeKind::Name, .range = tokens[i].range, .word = tokens[i].range});
      ++statement.names.end;
    }
    const bool opens_body =
        tokens.back().kind == TokenKind::LeftBrace || tokens.front().kind == TokenKind::Body;
    if (opens_body) statement.kind = StatementKind::Body;
    if (tokens.front().kind == TokenKind::For) statement.kind = StatementKind::Loop;
    if (tokens.front().kind == TokenKind::Shape) statement.kind = StatementKind::Shape;
    if (tokens.front().kind == TokenKind::Import) statement.kind = StatementKind::Import;
    return statement;
  }

  /// Tells each statement its block. That waits for the `}`, since without one there is no knowing where the
  /// block was meant to end.
  void match_braces() {
    std::vector<StatementIndex> open;
    std::vector<StatementIndex> waiting;
    for (const StatementIndex index : tree_.statements.ids()) {
      const StatementSyntax& statement = tree_.statements[index];
      if (statement.kind == StatementKind::BlockEnd && open.empty()) {
        report(index, "this '}' has no '{' before it");
      } else if (statement.kind == StatementKind::BlockEnd) {
        for (; !waiting.empty() && waiting.back() > open.back(); waiting.pop_back())
          tree_.statements[waiting.back()].parent = open.back();
        tree_.statements[open.back()].end = index;
        open.pop_back();
      }
      if (!open.empty()) waiting.push_back(index);
      if (statement.opens_block()) open.push_back(index);
    }
    abandoned_from_ = tree_.statements.size();
    for (const StatementIndex block : open) abandon(block);
  }

  /// What follows an unclosed block may or may not be in it. In a body, that can only be entities.
  void abandon(StatementIndex block) {
    const StatementKind kind = tree_.statements[block].kind;
    const char* what = kind == StatementKind::Loop ? "loop" : "shape";
    report(block,
           std::string("this ") + (kind == StatementKind::Body ? "body" : what) + " has no closing '}'");
    for (std::size_t next = block.index + 1; next < abandoned_from_; ++next) {
      StatementSyntax& statement = tree_.statements[StatementIndex(next)];
      if (kind == StatementKind::Body && statement.kind != StatementKind::Entity &&
          statement.kind != StatementKind::Unreadable)
        return;
      statement.faulty = true;
      if (next + 1 == tree_.statements.size()) abandoned_from_ = block.index;
    }
  }

  void report(StatementIndex index, std::string message) {
    StatementSyntax& statement = tree_.statements[index];
    if (!std::exchange(statement.faulty, true))
      diagnostics_.push_back({Code::Syntax, {statement.range}, std::move(message)});
  }

  const Source& source_;
  Diagnostics& diagnostics_;
  SyntaxTree tree_;
  GrammarParser grammar_;
  std::size_t abandoned_from_ = 0;  ///< All the statements from here on are faulty.
};

}  // namespace

SyntaxTree parse(const Source& source, Diagnostics& diagnostics, PatternCache* patterns) {
  if (source.text().size() > kMaxFileSize) {
    diagnostics.push_back(
        {Code::Unsupported, {}, "the file is larger than " + std::to_string(kMaxFileSize >> 20U) + " MiB"});
    return {};
  }
  std::optional<PatternCache> own;
  return FileParser(source, diagnostics, patterns != nullptr ? *patterns : own.emplace()).parse();
}

SyntaxTree parse_value(const Source& source, Diagnostics& diagnostics) {
  std::vector<Token> tokens;
  Scanner scanner(source.text());
  for (Token token = scanner.next(); token.kind != TokenKind::End; token = scanner.next())
    tokens.push_back(token);

  SyntaxTree tree;
  PatternCache patterns;
  if (tokens.empty()) {
    diagnostics.push_back({Code::Syntax, {}, "expected a value"});
  } else if (const auto mismatch = GrammarParser(source.text(), tree.nodes, patterns).parse_value(tokens)) {
    diagnostics.push_back(explain(source, tokens, *mismatch));
  }
  return tree;
}

}  // namespace gcs::syntax
