// The requests about one symbol and its occurrences.
#pragma once

#include "lsp/request.h"

namespace gcs::lsp {

Json definition(const Request& request);
Json references(const Request& request);
Json highlights(const Request& request);
Json prepare_rename(const Request& request);
Json rename_symbol(const Request& request);

}  // namespace gcs::lsp
