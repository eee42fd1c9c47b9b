#include "compiler/syntax/formatter.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {

Json formatting(const Request& request) {
  const SourceRange lines = request.lines();
  std::vector<Edit> edits = syntax::format(request.source());
  std::erase_if(edits, [&](const Edit& edit) {
    return edit.range.begin < lines.begin || edit.range.begin > lines.end;
  });
  return request.document().text_edits(edits);
}

}  // namespace gcs::lsp::features
