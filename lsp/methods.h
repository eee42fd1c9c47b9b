// The requests about a document that the server answers.
#pragma once

#include <cstdint>
#include <string_view>

#include "lsp/workspace/request.h"

namespace gcs::lsp {

enum class Thread : std::uint8_t {
  Reader,  ///< For what needs only the text, and so never waits for an analysis.
  Worker,
  Aside,  ///< For a long search, which the document's other requests do not wait for.
};

struct RequestMethod {
  std::string_view name;
  std::string (*handler)(const Request&) = nullptr;  ///< Gives the result as JSON text.
  Thread thread = Thread::Worker;
};

/// Null if there is none.
const RequestMethod* find_method(std::string_view name);

Json server_capabilities(const Client& client);

}  // namespace gcs::lsp
