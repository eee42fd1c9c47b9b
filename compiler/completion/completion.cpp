#include "compiler/completion/completion.h"

#include <llvm/ADT/StringSet.h>

#include <algorithm>

#include "compiler/completion/candidates.h"
#include "compiler/completion/conditional.h"
#include "compiler/completion/free_completion.h"
#include "compiler/completion/subject.h"
#include "compiler/support/spelling.h"

namespace gcs::completion {
namespace {

// In equations gone through.
constexpr std::size_t kFreeEffort = 150000;
constexpr std::size_t kCandidateEffort = 800000;
constexpr std::size_t kNoteEffort = 100000;

/// Why a candidate with a value cannot be met, if that is why it was not taken.
std::optional<std::string> objection_to(TrialRunner& trials, const Trial& taken, const Addition& candidate) {
  const TrialPtr alone = trials.run({candidate});
  if (alone->model.floating != taken.model.floating) return "it would anchor a floating figure";
  constexpr const char* kWithOthers = "it cannot be met along with the other constraints";
  for (const Diagnostic& diagnostic : alone->diagnostics) {
    if (severity_of(diagnostic.code) == Severity::Error)
      return alone->addition_at(diagnostic.origin) ? diagnostic.message : kWithOthers;
  }
  Additions all = taken.additions;
  std::erase_if(all, [](const Addition& addition) { return addition.measured.has_value(); });
  all.push_back(candidate);
  return has_errors(trials.run(std::move(all))->diagnostics) ? std::optional(kWithOthers) : std::nullopt;
}

/// `extended` gets the other file's constraints, and must outlive the result.
TrialPtr use_candidates(const Subject& subject, const CompletionOptions& options,
                        std::optional<Model>& extended, Completion& completion) {
  const Model& model = subject.model();
  const Placer& placer = subject.placer();
  const TrialPtr& original = subject.original();
  Additions candidates = own_candidates(placer);
  std::vector<Origin> origins;
  for (const Addition& own : candidates)
    origins.push_back(model.origin(model.constraints[own.candidate].statement));
  if (options.from != nullptr) {
    llvm::append_range(candidates, candidates_from(*options.from, extended.emplace(model),
                                                   completion.notes_on_other, origins));
  }
  if (candidates.empty() || original->analysis.dof() == 0 || has_errors(completion.notes_on_other))
    return original;
  const auto note = [&](std::size_t i, std::string message) {
    (candidates[i].from == nullptr ? completion.notes : completion.notes_on_other)
        .push_back({Code::PassedOver, origins[i], std::move(message)});
  };

  // Most of another file's constraints may be this one's too.
  llvm::StringSet<> present;
  for (const Constraint& constraint : model.constraints) {
    if (!constraint.candidate) present.insert(printing::constraint_text(model, constraint));
  }
  const auto is_fresh = [&](const Addition& candidate) {
    return !present.contains(subject.text_of(candidate));
  };
  Additions fresh;
  std::ranges::copy_if(candidates, std::back_inserter(fresh), is_fresh);
  TrialRunner trials(placer, kCandidateEffort, options.cancellation);
  const Conditional taken =
      take_candidates(trials, subject.precision(), original, std::move(fresh), !options.any);
  if (taken.cut_short) note(0, "the search ran out of work, so more candidates might fit than were taken");
  for (const Addition& addition : taken.trial->additions) present.insert(subject.text_of(addition));
  TrialRunner judge(placer, kNoteEffort, options.cancellation);
  for (std::size_t i = 0; i < candidates.size() && !judge.spent(); ++i) {
    if (candidates[i].measured || !is_fresh(candidates[i])) continue;
    if (const std::optional<std::string> objection = objection_to(judge, *taken.trial, candidates[i]))
      note(i, "this is passed over: " + *objection);
  }
  return taken.trial;
}

/// Says so if a named method did not finish the figure by itself.
void note_help(const Subject& subject, const Finished& finished, planning::Method method,
               Completion& completion) {
  if (method == planning::Method::Auto || finished.joined == finished.trial) return;
  const std::string name = quote(std::ranges::find(kMethods, method, &planning::MethodInfo::method)->name);
  const auto& parts = (finished.joined ? finished.joined : subject.original())->analysis.loose_parts;
  if (parts.empty()) return;
  completion.notes.push_back(
      {Code::PassedOver, analysis::place_of(subject.model(), parts[0]),
       finished.joined
           ? "the method " + name + " only counts, and leaves this loose, so other dimensions were added too"
           : "the figure has no tree decomposition, so 'auto' finishes it in place of " + name});
}

}  // namespace

Completion complete(const Model& model, const analysis::Analysis& analysis, const Diagnostics& diagnostics,
                    const CompletionOptions& options) {
  const Subject subject(model, analysis, diagnostics, options.cancellation);
  TrialRunner trials(subject.placer(), kFreeEffort, options.cancellation);
  Completion completion;
  std::optional<Model> extended;
  TrialPtr best = use_candidates(subject, options, extended, completion);
  if (!options.candidates_only && !has_errors(completion.notes_on_other) && best->analysis.dof() > 0) {
    const Finished finished = complete_freely(trials, subject.precision(), best, options.method);
    note_help(subject, finished, options.method, completion);
    best = finished.trial;
  }

  printing::PrintedChanges printed = subject.print(best->additions);
  completion.edits = std::move(printed.edits);
  completion.added = std::move(printed.declarations);
  for (const Statement& statement : best->model.statements) {
    if (const std::optional<std::size_t> index = best->addition_at(statement.origin))
      completion.added.push_back(subject.text_of(best->additions[*index]));
  }
  for (const Addition& addition : llvm::makeArrayRef(best->additions).take_front(options.most_singly)) {
    const Model& own = addition.from != nullptr ? *addition.from : subject.model();
    completion.singly.push_back({subject.text_of(addition),
                                 addition.candidate
                                     ? own.names_of(entities_named(own, own.constraints[addition.candidate]))
                                     : own.names_of(addition.constraint.operands),
                                 subject.print({&addition, 1}).edits});
  }
  completion.dof = best->analysis.dof();
  if (options.candidates_only) return completion;
  for (const analysis::LoosePart& part : best->analysis.loose_parts) {
    completion.notes.push_back({Code::Under, analysis::place_of(subject.model(), part),
                                part.motion + ", and no constraint was found to stop that"});
  }
  return completion;
}

}  // namespace gcs::completion
