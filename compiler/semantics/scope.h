// The names of a file, and what each stands for.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringRef.h>

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "compiler/model/model.h"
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

struct Symbol {
  std::string name;  ///< A member's is `body.member`.
  SymbolKind kind = SymbolKind::Entity;
  EntityKind entity_kind = EntityKind::Point;
  Progress progress = Progress::Waiting;
  /// Declared twice as different things, so that there is no telling which a user means.
  bool ambiguous = false;
  syntax::StatementIndex statement;  ///< None if it is built in.
  SourceRange range;
  EntityId entity;  ///< These two are set once it is built.
  ParamId param;
};

/// "a param", "an arc".
std::string describe(const Symbol& symbol);
std::string describe(EntityKind kind);

/// Symbols stay where they are, in the order in which they were added.
class Scope {
 public:
  explicit Scope(std::size_t expected_count) : by_name_(static_cast<unsigned>(expected_count)) {}

  /// Returns the symbol that has the name already, if any, and then adds nothing.
  Symbol* add(Symbol symbol);
  Symbol* find(std::string_view name);

  /// The name of a symbol of that kind that `written` may be meant for, or empty. `prefix` is what both may
  /// leave out. Each search reads every name, so in a file full of errors only the first get an answer.
  std::string_view name_meant(std::string_view written, SymbolKind kind, std::string_view prefix);

  auto begin() { return symbols_.begin(); }
  auto end() { return symbols_.end(); }
  std::size_t size() const { return symbols_.size(); }

 private:
  std::deque<Symbol> symbols_;
  llvm::DenseMap<llvm::StringRef, Symbol*> by_name_;
  std::size_t names_compared_ = 0;
};

}  // namespace gcs::semantics
