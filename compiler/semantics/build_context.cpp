#include "compiler/semantics/build_context.h"

#include <utility>

#include "compiler/semantics/built_ins.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

void report_missing_member(BuildContext& context, const syntax::Node& name, const Symbol& owner) {
  const std::string_view written = context.source.text(name.word);
  const std::string_view member = written.substr(owner.name.size() + 1);
  if (owner.kind == SymbolKind::Entity && owner.entity_kind == EntityKind::Body) {
    const SourceRange range{static_cast<std::uint32_t>(name.word.end - member.size()), name.word.end};
    suggest(context.report(Code::UnknownName, range, quote(owner.name) + " has no member " + quote(member)),
            context.scope.name_meant(member, SymbolKind::Entity, owner.name + '.'));
    return;
  }
  Diagnostic& diagnostic = context.report(
      Code::Type, name.word, quote(owner.name) + " is " + describe(owner) + ", and only a body has members");
  if (owner.kind == SymbolKind::Entity &&
      (member == "x" || member == "y" || member == "z" || member == "radius" || member == "length")) {
    suggest(diagnostic, std::string(member) + '(' + owner.name + ')');
  }
}

void report_unknown(BuildContext& context, const syntax::Node& name, SymbolKind kind,
                    std::string_view prefix) {
  const std::string_view written = context.source.text(name.word);
  const std::size_t dot = written.find('.');
  const Symbol* owner =
      dot != std::string_view::npos && prefix.empty() ? context.scope.find(written.substr(0, dot)) : nullptr;
  if (owner != nullptr) {
    if (owner->progress != Progress::Failed && !owner->ambiguous)
      report_missing_member(context, name, *owner);
  } else if (prefix.empty() && is_built_in(written)) {
    context.report(Code::UnknownName, name.word,
                   quote(written) + " exists only in 3D; begin the file with 'space 3d'");
  } else {
    const char* fault = prefix.empty() ? " is not declared" : " is not a member of this body";
    suggest(context.report(Code::UnknownName, name.word, quote(written) + fault),
            context.scope.name_meant(written, kind, prefix));
  }
}

}  // namespace

Diagnostic& BuildContext::report(Code code, SourceRange range, std::string message) {
  return diagnostics.emplace_back(Diagnostic{.code = code, .origin = {range}, .message = std::move(message)});
}

std::string BuildContext::quoted(SourceRange range) const { return quote(source.text(range)); }

Symbol* BuildContext::resolve(const syntax::Node& name, SymbolKind kind, std::string_view body) {
  const std::string_view written = source.text(name.word);
  const std::string prefix = body.empty() ? std::string() : std::string(body) + '.';
  Symbol* symbol = body.empty() ? scope.find(written) : scope.find(prefix + std::string(written));
  if (symbol == nullptr) {
    report_unknown(*this, name, kind, prefix);
    return nullptr;
  }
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
