#include "compiler/semantics/build_context.h"

#include <utility>

#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

void report_missing_member(BuildContext& context, const syntax::Node& name, const Symbol& owner,
                           std::string_view member) {
  if (owner.is_body()) {
    const auto begin = static_cast<std::uint32_t>(member.data() - context.source.text().data());
    suggest(context.report(Code::UnknownName, {begin, name.word.end},
                           quote(owner.name) + " has no member " + quote(member)),
            context.names.name_meant(member, SymbolKind::Entity, owner.id));
    return;
  }
  Diagnostic& diagnostic = context.report(
      Code::Type, name.word, quote(owner.name) + " is " + describe(owner) + ", and only a body has members");
  if (owner.kind == SymbolKind::Entity &&
      (member == "x" || member == "y" || member == "z" || member == "radius" || member == "length")) {
    suggest(diagnostic, std::string(member) + '(' + owner.name + ')');
  }
}

void report_unknown(BuildContext& context, const syntax::Node& name, SymbolKind kind, SymbolId owner) {
  const std::string_view written = context.source.text(name.word);
  const Path path(written);
  const auto known = context.names.follow(path, owner);
  if (!known.empty() && !owner) {
    const Symbol& last = context.names[known.back()];
    if (last.progress != Progress::Failed && !last.ambiguous)
      report_missing_member(context, name, last, path.steps()[known.size()]);
  } else if (!owner && is_built_in(written)) {
    context.report(Code::UnknownName, name.word,
                   quote(written) + " exists only in 3D; begin the file with 'space 3d'");
  } else {
    const char* fault = owner ? " is not a member of this body" : " is not declared";
    suggest(context.report(Code::UnknownName, name.word, quote(written) + fault),
            context.names.name_meant(written, kind, owner));
  }
}

}  // namespace

Origin BuildContext::origin(SourceRange range) const {
  Origin origin = current ? model.origin(current) : Origin();
  origin.range = range;
  return origin;
}

Diagnostic& BuildContext::report(Code code, SourceRange range, std::string message) {
  return diagnostics.emplace_back(
      Diagnostic{.code = code, .origin = origin(range), .message = std::move(message)});
}

std::string BuildContext::quoted(SourceRange range) const { return quote(source.text(range)); }

Symbol* BuildContext::resolve(const syntax::Node& name, SymbolKind kind, SymbolId owner) {
  const std::string_view written = source.text(name.word);
  const SymbolId id = names.resolve(Path(written), owner);
  if (!id) {
    report_unknown(*this, name, kind, owner);
    return nullptr;
  }
  Symbol* symbol = &names[id];
  if (symbol->progress == Progress::Failed || symbol->ambiguous) return nullptr;
  if (symbol->kind == kind) return symbol;

  std::string message = quote(written) + " is " + describe(*symbol);
  if (kind == SymbolKind::Entity) {
    message += ", but an entity is needed here";
  } else if (symbol->kind == SymbolKind::Measure) {
    message += ", which is only an output; write its expression here instead";
  } else {
    message += ", but a value is needed here";
  }
  report(Code::Type, name.word, std::move(message));
  return nullptr;
}

}  // namespace gcs::semantics
