// Fills an `Index`: first with what each file declares, and then with what each use stands for.
#include <algorithm>

#include "compiler/support/encoding.h"
#include "compiler/syntax/statement_reader.h"
#include "lsp/workspace/index.h"
#include "lsp/workspace/roles.h"

namespace gcs::lsp::inline workspace {
namespace {

using syntax::is_entity_keyword;
using syntax::Token;
using syntax::TokenKind;

constexpr std::size_t kMostFiles = 1000;
constexpr std::size_t kDeepestBlock = 64;

std::vector<SourceRange> find_comments(const IndexedFile& file) {
  const Source& source = file.source;
  std::vector<SourceRange> comments;
  const auto search = [&](SourceRange gap) {
    const std::string_view text = source.text(gap);
    for (std::size_t at = text.find_first_of("#/"); at < text.size(); at = text.find_first_of("#/", at)) {
      const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
      comments.push_back(
          {static_cast<std::uint32_t>(gap.begin + at), static_cast<std::uint32_t>(gap.begin + end)});
      at = end;
    }
  };
  std::uint32_t begin = 0;
  for (const Word& word : file.words) {
    search({begin, word.range.begin});
    begin = word.range.end;
  }
  search({begin, static_cast<std::uint32_t>(source.text().size())});
  return comments;
}

/// The indices in the brackets that `tokens` begin with.
std::size_t count_indices(std::span<const Token> tokens) {
  std::size_t count = 0;
  int depth = 0;
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::LeftBracket || (depth > 0 && token.kind == TokenKind::LeftParen)) ++depth;
    if (token.kind == TokenKind::RightBracket || token.kind == TokenKind::RightParen) --depth;
    if (depth <= 0) break;
    if (count == 0 || (depth == 1 && token.kind == TokenKind::Comma)) ++count;
  }
  return count;
}

}  // namespace

class Indexer {
 public:
  Indexer(Index& index, const semantics::FileReader& read)
      : index_(index), names_(index.names_), read_(read) {}

  void index_all(const Source& source) {
    add_file(source);
    add_file(semantics::library_source());
    for (file_ = kMainFile; file_.index < index_.files_.size(); ++file_.index) {
      syntax::StatementReader reader(file().source.text());
      blocks_.clear();
      for (auto tokens = reader.next(); !tokens.empty(); tokens = reader.next()) add_statement(tokens);
      while (!blocks_.empty()) close_block();
    }
    declare_built_ins(names_, index_.space_);
    for (file_ = kMainFile; file_.index < index_.files_.size(); ++file_.index) bind_instances();
    for (file_ = kMainFile; file_.index < index_.files_.size(); ++file_.index) {
      for (const IndexedStatement& statement : file().statements) resolve_uses(statement);
    }
    index_.comments_ = find_comments(index_.file());
  }

 private:
  IndexedFile& file() { return index_.files_[file_.index]; }
  std::string_view text(SourceRange range) { return file().source.text(range); }
  std::span<Word> words_of(const IndexedStatement& statement) {
    return std::span(file().words).subspan(statement.first_word, statement.word_count);
  }

  SymbolId add_file(const Source& source);
  SymbolId import(SourceRange quoted);
  void close_block();
  void close_blocks_before(TokenKind keyword, std::span<const Token> tokens);
  void add_statement(std::span<const Token> tokens);
  void add_steps(const Token& path);
  SymbolId declare(IndexedStatement& statement, std::span<const Token> tokens, std::size_t place);
  void declare_outline(std::string_view word, Symbol& outline);
  void bind_instances();
  void resolve_uses(const IndexedStatement& statement);

  Index& index_;
  semantics::Names& names_;
  const semantics::FileReader& read_;
  FileId file_;
  std::vector<std::size_t> blocks_;  ///< The statements whose braces are open.
};

SymbolId Indexer::add_file(const Source& source) {
  const FileId id(index_.files_.size());
  index_.files_by_name_[source.name()] = id;
  IndexedFile& added = index_.files_.emplace_back(IndexedFile{source});
  if (id != kMainFile)
    added.top = names_.add_unlisted({.name = "file", .kind = SymbolKind::Shape, .origin = {.file = id}}).id;
  return added.top;
}

SymbolId Indexer::import(SourceRange quoted) {
  const std::string path =
      semantics::import_path(file().source.name(), text({quoted.begin + 1, quoted.end - 1}));
  if (const FileId known = index_.files_by_name_.lookup(path)) return index_.file(known).top;
  const std::optional<Source> source = index_.files_.size() < kMostFiles ? read_(path).source : std::nullopt;
  return source ? add_file(*source) : SymbolId();
}

void Indexer::close_block() {
  file().statements[blocks_.back()].extent.end = file().statements.back().range.end;
  blocks_.pop_back();
}

// What cannot stand in a block ends one that lacks its `}`. One word may be the start of a keyword.
void Indexer::close_blocks_before(TokenKind keyword, std::span<const Token> tokens) {
  const bool may_be_member = tokens.size() == 1 || tokens[0].kind == TokenKind::Construction ||
                             keyword == TokenKind::For || (is_placed(keyword) && keyword != TokenKind::Body);
  while (!blocks_.empty() &&
         (keyword == TokenKind::Shape || keyword == TokenKind::Import ||
          (!may_be_member && file().statements[blocks_.back()].keyword == TokenKind::Body)))
    close_block();
}

void Indexer::add_statement(std::span<const Token> tokens) {
  const SourceRange range{tokens.front().range.begin, tokens.back().range.end};
  IndexedStatement statement{range, range, static_cast<std::uint32_t>(file().words.size()), 0,
                             keyword_of(tokens)};
  close_blocks_before(statement.keyword, tokens);
  if (tokens[0].kind == TokenKind::RightBrace && !blocks_.empty()) {
    file().statements[blocks_.back()].extent.end = range.end;
    blocks_.pop_back();
  }
  statement.body = blocks_.empty() ? SymbolId() : file().statements[blocks_.back()].body;
  statement.scope = blocks_.empty() ? file().top : file().statements[blocks_.back()].scope;
  if (file_ == kMainFile && tokens[0].kind == TokenKind::Space && tokens.size() > 1 &&
      text(tokens[1].range).starts_with('3'))
    index_.space_ = 3;

  const auto roles = roles_of(tokens);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].kind == TokenKind::Member || tokens[i].kind == TokenKind::Field) {
      add_steps(tokens[i]);
      continue;
    }
    Word word{tokens[i].range, tokens[i].kind, roles[i]};
    if (word.role == Role::Declaration) word.symbol = declare(statement, tokens, i);
    if (word.role == Role::ImportPath && statement.keyword == TokenKind::Import)
      word.symbol = import(word.range);
    file().words.push_back(word);
  }
  statement.word_count = static_cast<std::uint32_t>(file().words.size()) - statement.first_word;
  const bool opens =
      tokens.back().kind == TokenKind::LeftBrace || (statement.keyword == TokenKind::Body && statement.body);
  if (opens && blocks_.size() < kDeepestBlock) blocks_.push_back(file().statements.size());
  file().statements.push_back(statement);
}

void Indexer::add_steps(const Token& path) {
  const Path steps(text(path.range));
  for (const llvm::StringRef step : steps.steps()) {
    const auto begin = static_cast<std::uint32_t>(step.data() - file().source.text().data());
    if (!step.empty())
      file().words.push_back(
          {{begin, begin + static_cast<std::uint32_t>(step.size())}, path.kind, Role::Reference});
  }
}

// The head of a block also gives the statement its body or its scope.
SymbolId Indexer::declare(IndexedStatement& statement, std::span<const Token> tokens, std::size_t place) {
  TokenKind keyword = statement.keyword;
  const std::size_t rank = count_indices(tokens.subspan(place + 1));
  Symbol symbol{.name = std::string(text(tokens[place].range)),
                .kind = SymbolKind::Label,
                .origin = {tokens[place].range, file_},
                .owner = statement.body ? statement.body : index_.outside_loops(statement.scope)};
  if (keyword == TokenKind::Shape && place == 1) {
    statement.scope =
        names_.add_unlisted({.name = symbol.name, .kind = SymbolKind::Shape, .origin = symbol.origin}).id;
    file().shapes.try_emplace(composed(symbol.name), statement.scope);
    return statement.scope;
  }
  if (keyword == TokenKind::For)
    statement.scope =
        names_
            .add_unlisted({.name = "for", .kind = SymbolKind::Shape, .owner = statement.scope, .local = true})
            .id;
  if (keyword == TokenKind::Shape || keyword == TokenKind::For) {
    symbol.local = true;
    keyword = is_entity_keyword(tokens[place - 1].kind) ? tokens[place - 1].kind : TokenKind::Param;
  }
  if (is_entity_keyword(keyword)) {
    symbol.kind = SymbolKind::Entity;
    symbol.entity_kind = semantics::entity_kind_of(keyword);
  } else if (keyword == TokenKind::Param) {
    symbol.kind = SymbolKind::Param;
    if (rank == 0) symbol.owner = statement.scope;
  } else if (keyword != TokenKind::End) {
    symbol.kind = keyword == TokenKind::Name ? SymbolKind::Instance : SymbolKind::Measure;
  }
  const SymbolId id = names_.declare(std::move(symbol)).first->id;
  if (rank > 0) index_.ranks_.try_emplace(id.index, rank);
  if (statement.keyword == TokenKind::Body) statement.body = id;
  return id;
}

void Indexer::declare_outline(std::string_view word, Symbol& outline) {
  const auto declare = [&](const char* name, EntityKind kind) {
    return names_
        .declare({.name = name,
                  .entity_kind = kind,
                  .origin = outline.origin,
                  .owner = outline.id,
                  .generated = true})
        .first->id;
  };
  if (word.starts_with("poly")) {
    outline.kind = SymbolKind::Outline;
    index_.ranks_[declare("side", EntityKind::Segment).index] = 1;
    return;
  }
  outline.kind = SymbolKind::Entity;
  outline.entity_kind = word == "fillet" ? EntityKind::Arc : EntityKind::Segment;
  if (word == "fillet") declare("center", EntityKind::Point);
  declare("start", EntityKind::Point);
  declare("end", EntityKind::Point);
}

// A file's own shapes go first, then those that its imports define, and then the library's.
void Indexer::bind_instances() {
  const auto take_shapes = [&](FileId other) {
    for (const auto& shape : index_.file(other).shapes) {
      if (other != file_ && names_[shape.second].origin.file == other)
        file().shapes.try_emplace(shape.first(), shape.second);
    }
  };
  for (const Word& word : file().words) {
    if (word.role == Role::ImportPath && word.symbol) take_shapes(names_[word.symbol].origin.file);
  }
  take_shapes(Index::kLibrary);
  for (const IndexedStatement& statement : file().statements) {
    if (statement.keyword != TokenKind::Name) continue;
    Word* callee = &*std::ranges::find(words_of(statement), Role::Callee, &Word::role);
    callee->symbol = file().shapes.lookup(composed(text(callee->range)));
    const bool is_outline =
        !callee->symbol && std::ranges::count(syntax::kOutlineWords, text(callee->range)) > 0;
    if (is_outline) callee->role = Role::Keyword;
    if (!callee[1].symbol || names_[callee[1].symbol].kind != SymbolKind::Instance) continue;
    names_[callee[1].symbol].target = callee->symbol;
    if (is_outline) declare_outline(text(callee->range), names_[callee[1].symbol]);
  }
}

// A member's parts are members of its body. They end where its placement begins.
void Indexer::resolve_uses(const IndexedStatement& statement) {
  const std::span<Word> words = words_of(statement);
  bool in_parts = statement.body && is_placed(statement.keyword) && statement.keyword != TokenKind::Body;
  // A loop's range does not see its variable.
  const bool opens_loop = statement.keyword == TokenKind::For && index_.is_loop(statement.scope);
  const SymbolId scope = opens_loop ? names_[statement.scope].owner : statement.scope;
  int brackets = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    Word& word = words[i];
    in_parts &= word.kind != TokenKind::Near && word.kind != TokenKind::Equals;
    if (word.kind == TokenKind::LeftBracket) ++brackets;
    if (word.kind == TokenKind::RightBracket) --brackets;
    if (word.role != Role::Reference) continue;
    const std::string_view name = text(word.range);
    if (!syntax::is_name(word.kind) && word.range.begin > 0 &&
        file().source.text()[word.range.begin - 1] == '.') {
      const std::size_t before = last_step_of(words.first(i));
      const SymbolId owner = before < i ? index_.owner_behind(words[before].symbol) : SymbolId();
      if (owner) word.symbol = names_.find(name, owner);
    } else {
      const bool is_part = in_parts && brackets == 0 && word.kind != TokenKind::Member;
      word.symbol = is_part ? names_.find(name, statement.body) : index_.look_up(name, scope);
    }
  }
}

Index::Index(const Source& source, const semantics::FileReader& read) {
  Indexer(*this, read).index_all(source);
}

}  // namespace gcs::lsp::inline workspace
