// Holds `parse`, which cuts a file into statements by hand, to the rule `file` of grammar/Gcs.g4.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <random>
#include <sstream>
#include <string>
#include <tuple>
#include <vector>

#include "GcsLexer.h"
#include "GcsParser.h"
#include "compiler/syntax/grammar_parser.h"
#include "compiler/syntax/parser.h"
#include "compiler/syntax/scanner.h"

namespace gcs::syntax {
namespace {

using Rules = gcs_grammar::GcsParser;

/// Each statement's kind, its text, and the index of its block. None if the file has a syntax error.
using Statements = std::vector<std::tuple<StatementKind, std::string, std::uint32_t>>;
using Reading = std::optional<Statements>;

Reading by_reader(const Source& source) {
  static PatternCache patterns;
  Diagnostics diagnostics;
  const SyntaxTree tree = parse(source, diagnostics, &patterns);
  if (!diagnostics.empty()) return std::nullopt;
  Statements statements;
  for (const StatementSyntax& statement : tree.statements)
    statements.emplace_back(statement.kind, source.text(statement.range), statement.parent.index);
  return statements;
}

void read_block(Rules::BlockContext& block, antlr4::CharStream& input, StatementIndex parent,
                Statements& statements) {
  const auto add = [&](StatementKind kind, const antlr4::Token* first, const antlr4::Token* last) {
    statements.emplace_back(
        kind, input.getText(antlr4::misc::Interval(first->getStartIndex(), last->getStopIndex())),
        parent.index);
  };
  const auto add_rule = [&](StatementKind kind, const antlr4::ParserRuleContext* rule) {
    if (rule != nullptr) add(kind, rule->start, rule->stop);
  };
  for (Rules::StretchContext* stretch : block.stretch()) {
    for (Rules::BracedContext* braced : stretch->braced()) {
      const StatementIndex index(statements.size());
      if (braced->bodyHead() != nullptr) add(StatementKind::Body, braced->start, braced->bodyHead()->stop);
      add_rule(StatementKind::Loop, braced->loopHead());
      add_rule(StatementKind::Shape, braced->shapeHead());
      read_block(*braced->block(), input, index, statements);
      add(StatementKind::BlockEnd, braced->stop, braced->stop);
    }
    add_rule(StatementKind::Space, stretch->spaceStatement());
    add_rule(StatementKind::Unit, stretch->unitStatement());
    add_rule(StatementKind::Import, stretch->importStatement());
    if (Rules::DefinitionContext* definition = stretch->definition())
      add_rule(definition->Param() != nullptr ? StatementKind::Param : StatementKind::Measure, definition);
    if (Rules::EntityStatementContext* entity = stretch->entityStatement())
      add_rule(entity->instance() != nullptr ? StatementKind::Instance : StatementKind::Entity, entity);
    add_rule(StatementKind::Constraint, stretch->constraint());
  }
}

Reading by_grammar(const Source& source) {
  antlr4::ANTLRInputStream input{std::string(source.text())};
  gcs_grammar::GcsLexer lexer(&input);
  antlr4::CommonTokenStream tokens(&lexer);
  Rules parser(&tokens);
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
  try {
    Statements statements;
    read_block(*parser.file()->block(), input, {}, statements);
    return statements;
  } catch (const antlr4::ParseCancellationException&) {
    return std::nullopt;
  }
}

/// In the order of their paths, so that a seed gives the same mutations everywhere.
std::vector<Source> repository_sources() {
  std::vector<std::filesystem::path> paths;
  for (const char* folder : {GCS_SOURCE_DIR "/examples", GCS_SOURCE_DIR "/tests"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".gcs") paths.push_back(entry.path());
    }
  }
  std::ranges::sort(paths);
  std::vector<Source> sources;
  for (const std::filesystem::path& path : paths) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    sources.emplace_back(path.string(), bytes.str());
  }
  return sources;
}

class Grammar : public testing::Test {
 protected:
  void compare(const Source& source) {
    const Reading reading = by_reader(source);
    ASSERT_EQ(reading, by_grammar(source)) << source.name() << '\n' << source.text();
    ++(reading ? accepted : refused);
  }
  const auto& any_of(const auto& items) { return items[random() % items.size()]; }

  std::mt19937 random{13};
  int accepted = 0;
  int refused = 0;
};

TEST_F(Grammar, ReadsTheRepositorysSourcesAsTheCompilerDoes) {
  for (const Source& source : repository_sources()) compare(source);
  EXPECT_GT(accepted, 100);
}

TEST_F(Grammar, ReadsMutatedSourcesAsTheCompilerDoes) {
  std::vector<std::string_view> words(kSpellings.begin(), kSpellings.end());
  words.insert(words.end(), {"x", "a.b", "2", "for", "?", "#"});
  const std::vector<std::string_view> breaks = {"", "\n", "\n", "\r", " # note\n", ";", "{", "}"};
  for (const Source& source : repository_sources()) {
    std::vector<SourceRange> tokens;
    Scanner scanner(source.text());
    for (Token token = scanner.next(); token.kind != TokenKind::End; token = scanner.next())
      tokens.push_back(token.range);
    for (int round = 0; round < 20 && !tokens.empty() && !HasFailure(); ++round) {
      // It replaces a token, or else the blanks after it.
      const std::size_t index = random() % tokens.size();
      SourceRange range = tokens[index];
      if (round % 4 != 0 && index + 1 < tokens.size()) range = {range.end, tokens[index + 1].begin};
      const std::string word(any_of(random() % 3 == 0 ? words : breaks));
      compare(
          Source(source.name(), apply_edits(source.text(), std::vector<Edit>{{range, ' ' + word + ' '}})));
    }
  }
  EXPECT_GT(accepted, 300);
  EXPECT_GT(refused, 300);
}

TEST_F(Grammar, ReadsRandomTokensAsTheCompilerDoes) {
  std::vector<std::string_view> tokens(kSpellings.begin(), kSpellings.end());
  tokens.insert(tokens.end(), {"x", "a.b", "2", "\n"});
  // Single tokens seldom make a body, or a statement that goes on over a line end.
  const std::vector<std::vector<std::string_view>> vocabularies = {
      tokens,
      {"body b", "body b {", "{", "}", "}", "point A", "construction", "fix(A)", "\n", "\n", ";"},
      {"for i in range(2)", "shape s(a) {", "{", "}", "}", "s x(1)", "point P[i]", "P[", "]", ".a",
       "<=", "\n", ";"},
      {"f(", "f(2", "(", ")", ")", "2", "mm", "turn", ",", "-", "=", "a:", "pi", "\n", "\n", ";"}};
  for (int round = 0; round < 30'000 && !HasFailure(); ++round) {
    const auto& vocabulary = any_of(vocabularies);
    std::string text;
    for (auto count = 1 + (random() % 7); count > 0; --count) text.append(any_of(vocabulary)).append(" ");
    compare(Source("random", text));
  }
  EXPECT_GT(accepted, 1000);
  EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace gcs::syntax
