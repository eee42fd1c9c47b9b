// Reads each block once for each of its instances, and declares the names in it.
//
// A block's plain names are declared before any of its loops is unrolled, so a range may use a param that
// comes later. Indexed names follow in the order of the text.
#include <string>
#include <utility>

#include "compiler/semantics/passes.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::NodeKind;
using syntax::NodeRange;
using syntax::StatementIndex;
using syntax::StatementKind;
using syntax::StatementSyntax;

/// Of the statements that loops and shapes make. Each turn of a loop counts as one at least.
constexpr double kMaxUnrolled = 1000000;
/// Of blocks and instances together.
constexpr int kMaxDepth = 128;

struct TooLarge : std::exception {};

class Unroller {
 public:
  Unroller(BuildContext& context, ExpressionBuilder& expressions)
      : context_(context), expressions_(expressions) {}

  /// The statements of a block, or of the main file. Those of an `abandoned` one are all faulty.
  void read_block(FrameId frame, StatementIndex head, bool abandoned);

 private:
  bool is_indexed(NodeRange names) const {
    return names && context_.tree()[names].size() != context_.tree().items(names).size();
  }
  FrameId open_frame(std::string name, Instance::Kind kind, SourceRange range);
  void close(StatementIndex statement, InstanceId instance = {});
  void spend(double statements, double still_to_come = 0);

  Symbol symbol_for(std::string name, SourceRange range) const;
  bool declare(Occurrence& occurrence, NodeRange nodes);
  void declare_all(Occurrence& occurrence);
  void declare_as_failed(const Occurrence& occurrence);
  void catch_missing_keyword(Occurrence& occurrence);

  void read_statement(Occurrence occurrence, bool abandoned);
  void read_body(const Occurrence& body);
  void read_loop(bool abandoned);
  void read_instance(const Occurrence& instance);

  BuildContext& context_;
  ExpressionBuilder& expressions_;
  double unrolled_ = 0;
  int depth_ = 0;
  int repeating_ = 0;  ///< How many loops and instances are open.
};

FrameId Unroller::open_frame(std::string name, Instance::Kind kind, SourceRange range) {
  const Frame& outer = context_.frame();
  return context_.frames.add(
      {.file = outer.file,
       .instance = context_.model.instances.add({std::move(name), context_.origin(range), kind}),
       .outer = context_.current.frame,
       .scope = outer.scope,
       .body = outer.body,
       .construction = outer.construction});
}

void Unroller::close(StatementIndex statement, InstanceId instance) {
  if (!statement) return;
  if (!instance)
    instance = context_.model.instances.add(
        {{}, context_.origin(context_.written().range), Instance::Kind::Closing});
  context_.occurrences.push_back({.site = {context_.current.frame, statement}, .closes = instance});
}

void Unroller::spend(double statements, double still_to_come) {
  unrolled_ += statements;
  if (unrolled_ + still_to_come <= kMaxUnrolled && depth_ <= kMaxDepth) return;
  context_.reported.clear();
  context_.report(Code::Unsupported, context_.written().range,
                  depth_ > kMaxDepth
                      ? "loops and shapes are nested more than " + std::to_string(kMaxDepth) + " deep here"
                      : "with this, loops and shapes would make more than 1000000 statements");
  throw TooLarge();
}

Symbol Unroller::symbol_for(std::string name, SourceRange range) const {
  const StatementSyntax& statement = context_.written();
  const Frame& frame = context_.frame();
  Symbol symbol{.name = std::move(name),
                .origin = context_.origin(range),
                .owner = frame.scope,
                .site = context_.current,
                .definition = statement.value};
  if (statement.kind == StatementKind::Param) symbol.kind = SymbolKind::Param;
  if (statement.kind == StatementKind::Measure) symbol.kind = SymbolKind::Measure;
  if (statement.kind == StatementKind::Constraint) symbol.kind = SymbolKind::Label;
  if (syntax::is_entity_keyword(statement.keyword)) symbol.entity_kind = entity_kind_of(statement.keyword);
  if (statement.kind == StatementKind::Instance) {
    const std::string_view word = context_.text(statement.word);
    if (statement.faulty || shape_of(context_, frame.file, statement)) {
      symbol.kind = SymbolKind::Instance;
    } else if (word.starts_with("poly")) {
      symbol.kind = SymbolKind::Outline;
    } else {
      symbol.entity_kind = word == "fillet" ? EntityKind::Arc : EntityKind::Segment;
    }
  }
  const bool is_member = symbol.kind == SymbolKind::Outline ||
                         (symbol.kind == SymbolKind::Entity && statement.kind != StatementKind::Body);
  if (frame.body && is_member) symbol.owner = frame.body;
  symbol.local = symbol.kind == SymbolKind::Param && frame.scope;
  return symbol;
}

bool Unroller::declare(Occurrence& occurrence, NodeRange nodes) {
  const std::optional<Reference> name =
      with_params(context_, expressions_, [&] { return expressions_.reference(nodes); });
  if (!name) return false;
  const std::string_view text = context_.text(*name);
  if (is_built_in(text)) {
    context_.report(Code::DuplicateName, name->range, quote(text) + " is built in, and cannot be declared");
    return false;
  }
  Symbol symbol = symbol_for(std::string(text),
                             name->indexed.empty() ? name->range : context_.tree()[nodes].front().word);
  const bool in_loop = !context_.frame().variable.empty();
  const bool is_turns_own = in_loop && symbol.kind == SymbolKind::Param && name->indexed.empty();
  const auto kinds = std::pair(symbol.kind, symbol.entity_kind);
  // Arguments and the values of a loop's turn are in no scope, so `Names` does not know of them.
  const SymbolId seen = context_.current.frame.index == 0 || symbol.owner != context_.frame().scope
                            ? SymbolId()
                            : context_.find_first(text);
  std::pair<Symbol*, bool> declared(seen ? &context_.names[seen] : nullptr, false);
  if (!seen && is_turns_own) {
    symbol.owner = {};
    symbol.local = true;
    declared = {&context_.names.add_unlisted(std::move(symbol)), true};
    context_.frames[context_.current.frame].locals.push_back(declared.first->id);
  } else if (!seen) {
    declared = context_.names.declare(std::move(symbol));
  }
  Symbol& first = *declared.first;
  if (declared.second) {
    if (occurrence.symbol_count++ == 0) occurrence.first_symbol = first.id;
    return true;
  }
  first.ambiguous |= kinds != std::pair(first.kind, first.entity_kind) || kinds.second == EntityKind::Body;
  Diagnostic& diagnostic =
      context_.report(Code::DuplicateName, name->range, quote(text) + " is already declared");
  if (in_loop && first.site.statement == context_.current.statement && name->indexed.empty()) {
    diagnostic.message += "; in a loop it needs an index, as in " +
                          quote(std::string(text) + '[' + std::string(context_.frame().variable) + ']');
  } else {
    diagnostic.related.push_back({first.origin, "first declared here, as " + describe(first)});
  }
  return false;
}

void Unroller::declare_all(Occurrence& occurrence) {
  const StatementSyntax& statement = context_.written();
  if (statement.kind == StatementKind::Loop || statement.kind == StatementKind::Shape) return;
  for (const NodeRange name : context_.tree().items(statement.names))
    occurrence.faulty = occurrence.faulty || !declare(occurrence, name);
}

// `P[]` stands for all the elements of `P` that might have been declared.
void Unroller::declare_as_failed(const Occurrence& occurrence) {
  for (const SymbolId id : occurrence.symbols()) context_.names[id].progress = Progress::Failed;
  const StatementSyntax& statement = context_.written();
  if (statement.kind == StatementKind::Loop || statement.kind == StatementKind::Shape) return;
  for (const NodeRange name : context_.tree().items(statement.names)) {
    const syntax::Node& stem = context_.tree()[name].front();
    Symbol symbol = symbol_for(
        std::string(context_.text(stem.word)) + (stem.kind == NodeKind::Stem ? "[]" : ""), stem.word);
    symbol.progress = Progress::Failed;
    context_.names.declare(std::move(symbol));
  }
}

/// `width = 80`, where nothing is called `width`.
void Unroller::catch_missing_keyword(Occurrence& occurrence) {
  StatementSyntax& statement = context_.module().tree.statements[occurrence.site.statement];
  if (occurrence.faulty || statement.kind != StatementKind::Constraint || statement.names ||
      statement.candidate || statement.value.size() != 1 || statement.keyword != syntax::TokenKind::Equals) {
    return;
  }
  const syntax::Node& left = context_.tree().root(statement.value);
  const std::string_view name = context_.text(left.word);
  if (left.kind != NodeKind::Name || !Path(name).is_simple() || context_.find_first(name) ||
      context_.loop_of(name) != nullptr)
    return;
  Diagnostic& diagnostic = context_.report(Code::UnknownName, left.word, quote(name) + " is not declared");
  const std::string_view meant = context_.names.name_meant(name, SymbolKind::Param, context_.frame().scope);
  if (meant.empty()) {
    diagnostic.message += "; to declare it, begin the line with 'param' or 'measure'";
    statement.names = statement.value;
  }
  suggest(diagnostic, meant);
  occurrence.faulty = statement.faulty = true;
}

void Unroller::read_block(FrameId frame, StatementIndex head, bool abandoned) {
  const llvm::SaveAndRestore deeper(depth_, depth_ + 1);
  const auto& statements = context_.modules[context_.frames[frame].file.index].tree.statements;
  if (head && !statements[head].end) return;
  const StatementIndex end = head ? statements[head].end : StatementIndex(statements.size());
  llvm::SmallVector<Occurrence, 8> own;
  for (StatementIndex index(head ? head.index + 1 : 0); index < end; ++index.index) {
    own.push_back({.site = {frame, index}, .faulty = abandoned || statements[index].faulty});
    if (statements[index].end) index = statements[index].end;
  }
  if (repeating_ > 0) spend(std::max<double>(1, static_cast<double>(own.size())));

  const auto entered = context_.enter({frame});
  const auto for_plain_names = [&](const auto& visit) {
    for (Occurrence& occurrence : own) {
      context_.current = occurrence.site;
      if (!is_indexed(context_.written().names)) visit(occurrence);
    }
  };
  for_plain_names([&](Occurrence& occurrence) { declare_all(occurrence); });
  // These come second, because a guess must not take the name of a sound declaration.
  for_plain_names([&](Occurrence& occurrence) {
    catch_missing_keyword(occurrence);
    if (occurrence.faulty) declare_as_failed(occurrence);
  });
  for (const Occurrence& occurrence : own) read_statement(occurrence, abandoned);
}

void Unroller::read_statement(Occurrence occurrence, bool abandoned) {
  context_.current = occurrence.site;
  const StatementSyntax& statement = context_.written();
  if (is_indexed(statement.names)) {
    declare_all(occurrence);
    if (occurrence.faulty) declare_as_failed(occurrence);
  }
  context_.occurrences.push_back(occurrence);
  if (statement.kind == StatementKind::Body) read_body(occurrence);
  if (statement.kind == StatementKind::Loop) read_loop(abandoned || occurrence.faulty);
  if (statement.kind == StatementKind::Shape) close(statement.end);
  if (statement.kind == StatementKind::Instance && !occurrence.faulty) read_instance(occurrence);
}

void Unroller::read_body(const Occurrence& body) {
  const StatementSyntax& head = context_.written();
  if (!head.end || depth_ > kMaxDepth) return;
  // The members of a body that has no name of its own go where nothing finds them.
  const Symbol& owner = body.symbol_count > 0
                            ? context_.names[body.first_symbol]
                            : context_.names.add_unlisted({.local = true, .progress = Progress::Failed});
  const FrameId frame = open_frame(owner.name, Instance::Kind::Body, owner.origin.range);
  context_.frames[frame].body = owner.id;
  read_block(frame, context_.current.statement, body.faulty);
  close(head.end, context_.frames[frame].instance);
}

void Unroller::read_loop(bool abandoned) {
  const StatementSyntax& head = context_.written();
  const StatementIndex index = context_.current.statement;
  if (!head.end || (abandoned && depth_ > kMaxDepth)) return;
  const SourceRange name = head.names ? context_.tree()[head.names].front().word : head.range;
  const std::string_view variable = context_.text(name);
  std::optional<std::array<double, 2>> range;
  if (!abandoned && context_.loop_of(variable) != nullptr) {
    context_.report(Code::DuplicateName, name,
                    quote(variable) + " is already the number of a loop around this one");
  } else if (!abandoned) {
    range = with_params(context_, expressions_, [&] { return expressions_.range(head.value); });
  }
  const llvm::SaveAndRestore inside(repeating_, repeating_ + 1);
  if (!range) read_block(open_frame({}, Instance::Kind::Closing, name), index, true);
  const auto [first, end] = range.value_or(std::array{0.0, 0.0});
  spend(0, end - first);
  for (auto value = static_cast<long>(first); value < static_cast<long>(end); ++value) {
    const FrameId turn =
        open_frame(std::string(variable) + " = " + std::to_string(value), Instance::Kind::Iteration, name);
    context_.frames[turn].variable = variable;
    context_.frames[turn].value = static_cast<double>(value);
    const double before = unrolled_;
    read_block(turn, index, false);
    // Unless its variable has had a say in it, every turn is as large as this one.
    if (!context_.frames[turn].shapes_contents)
      spend(0, (unrolled_ - before) * (end - static_cast<double>(value) - 1));
  }
  close(head.end);
}

void Unroller::read_instance(const Occurrence& instance) {
  const StatementSyntax& statement = context_.written();
  const ShapeDefinition shape = shape_of(context_, context_.frame().file, statement);
  if (!shape) return;
  Symbol& symbol = context_.names[instance.first_symbol];
  symbol.progress = Progress::Built;
  const FrameId frame = open_frame(symbol.name, Instance::Kind::Shape, symbol.origin.range);
  Frame& inner = context_.frames[frame];
  inner = {.file = shape.file,
           .instance = inner.instance,
           .scope = symbol.id,
           .construction = inner.construction || statement.construction};

  const Module& home = context_.modules[shape.file.index];
  const auto given = context_.tree().items(statement.parts);
  for (const syntax::Node& argument : home.tree[home.tree.statements[shape.head].parts]) {
    Symbol local{.name = std::string(home.source.text(argument.word)),
                 .kind = SymbolKind::Param,
                 .origin = {argument.word, shape.file, inner.instance},
                 .local = true,
                 .site = context_.current,
                 .definition = given[inner.locals.size()]};
    if (argument.range != argument.word) {
      local.kind = SymbolKind::Entity;
      const llvm::StringRef kind = home.source.text(argument.range);
      local.entity_kind =
          entity_kind_of(kind.take_while([](char letter) { return letter >= 'a' && letter <= 'z'; }));
    }
    inner.locals.push_back(context_.names.add_unlisted(std::move(local)).id);
  }
  const llvm::SaveAndRestore inside(repeating_, repeating_ + 1);
  read_block(frame, shape.head, false);
  close(context_.current.statement);
}

}  // namespace

bool unroll(BuildContext& context, ExpressionBuilder& expressions) {
  context.occurrences.reserve(context.tree().statements.size());
  try {
    Unroller(context, expressions).read_block(FrameId(0), {}, false);
  } catch (const TooLarge&) {
    return false;
  }
  return true;
}

}  // namespace gcs::semantics
