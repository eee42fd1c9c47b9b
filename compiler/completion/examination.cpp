#include "compiler/completion/examination.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/build_model.h"
#include "solver/verdict.h"

namespace gcs {
namespace {

/// In bytes.
constexpr std::size_t kSmallFile = 2000;
/// However large the file is.
constexpr std::size_t kFewestExaminations = 16;

std::ptrdiff_t surplus_of(const Examination& examination) {
  return std::ranges::count(examination.diagnostics, Code::Redundant, &Diagnostic::code);
}

/// Of each group that is at fault, the last of the additions from `first` on.
std::vector<bool> blamed(const Examination& examination, std::size_t first) {
  std::vector<bool> blamed(examination.additions.size() - first);
  for (const Diagnostic& diagnostic : examination.diagnostics) {
    if (diagnostic.code != Code::Redundant && severity_of(diagnostic.code) != Severity::Error) continue;
    std::optional<std::size_t> last = examination.addition_in(diagnostic.range);
    for (const Note& note : diagnostic.related) last = std::max(last, examination.addition_in(note.range));
    if (last && *last >= first) blamed[*last - first] = true;
  }
  return blamed;
}

}  // namespace

Examination::Examination(const Draft& draft, Additions added, const AnalysisOptions& options)
    : additions(std::move(added)),
      source(draft.source().name(), draft.text(additions, offsets)),
      model(build_model(source, diagnostics)),
      incidence(model),
      analysis(analyze(source, incidence, options, diagnostics)) {
  for (std::size_t i = 0; i < offsets.size(); ++i) by_offset_.emplace_back(offsets[i], i);
  std::ranges::sort(by_offset_);
}

bool Examination::is_as_sound_as(const Examination& other) const {
  // A hasty analysis may count more, so what matters is whether anything new takes part.
  const bool adds_no_surplus = surplus_of(*this) <= surplus_of(other) ||
                               std::ranges::count(blamed(*this, other.additions.size()), true) == 0;
  return !has_errors(diagnostics) && adds_no_surplus && model.floating == other.model.floating;
}

double Examination::distance_from(const Examination& other) const {
  Extent extent;
  double farthest = 0;
  for (const EntityId id : model.entities.ids()) {
    if (model.entities[id].built_in() || model.entities[id].kind == EntityKind::Line) continue;
    const Pose& own = analysis.solved->poses[id];
    const Pose& before = other.analysis.solved->poses[id];
    if (model.entities[id].kind == EntityKind::Circle) {
      extent.add_radius(before.radius);
      farthest = std::max(farthest, std::abs(own.radius - before.radius));
    } else if (model.entities[id].parts.empty()) {
      extent.add_point(before.x, before.y);
      farthest = std::max(farthest, std::hypot(own.x - before.x, own.y - before.y));
    }
  }
  return farthest / extent.size();
}

std::optional<std::size_t> Examination::addition_in(SourceRange statement) const {
  const auto found = std::ranges::lower_bound(by_offset_, std::pair(statement.begin, std::size_t{0}));
  return found != by_offset_.end() && found->first <= statement.end ? std::optional(found->second)
                                                                    : std::nullopt;
}

Examiner::Examiner(const Draft& draft, std::size_t effort, Cancellation cancellation)
    : draft_(draft),
      cancellation_(cancellation),
      most_(std::max(kFewestExaminations,
                     effort * kSmallFile / std::max(draft.source().text().size(), kSmallFile))) {}

Examined Examiner::examine(Additions additions, Method method) {
  ++count_;
  return std::make_shared<const Examination>(draft_, std::move(additions),
                                             AnalysisOptions{method, hasty_, cancellation_});
}

// Most hold together. Where some do not, a diagnostic names them, or else halving finds them.
Examined Examiner::add_what_holds(Examined current, Additions offered,
                                  llvm::function_ref<bool(const Examination&)> acceptable,
                                  std::size_t most_tries) {
  std::vector<Additions> batches;
  batches.push_back(std::move(offered));
  for (std::size_t tries = 0; !batches.empty() && tries < most_tries && (tries < 2 || !spent()); ++tries) {
    const Additions batch = std::move(batches.back());
    batches.pop_back();
    if (batch.empty()) continue;
    Additions all = current->additions;
    all.insert(all.end(), batch.begin(), batch.end());
    // Only the plan of a finished figure matters.
    const Examined tried = examine(
        std::move(all), 2 * std::ssize(batch) < current->analysis.dof() ? Method::Sequence : Method::Auto);
    if (tried->is_as_sound_as(*current) && tried->analysis.dof() < current->analysis.dof() &&
        acceptable(*tried)) {
      current = tried;
      continue;
    }
    if (batch.size() == 1) continue;
    std::vector<bool> later = blamed(*tried, current->additions.size());
    if (const auto count = static_cast<std::size_t>(std::ranges::count(later, true));
        count == 0 || count == batch.size()) {
      for (std::size_t i = 0; i < batch.size(); ++i) later[i] = i >= batch.size() / 2;
    }
    batches.resize(batches.size() + 2);
    for (std::size_t i = 0; i < batch.size(); ++i)
      batches[batches.size() - (later[i] ? 2 : 1)].push_back(batch[i]);
  }
  return current;
}

}  // namespace gcs
