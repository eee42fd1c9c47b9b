// What the parts of `build_model` share.
#pragma once

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/Support/SaveAndRestore.h>

#include <deque>
#include <string>

#include "compiler/semantics/build_model.h"
#include "compiler/semantics/names.h"
#include "compiler/support/diagnostic.h"

namespace gcs::semantics {

struct ShapeDefinition {
  FileId file;
  syntax::StatementIndex head;

  explicit operator bool() const { return static_cast<bool>(head); }
  auto operator<=>(const ShapeDefinition&) const = default;
};

/// A file, parsed. A statement that could not be right in any frame is marked `faulty` here.
struct Module {
  Source source;
  syntax::SyntaxTree tree;
  llvm::StringMap<ShapeDefinition> shapes;  ///< Its own, and those that it imports.
  bool lacks_import = false;                ///< If so, an unknown shape may be one of that file's.
};

/// What the names in a block stand for, in one of its instances.
struct Frame {
  FileId file = kMainFile;
  InstanceId instance;
  FrameId outer;   ///< The block around it, whose locals it sees. A shape has none.
  SymbolId scope;  ///< The instance of a shape that it is in.
  SymbolId body;
  bool construction = false;
  bool shapes_contents = false;  ///< Whether a range or a local value within has read its variable.
  std::string_view variable;     ///< A loop's, with its value.
  double value = 0;
  llvm::SmallVector<SymbolId, 2> locals;
};

/// A statement in one frame, with what it has become.
struct Occurrence {
  Site site;
  /// Where a loop or an instance ends, if that is all that this stands for.
  InstanceId closes;
  SymbolId first_symbol;  ///< Those that it declares are consecutive.
  std::uint32_t symbol_count = 0;
  bool faulty = false;
  StatementId statement;

  IdRange<SymbolId> symbols() const { return {first_symbol.index, first_symbol.index + symbol_count}; }
};

/// A use of a name.
struct Reference {
  SourceRange range;
  std::string indexed;  ///< With the values of its indices, if it has any.
};

/// Whatever fails returns false or nothing, at once, and has made one report unless the cause had its own, or
/// it has to wait for what it put into `awaited`.
struct BuildContext {
  Diagnostics& diagnostics;
  const BuildOptions& options;
  std::deque<Module> modules;  ///< By file.
  Names names;
  Model model;
  Store<FrameId, Frame> frames{1};
  std::vector<Occurrence> occurrences;  ///< In the order in which they are read.
  /// The one that is being built. It gives each range its file and its instance.
  Site current;
  /// The symbols that must be built before the current one can be.
  std::vector<SymbolId> awaited;
  bool shaping = false;  ///< Whether what is being read may decide how many statements there are.
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> reported;  ///< Files and their statements.
  Diagnostic unheard;                                                ///< Takes a report that repeats one.

  FileId add_module(Source source, syntax::SyntaxTree tree);
  const Frame& frame() const { return frames[current.frame]; }
  Module& module() { return modules[frame().file.index]; }
  const Source& source() const { return modules[frame().file.index].source; }
  const syntax::SyntaxTree& tree() const { return modules[frame().file.index].tree; }
  const syntax::StatementSyntax& written() const { return tree().statements[current.statement]; }
  std::string_view text(SourceRange range) const { return source().text(range); }
  std::string_view text(const Reference& name) const {
    return name.indexed.empty() ? text(name.range) : name.indexed;
  }

  Site site_of(StatementId statement) const {
    return std::ranges::upper_bound(occurrences, statement, {}, &Occurrence::statement)[-1].site;
  }
  /// Makes a site the current one, until the result goes out of scope.
  [[nodiscard]] llvm::SaveAndRestore<Site> enter(Site site) { return {current, site}; }
  Origin origin(SourceRange range) const { return {range, frame().file, frame().instance}; }

  /// A statement is heard once, however many frames it is read in. The result is valid until the next report.
  Diagnostic& report(Code code, SourceRange range, std::string message);
  void report(Diagnostic diagnostic);
  std::string quoted(SourceRange range) const;

  /// The loop whose variable has this name, or null.
  Frame* loop_of(std::string_view name);
  /// What the first step of a path stands for here. With a `body`, that is one of its members.
  SymbolId find_first(std::string_view step, SymbolId body = {}) const;
  /// The symbol of each step, for as many steps as have one. An argument gives way to its entity.
  llvm::SmallVector<SymbolId, 2> follow(const Path& path, SymbolId body = {}) const;
  SymbolId find(const Path& path, SymbolId body = {}) const;
  /// The sides of a polygon, or all of `P[...]` for `P`; else nothing.
  std::vector<SymbolId> find_many(const Reference& name, SymbolId body = {}) const;

  /// The symbol of that kind which the name stands for, unless it has failed.
  Symbol* resolve(const Reference& name, SymbolKind kind, SymbolId body = {});
  /// Whether it is built. One that still may be is awaited.
  bool is_ready(const Symbol& symbol);

  /// Runs `build`, and takes back the expressions that it added if it returns false.
  bool attempt(const auto& build) {
    const std::size_t count = model.exprs.size();
    if (build()) return true;
    model.exprs.resize(count);
    return false;
  }
};

}  // namespace gcs::semantics
