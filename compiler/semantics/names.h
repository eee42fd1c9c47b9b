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

enum class SymbolKind : std::uint8_t {
  Param,
  Measure,
  Label,
  Entity,
  Instance,  ///< Of a shape.
  Outline,   ///< A polygon or a polyline.
  Shape,     ///< Only the server declares these; the compiler keeps them with their files.
};

enum class Progress : std::uint8_t {
  Waiting,
  Started,
  Built,
  /// There has been a message, so its users are left out without another.
  Failed,
};

using SymbolId = Id<struct Symbol>;

using FrameId = Id<struct Frame>;

/// A statement as it is read in one frame: in one instance of a shape, or one turn of a loop.
struct Site {
  FrameId frame{0};
  syntax::StatementIndex statement;
};

struct Symbol {
  std::string name;  ///< Its whole path, once it is declared.
  SymbolKind kind = SymbolKind::Entity;
  EntityKind entity_kind = EntityKind::Point;
  Origin origin;   ///< Of its name; empty if it is built in.
  SymbolId id;     ///< Given when it is declared.
  SymbolId owner;  ///< Whose member it is; none at the top of the file.

  /// An argument of a shape, or a value that only a shape or one turn of a loop has. It is not in the model.
  bool local = false;
  /// What it stands for: an argument's entity, or in the server an instance's shape. Its members are that
  /// one's.
  SymbolId target;

  // The rest is for building the model.
  Progress progress = Progress::Waiting;
  /// Declared twice as different things, so that there is no telling which a user means.
  bool ambiguous = false;
  bool generated = false;  ///< Whether it is built along with its owner, as a polygon's side is.
  Site site;
  syntax::NodeRange definition;  ///< A param's, or an argument's.
  StatementId statement;
  EntityId entity;  ///< These three are set once it is built.
  ParamId param;
  ExprId value;  ///< A local param's.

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
/// from the top of its file or its shape. An indexed name is a step like any other: `P[3]`.
class Names {
 public:
  Names() = default;
  explicit Names(std::size_t expected_count) : top_(static_cast<unsigned>(expected_count)) {}

  /// `symbol.name` is the one step that names it within its owner. If that is taken, this adds nothing, and
  /// returns the earlier symbol and false.
  std::pair<Symbol*, bool> declare(Symbol symbol);

  /// Adds a symbol that is in no scope, and keeps its simple name.
  Symbol& add_unlisted(Symbol symbol);

  /// The member of `owner` with this simple name, or with no owner the file's own symbol.
  SymbolId find(std::string_view step, SymbolId owner = {}) const;
  /// The symbol of each step, from the members of `owner`, for as many steps as have one.
  llvm::SmallVector<SymbolId, 2> follow(const Path& path, SymbolId owner = {}) const;
  /// The symbol of the whole path.
  SymbolId resolve(const Path& path, SymbolId owner = {}) const;

  /// The symbols `stem[...]` among the members of `owner`, in the order of their indices.
  std::vector<SymbolId> elements(std::string_view stem, SymbolId owner = {}) const;
  bool has_members(SymbolId owner) const { return members_.count(owner.index) != 0; }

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
  llvm::DenseMap<std::pair<std::uint32_t, llvm::StringRef>, std::vector<SymbolId>>
      arrays_;  ///< By owner and stem.
  std::size_t names_compared_ = 0;
};

EntityKind entity_kind_of(std::string_view keyword);
inline EntityKind entity_kind_of(syntax::TokenKind keyword) {
  return entity_kind_of(syntax::spelling_of(keyword));
}

// The origin, the axes and the coordinate planes.
/// In either space.
bool is_built_in(std::string_view name);

/// Declares those of that space. With a model, they become its first entities.
void declare_built_ins(Names& names, int space, Model* model = nullptr);

}  // namespace gcs::semantics
