#include "compiler/semantics/build_context.h"

#include <llvm/ADT/StringExtras.h>

#include <utility>

#include "compiler/support/encoding.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

bool is_spelt(std::string_view name, std::string_view written) {
  return name == written || (!llvm::isASCII(written) && name == composed(written));
}

/// The step of a path that has no symbol.
struct Missing {
  const Reference& name;
  std::string_view step;
  SymbolId owner;  ///< Among whose members it was looked for.
};

/// Also returns true if its declaration has failed, and has had its message.
bool report_missing_index(BuildContext& context, const Missing& missing) {
  const std::string stem(stem_of(missing.step));
  const SymbolId plain = context.names.find(stem, missing.owner);
  if (context.names.find(stem + "[]", missing.owner) ||
      (plain && context.names[plain].progress == Progress::Failed))
    return true;
  const std::vector<SymbolId> elements = context.names.elements(stem, missing.owner);
  if (elements.empty()) return false;
  const auto last_step = [&](SymbolId id) { return quote(Path(context.names[id].name).steps().back()); };
  context.report(Code::UnknownName, missing.name.range,
                 stem == missing.step
                     ? quote(stem) + " needs an index, as in " + last_step(elements[0])
                     : quote(missing.step) + " does not exist; " +
                           (elements.size() == 1 ? "there is only " + last_step(elements[0])
                                                 : "the first is " + last_step(elements.front()) +
                                                       " and the last " + last_step(elements.back())));
  return true;
}

void report_missing_member(BuildContext& context, const Missing& missing) {
  const Symbol& owner = context.names[missing.owner];
  const auto& [range, indexed] = missing.name;
  const std::string_view member = missing.step;
  if (owner.is_body() || owner.kind == SymbolKind::Instance || context.names.has_members(owner.id)) {
    const std::string message = quote(owner.name) + " has no member " + quote(member);
    // The member is the end of the text, unless it has an index or members of its own.
    if (!context.text(range).ends_with(member)) {
      context.report(Code::UnknownName, range, message);
      return;
    }
    suggest(context.report(Code::UnknownName,
                           {range.end - static_cast<std::uint32_t>(member.size()), range.end}, message),
            context.names.name_meant(member, SymbolKind::Entity, owner.id));
    return;
  }
  Diagnostic& diagnostic = context.report(
      Code::Type, range,
      quote(owner.name) + " is " + describe(owner) + ", and only a body or a shape has members");
  if (owner.kind == SymbolKind::Entity && context.text(range).ends_with(member) &&
      (member == "x" || member == "y" || member == "z" || member == "radius" || member == "length")) {
    const std::string_view written = context.text(range);
    suggest(diagnostic, std::string(member) + '(' + std::string(written.substr(0, written.rfind('.'))) + ')');
  }
}

std::string_view name_meant(BuildContext& context, std::string_view written, SymbolKind kind,
                            SymbolId owner) {
  Speller speller(written);
  for (FrameId id = context.current.frame; id; id = context.frames[id].outer) {
    for (const SymbolId local : context.frames[id].locals) {
      if (context.names[local].kind == kind) speller.consider(context.names[local].name);
    }
  }
  return speller.best().empty() ? context.names.name_meant(written, kind, owner) : speller.best();
}

void report_unknown(BuildContext& context, const Reference& name, SymbolKind kind, SymbolId body) {
  const std::string_view written = context.text(name);
  const Path path(written);
  const auto known = context.follow(path, body);
  const SymbolId scope = body ? body : context.frame().scope;
  const Missing missing{name, path.steps()[known.size()], known.empty() ? scope : known.back()};
  if (!known.empty() &&
      (context.names[known.back()].progress == Progress::Failed || context.names[known.back()].ambiguous))
    return;
  if (report_missing_index(context, missing)) return;
  if (!known.empty() && !body) return report_missing_member(context, missing);
  if (!body && is_built_in(written)) {
    context.report(Code::UnknownName, name.range,
                   quote(written) + " exists only in 3D; begin the file with 'space 3d'");
    return;
  }
  const char* fault = body ? " is not a member of this body" : " is not declared";
  if (!body && scope && context.names.find(missing.step))
    fault = " is not declared in this shape; make it an argument";
  Diagnostic& diagnostic = context.report(Code::UnknownName, name.range, quote(written) + fault);
  const std::string_view meant = name_meant(context, written, kind, scope);
  if (name.indexed.empty()) return suggest(diagnostic, meant);
  // Its indices differ from one turn of a loop to the next, so only the stem can be mended.
  const std::string_view stem = stem_of(written);
  if (meant.substr(stem_of(meant).size()) != written.substr(stem.size())) return;
  diagnostic.origin.range.end = name.range.begin + static_cast<std::uint32_t>(stem.size());
  suggest(diagnostic, stem_of(meant));
}

}  // namespace

FileId BuildContext::add_module(Source source, syntax::SyntaxTree tree) {
  modules.push_back({source, std::move(tree)});
  model.imports.add({});
  return model.sources.add(std::move(source));
}

Diagnostic& BuildContext::report(Code code, SourceRange range, std::string message) {
  const bool is_new =
      !current.statement || reported.insert({frame().file.index, current.statement.index}).second;
  return (is_new ? diagnostics.emplace_back() : unheard) = {
             .code = code, .origin = origin(range), .message = std::move(message)};
}

void BuildContext::report(Diagnostic diagnostic) {
  report(diagnostic.code, diagnostic.origin.range, std::move(diagnostic.message)).fixes =
      std::move(diagnostic.fixes);
}

std::string BuildContext::quoted(SourceRange range) const { return quote(text(range)); }

Frame* BuildContext::loop_of(std::string_view name) {
  for (FrameId id = current.frame; id; id = frames[id].outer) {
    if (frames[id].variable == name) return &frames[id];
  }
  return nullptr;
}

SymbolId BuildContext::find_first(std::string_view step, SymbolId body) const {
  if (body) return names.find(step, body);
  for (FrameId id = current.frame; id; id = frames[id].outer) {
    for (const SymbolId local : frames[id].locals) {
      if (is_spelt(names[local].name, step)) return local;
    }
  }
  const SymbolId found = names.find(step, frame().scope);
  return !found && frame().scope && is_built_in(step) ? names.find(step) : found;
}

llvm::SmallVector<SymbolId, 2> BuildContext::follow(const Path& path, SymbolId body) const {
  llvm::SmallVector<SymbolId, 2> found;
  for (const llvm::StringRef step : path.steps()) {
    const SymbolId id = found.empty() ? find_first(step, body) : names.find(step, found.back());
    if (!id) break;
    found.push_back(names[id].target ? names[id].target : id);
  }
  return found;
}

SymbolId BuildContext::find(const Path& path, SymbolId body) const {
  const auto found = follow(path, body);
  return found.size() == path.steps().size() ? found.back() : SymbolId();
}

std::vector<SymbolId> BuildContext::find_many(const Reference& name, SymbolId body) const {
  const Path path(text(name));
  const auto known = follow(path, body);
  if (known.size() == path.steps().size()) {
    const Symbol& whole = names[known.back()];
    return whole.kind == SymbolKind::Outline ? names.elements("side", whole.id) : std::vector<SymbolId>();
  }
  if (known.size() + 1 < path.steps().size()) return {};
  const SymbolId scope = body ? body : frame().scope;
  const SymbolId owner = known.empty() ? scope : known.back();
  const bool has_failed = static_cast<bool>(names.find(path.steps().back().str() + "[]", owner));
  return has_failed ? std::vector<SymbolId>() : names.elements(path.steps().back(), owner);
}

Symbol* BuildContext::resolve(const Reference& name, SymbolKind kind, SymbolId body) {
  const std::string_view written = text(name);
  const SymbolId id = find(Path(written), body);
  if (!id && loop_of(written) != nullptr) {
    report(Code::Type, name.range, quote(written) + " is a loop's number, but an entity is needed here");
    return nullptr;
  }
  if (!id) {
    report_unknown(*this, name, kind, body);
    return nullptr;
  }
  Symbol* symbol = &names[id];
  if (symbol->progress == Progress::Failed || symbol->ambiguous) return nullptr;
  if (symbol->kind == kind) return symbol;

  std::string message = quote(written) + " is " + describe(*symbol);
  if (kind == SymbolKind::Entity) {
    message += ", but an entity is needed here";
    if (symbol->kind == SymbolKind::Outline)
      message += ", such as " + quote(std::string(written) + ".side[0]");
  } else if (symbol->kind == SymbolKind::Measure) {
    message += ", which is only an output; write its expression here instead";
  } else {
    message += ", but a value is needed here";
  }
  report(Code::Type, name.range, std::move(message));
  return nullptr;
}

bool BuildContext::is_ready(const Symbol& symbol) {
  if (symbol.progress == Progress::Built) return true;
  const Symbol& maker = symbol.generated ? names[symbol.owner] : symbol;
  if (maker.progress == Progress::Waiting || maker.progress == Progress::Started) awaited.push_back(maker.id);
  return false;
}

}  // namespace gcs::semantics
