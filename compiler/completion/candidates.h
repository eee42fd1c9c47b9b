// The constraints that a user offers to completion.
#pragma once

#include "compiler/completion/trial.h"

namespace gcs::completion {

/// The file's `candidate` statements. Those without a value are not measured yet: theirs is not a number.
Additions own_candidates(const Placer& placer);

/// Another file's constraints, in this one's names and unit. They are read into `extended`, which begins as a
/// copy of this one's model. `notes`, which are about that file, get those that name what this one lacks.
/// `origins` gets where each of the others stands there.
Additions candidates_from(const Source& other, Model& extended, Diagnostics& notes,
                          std::vector<Origin>& origins);

/// Gives the file's own candidates that have no value the one that they have in `trial`.
void measure(Additions& candidates, const Trial& original, const Trial& trial);

}  // namespace gcs::completion
