// Completion as the fixes of `under` warnings.
#include <algorithm>
#include <map>

#include "compiler/completion/candidates.h"
#include "compiler/completion/completion.h"
#include "compiler/completion/conditional.h"
#include "compiler/completion/free_completion.h"
#include "compiler/completion/selection.h"
#include "compiler/completion/subject.h"

namespace gcs::completion {
namespace {

/// In equations gone through.
constexpr std::size_t kFixEffort = 15000;
constexpr std::size_t kAlternatives = 3;
/// With more loose parts, only the first has the fix for the whole file, which is as long as all of theirs.
constexpr std::size_t kMostCopies = 20;

/// Whatever value was measured for each. One may be a candidate, and the other a suggestion.
bool is_same_constraint(const Subject& subject, Addition a, Addition b) {
  for (Addition* addition : {&a, &b}) {
    addition->rounded.reset();
    addition->constraint.formula.clear();
  }
  return subject.text_of(a) == subject.text_of(b);
}

std::vector<Additions> single_constraints(const Subject& subject) {
  const Figure figure(subject.original()->incidence, subject.original()->analysis, subject.precision());
  Suggestions suggestions = suggest_dimensions(figure);
  for (const Lot lot : kLots)
    std::ranges::move(suggest_relations(figure, lot), std::back_inserter(suggestions));
  std::vector<Additions> singles = Selection(figure, std::move(suggestions)).alternatives(kAlternatives);
  for (Additions& part : singles) {
    for (Addition& addition : part) addition.round(2e-3);
  }
  return singles;
}

/// "3 horizontal, 2 length, radius": the commonest first.
std::string kinds_of(std::span<const Addition> additions) {
  constexpr std::size_t kMostKinds = 5;
  std::vector<std::pair<std::string, int>> counts;
  for (const Addition& addition : additions) {
    const std::string name = addition.candidate ? "candidate" : std::string(addition.constraint.name);
    const auto known = std::ranges::find(counts, name, &std::pair<std::string, int>::first);
    ++(known != counts.end() ? *known : counts.emplace_back(name, 0)).second;
  }
  std::ranges::stable_sort(counts, std::greater(), &std::pair<std::string, int>::second);
  return joined(llvm::makeArrayRef(counts).take_front(kMostKinds),
                [](const auto& count) {
                  return (count.second > 1 ? std::to_string(count.second) + ' ' : "") + count.first;
                }) +
         (counts.size() > kMostKinds ? ", ..." : "");
}

Fix fix_of(const Subject& subject, std::string title, std::span<const Addition> additions) {
  const auto text_of = [&](const Addition& addition) { return subject.text_of(addition); };
  if (additions.size() > 1) title += std::to_string(additions.size()) + " constraints: ";
  title += additions.size() <= 2 ? joined(additions, text_of) : kinds_of(additions);
  auto params = mapped(additions, [](const Addition& addition) { return addition.constraint.new_param; });
  std::erase(params, "");
  if (params.size() == 1) title += ", with the new param " + params[0];
  if (params.size() > 1) title += ", with " + std::to_string(params.size()) + " new params";
  return {std::move(title), subject.print(additions).edits};
}

}  // namespace

void add_completion_fixes(const Model& model, const analysis::Analysis& analysis, Diagnostics& diagnostics,
                          Cancellation cancellation) {
  if (analysis.loose_parts.empty()) return;
  const Subject subject(model, analysis, diagnostics, cancellation);
  const std::size_t part_count = subject.parts().size();
  TrialRunner trials(subject.placer(), kFixEffort, cancellation);
  const TrialPtr& original = subject.original();
  Additions candidates = own_candidates(subject.placer());
  const TrialPtr start =
      candidates.empty()
          ? original
          : take_candidates(trials, subject.precision(), original, std::move(candidates), true).trial;
  const TrialPtr whole = complete_freely(trials, subject.precision(), start).trial;
  const std::vector<Additions> singles = single_constraints(subject);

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
    if (finishes && !own.empty())
      diagnostic.fixes.push_back(fix_of(subject, is_single ? "Add " : title, own));
    for (const Addition& single : singles[part->second]) {
      if (!is_single || !is_same_constraint(subject, single, own[0]))
        diagnostic.fixes.push_back(fix_of(subject, "Add ", {&single, 1}));
    }
    if (finishes && part_count > 1 && (std::exchange(first, false) || part_count <= kMostCopies))
      diagnostic.fixes.push_back(fix_of(subject, std::string(kWholeFileTitle), whole->additions));
  }
}

}  // namespace gcs::completion
