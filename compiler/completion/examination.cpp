#include "compiler/completion/examination.h"
#include "compiler/completion/datums.h"

#include <algorithm>
#include <cmath>

#include "compiler/semantics/build_model.h"
#include "solver/run/verdict.h"

namespace gcs::completion {
namespace {

constexpr std::size_t kFewestExaminations = 30;
/// The work of reading and analysing a draft is about that of one equation for this many bytes.
constexpr std::size_t kBytesPerWork = 12;
constexpr std::size_t kRemembered = 12;
constexpr std::size_t kLargeFile = 100000;

std::ptrdiff_t surplus_of(const Examination& examination) {
  return std::ranges::count(examination.diagnostics, Code::Redundant, &Diagnostic::code);
}

/// Of each group that is at fault, the last of the additions from `first` on.
std::vector<bool> blamed(const Examination& examination, std::size_t first) {
  std::vector<bool> blamed(examination.additions.size() - first);
  for (const Diagnostic& diagnostic : examination.diagnostics) {
    // Where no solution is found, the nearest statements are seldom the cause.
    if (diagnostic.code != Code::Redundant && diagnostic.code != Code::Conflict) continue;
    std::optional<std::size_t> last = examination.addition_in(diagnostic.origin.range);
    for (const Note& note : diagnostic.related)
      last = std::max(last, examination.addition_in(note.origin.range));
    if (last && *last >= first) blamed[*last - first] = true;
  }
  return blamed;
}

}  // namespace

Examination::Examination(const Draft& draft, Additions added, const analysis::AnalysisOptions& options)
    : additions(std::move(added)),
      source(draft.source().name(), draft.text(additions, offsets)),
      model(semantics::build_model(source, diagnostics)),
      incidence(model),
      analysis(analysis::analyze(incidence, options, diagnostics)) {
  for (std::size_t i = 0; i < offsets.size(); ++i) by_offset_.emplace_back(offsets[i], i);
  std::ranges::sort(by_offset_);
}

bool Examination::is_as_sound_as(const Examination& other) const {
  // A hasty analysis may count more, so what matters is whether anything new takes part.
  const bool adds_no_surplus = surplus_of(*this) <= surplus_of(other) ||
                               std::ranges::count(blamed(*this, other.additions.size()), true) == 0;
  return !has_errors(diagnostics) && adds_no_surplus && model.floating == other.model.floating;
}

double Examination::distance_from(const Examination& other, bool only_drawn) const {
  // With no sketch, a floating figure in the plane has no place of its own to keep.
  const auto is_drawn = [](const Entity& entity) {
    return !entity.built_in() && !entity.placement.at.empty();
  };
  if (model.floating && model.space == 2 && std::ranges::none_of(model.entities, is_drawn)) return 0;
  run::Extent extent;
  double farthest = 0;
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.built_in() || entity.kind == EntityKind::Line || entity.kind == EntityKind::Plane ||
        is_datum(entity))
      continue;
    const Geometry& own = analysis.solved->geometry[id];
    const Geometry& before = other.analysis.solved->geometry[id];
    if (only_drawn && !before.given) continue;
    if (entity.has_own_radius()) {
      extent.add_radius(before.radius);
      farthest = std::max(farthest, std::abs(own.radius - before.radius));
    } else if (entity.has_own_pose()) {
      extent.add_point(before.at.x, before.at.y);
      extent.add_height(before.at.z);
      farthest = std::max(farthest, norm(own.at - before.at));
    }
  }
  return farthest > 0 ? farthest / extent.size() : 0;
}

std::optional<std::size_t> Examination::addition_in(SourceRange statement) const {
  const auto found = std::ranges::lower_bound(by_offset_, std::pair(statement.begin, std::size_t{0}));
  return found != by_offset_.end() && found->first <= statement.end ? std::optional(found->second)
                                                                    : std::nullopt;
}

Examiner::Examiner(const Draft& draft, std::size_t effort, Cancellation cancellation)
    : draft_(draft),
      cancellation_(cancellation),
      budget_(std::max(effort, kFewestExaminations * draft.source().text().size() / kBytesPerWork)) {}

Examined Examiner::examine(Additions additions, planning::Method method) {
  const auto is_same = [](const Addition& a, const Addition& b) {
    return a.text == b.text && a.number == b.number && a.candidate == b.candidate;
  };
  for (const auto& [earlier_method, earlier] : recent_) {
    if (earlier_method == method && std::ranges::equal(earlier->additions, additions, is_same))
      return earlier;
  }
  Examined examined = std::make_shared<const Examination>(
      draft_, std::move(additions), analysis::AnalysisOptions{method, hasty_, cancellation_});
  work_ += examined->analysis.work + (examined->source.text().size() / kBytesPerWork);
  if (recent_.size() >= (examined->source.text().size() > kLargeFile ? 1 : kRemembered)) recent_.pop_front();
  recent_.emplace_back(method, examined);
  return examined;
}

// Most hold together. Where some do not, a diagnostic names them, or else halving finds them.
Examined Examiner::add_what_holds(Examined current, Additions offered,
                                  llvm::function_ref<bool(const Examination&)> acceptable,
                                  std::size_t most_tries) {
  std::vector<Additions> batches;
  batches.push_back(std::move(offered));
  for (std::size_t tries = 0; !batches.empty() && tries < most_tries && (tries < 2 || !spent());) {
    const Additions batch = std::move(batches.back());
    batches.pop_back();
    if (batch.empty()) continue;
    ++tries;
    Additions all = current->additions;
    all.insert(all.end(), batch.begin(), batch.end());
    // Only the plan of a finished figure matters.
    const Examined tried =
        examine(std::move(all), 2 * std::ssize(batch) < current->analysis.dof() ? planning::Method::Sequence
                                                                                : planning::Method::Auto);
    if (tried->is_as_sound_as(*current) && tried->analysis.dof() < current->analysis.dof() &&
        acceptable(*tried)) {
      current = tried;
      continue;
    }
    if (batch.size() == 1) continue;
    std::vector<bool> later = blamed(*tried, current->additions.size());
    const auto count = static_cast<std::size_t>(std::ranges::count(later, true));
    const bool halves = count == 0 || count == batch.size();
    batches.resize(batches.size() + 2);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (!halves && later[i] && most_tries != SIZE_MAX) continue;
      batches[batches.size() - ((halves ? 2 * i >= batch.size() : later[i]) ? 2 : 1)].push_back(batch[i]);
    }
  }
  return current;
}

}  // namespace gcs::completion
