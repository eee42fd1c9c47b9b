// A document, and what has been worked out about it. Each result is computed when it is first needed.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "compiler/compiler.h"
#include "compiler/dragging/drag.h"
#include "lsp/protocol/document.h"
#include "lsp/workspace/imports.h"
#include "lsp/workspace/index.h"
#include "lsp/workspace/param_ranges.h"

namespace gcs::lsp::inline workspace {

/// What a compilation holds beside the diagnostics, the model and the solved figure.
enum class Extra : std::uint8_t { None, Plan, Fixes, Suggestions };

struct Solution {
  Sketch sketch;
  std::vector<double> measures;
};

struct SolutionList {
  std::vector<Solution> solutions;  ///< The file's own comes first.
  bool complete = false;
};

class Snapshot {
 public:
  /// `patterns` is the worker's.
  Snapshot(Document document, const OpenFiles& open, PositionEncoding encoding,
           syntax::PatternCache* patterns)
      : document_(std::move(document)), imports_(document_, open, encoding), patterns_(patterns) {}

  const Document& document() const { return document_; }

  // These are for any thread.
  const Index& index();
  /// Of a file of its index or of its models. Null if an editor could not open it.
  const Document* document_of(FileId file, const Source& source) {
    return file == kMainFile ? &document_ : imports_.document_named(source.name());
  }
  bool imports(const std::string& path) { return imports_.has_read(path); }
  /// Shares nothing with the worker's compilations. Throws `Cancelled`.
  compiler::Compilation compile_aside(compiler::CompileOptions options);
  /// Null until they have been listed.
  std::shared_ptr<const SolutionList> solutions();
  void keep(std::shared_ptr<const SolutionList> solutions);

  /// For the worker's thread alone. Throws `Cancelled`.
  const compiler::Compilation& compilation(Extra extra, Cancellation cancellation);
  /// Likewise, for a compilation that is not kept.
  compiler::Compilation compile(compiler::CompileOptions options) {
    return compile(document_.source(), std::move(options));
  }
  /// Likewise, of the text as an edit would leave it.
  compiler::Compilation compile(const Source& source, compiler::CompileOptions options);
  /// Likewise. Empty if there is no plan.
  const ParamRanges& ranges(Cancellation cancellation);
  /// Likewise. The drag that is under way, if any, of the model of the compilation with a plan.
  std::unique_ptr<dragging::Drag>& drag() { return drag_; }
  /// Likewise. What follows the params that a preview tries, with the plan of that compilation.
  std::optional<Runner>& follower() { return follower_; }

 private:
  Document document_;
  Imports imports_;
  syntax::PatternCache* patterns_;
  std::once_flag indexed_;
  std::optional<Index> index_;
  std::array<std::optional<compiler::Compilation>, 4> compilations_;  ///< By `Extra`.
  std::optional<ParamRanges> ranges_;
  std::unique_ptr<dragging::Drag> drag_;
  std::optional<Runner> follower_;
  std::mutex mutex_;  ///< Guards the solutions.
  std::shared_ptr<const SolutionList> solutions_;
};

using Snapshots = std::map<std::string, std::shared_ptr<Snapshot>>;  ///< By URI.

}  // namespace gcs::lsp::inline workspace
