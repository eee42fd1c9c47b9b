#include "compiler/codegen/cpp_sections.h"

#include "compiler/codegen/cpp_text.h"
#include "compiler/codegen/plan_words.h"
#include "solver/format/plan_schema.h"
#include "solver/run/verdict.h"

namespace gcs::codegen::cpp {
namespace {

constexpr std::string_view kJudge = R"(
struct Check {
  CheckKind kind;
  const char* problem;
  int line;
  const char* statement;
};

/// Lets an `Extent` leave out what is infinite too.
inline double bounded(double value) { return std::isfinite(value) ? value : NAN; }

/// The checks from `first_edge` on are of the lengths of edges, and then of the positions of entities.
template <std::size_t N>
Verdict judge(const std::array<Check, N>& checks, const std::array<double, N>& values, const Extent& extent,
              std::ptrdiff_t first_edge) {
  const double size = extent.size_of_numbers();
  const Check* failed = nullptr;
  double amount = 0;
  auto value = values.begin();
  for (const Check& check : checks) {
    // An edge that has shrunk away has no direction for a statement to be measured by.
    const bool is_cause = failed == nullptr || (value - values.begin() >= first_edge && extent.is_finite() &&
                                                (failed->kind == CheckKind::Agrees || failed->kind == CheckKind::AgreesAngle));
    if (is_cause && !holds(check.kind, *value, size)) {
      failed = &check;
      amount = std::isfinite(*value) ? std::abs(*value) : 0;
    }
    ++value;
  }
  if (failed != nullptr) return {false, failed->problem, failed->line, failed->statement, amount};
  if (!extent.is_finite() || !std::isfinite(size)) return {false, "the figure is too large to compute", 0, "", 0};
  return {};
}
)";

constexpr auto kCheckNames = format::schema::names(CheckKind());

/// Unlike the runtime's messages, these are constants, and so hold no amount.
std::string_view problem_of(CheckKind kind) {
  // clang-format off
  switch (kind) {
    case CheckKind::Meets:
    case CheckKind::Converges:   return "cannot be built: the constraints do not meet";
    case CheckKind::Determined:  return "cannot be built: the constraints do not meet in one place";
    case CheckKind::Agrees:
    case CheckKind::AgreesAngle: return "disagrees with the other constraints";
    case CheckKind::NotNegative: return "cannot be negative";
    case CheckKind::Positive:    return "must be positive";
    case CheckKind::SameSense:   return "would turn over";
    case CheckKind::Defined:     return "has no value";
  }
  // clang-format on
  return {};
}

std::string row(const Plan& plan, CheckKind kind, const std::string& subject, std::string_view problem,
                std::span<const std::uint32_t> statements) {
  const PlanStatement blamed = statements.empty() ? PlanStatement() : plan.statements[statements.back()];
  return "    {CheckKind::" + camel_case(kCheckNames[static_cast<std::size_t>(kind)]) + ", " +
         string_literal(subject + ' ' + std::string(problem)) + ", " + std::to_string(blamed.line) + ", " +
         string_literal(text_of(blamed)) + "},\n";
}

/// Those that have a number of their own, and so can be the first without a position.
std::vector<const PlanEntity*> placed_entities(const Plan& plan) {
  std::vector<const PlanEntity*> entities;
  std::vector<char> seen(plan.slot_count);
  for (const PlanEntity& entity : plan.entities) {
    if (std::ranges::any_of(entity.slots, [&](Slot slot) { return seen[slot] == 0; }))
      entities.push_back(&entity);
    for (const Slot slot : entity.slots) seen[slot] = 1;
  }
  return entities;
}

std::string array_of(std::string_view type, const Plan& plan, std::string_view name, const std::string& rows,
                     std::string_view indent) {
  const std::size_t count = plan.checks.size() + plan.separations.size() + placed_entities(plan).size();
  return "std::array<" + std::string(type) + ", " + std::to_string(count) + "> " + std::string(name) +
         (count == 0 ? "{};\n" : "{{\n" + rows + std::string(indent) + "}};\n");
}

}  // namespace

std::string verdict_type() {
  return R"(/// True if every constraint holds. If not, it tells of the first that fails.
struct Verdict {
  bool ok = true;
  const char* problem = "";
  int line = 0;  ///< Of the statement, in the source.
  const char* statement = "";
  double amount = 0;  ///< By how much, where that has a meaning.

  explicit operator bool() const { return ok; }
};
)";
}

std::string check_definitions() {
  return "enum class CheckKind { " + joined(kCheckNames, camel_case) +
         " };\n\ninline constexpr double kTolerance = " + number(kTolerance) +
         ";\ninline constexpr double kDegenerate = " + number(kDegenerate) + ";\n";
}

std::string verdict_support(const Plan& plan) {
  std::string rows;
  for (const Check& check : plan.checks) {
    rows += row(plan, check.kind, check.subject,
                check.problem.empty() ? problem_of(check.kind) : check.problem, check.statements);
  }
  for (const Separation& separation : plan.separations) {
    const PlanEntity& entity = plan.entities[separation.entity];
    rows += row(plan, CheckKind::Positive, entity.name, "would shrink to a point", {&entity.statement, 1});
  }
  for (const PlanEntity* entity : placed_entities(plan))
    rows += row(plan, CheckKind::Defined, entity->name, "has no position", {&entity->statement, 1});
  return std::string(kJudge) + "\ninline constexpr " + array_of("Check", plan, "kChecks", rows, "");
}

std::string verdict_code(const Plan& plan, std::span<const std::string> values) {
  std::string code = "  Extent extent;\n";
  const run::Outline outline = run::Outline::of(plan);
  const auto bounded = [&](Slot slot) { return "bounded(" + values[slot] + ')'; };
  for (const auto& [x, y] : outline.points)
    code += "  extent.add_point(" + bounded(x) + ", " + bounded(y) + ");\n";
  for (const Slot z : outline.heights) code += "  extent.add_height(" + bounded(z) + ");\n";
  for (const Slot radius : outline.radii) code += "  extent.add_radius(" + bounded(radius) + ");\n";

  std::string rows;
  for (const Check& check : plan.checks)
    rows += "      " + values[check.slot] + ",  " + comment(check.subject);
  for (const Separation& separation : plan.separations) {
    rows += "      gap(";
    for (std::size_t i = 0; i < separation.start.size(); ++i)
      rows += (i == 0 ? "" : ", ") + values[separation.end[i]] + " - " + values[separation.start[i]];
    rows += "),  " + comment(plan.entities[separation.entity].name);
  }
  for (const PlanEntity* entity : placed_entities(plan)) {
    const std::string sum = joined(entity->slots, [&](Slot slot) { return values[slot]; }, " + ");
    rows += "      extent.is_finite() ? 0.0 : " + sum + ",  " + comment(entity->name);
  }
  return code + "  const " + array_of("double", plan, "checked", rows, "  ") +
         "  return judge(kChecks, checked, extent, " + std::to_string(plan.checks.size()) + ");\n";
}

}  // namespace gcs::codegen::cpp
