#include "compiler/completion/completion.h"

#include <llvm/ADT/StringSet.h>

#include <algorithm>
#include <map>

#include "compiler/completion/candidates.h"
#include "compiler/completion/conditional.h"
#include "compiler/completion/datums.h"
#include "compiler/completion/free_completion.h"
#include "compiler/completion/selection.h"

namespace gcs::completion {
namespace {

// In equations gone through.
constexpr std::size_t kFreeEffort = 150000;
constexpr std::size_t kCandidateEffort = 800000;
constexpr std::size_t kFixEffort = 15000;
constexpr std::size_t kNoteEffort = 100000;

constexpr std::size_t kAlternatives = 3;
/// With more loose parts, only the first has the fix for the whole file, which is as long as all of theirs.
constexpr std::size_t kMostCopies = 20;

/// Why a candidate with a value cannot be met, if that is why it was not taken.
std::optional<std::string> objection_to(Examiner& examiner, const Examination& taken,
                                        const Addition& candidate) {
  const Examined alone = examiner.examine({candidate});
  if (alone->model.floating != taken.model.floating) return "it would anchor a floating figure";
  constexpr const char* kWithOthers = "it cannot be met along with the other constraints";
  for (const Diagnostic& diagnostic : alone->diagnostics) {
    if (severity_of(diagnostic.code) == Severity::Error)
      return alone->addition_in(diagnostic.origin.range) ? diagnostic.message : kWithOthers;
  }
  Additions all = taken.additions;
  std::erase_if(all, [](const Addition& addition) { return addition.value.has_value(); });
  all.push_back(candidate);
  return has_errors(examiner.examine(std::move(all))->diagnostics) ? std::optional(kWithOthers)
                                                                   : std::nullopt;
}

Examined use_candidates(const Draft& draft, const Examined& original, const CompletionOptions& options,
                        Completion& completion) {
  Additions candidates = own_candidates(*original, draft);
  std::vector<SourceRange> origins;
  for (const Addition& own : candidates) origins.push_back(original->model.origin(own.candidate).range);
  if (options.from != nullptr) {
    std::ranges::move(candidates_from(*options.from, *original, completion.notes_on_other, origins),
                      std::back_inserter(candidates));
  }
  if (candidates.empty() || original->analysis.dof() == 0 || has_errors(completion.notes_on_other))
    return original;

  // Most of another file's constraints may be this one's too.
  llvm::StringSet<> present;
  for (const Constraint& constraint : original->model.constraints) {
    if (!constraint.candidate)
      present.insert(plain_text(original->source, original->model.origin(constraint.statement).range));
  }
  Additions fresh;
  std::ranges::copy_if(candidates, std::back_inserter(fresh),
                       [&](const Addition& candidate) { return !present.contains(candidate.text); });
  Examiner examiner(draft, kCandidateEffort, options.cancellation);
  const Conditional taken = take_candidates(examiner, original, std::move(fresh), !options.any);
  if (taken.cut_short) {
    (candidates[0].candidate ? completion.notes : completion.notes_on_other)
        .push_back({Code::PassedOver,
                    {origins[0]},
                    "the search ran out of work, so more candidates might fit than were taken"});
  }
  for (const Addition& addition : taken.examined->additions) present.insert(addition.text);
  Examiner judge(draft, kNoteEffort, options.cancellation);
  for (std::size_t i = 0; i < candidates.size() && !judge.spent(); ++i) {
    if (candidates[i].value || present.contains(candidates[i].text)) continue;
    if (const std::optional<std::string> objection = objection_to(judge, *taken.examined, candidates[i])) {
      (candidates[i].candidate ? completion.notes : completion.notes_on_other)
          .push_back({Code::PassedOver, {origins[i]}, "this is passed over: " + *objection});
    }
  }
  return taken.examined;
}

std::vector<Additions> single_constraints(const Examination& original) {
  const Scene scene(original);
  Suggestions suggestions = suggest_dimensions(scene, 0);
  for (const auto suggest : {suggest_layout, suggest_contacts, suggest_likeness})
    std::ranges::move(suggest(scene), std::back_inserter(suggestions));
  std::vector<Additions> singles = Selection(original, std::move(suggestions)).alternatives(kAlternatives);
  for (Additions& part : singles) {
    for (Addition& addition : part) addition.round(2e-3);
  }
  return singles;
}

std::string counted(const Additions& additions) {
  return additions.size() == 1 ? additions[0].written() : std::to_string(additions.size()) + " constraints";
}

Completion complete_as_declared(const Source& source, const Model& model, const analysis::Analysis& analysis,
                                const CompletionOptions& options) {
  const Draft draft(source, model, analysis.loose_parts);
  Examiner examiner(draft, kFreeEffort, options.cancellation);
  const Examined original = examiner.examine({});
  Completion completion;
  Examined examined = use_candidates(draft, original, options, completion);
  if (!options.candidates_only && !has_errors(completion.notes_on_other))
    examined = complete_freely(examiner, *original, examined).examined;

  std::map<std::uint32_t, std::string> in_order;
  for (std::size_t i = 0; i < examined->additions.size(); ++i)
    in_order[examined->offsets[i]] = examined->additions[i].written();
  for (auto& [offset, text] : in_order) completion.added.push_back(std::move(text));
  completion.edits = draft.edits(examined->additions);
  completion.dof = examined->analysis.dof();
  if (options.candidates_only) return completion;
  for (const analysis::LoosePart& part : examined->analysis.loose_parts) {
    completion.notes.push_back({Code::Under, analysis::place_of(model, part),
                                part.motion + ", and no constraint was found to stop that"});
  }
  return completion;
}

void add_fixes_as_declared(const Source& source, const Model& model, const analysis::Analysis& analysis,
                           Diagnostics& diagnostics, Cancellation cancellation) {
  const std::vector<analysis::LoosePart>& parts = analysis.loose_parts;
  if (parts.empty()) return;
  const Draft draft(source, model, parts);
  Examiner examiner(draft, kFixEffort, cancellation);
  const Examined original = examiner.examine({});
  Additions candidates = own_candidates(*original, draft);
  const Examined start = candidates.empty()
                             ? original
                             : take_candidates(examiner, original, std::move(candidates), true).examined;
  const Examined whole = complete_freely(examiner, *original, start).examined;
  const std::vector<Additions> singles = single_constraints(*original);

  std::vector<Additions> by_part(parts.size() + 1);
  for (const Addition& addition : whole->additions)
    by_part[parts.size() == 1 ? 0 : draft.part_of(addition.about)].push_back(addition);
  llvm::DenseMap<std::uint32_t, std::size_t> part_at;
  for (std::size_t i = 0; i < parts.size(); ++i) part_at[analysis::place_of(model, parts[i]).range.begin] = i;
  const bool finishes = whole->analysis.dof() == 0;
  bool first = true;
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.code != Code::Under) continue;
    const std::size_t part = part_at.lookup(diagnostic.origin.range.begin);
    const Additions& own = by_part[part];
    const bool is_single = own.size() == 1;
    if (finishes && !own.empty()) {
      diagnostic.fixes.push_back(
          {is_single
               ? "Add " + counted(own)
               : (parts.size() == 1 ? "Finish the figure with " : "Finish this part with ") + counted(own),
           draft.edits(own)});
    }
    for (const Addition& single : singles[part]) {
      if (!finishes || !is_single || single.text != own[0].text)
        diagnostic.fixes.push_back({"Add " + single.written(), draft.edits({&single, 1})});
    }
    if (finishes && parts.size() > 1 && (std::exchange(first, false) || parts.size() <= kMostCopies)) {
      diagnostic.fixes.push_back(
          {"Finish the whole file with " + counted(whole->additions), draft.edits(whole->additions)});
    }
  }
}

}  // namespace

Completion complete(const Source& source, const Model& model, const analysis::Analysis& analysis,
                    const CompletionOptions& options) {
  const std::unique_ptr<Datums> datums = Datums::add_to(source, model, analysis, options.cancellation);
  if (!datums) return complete_as_declared(source, model, analysis, options);
  Completion completion =
      complete_as_declared(datums->source(), datums->model(), datums->analysis(), options);
  std::vector<std::string> declarations;
  completion.edits = datums->in_original(completion.edits, &declarations);
  completion.added.insert(completion.added.begin(), declarations.begin(), declarations.end());
  for (Diagnostic& note : completion.notes) note.origin.range = datums->in_original(note.origin.range);
  return completion;
}

void add_completion_fixes(const Source& source, const Model& model, const analysis::Analysis& analysis,
                          Diagnostics& diagnostics, Cancellation cancellation) {
  const std::unique_ptr<Datums> datums = Datums::add_to(source, model, analysis, cancellation);
  if (!datums) return add_fixes_as_declared(source, model, analysis, diagnostics, cancellation);
  Diagnostics with_datums = datums->diagnostics();
  add_fixes_as_declared(datums->source(), datums->model(), datums->analysis(), with_datums, cancellation);
  llvm::DenseMap<std::uint32_t, const Diagnostic*> loose_at;
  for (const Diagnostic& diagnostic : with_datums) {
    if (diagnostic.code == Code::Under)
      loose_at[datums->in_original(diagnostic.origin.range).begin] = &diagnostic;
  }
  for (Diagnostic& diagnostic : diagnostics) {
    const Diagnostic* same = loose_at.lookup(diagnostic.origin.range.begin);
    if (diagnostic.code != Code::Under || same == nullptr) continue;
    for (const Fix& fix : same->fixes)
      diagnostic.fixes.push_back({fix.title, datums->in_original(fix.edits)});
  }
}

}  // namespace gcs::completion
