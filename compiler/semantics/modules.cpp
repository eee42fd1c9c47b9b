// Files, their imports and their shapes.
#include <algorithm>
#include <map>
#include <utility>

#include "compiler/semantics/passes.h"
#include "compiler/support/encoding.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::StatementIndex;
using syntax::StatementKind;
using syntax::StatementSyntax;

/// Of imports within imports, of shapes within shapes, and of braces.
constexpr std::size_t kMaxDepth = 64;
constexpr std::size_t kMaxFiles = 1000;

bool is_outline_word(std::string_view word) { return std::ranges::count(syntax::kOutlineWords, word) > 0; }

class Loader {
 public:
  explicit Loader(BuildContext& context) : context_(context) {}

  void load_all(const Source& source) {
    load(source, {});
    for (std::size_t file = 0; file < context_.modules.size(); ++file) bind_instances(FileId(file));
    for (std::size_t file = 0; file < context_.modules.size(); ++file) {
      for (const StatementIndex index : context_.modules[file].tree.statements.ids()) {
        if (statement(FileId(file), index).kind == StatementKind::Shape) depth_of({FileId(file), index});
      }
    }
  }

 private:
  Module& module(FileId file) { return context_.modules[file.index]; }
  StatementSyntax& statement(FileId file, StatementIndex index) {
    return module(file).tree.statements[index];
  }
  std::string_view name_of(ShapeDefinition shape) {
    const Module& own = module(shape.file);
    return own.source.text(own.tree[own.tree.statements[shape.head].names].front().word);
  }

  /// A statement that has had its message gets no other.
  Diagnostic& refuse(FileId file, StatementIndex index, Code code, SourceRange range, std::string message) {
    Diagnostic& diagnostic = std::exchange(statement(file, index).faulty, true)
                                 ? context_.unheard
                                 : context_.diagnostics.emplace_back();
    return diagnostic = {code, {range, file}, std::move(message)};
  }

  FileId load(const Source& source, Origin imported_at);
  void keep_only_shapes(FileId file, Diagnostics& syntax_errors);
  void check_nesting(FileId file);
  void check_loop(FileId file, StatementIndex index);
  void define_shape(FileId file, StatementIndex index);
  FileId read_import(FileId file, StatementIndex index);
  void import_shapes(FileId file, StatementIndex index);
  void bind_instances(FileId file);
  void report_unknown_shape(FileId file, StatementIndex index);
  std::size_t depth_of(ShapeDefinition shape);

  BuildContext& context_;
  std::map<std::string, FileId> files_;
  std::vector<FileId> importing_;  ///< The files that are being loaded, outermost first.
  FileId library_;
  std::map<ShapeDefinition, std::size_t> depths_;  ///< 0 while it is being found.
  std::size_t open_shapes_ = 0;
};

FileId Loader::load(const Source& source, Origin imported_at) {
  Diagnostics errors;
  const FileId file = context_.add_module(source, syntax::parse(source, errors, context_.options.patterns));
  context_.model.imports[file] = imported_at;
  files_[import_path({}, source.name())] = file;
  if (file != kMainFile) keep_only_shapes(file, errors);
  std::ranges::move(errors, std::back_inserter(context_.diagnostics));
  check_nesting(file);
  importing_.push_back(file);
  for (const StatementKind kind : {StatementKind::Shape, StatementKind::Import}) {
    for (const StatementIndex index : module(file).tree.statements.ids()) {
      if (statement(file, index).kind != kind) continue;
      kind == StatementKind::Shape ? define_shape(file, index) : import_shapes(file, index);
    }
  }
  importing_.pop_back();
  return file;
}

// The figure of an imported file is its own affair, and so are the mistakes in it.
void Loader::keep_only_shapes(FileId file, Diagnostics& syntax_errors) {
  auto& statements = module(file).tree.statements;
  std::vector<SourceRange> ignored;
  bool in_shape = false;
  for (StatementSyntax& own : statements) {
    if (!own.parent && own.kind != StatementKind::BlockEnd)
      in_shape = own.kind == StatementKind::Shape || own.kind == StatementKind::Import ||
                 (own.opens_block() && !own.end);
    if (in_shape) continue;
    own.faulty = true;
    own.kind = own.opens_block() ? StatementKind::Body : StatementKind::Unreadable;
    ignored.push_back(own.range);
  }
  std::erase_if(syntax_errors, [&](const Diagnostic& error) {
    const auto after = std::ranges::upper_bound(ignored, error.origin.range.begin, {}, &SourceRange::begin);
    return after != ignored.begin() && error.origin.range.begin <= after[-1].end &&
           error.code == Code::Syntax;
  });
  for (Diagnostic& error : syntax_errors) error.origin.file = file;
}

void Loader::check_nesting(FileId file) {
  struct Place {
    std::size_t depth = 0;
    bool in_body = false;
  };
  Store<StatementIndex, Place> places;
  for (const StatementIndex index : module(file).tree.statements.ids()) {
    const StatementSyntax& own = statement(file, index);
    Place place;
    if (own.parent) {
      const StatementSyntax& parent = statement(file, own.parent);
      place = {places[own.parent].depth + 1,
               places[own.parent].in_body ||
                   (parent.kind == StatementKind::Body && parent.keyword == syntax::TokenKind::Body)};
    }
    places.add(place);
    context_.model.elaborated |= own.kind == StatementKind::Instance || own.kind == StatementKind::Import ||
                                 own.kind == StatementKind::Loop || own.kind == StatementKind::Shape;
    const auto refuse_all = [&](std::string message) {
      refuse(file, index, Code::Syntax, own.range, std::move(message));
    };
    const bool is_chain = own.kind == StatementKind::Instance &&
                          module(file).source.text(own.word).starts_with("poly") &&
                          is_outline_word(module(file).source.text(own.word));
    const bool is_top_level = own.kind == StatementKind::Shape || own.kind == StatementKind::Import ||
                              own.kind == StatementKind::Space || own.kind == StatementKind::Unit;
    if (own.opens_block() && place.depth >= kMaxDepth) {
      if (place.depth == kMaxDepth)
        refuse_all("this is nested more than " + std::to_string(kMaxDepth) + " blocks deep");
      statement(file, index).faulty = true;
    } else if (place.in_body && own.kind == StatementKind::Body) {
      refuse_all("a body cannot hold another body");
    } else if (place.in_body && own.kind != StatementKind::Entity && own.kind != StatementKind::Loop &&
               own.kind != StatementKind::BlockEnd && !is_chain) {
      refuse_all("a body holds only entities; move this out of its braces");
    } else if (own.parent && is_top_level) {
      refuse_all("this must stand at the top of the file, outside all braces");
    } else if (own.kind == StatementKind::Loop && !own.faulty) {
      check_loop(file, index);
    }
  }
}

void Loader::check_loop(FileId file, StatementIndex index) {
  const StatementSyntax& loop = statement(file, index);
  const syntax::Node& call = module(file).tree.root(loop.value);
  for (const auto& [range, word] : {std::pair(loop.word, "in"), {call.word, "range"}}) {
    const std::string_view written = module(file).source.text(range);
    if (written != word)
      suggest(refuse(file, index, Code::Syntax, range, quote(written) + " cannot stand here"), word);
  }
  if (call.operand_count > 2)
    refuse(file, index, Code::Type, call.range, "a range is 'range(count)' or 'range(first, end)'");
}

void Loader::define_shape(FileId file, StatementIndex index) {
  const StatementSyntax& head = statement(file, index);
  if (!head.names) return;
  Module& own = module(file);
  const SourceRange name = own.tree[head.names].front().word;
  const auto [earlier, is_new] =
      own.shapes.try_emplace(composed(own.source.text(name)), ShapeDefinition{file, index});
  if (!is_new) {
    refuse(file, index, Code::DuplicateName, name,
           "the shape " + quote(own.source.text(name)) + " is already defined")
        .related.push_back({{statement(file, earlier->second.head).range, file}, "first defined here"});
  }
  llvm::StringMap<bool> arguments;
  for (const syntax::Node& argument : own.tree[head.parts]) {
    const std::string_view word = own.source.text(argument.word);
    if (is_built_in(word) || !arguments.try_emplace(composed(word)).second)
      refuse(file, index, Code::DuplicateName, argument.word, quote(word) + " is already declared");
  }
}

FileId Loader::read_import(FileId file, StatementIndex index) {
  const SourceRange range = statement(file, index).word;
  const std::string_view written = module(file).source.text({range.begin + 1, range.end - 1});
  const std::string path = import_path(module(file).source.name(), written);
  const auto fail = [&](Code code, const std::string& problem) {
    refuse(file, index, code, range, quote(written) + ' ' + problem);
    return FileId();
  };
  if (const auto known = files_.find(path); known != files_.end()) {
    if (std::ranges::count(importing_, known->second) == 0) return known->second;
    return fail(Code::Cycle, known->second == file ? "is this file itself" : "imports this file in turn");
  }
  if (importing_.size() > kMaxDepth || files_.size() > kMaxFiles)
    return fail(Code::Unsupported, "is one import too many: there may be 1000 files, 64 deep");
  const ReadFile read = context_.options.read ? context_.options.read(path) : read_from_disk(path, path);
  return read.source ? load(*read.source, {range, file}) : fail(Code::Import, read.problem);
}

// A file's own shapes go before those that it imports, and only its own are passed on.
void Loader::import_shapes(FileId file, StatementIndex index) {
  const FileId other = statement(file, index).faulty ? FileId() : read_import(file, index);
  module(file).lacks_import |= !other;
  if (!other) return;
  for (const StatementIndex head : module(other).tree.statements.ids()) {
    if (statement(other, head).kind != StatementKind::Shape || !statement(other, head).names) continue;
    const std::string name = composed(name_of({other, head}));
    const FileId first =
        module(file).shapes.try_emplace(name, ShapeDefinition{other, head}).first->second.file;
    if (first == file || first == other) continue;
    refuse(file, index, Code::DuplicateName, statement(file, index).word,
           "the shape " + quote(name) + " is already imported from " + quote(module(first).source.name()));
  }
}

void Loader::bind_instances(FileId file) {
  for (const StatementIndex index : module(file).tree.statements.ids()) {
    StatementSyntax& instance = statement(file, index);
    if (instance.kind != StatementKind::Instance || instance.faulty) continue;
    const std::string name = composed(module(file).source.text(instance.word));
    if (module(file).shapes.count(name) == 0) {
      if (is_outline_word(name)) continue;
      if (!library_)
        library_ = load(context_.options.library != nullptr ? *context_.options.library : library_source(),
                        {instance.word, file});
      if (const ShapeDefinition built_in = module(library_).shapes.lookup(name))
        module(file).shapes[name] = built_in;
    }
    const ShapeDefinition shape = module(file).shapes.lookup(name);
    if (!shape) {
      report_unknown_shape(file, index);
      continue;
    }
    const StatementSyntax& head = statement(shape.file, shape.head);
    const std::size_t given = module(file).tree.items(instance.parts).size();
    if (head.faulty) {
      instance.faulty = true;
    } else if (given != head.parts.size()) {
      const Module& home = module(shape.file);
      const auto text_of = [&](const syntax::Node& argument) { return home.source.text(argument.range); };
      refuse(file, index, Code::Type, instance.range,
             quote(name) + " takes (" + joined(home.tree[head.parts], text_of) + "), but this has " +
                 std::to_string(given) + (given == 1 ? " argument" : " arguments"));
    } else if (instance.placement) {
      refuse(file, index, Code::Type, instance.placement.range,
             "an instance of a shape has only its arguments");
    }
  }
}

// A misspelt keyword makes a declaration look like an instance.
void Loader::report_unknown_shape(FileId file, StatementIndex index) {
  const SourceRange range = statement(file, index).word;
  const std::string_view word = module(file).source.text(range);
  Speller keywords(word);
  for (const EntityKind kind : kEntityKinds) keywords.consider(gcs::name_of(kind));
  keywords.consider("candidate");
  if (!keywords.best().empty())
    return suggest(refuse(file, index, Code::Syntax, range, quote(word) + " is not a keyword"),
                   keywords.best());
  statement(file, index).faulty |= module(file).lacks_import;
  std::vector<std::string_view> known(syntax::kOutlineWords.begin(), syntax::kOutlineWords.end());
  for (const FileId home : {file, library_}) {
    for (const auto& shape : module(home).shapes) known.push_back(shape.first());
  }
  std::ranges::sort(known);
  Speller shapes(word);
  for (const std::string_view name : known) shapes.consider(name);
  suggest(refuse(file, index, Code::UnknownName, range, "there is no shape " + quote(word)), shapes.best());
}

// The instance that closes a cycle is refused, which leaves none.
std::size_t Loader::depth_of(ShapeDefinition shape) {
  const auto [known, is_new] = depths_.try_emplace(shape, 0);
  if (!is_new) return known->second;
  const llvm::SaveAndRestore deeper(open_shapes_, open_shapes_ + 1);
  std::size_t depth = 1;
  const StatementIndex end = statement(shape.file, shape.head).end;
  for (StatementIndex index(shape.head.index + 1); end && index < end; ++index.index) {
    const StatementSyntax& own = statement(shape.file, index);
    const ShapeDefinition inner = own.kind == StatementKind::Instance && !own.faulty
                                      ? shape_of(context_, shape.file, own)
                                      : ShapeDefinition();
    if (!inner) continue;
    const std::size_t below = open_shapes_ < kMaxDepth ? depth_of(inner) : kMaxDepth;
    if (below == 0) {
      refuse(shape.file, index, Code::Cycle, own.word,
             "the shape " + quote(name_of(inner)) + " holds itself" +
                 (inner == shape ? "" : ", by way of " + quote(name_of(shape))));
    } else if (below >= kMaxDepth) {
      refuse(shape.file, index, Code::Unsupported, own.word, "shapes are nested more than 64 deep here");
    } else {
      depth = std::max(depth, below + 1);
    }
  }
  return known->second = depth;
}

}  // namespace

void load_modules(BuildContext& context, const Source& source) { Loader(context).load_all(source); }

ShapeDefinition shape_of(const BuildContext& context, FileId file, const StatementSyntax& instance) {
  const Module& own = context.modules[file.index];
  return own.shapes.lookup(composed(own.source.text(instance.word)));
}

}  // namespace gcs::semantics
