// A figure's other solutions, and the edits that make one of them the file's own.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lsp/workspace/request.h"

namespace gcs::lsp::preview {

/// For the file's params. It compiles by itself, and so may run beside the document's other tasks.
std::shared_ptr<const SolutionList> list_solutions(const Request& request);

/// The one that the request's `solution` numbers. Null if this version's have not been listed.
std::shared_ptr<const Solution> chosen_solution(const Request& request);

/// `edits`, and those of the `near`s with which the text then compiles to `wanted`. None if that cannot be
/// done.
std::optional<std::vector<Edit>> adoption_of(const Request& request, const Sketch& wanted,
                                             const std::vector<Edit>& edits = {});

}  // namespace gcs::lsp::preview
