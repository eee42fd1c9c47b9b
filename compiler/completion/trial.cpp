#include "compiler/completion/trial.h"

#include <algorithm>

#include "compiler/model/builder.h"
#include "compiler/model/instances.h"

namespace gcs::completion {
namespace {

constexpr std::size_t kFewestTrials = 30;
/// Building and analysing a model is about the work of one equation for this many bytes of its file.
constexpr std::size_t kBytesPerWork = 12;
constexpr std::size_t kBytesPerAddition = 24;
constexpr std::size_t kRemembered = 32;
constexpr std::size_t kLargeFile = 100000;

std::ptrdiff_t surplus_of(const Trial& trial) {
  return std::ranges::count(trial.diagnostics, Code::Redundant, &Diagnostic::code);
}

/// Of each group that is at fault, the last of the additions from `first` on.
std::vector<bool> blamed(const Trial& trial, std::size_t first) {
  std::vector<bool> blamed(trial.additions.size() - first);
  for (const Diagnostic& diagnostic : trial.diagnostics) {
    // Where no solution is found, the nearest statements are seldom the cause.
    if (diagnostic.code != Code::Redundant && diagnostic.code != Code::Conflict) continue;
    std::optional<std::size_t> last = trial.addition_at(diagnostic.origin);
    for (const Note& note : diagnostic.related) last = std::max(last, trial.addition_at(note.origin));
    if (last && *last >= first) blamed[*last - first] = true;
  }
  return blamed;
}

/// Those of a failed batch to try first, and those to try after them. Blame that is on none or on all says
/// nothing, and then the batch is halved.
std::pair<Additions, Additions> split(const Additions& batch, const std::vector<bool>& blamed,
                                      bool retries_blamed) {
  const auto count = static_cast<std::size_t>(std::ranges::count(blamed, true));
  if (count == 0 || count == batch.size()) {
    const auto middle = batch.begin() + ((std::ssize(batch) + 1) / 2);
    return {{batch.begin(), middle}, {middle, batch.end()}};
  }
  Additions innocent;
  Additions suspect;
  for (std::size_t i = 0; i < batch.size(); ++i) (blamed[i] ? suspect : innocent).push_back(batch[i]);
  return {std::move(innocent), retries_blamed ? std::move(suspect) : Additions()};
}

Model with_additions(const Placer& placer, const Additions& additions,
                     std::vector<std::pair<Origin, std::size_t>>& by_origin, Diagnostics& diagnostics) {
  std::vector<std::size_t> indices;
  const std::vector<Change> changes = placer.changes(additions, &indices);
  ModelBuilder builder(placer.model(), diagnostics);
  for (std::size_t i = 0; i < changes.size(); ++i)
    by_origin.emplace_back(builder.apply(changes[i]), indices[i]);
  std::ranges::sort(by_origin);
  return std::move(builder).finish();
}

}  // namespace

Trial::Trial(const Placer& placer, Additions added, const analysis::AnalysisOptions& options)
    : additions(std::move(added)),
      model(with_additions(placer, additions, additions_by_origin, diagnostics)),
      incidence(model),
      analysis(analysis::analyze(incidence, options, diagnostics)) {}

Trial::Trial(const Model& original, const analysis::Analysis& done, Diagnostics found)
    : diagnostics(std::move(found)),
      model(original),
      incidence(model),
      analysis{.solved = done.solved, .loose_parts = done.loose_parts, .as_sketched = done.as_sketched} {}

bool Trial::is_as_sound_as(const Trial& other) const {
  // A hasty analysis may count more, so what matters is whether anything new takes part.
  const bool adds_no_surplus = surplus_of(*this) <= surplus_of(other) ||
                               std::ranges::count(blamed(*this, other.additions.size()), true) == 0;
  return !has_errors(diagnostics) && adds_no_surplus && model.floating == other.model.floating;
}

std::optional<std::size_t> Trial::addition_at(const Origin& origin) const {
  const auto found = std::ranges::lower_bound(additions_by_origin, std::pair(origin, std::size_t{0}));
  return found != additions_by_origin.end() && found->first == origin ? std::optional(found->second)
                                                                      : std::nullopt;
}

TrialRunner::TrialRunner(const Placer& placer, std::size_t effort, Cancellation cancellation)
    : placer_(placer),
      file_size_(unrolled_size(placer.model())),
      cancellation_(cancellation),
      budget_(std::max(effort, kFewestTrials * file_size_ / kBytesPerWork)) {}

TrialPtr TrialRunner::run(Additions additions, planning::Method method) {
  for (const auto& [earlier_method, earlier] : recent_) {
    if (earlier_method == method &&
        std::ranges::equal(earlier->additions, additions, &Addition::adds_the_same_as))
      return earlier;
  }
  TrialPtr trial = std::make_shared<const Trial>(placer_, std::move(additions),
                                                 analysis::AnalysisOptions{method, hasty_, cancellation_});
  const std::size_t size = file_size_ + (kBytesPerAddition * trial->additions.size());
  work_ += trial->analysis.work + (size / kBytesPerWork);
  if (recent_.size() >= (size > kLargeFile ? 1 : kRemembered)) recent_.pop_front();
  recent_.emplace_back(method, trial);
  return trial;
}

// Most hold together. Where some do not, a diagnostic names them, or else halving finds them.
TrialPtr TrialRunner::add_what_holds(TrialPtr current, Additions offered,
                                     llvm::function_ref<bool(const Trial&)> acceptable,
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
    const TrialPtr tried =
        run(std::move(all), 2 * std::ssize(batch) < current->analysis.dof() ? planning::Method::Sequence
                                                                            : planning::Method::Auto);
    if (tried->is_as_sound_as(*current) && tried->analysis.dof() < current->analysis.dof() &&
        acceptable(*tried)) {
      current = tried;
      continue;
    }
    if (batch.size() == 1) continue;
    auto [first, second] = split(batch, blamed(*tried, current->additions.size()), most_tries == SIZE_MAX);
    batches.push_back(std::move(second));
    batches.push_back(std::move(first));
  }
  return current;
}

}  // namespace gcs::completion
