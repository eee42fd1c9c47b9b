// Name resolution, for the compiler and the server alike: what a file declares, and what a path stands for.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringRef.h>

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "compiler/model/model.h"
#include "compiler/support/path.h"
#include "compiler/syntax/syntax_tree.h"

namespace gcs::semantics {

enum class SymbolKind : std::uint8_t { Param, Measure, Label, Entity };

enum class Progress : std::uint8_t {
  Waiting,
  Started,
  Built,
  /// There has been a message, so its users are left out without another.
  Failed,
};

using SymbolId = Id<struct Symbol>;

struct Symbol {
  std::string name;  ///< Its whole path, once it is declared.
  SymbolKind kind = SymbolKind::Entity;
  EntityKind entity_kind = EntityKind::Point;
  Origin origin;   ///< Of its name; empty if it is built in.
  SymbolId id;     ///< Given when it is declared.
  SymbolId owner;  ///< Whose member it is; none at the top of the file.

  // The rest is for building the model.
  Progress progress = Progress::Waiting;
  /// Declared twice as different things, so that there is no telling which a user means.
  bool ambiguous = false;
  syntax::StatementIndex statement;
  EntityId entity;  ///< These two are set once it is built.
  ParamId param;

  bool built_in() const { return origin.range.end == 0; }
  bool is_body() const { return kind == SymbolKind::Entity && entity_kind == EntityKind::Body; }
};

/// "a param", "an arc".
std::string describe(const Symbol& symbol);
std::string describe(EntityKind kind);

/// A tree of scopes: the file's, and one for each symbol that has members. Symbols stay where they are, in
/// the order in which they were declared.
///
/// Within a body, the parts of a member are looked up among its members alone. Every other name is looked up
/// from the top of the file.
class Names {
 public:
  explicit Names(std::size_t expected_count = 0) : top_(static_cast<unsigned>(expected_count)) {}

  /// `symbol.name` is the one step that names it within its owner. If that is taken, this adds nothing, and
  /// returns the earlier symbol and false.
  std::pair<Symbol*, bool> declare(Symbol symbol);

  /// The member of `owner` with this simple name, or with no owner the file's own symbol.
  SymbolId find(std::string_view step, SymbolId owner = {}) const;
  /// The symbol of each step, from the members of `owner`, for as many steps as have one.
  llvm::SmallVector<SymbolId, 2> follow(const Path& path, SymbolId owner = {}) const;
  /// The symbol of the whole path.
  SymbolId resolve(const Path& path, SymbolId owner = {}) const;

  /// The path from `owner` of a symbol of that kind that `written` may be meant for, or empty. Each search
  /// reads every name, so in a file full of errors only the first get an answer.
  std::string_view name_meant(std::string_view written, SymbolKind kind, SymbolId owner = {});

  Symbol& operator[](SymbolId id) { return symbols_[id.index]; }
  const Symbol& operator[](SymbolId id) const { return symbols_[id.index]; }
  auto begin() { return symbols_.begin(); }
  auto end() { return symbols_.end(); }
  auto begin() const { return symbols_.begin(); }
  auto end() const { return symbols_.end(); }
  std::size_t size() const { return symbols_.size(); }

 private:
  using Scope = llvm::DenseMap<llvm::StringRef, SymbolId>;

  /// The symbol's path from one of its owners.
  std::string_view path_from(SymbolId owner, const Symbol& symbol) const;

  std::deque<Symbol> symbols_;
  Scope top_;
  llvm::DenseMap<std::uint32_t, Scope> members_;  ///< By their owner.
  std::size_t names_compared_ = 0;
};

EntityKind entity_kind_of(syntax::TokenKind keyword);

// The origin, the axes and the coordinate planes.
/// In either space.
bool is_built_in(std::string_view name);

/// Declares those of that space. With a model, they become its first entities.
void declare_built_ins(Names& names, int space, Model* model = nullptr);

}  // namespace gcs::semantics
