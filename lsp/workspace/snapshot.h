// A document, and what has been worked out about it. Each result is computed when it is first needed.
#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>

#include "compiler/compiler.h"
#include "lsp/protocol/document.h"
#include "lsp/workspace/index.h"
#include "lsp/workspace/param_ranges.h"

namespace gcs::lsp::inline workspace {

/// What a compilation holds beside the diagnostics, the model and the solved figure.
enum class Extra : std::uint8_t { None, Plan, Fixes, Suggestions };

class Snapshot {
 public:
  /// `patterns` is the worker's.
  explicit Snapshot(Document document, syntax::PatternCache* patterns = nullptr)
      : document_(std::move(document)), patterns_(patterns) {}

  const Document& document() const { return document_; }

  /// For any thread.
  const Index& index();

  /// For the worker's thread alone. Throws `Cancelled`.
  const compiler::Compilation& compilation(Extra extra, Cancellation cancellation);
  /// Likewise. Empty if there is no plan.
  const ParamRanges& ranges(Cancellation cancellation);

 private:
  Document document_;
  syntax::PatternCache* patterns_;
  std::once_flag indexed_;
  std::optional<Index> index_;
  std::array<std::optional<compiler::Compilation>, 4> compilations_;  ///< By `Extra`.
  std::optional<ParamRanges> ranges_;
};

}  // namespace gcs::lsp::inline workspace
