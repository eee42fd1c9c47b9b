#include "lsp/workspace/snapshot.h"

namespace gcs::lsp::inline workspace {

const Index& Snapshot::index() {
  std::call_once(indexed_, [&] { index_.emplace(document_.source(), imports_.reader()); });
  return *index_;
}

const compiler::Compilation& Snapshot::compilation(Extra extra, Cancellation cancellation) {
  std::optional<compiler::Compilation>& kept = compilations_[static_cast<std::size_t>(extra)];
  if (kept) return *kept;
  cancellation.throw_if_requested();
  kept = compile({.wants_plan = extra == Extra::Plan,
                  .wants_fixes = extra >= Extra::Fixes,
                  .wants_suggestions = extra == Extra::Suggestions,
                  .cancellation = cancellation});
  return *kept;
}

compiler::Compilation Snapshot::compile(const Source& source, compiler::CompileOptions options) {
  options.patterns = patterns_;
  options.read = imports_.reader();
  return compiler::compile(source, options);
}

compiler::Compilation Snapshot::compile_aside(compiler::CompileOptions options) {
  options.read = imports_.reader();
  return compiler::compile(document_.source(), options);
}

std::shared_ptr<const SolutionList> Snapshot::solutions() {
  const std::scoped_lock lock(mutex_);
  return solutions_;
}

void Snapshot::keep(std::shared_ptr<const SolutionList> solutions) {
  const std::scoped_lock lock(mutex_);
  solutions_ = std::move(solutions);
}

const ParamRanges& Snapshot::ranges(Cancellation cancellation) {
  const std::optional<Plan>& plan = compilation(Extra::Plan, cancellation).plan;
  if (!ranges_) ranges_ = plan ? slider_ranges(*plan, cancellation) : ParamRanges();
  return *ranges_;
}

}  // namespace gcs::lsp::inline workspace
