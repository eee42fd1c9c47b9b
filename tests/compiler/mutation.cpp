#include "tests/compiler/mutation.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <utility>

#include "compiler/compiler.h"
#include "compiler/model/vocabulary.h"
#include "solver/batch.h"
#include "solver/number_text.h"
#include "solver/plan_file.h"
#include "tests/compiler/figure.h"
#include "tests/compiler/residuals.h"

namespace gcs::test {
namespace {

constexpr std::uint32_t kMostChanges = 4;
constexpr int kRuns = 5;

class Mutator {
 public:
  Mutator(const std::string& text, Random& random)
      : source_("figure.gcs", text),
        compiled_(compiler::compile(source_, {.wants_fixes = false})),
        model_(compiled_.model),
        runner_(compiled_.plan.value()),
        random_(random),
        touched_(model_.statements.size()) {}

  std::string mutate() &&;

 private:
  template <class Items>
  const auto& any_of(const Items& items) {
    return *std::next(items.begin(), random_.below(items.size()));
  }
  /// None if it has been changed already, or stands in a loop or a shape.
  const Constraint* take_constraint();
  /// As a param, so that the runs move it.
  std::string param(double value);
  /// Different ones that fit, or none.
  std::vector<EntityId> operands_for(const Signature& signature);
  std::string call_of(std::string_view name, const std::vector<EntityId>& operands) const;

  void drop();
  void free_value();
  void swap_operand();
  void unsketch();
  void add_relation();
  void add_dimension(const SolvedFigure& figure);

  Source source_;
  compiler::Compilation compiled_;
  const Model& model_;
  Runner runner_;
  Random& random_;
  Store<StatementId, bool> touched_;
  std::vector<Edit> edits_;
  std::string added_ = "\n";
  int params_ = 0;
};

const Constraint* Mutator::take_constraint() {
  if (model_.constraints.empty()) return nullptr;
  const Constraint& constraint = any_of(model_.constraints);
  if (touched_[constraint.statement] || model_.origin(constraint.statement).instance ||
      !model_.statements[constraint.statement].editable)
    return nullptr;
  touched_[constraint.statement] = true;
  return &constraint;
}

std::string Mutator::param(double value) {
  const std::string name = "mutated" + std::to_string(++params_);
  added_ += "param " + name + " = " + exact_text(value) + '\n';
  return name;
}

std::vector<EntityId> Mutator::operands_for(const Signature& signature) {
  if (signature.spaces == (model_.space == 2 ? Spaces::Only3d : Spaces::Only2d)) return {};
  std::vector<EntityId> operands;
  for (const KindSet kinds : signature.operands) {
    std::vector<EntityId> fitting;
    for (const EntityId id : model_.entities.ids()) {
      if ((kind_set(model_.entities[id].kind) & kinds) != 0 && std::ranges::count(operands, id) == 0)
        fitting.push_back(id);
    }
    if (fitting.empty()) return {};
    operands.push_back(any_of(fitting));
  }
  return operands;
}

std::string Mutator::call_of(std::string_view name, const std::vector<EntityId>& operands) const {
  std::vector<std::string> names;
  names.reserve(operands.size());
  for (const EntityId id : operands) names.push_back(model_.entities[id].name);
  return call(std::string(name), names);
}

// A measure takes its place, since a `;` may follow.
void Mutator::drop() {
  if (const Constraint* constraint = take_constraint()) {
    edits_.push_back({model_.origin(constraint->statement).range,
                      "measure dropped" + std::to_string(constraint->statement.index) + " = 0"});
  }
}

void Mutator::free_value() {
  const Constraint* constraint = take_constraint();
  if (constraint == nullptr || !constraint->right || model_.exprs[constraint->right].measured) return;
  edits_.push_back({model_.exprs[constraint->right].range, param(model_.exprs[constraint->right].value)});
}

void Mutator::swap_operand() {
  const Constraint* constraint = take_constraint();
  if (constraint == nullptr || constraint->relation == nullptr) return;
  std::vector<EntityId> operands(constraint->operands.begin(), constraint->operands.end());
  EntityId& swapped = operands[random_.below(operands.size())];
  const EntityId other = operands_for({{kind_set(model_.entities[swapped].kind)}})[0];
  if (std::ranges::count(operands, other) > 0) return;
  swapped = other;
  edits_.push_back(
      {model_.origin(constraint->statement).range, call_of(constraint->relation->name, operands)});
}

void Mutator::unsketch() {
  const Entity& entity = any_of(model_.entities);
  if (entity.kind != EntityKind::Point || entity.placement.exact || !entity.placement.given() ||
      touched_[entity.statement] || !model_.statements[entity.statement].editable ||
      entity.name.ends_with(']'))
    return;
  touched_[entity.statement] = true;
  edits_.push_back({{entity.origin.range.end, entity.placement.range.end}, ""});
}

void Mutator::add_relation() {
  const RelationKind& kind = any_of(relation_kinds());
  const std::vector<EntityId> operands = operands_for(any_of(kind.signatures));
  if (!operands.empty() && !kind.needs_sketch) added_ += call_of(kind.name, operands) + '\n';
}

// Most often it has the value that it measures, and else is mistyped, or is twice another of its kind.
void Mutator::add_dimension(const SolvedFigure& figure) {
  const MeasurementKind& kind = any_of(measurement_kinds());
  const Signature& signature = any_of(kind.signatures);
  const std::vector<EntityId> operands = operands_for(signature);
  if (operands.empty()) return;
  std::string measured = call_of(kind.name, operands);
  double value = figure.measure(kind.name, operands);
  if (random_.chance(0.15)) {
    const std::vector<EntityId> others = operands_for(signature);
    measured += " - 2 * " + call_of(kind.name, others);
    value -= 2 * figure.measure(kind.name, others);
  }
  if (!std::isfinite(value)) return;
  const std::string stated = param(random_.chance(0.2) ? 1.01 * value : value);
  added_ += measured + " = " + stated + '\n';
}

std::string Mutator::mutate() && {
  if (!runner_.run()) return source_.text();
  const SolvedFigure figure(model_, *compiled_.plan, runner_, {});
  for (std::uint32_t changes = 1 + random_.below(kMostChanges); changes > 0; --changes) {
    const std::uint32_t change = random_.below(12);
    if (change < 6) drop();
    if (change == 6 || change == 7) free_value();
    if (change == 8) swap_operand();
    if (change == 9) unsketch();
    if (change == 0 || change == 10) add_relation();
    if (change == 1 || change == 2 || change == 11) add_dimension(figure);
  }
  std::ranges::sort(edits_, {}, [](const Edit& edit) { return edit.range.begin; });
  return apply_edits(source_.text(), edits_) + added_;
}

/// Near the defaults, far from them, or at a right angle.
Settings random_settings(const Plan& plan, Random& random) {
  Settings settings;
  for (std::uint32_t count = 1 + random.below(2); count > 0 && !plan.params.empty(); --count) {
    const std::size_t param = random.below(plan.params.size());
    const double value = plan.initial[plan.params[param].input];
    const bool is_angle = plan.params[param].dimension == std::array{0, 1};
    settings[param] = random.chance(0.3) ? value + (random.between(-0.05, 0.05) * (std::abs(value) + 0.1))
                      : is_angle         ? 15.0 * (static_cast<int>(random.below(49)) - 24)
                                         : value * std::exp2(random.between(-3, 3));
  }
  return settings;
}

bool passes_in_batch(const Plan& plan, const Settings& settings) {
  Batch::Options options;
  std::vector<double> row;
  for (const auto& [param, value] : settings) {
    options.params.push_back(param);
    row.push_back(value);
  }
  std::vector<std::optional<Failure>> failures(1);
  Batch(plan, options).run(row, {}, failures);
  return !failures[0];
}

}  // namespace

std::vector<std::string> read_figures(const std::filesystem::path& folder, std::size_t most_statements) {
  std::vector<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".gcs") paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  std::vector<std::string> texts;
  for (const std::filesystem::path& path : paths) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    if (std::cmp_greater(std::ranges::count(text.view(), '\n'), 2 * most_statements)) continue;
    const Source source(path.string(), text.str());
    const std::optional<Plan> plan = compiler::compile(source, {.wants_fixes = false}).plan;
    if (plan && plan->statements.size() <= most_statements) texts.push_back(source.text());
  }
  return texts;
}

std::string mutate(const std::string& text, Random& random) { return Mutator(text, random).mutate(); }

Trial try_out(const std::string& text, Random& random) {
  const Source source("figure.gcs", text);
  const compiler::Compilation compiled = compiler::compile(source, {.wants_fixes = false});
  if (!compiled.plan) return {};
  const LoadedPlan loaded = load_plan(save_plan(*compiled.plan));
  if (!loaded.plan) return {.fault = "the plan does not load: " + loaded.error};
  const Plan& plan = *loaded.plan;

  Trial trial;
  Runner runner(plan);
  for (int run = 0; run < (plan.params.empty() ? 1 : kRuns) && !trial.fault; ++run) {
    const Settings settings = run == 0 ? Settings() : random_settings(plan, random);
    std::string with = " with";
    for (std::size_t param = 0; param < plan.params.size(); ++param) runner.reset(param);
    for (const auto& [param, value] : settings) {
      runner.set(param, value);
      with += " --set " + plan.params[param].name + '=' + exact_text(value);
    }
    const bool solved = runner.run();
    ++trial.runs;
    trial.solved += solved ? 1 : 0;
    if (solved != passes_in_batch(plan, settings)) trial.fault = "a batch has another verdict" + with;
    if (!solved) {
      if (run == 0 || runner.failure().message.empty())
        trial.fault = "refused" + with + ": " + runner.failure().message;
      continue;
    }
    // The two ways to measure one miss may differ by a small factor.
    const auto [amount, statement] = SolvedFigure(compiled.model, plan, runner, settings).worst();
    if (amount > 4 * kTolerance)
      trial.fault = "line " + std::to_string(plan.statements[statement.index].line) + " is off by " +
                    exact_text(amount) + with;
  }
  return trial;
}

}  // namespace gcs::test
