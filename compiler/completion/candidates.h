// The constraints that a user offers to completion.
#pragma once

#include "compiler/completion/examination.h"

namespace gcs::completion {

/// A statement on one line, without a label, `candidate` or comments.
std::string plain_text(const Source& source, SourceRange range);

/// The file's `candidate` statements. Those without a value are not measured yet: theirs is not a number.
Additions own_candidates(const Examination& original, const Draft& draft);

/// Another file's constraints, in this one's params and unit. `notes`, which are about that file, get those
/// that name what this one lacks. `origins` gets where each of the others stands there.
Additions candidates_from(const Source& other, const Examination& original, Diagnostics& notes,
                          std::vector<SourceRange>& origins);

/// Gives the file's own candidates that have no value the one that they have in `examined`.
void measure(Additions& candidates, const Examination& original, const Examination& examined);

}  // namespace gcs::completion
