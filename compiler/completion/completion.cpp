#include "compiler/completion/completion.h"

#include <llvm/ADT/StringSet.h>

#include <algorithm>
#include <map>

#include "compiler/completion/candidates.h"
#include "compiler/completion/conditional.h"
#include "compiler/completion/datums.h"
#include "compiler/completion/free_completion.h"
#include "compiler/completion/selection.h"
#include "compiler/printing/changes.h"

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

std::string text_of(const Model& model, const Addition& addition) {
  return printing::constraint_text(model, addition.as_change());
}

/// Whatever value was measured for each. One may be a candidate, and the other a suggestion.
bool is_same_constraint(const Model& model, Addition a, Addition b) {
  a.rounded = b.rounded = std::nullopt;
  return text_of(model, a) == text_of(model, b);
}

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
TrialPtr use_candidates(const Placer& placer, const TrialPtr& original, const CompletionOptions& options,
                        std::optional<Model>& extended, Completion& completion) {
  const Model& model = placer.model();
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
    return !present.contains(text_of(model, candidate));
  };
  Additions fresh;
  std::ranges::copy_if(candidates, std::back_inserter(fresh), is_fresh);
  TrialRunner trials(placer, kCandidateEffort, options.cancellation);
  const Conditional taken = take_candidates(trials, original, std::move(fresh), !options.any);
  if (taken.cut_short) note(0, "the search ran out of work, so more candidates might fit than were taken");
  for (const Addition& addition : taken.trial->additions) present.insert(text_of(model, addition));
  TrialRunner judge(placer, kNoteEffort, options.cancellation);
  for (std::size_t i = 0; i < candidates.size() && !judge.spent(); ++i) {
    if (candidates[i].measured || !is_fresh(candidates[i])) continue;
    if (const std::optional<std::string> objection = objection_to(judge, *taken.trial, candidates[i]))
      note(i, "this is passed over: " + *objection);
  }
  return taken.trial;
}

std::vector<Additions> single_constraints(const Trial& original) {
  const Figure figure(original);
  Suggestions suggestions = suggest_dimensions(figure, 0);
  for (const Lot lot : {Lot::Layout, Lot::Contacts, Lot::Likeness})
    std::ranges::move(suggest_relations(figure, lot), std::back_inserter(suggestions));
  std::vector<Additions> singles = Selection(original, std::move(suggestions)).alternatives(kAlternatives);
  for (Additions& part : singles) {
    for (Addition& addition : part) addition.round(2e-3);
  }
  return singles;
}

/// The model that completion works on, which may have datums, and what is loose in it.
class Subject {
 public:
  Subject(const Model& model, const analysis::Analysis& analysis, Cancellation cancellation)
      : extended_(with_datums(model, analysis)), parts_(analysis.loose_parts) {
    if (extended_) {
      Diagnostics diagnostics;
      analysis::Analysis own =
          analysis::analyze(Incidence(*extended_), {.cancellation = cancellation}, diagnostics);
      has_errors(diagnostics) ? extended_.reset() : parts_.swap(own.loose_parts);
    }
    placer_.emplace(extended_ ? *extended_ : model, parts_);
  }

  const Placer& placer() const { return *placer_; }
  const Model& model() const { return placer_->model(); }
  const std::vector<analysis::LoosePart>& parts() const { return parts_; }
  printing::PrintedChanges print(std::span<const Addition> additions) const {
    return printing::print(model(), placer_->changes(additions));
  }
  Fix fix(const std::string& title, std::span<const Addition> additions) const {
    return {title + (additions.size() == 1 ? text_of(model(), additions[0])
                                           : std::to_string(additions.size()) + " constraints"),
            print(additions).edits};
  }

 private:
  std::optional<Model> extended_;
  std::vector<analysis::LoosePart> parts_;
  std::optional<Placer> placer_;
};

}  // namespace

Completion complete(const Model& model, const analysis::Analysis& analysis,
                    const CompletionOptions& options) {
  const Subject subject(model, analysis, options.cancellation);
  TrialRunner trials(subject.placer(), kFreeEffort, options.cancellation);
  const TrialPtr original = trials.run({});
  Completion completion;
  std::optional<Model> extended;
  TrialPtr best = use_candidates(subject.placer(), original, options, extended, completion);
  if (!options.candidates_only && !has_errors(completion.notes_on_other))
    best = complete_freely(trials, *original, best).trial;

  printing::PrintedChanges printed = subject.print(best->additions);
  completion.edits = std::move(printed.edits);
  completion.added = std::move(printed.declarations);
  for (const Statement& statement : best->model.statements) {
    if (const std::optional<std::size_t> index = best->addition_at(statement.origin))
      completion.added.push_back(text_of(subject.model(), best->additions[*index]));
  }
  completion.dof = best->analysis.dof();
  if (options.candidates_only) return completion;
  for (const analysis::LoosePart& part : best->analysis.loose_parts) {
    completion.notes.push_back({Code::Under, analysis::place_of(subject.model(), part),
                                part.motion + ", and no constraint was found to stop that"});
  }
  return completion;
}

void add_completion_fixes(const Model& model, const analysis::Analysis& analysis, Diagnostics& diagnostics,
                          Cancellation cancellation) {
  if (analysis.loose_parts.empty()) return;
  const Subject subject(model, analysis, cancellation);
  const std::size_t part_count = subject.parts().size();
  TrialRunner trials(subject.placer(), kFixEffort, cancellation);
  const TrialPtr original = trials.run({});
  Additions candidates = own_candidates(subject.placer());
  const TrialPtr start =
      candidates.empty() ? original : take_candidates(trials, original, std::move(candidates), true).trial;
  const TrialPtr whole = complete_freely(trials, *original, start).trial;
  const std::vector<Additions> singles = single_constraints(*original);

  std::vector<Additions> by_part(part_count + 1);
  for (const Addition& addition : whole->additions)
    by_part[part_count == 1 ? 0 : subject.placer().part_of(addition.about)].push_back(addition);
  std::map<Origin, std::size_t> part_at;
  for (std::size_t i = 0; i < part_count; ++i)
    part_at[analysis::place_of(subject.model(), subject.parts()[i])] = i;
  const bool finishes = whole->analysis.dof() == 0;
  bool first = true;
  for (Diagnostic& diagnostic : diagnostics) {
    const auto part = part_at.find(diagnostic.origin);
    if (diagnostic.code != Code::Under || part == part_at.end()) continue;
    const Additions& own = by_part[part->second];
    const bool is_single = finishes && own.size() == 1;
    const char* title = part_count == 1 ? "Finish the figure with " : "Finish this part with ";
    if (finishes && !own.empty()) diagnostic.fixes.push_back(subject.fix(is_single ? "Add " : title, own));
    for (const Addition& single : singles[part->second]) {
      if (!is_single || !is_same_constraint(subject.model(), single, own[0]))
        diagnostic.fixes.push_back(subject.fix("Add ", {&single, 1}));
    }
    if (finishes && part_count > 1 && (std::exchange(first, false) || part_count <= kMostCopies))
      diagnostic.fixes.push_back(subject.fix("Finish the whole file with ", whole->additions));
  }
}

}  // namespace gcs::completion
