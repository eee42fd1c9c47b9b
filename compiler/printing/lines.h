// The lines of a file, as its author lays them out.
#pragma once

#include <string>
#include <vector>

#include "compiler/support/diagnostic.h"

namespace gcs::printing {

/// The first in the file, or else a line feed.
std::string line_end_of(const Source& source);
std::string indent_at(const Source& source, std::uint32_t offset);

/// Takes statements out, with their lines if nothing else stands there. A comment stays.
std::vector<Edit> removal_of(const Source& source, std::vector<SourceRange> statements);

}  // namespace gcs::printing
