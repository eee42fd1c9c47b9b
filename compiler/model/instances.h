// Messages about what a loop or a shape has made.
#pragma once

#include <string>

#include "compiler/model/model.h"
#include "compiler/support/diagnostic.h"

namespace gcs::inline model {

/// "in bay[3]", "for i = 2", "in ring, for i = 2". Empty outside shapes and loops.
std::string instance_in_words(const Model& model, InstanceId instance);

/// The place itself, or else the instance or the import in the main file that leads to it.
Origin in_main_file(const Model& model, Origin origin);

/// "line 3", "line 3 of links.gcs"
std::string line_in_words(const Model& model, const Origin& origin);

/// About the bytes that the model would take with its loops and shapes written out.
std::size_t unrolled_size(const Model& model);

/// Makes one message of those that differ only in their instance, and says which that is. A message about
/// another file moves to the main one, and keeps a note on its place.
void tell_instances(const Model& model, Diagnostics& diagnostics);

}  // namespace gcs::inline model
