#include "compiler/fixes.h"

#include <algorithm>

#include "compiler/compiler.h"
#include "compiler/model/instances.h"
#include "compiler/printing/changes.h"
#include "compiler/printing/sketch_update.h"

namespace gcs::compiler {
namespace {

/// What may be compiled again to try repairs out, with a model counted as the bytes of its source.
constexpr std::size_t kTrialBudget = 40000;
/// An equation that a search goes through takes about as long as this many bytes.
constexpr double kBytesPerEquation = 0.25;
/// A repair for several instances is never offered untried, so this many are tried whatever they cost.
constexpr int kFewestSharedTrials = 2;

std::size_t count_of(const Diagnostics& diagnostics, Status status) {
  std::size_t count = 0;
  for (const Diagnostic& diagnostic : diagnostics)
    count += status_of(diagnostic) == status ? diagnostic.count : 0;
  return count;
}

ConstraintId* subject_of(Change& change) {
  if (auto* removal = std::get_if<RemoveConstraint>(&change)) return &removal->constraint;
  if (auto* setting = std::get_if<SetValue>(&change)) return &setting->constraint;
  return &std::get<TurnIntoMeasure>(change).constraint;
}

/// What the edit for `change` does to the model: the same in each instance of its statement. Nothing if
/// there is no such edit.
std::vector<Change> in_each_instance(const Model& model, Change change) {
  ConstraintId& subject = *subject_of(change);
  const Statement& statement = model.statements[model.constraints[subject].statement];
  if (statement.editable) return {change};
  if (statement.generated || statement.origin.file != kMainFile ||
      std::holds_alternative<TurnIntoMeasure>(change))
    return {};
  std::vector<Change> changes;
  for (const ConstraintId id : model.constraints.ids()) {
    const Origin& origin = model.origin(model.constraints[id].statement);
    subject = id;
    if (origin.file == kMainFile && origin.range == statement.origin.range) changes.push_back(change);
  }
  return changes;
}

class RepairJudge {
 public:
  RepairJudge(const Model& model, int dof, const Diagnostics& earlier, const Diagnostics& diagnostics,
              Cancellation cancellation)
      : model_(model), dof_(dof), earlier_(earlier), diagnostics_(diagnostics), cancellation_(cancellation) {}

  bool accepts(const Change& change, Status fault) {
    const std::vector<Change> changes = in_each_instance(model_, change);
    if (changes.empty()) return false;
    spent_ += unrolled_size(model_);
    const bool is_shared = changes.size() > 1;
    if (spent_ > kTrialBudget && (!is_shared || shared_trials_ >= kFewestSharedTrials)) return !is_shared;
    shared_trials_ += is_shared ? 1 : 0;

    Diagnostics after = earlier_;
    ModelBuilder builder(model_, after);
    SourceRange changed;
    for (const Change& own : changes) changed = builder.apply(own).range;
    const Model model = std::move(builder).finish();
    const analysis::Analysis analysis =
        analysis::analyze(Incidence(model), {.cancellation = cancellation_}, after);
    spent_ += static_cast<std::size_t>(kBytesPerEquation * static_cast<double>(analysis.work));
    const auto is_no_worse = [&](Status status) {
      return count_of(after, status) <= count_of(diagnostics_, status);
    };
    if (count_of(after, fault) >= count_of(diagnostics_, fault) || !is_no_worse(Status::Invalid))
      return false;
    const auto blames_text = [&](const Origin& origin) {
      return origin.file == kMainFile && origin.range == changed;
    };
    const auto blames_it = [&](const Diagnostic& diagnostic) {
      return severity_of(diagnostic.code) == Severity::Error &&
             (blames_text(diagnostic.origin) ||
              std::ranges::any_of(diagnostic.related, blames_text, &Note::origin));
    };
    return !is_shared ||
           (analysis.dof() <= dof_ && is_no_worse(Status::Conflict) && is_no_worse(Status::Unsolvable) &&
            std::ranges::none_of(after, blames_it) && keeps_other_values(changes));
  }

 private:
  /// One number can take the place of a value only if all instances had the same.
  bool keeps_other_values(const std::vector<Change>& changes) const {
    const auto old_value = [&](const Change& change) {
      const auto* setting = std::get_if<SetValue>(&change);
      return setting != nullptr
                 ? model_.exprs[sides_of(model_, model_.constraints[setting->constraint]).value].value
                 : 0;
    };
    return std::ranges::all_of(
        changes, [&](const Change& change) { return old_value(change) == old_value(changes[0]); });
  }

  const Model& model_;
  int dof_;
  const Diagnostics& earlier_;
  const Diagnostics& diagnostics_;
  Cancellation cancellation_;
  std::size_t spent_ = 0;
  int shared_trials_ = 0;
};

}  // namespace

void add_fixes(const Model& model, const analysis::Analysis& analysis, const Diagnostics& earlier,
               Cancellation cancellation, Diagnostics& diagnostics) {
  std::vector<analysis::Repair> repairs = analysis.repairs;
  std::ranges::stable_sort(
      repairs, {}, [&](const analysis::Repair& repair) { return diagnostics[repair.diagnostic].origin; });
  RepairJudge judge(model, analysis.dof(), earlier, diagnostics, cancellation);
  for (analysis::Repair& repair : repairs) {
    Diagnostic& diagnostic = diagnostics[repair.diagnostic];
    if (judge.accepts(repair.change, status_of(diagnostic)))
      diagnostic.fixes.push_back(
          {std::move(repair.title), printing::print(model, {&repair.change, 1}).edits});
  }
  const auto left = std::ranges::find(diagnostics, Code::LeftSketch, &Diagnostic::code);
  if (left == diagnostics.end()) return;
  if (std::vector<Edit> edits = printing::sketch_update(model, *analysis.solved); !edits.empty())
    left->fixes.push_back({"Update the sketch to this solution", std::move(edits)});
}

}  // namespace gcs::compiler
