#include "compiler/syntax/grammar_parser.h"

#include <llvm/ADT/StringMap.h>

#include <exception>
#include <mutex>
#include <string>

#include "compiler/syntax/antlr_tokens.h"
#include "compiler/syntax/scanner.h"
#include "compiler/syntax/statement_reader.h"

namespace gcs::syntax {
namespace {

using Rules = gcs_grammar::GcsParser;

struct Stopped : std::exception {
  explicit Stopped(const Mismatch& where) : mismatch(where) {}
  Mismatch mismatch;
};

/// A statement has one error at most, so there is nothing to recover for.
class StopAtFirstError final : public antlr4::ANTLRErrorStrategy {
 public:
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { stop(*parser, *parser->getCurrentToken()); }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    stop(*parser, *error.getOffendingToken());
  }

  void reset(antlr4::Parser* /*parser*/) override {}
  void recover(antlr4::Parser* /*parser*/, std::exception_ptr /*error*/) override {}
  void sync(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser* /*parser*/) override { return false; }

 private:
  [[noreturn]] static void stop(antlr4::Parser& parser, const antlr4::Token& offender) {
    Mismatch mismatch{.index = offender.getTokenIndex()};
    // A prediction that failed further ahead leaves the parser's state, and what it expects, behind.
    if (&offender == parser.getCurrentToken()) {
      const antlr4::misc::IntervalSet expected = parser.getExpectedTokens();
      for (std::size_t kind = 0; kind < kAntlrTypes.size(); ++kind) {
        mismatch.expected[kind] = expected.contains(kAntlrTypes[kind]);
      }
    }
    throw Stopped(mismatch);
  }
};

/// Every cycle of the grammar goes through `factor`, so counting those bounds the use of the stack.
class DepthLimitedParser final : public Rules {
 public:
  DepthLimitedParser() : Rules(nullptr) {
    setBuildParseTree(false);
    removeErrorListeners();
    setErrorHandler(std::make_shared<StopAtFirstError>());
    getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    if (rule == RuleFactor) {
      while (!open_factors_.empty() && open_factors_.back()->stop != nullptr) open_factors_.pop_back();
      if (open_factors_.size() > kMaxNesting) {
        throw Stopped({.index = getCurrentToken()->getTokenIndex(), .too_deep = true});
      }
      open_factors_.push_back(context);
    }
    Rules::enterRule(context, state, rule);
  }

  void reset() override {
    open_factors_.clear();
    Rules::reset();
  }

 private:
  std::vector<const antlr4::ParserRuleContext*> open_factors_;
};

/// Copies ANTLR's tree into nodes.
class Converter {
 public:
  Converter(std::span<const Token> tokens, std::vector<Node>& nodes) : tokens_(tokens), nodes_(nodes) {}

  StatementSyntax convert(const Rules::StatementContext& rule) {
    StatementSyntax statement{.range = {tokens_.front().range.begin, tokens_.back().range.end}};
    if (const auto* space = rule.spaceChoice) {
      statement.kind = StatementKind::Space;
      statement.value = add_name({token(space->count).range.begin, statement.range.end});
    } else if (const auto* unit = rule.unitChoice) {
      statement.kind = StatementKind::Unit;
      statement.value = add_name(token(unit->word).range);
    } else if (const auto* definition = rule.definitionChoice) {
      const bool is_param = token(definition->keyword).kind == TokenKind::Param;
      statement.kind = is_param ? StatementKind::Param : StatementKind::Measure;
      statement.names = collect(definition->declared);
      statement.value = collect(definition->value);
    } else if (const auto* declaration = rule.declarationChoice) {
      statement.construction = declaration->helper != nullptr;
      if (declaration->bodyChoice != nullptr) fill(statement, *declaration->bodyChoice);
      if (declaration->entityChoice != nullptr) fill(statement, *declaration->entityChoice);
      if (declaration->instanceChoice != nullptr) fill(statement, *declaration->instanceChoice);
    } else if (rule.loopChoice != nullptr) {
      fill(statement, *rule.loopChoice);
    } else if (rule.shapeChoice != nullptr) {
      fill(statement, *rule.shapeChoice);
    } else if (rule.importChoice != nullptr) {
      statement.kind = StatementKind::Import;
      statement.word = token(rule.importChoice->quoted).range;
    } else if (const auto* constraint = rule.constraintChoice) {
      statement.kind = StatementKind::Constraint;
      statement.candidate = constraint->offered != nullptr;
      statement.names = collect(constraint->label);
      if (constraint->comparison != nullptr) statement.keyword = token(constraint->comparison).kind;
      statement.value = collect(constraint->left);
      statement.right = collect(constraint->right);
    } else {
      statement.kind = StatementKind::BlockEnd;
    }
    return statement;
  }

  template <class Rule>
  NodeRange collect(const Rule* rule) {
    const std::uint32_t begin = node_count();
    if (rule != nullptr) add(*rule);
    return {begin, node_count()};
  }

 private:
  void fill(StatementSyntax& statement, const Rules::EntityContext& rule) {
    statement.kind = StatementKind::Entity;
    statement.keyword = token(rule.start).kind;
    statement.names = collect(rule.declared);
    statement.names.end = collect_all(rule.others).end;
    statement.parts = collect_all(rule.parts);
    statement.placement = placement(rule.place);
  }

  void fill(StatementSyntax& statement, const Rules::BodyHeadContext& rule) {
    statement.kind = StatementKind::Body;
    statement.keyword = TokenKind::Body;
    statement.names = collect(rule.declared);
    statement.placement = placement(rule.place);
  }

  void fill(StatementSyntax& statement, const Rules::InstanceContext& rule) {
    statement.kind = StatementKind::Instance;
    statement.word = token(rule.start).range;
    statement.names = collect(rule.declared);
    statement.parts = collect_all(rule.items);
    if (rule.size == nullptr) return;
    statement.placement = {.range = {token(rule.exactness).range.begin, statement.range.end},
                           .radius = collect(rule.size),
                           .direction_word = rule.sizeWord != nullptr ? TokenKind::Radius : TokenKind::End,
                           .exact = token(rule.exactness).kind == TokenKind::Equals};
  }

  void fill(StatementSyntax& statement, const Rules::LoopHeadContext& rule) {
    statement.kind = StatementKind::Loop;
    statement.word = token(rule.inWord).range;
    statement.names = add_name(range_of(*rule.variable));
    statement.value.begin = node_count();
    const SourceRange callee = token(rule.rangeWord).range;
    const std::uint32_t count = add_items(*rule.bounds);
    nodes_.push_back({NodeKind::Call, count, {callee.begin, range_of(*rule.bounds).end}, callee});
    statement.value.end = node_count();
  }

  void fill(StatementSyntax& statement, const Rules::ShapeHeadContext& rule) {
    statement.kind = StatementKind::Shape;
    statement.names = add_name(token(rule.declared).range);
    statement.parts = collect_all(rule.arguments);
  }

  NodeRange collect_all(const auto& rules) {
    const std::uint32_t begin = node_count();
    for (const auto* rule : rules) add(*rule);
    return {begin, node_count()};
  }

  PlacementSyntax placement(const Rules::PlacementContext* rule) {
    if (rule == nullptr) return {};
    return {
        .range = range_of(*rule),
        .at = collect(rule->at),
        .direction = collect(rule->direction),
        .other_direction = collect(rule->otherDirection),
        .radius = collect(rule->size),
        .turn = collect(rule->rotation),
        .from = collect(rule->base),
        .toward = collect(rule->aim),
        .direction_word = rule->directionWord != nullptr ? token(rule->directionWord).kind : TokenKind::End,
        .exact = token(rule->exactness).kind == TokenKind::Equals};
  }

  void add(const Rules::ArgumentContext& rule) {
    nodes_.push_back({.kind = NodeKind::Name, .range = range_of(rule), .word = range_of(*rule.declared)});
  }
  void add(const Rules::NewNameContext& rule) {
    add_name(token(rule.start).range);
    if (rule.subscript != nullptr) add_indices(*rule.subscript);
  }
  void add(const Rules::ReferenceContext& rule) { add_path(rule); }

  void add_path(const auto& rule) {
    add_name(token(rule.start).range);
    for (const Rules::StepContext* step : rule.steps) {
      add_indices(*step->subscript);
      if (step->members == nullptr) continue;
      const SourceRange members = token(step->members).range;
      nodes_.push_back({NodeKind::Field, 1, {nodes_.back().range.begin, members.end}, members});
    }
  }

  /// To the path that was added last.
  void add_indices(const Rules::IndicesContext& rule) {
    if (nodes_.back().kind == NodeKind::Name) nodes_.back().kind = NodeKind::Stem;
    const std::uint32_t begin = nodes_.back().range.begin;
    const std::uint32_t count = add_items(rule);
    nodes_.push_back({NodeKind::Index, count + 1, {begin, range_of(rule).end}, range_of(rule)});
  }

  void add(const Rules::ExpressionContext& rule) { add_chain(rule); }
  void add(const Rules::TermContext& rule) { add_chain(rule); }

  template <class Rule>
  void add_chain(const Rule& rule) {
    add(*rule.first);
    for (std::size_t i = 0; i < rule.rest.size(); ++i) {
      add(*rule.rest[i]);
      const Token& sign = token(rule.operators[i]);
      nodes_.push_back({.kind = binary_kind(sign.kind),
                        .operand_count = 2,
                        .range = {range_of(rule).begin, nodes_.back().range.end},
                        .word = sign.range});
    }
  }

  void add(const Rules::FactorContext& rule) {
    if (rule.sign != nullptr) {
      add(*rule.operand);
      const Token& sign = token(rule.sign);
      nodes_.push_back(
          {sign.kind == TokenKind::Minus ? NodeKind::Negate : NodeKind::Plus, 1, range_of(rule), sign.range});
      return;
    }
    add(*rule.base);
    if (rule.exponent == nullptr) return;
    add(*rule.exponent);
    nodes_.push_back({NodeKind::Power, 2, range_of(rule), token(rule.caret).range});
  }

  void add(const Rules::PrimaryContext& rule) {
    if (!rule.steps.empty()) return add_path(rule);
    const Token& first = token(rule.start);
    Node node{.range = range_of(rule), .word = first.range};
    if (rule.digits != nullptr) {
      node.word =
          rule.suffix != nullptr ? token(rule.suffix).range : SourceRange{first.range.end, first.range.end};
    } else if (rule.inner != nullptr) {
      add(*rule.inner);
      node.kind = NodeKind::Group;
      node.operand_count = 1;
    } else if (rule.arguments != nullptr) {
      node.kind = NodeKind::Call;
      node.operand_count = add_items(*rule.arguments);
    } else {
      node.kind = first.kind == TokenKind::Pi ? NodeKind::Pi : NodeKind::Name;
    }
    nodes_.push_back(node);
  }

  void add(const Rules::TupleContext& rule) {
    const std::uint32_t count = add_items(rule);
    nodes_.push_back({NodeKind::Tuple, count, range_of(rule), token(rule.start).range});
  }

  std::uint32_t add_items(const auto& rule) {
    for (const auto* item : rule.items) add(*item);
    return static_cast<std::uint32_t>(rule.items.size());
  }

  NodeRange add_name(SourceRange range) {
    nodes_.push_back({.kind = NodeKind::Name, .range = range, .word = range});
    return {node_count() - 1, node_count()};
  }

  static NodeKind binary_kind(TokenKind sign) {
    if (sign == TokenKind::Plus) return NodeKind::Add;
    if (sign == TokenKind::Minus) return NodeKind::Subtract;
    if (sign == TokenKind::Percent) return NodeKind::Remainder;
    return sign == TokenKind::Star ? NodeKind::Multiply : NodeKind::Divide;
  }

  std::uint32_t node_count() const { return static_cast<std::uint32_t>(nodes_.size()); }
  const Token& token(const antlr4::Token* token) const { return tokens_[token->getTokenIndex()]; }
  SourceRange range_of(const antlr4::ParserRuleContext& rule) const {
    return {token(rule.start).range.begin, token(rule.stop).range.end};
  }

  std::span<const Token> tokens_;
  std::vector<Node>& nodes_;
};

/// The syntax of every statement with certain kinds of token. Token i stands from offset 2 i to 2 i + 1.
struct Pattern {
  StatementSyntax statement;
  std::vector<Node> nodes;
  std::optional<Mismatch> mismatch;
};

StatementSyntax fill_in(const Pattern& pattern, std::span<const Token> tokens, std::string_view text,
                        std::vector<Node>& nodes) {
  const auto place = [&](SourceRange& range) {
    for (std::uint32_t* offset : {&range.begin, &range.end}) {
      *offset = *offset % 2 == 0 ? tokens[*offset / 2].range.begin : tokens[*offset / 2].range.end;
    }
  };
  const auto first = static_cast<std::uint32_t>(nodes.size());
  for (Node node : pattern.nodes) {
    if (node.kind == NodeKind::Number) {
      const SourceRange digits = tokens[node.range.begin / 2].range;
      node.number = number_value(text.substr(digits.begin, digits.end - digits.begin));
    }
    place(node.range);
    place(node.word);
    nodes.push_back(node);
  }
  StatementSyntax statement = pattern.statement;
  PlacementSyntax& placement = statement.placement;
  place(statement.range);
  place(statement.word);
  if (placement) place(placement.range);
  for (NodeRange* range : {&statement.names, &statement.parts, &statement.value, &statement.right,
                           &placement.at, &placement.direction, &placement.other_direction, &placement.radius,
                           &placement.turn, &placement.from, &placement.toward}) {
    *range = {first + range->begin, first + range->end};
  }
  return statement;
}

}  // namespace

class PatternCache::Engine {
 public:
  /// Calls `parse` with the parser, set to the first of `tokens`, and a converter for what it returns.
  Pattern read(std::span<const Token> tokens, const auto& parse) {
    std::vector<Token> numbered;
    std::vector<std::unique_ptr<antlr4::Token>> typed;
    for (std::uint32_t i = 0; i <= tokens.size(); ++i) {
      const TokenKind kind = i < tokens.size() ? tokens[i].kind : TokenKind::End;
      if (kind != TokenKind::End) numbered.push_back({.kind = kind, .range = {2 * i, (2 * i) + 1}});
      typed.push_back(std::make_unique<antlr4::CommonToken>(kAntlrTypes[static_cast<std::size_t>(kind)]));
    }
    // All of ANTLR's parsers share caches, which its runtime does not guard throughout.
    static std::mutex shared_caches;
    const std::scoped_lock lock(shared_caches);
    antlr4::ListTokenSource source(std::move(typed));
    antlr4::BufferedTokenStream stream(&source);
    parser_.setTokenStream(&stream);
    Pattern pattern;
    try {
      pattern.statement = parse(parser_, Converter(numbered, pattern.nodes));
    } catch (const Stopped& stopped) {
      pattern.mismatch = stopped.mismatch;
    }
    return pattern;
  }

  const Pattern& pattern_of(std::span<const Token> tokens) {
    key_.clear();
    for (const Token& token : tokens) key_ += static_cast<char>(token.kind);
    if (const auto found = patterns_.find(key_); found != patterns_.end()) return found->second;
    ++misses_;
    tokens_kept_ += tokens.size();
    if (tokens_kept_ > kMostTokens) {
      patterns_.clear();
      tokens_kept_ = tokens.size();
    }
    Pattern pattern =
        read(tokens, [](Rules& rules, Converter converter) { return converter.convert(*rules.statement()); });
    return patterns_[key_] = std::move(pattern);
  }

  std::size_t misses() const { return misses_; }

 private:
  /// Every keystroke can leave a pattern behind, so a cache that outgrows this starts afresh.
  static constexpr std::size_t kMostTokens = std::size_t{1} << 20U;

  DepthLimitedParser parser_;
  llvm::StringMap<Pattern> patterns_;
  std::string key_;
  std::size_t tokens_kept_ = 0;
  std::size_t misses_ = 0;
};

PatternCache::PatternCache() : engine_(std::make_unique<Engine>()) {}

PatternCache::~PatternCache() = default;

std::size_t PatternCache::misses() const { return engine_->misses(); }

std::optional<Mismatch> GrammarParser::parse_statement(std::span<const Token> tokens,
                                                       StatementSyntax& statement) {
  const Pattern& pattern = engine_.pattern_of(tokens);
  if (!pattern.mismatch) statement = fill_in(pattern, tokens, text_, nodes_);
  return pattern.mismatch;
}

std::optional<Mismatch> GrammarParser::parse_value(std::span<const Token> tokens) {
  const Pattern pattern = engine_.read(tokens, [](Rules& rules, Converter converter) {
    return StatementSyntax{.value = converter.collect(rules.setting()->value)};
  });
  if (!pattern.mismatch) fill_in(pattern, tokens, text_, nodes_);
  return pattern.mismatch;
}

}  // namespace gcs::syntax
