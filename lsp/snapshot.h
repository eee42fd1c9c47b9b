// A document, and what has been worked out about it. Each result is computed when it is first needed.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "compiler/compiler.h"
#include "lsp/document.h"

namespace gcs::lsp {

/// What a compilation holds beside the diagnostics, the model and the solved figure.
enum class Extra : std::uint8_t { None, Plan, Fixes, Suggestions };

class Snapshot {
 public:
  explicit Snapshot(Document document) : document_(std::move(document)) {}

  const Document& document() const { return document_; }

  /// For the worker's thread alone. Throws `Cancelled`.
  const Compilation& compilation(Extra extra, Cancellation cancellation);

 private:
  Document document_;
  std::array<std::optional<Compilation>, 4> compilations_;  ///< By `Extra`.
};

}  // namespace gcs::lsp
