// The circles and lines that a draughtsman draws for each step of a flat figure.
#pragma once

#include "lsp/preview/steps.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::preview {

/// `steps` are the plan's, and `solved` is where a run has put the figure. Does nothing in space.
void add_guides(const Model& model, const Plan& plan, const Sketch& solved, Steps& steps);

/// Adds `guides` to the object that is open, if the step has been given any list.
void write_guides(format::JsonWriter& out, const ShownStep& step);

}  // namespace gcs::lsp::preview
