#include "compiler/codegen/cpp_verdict.h"

#include "compiler/codegen/cpp_text.h"
#include "compiler/codegen/plan_words.h"
#include "solver/run/verdict.h"

namespace gcs::codegen::cpp {
namespace {

constexpr std::string_view kJudge = R"(
enum class Must { Vanish, VanishInDegrees, NotVanish, NotBeNegative, BeLong, BePositive, BeFinite, Agree, StayApart };

struct Check {
  Must must;
  const char* problem;
  int line;
  const char* statement;
};

inline bool holds(Must must, double value, double size) {
  switch (must) {
    case Must::Agree:
    case Must::Vanish: return std::abs(value) <= kTolerance * size;
    case Must::VanishInDegrees: return std::abs(value) * kRadiansPerDegree <= kTolerance;
    case Must::NotVanish: return std::abs(value) > 1e-12;
    case Must::NotBeNegative: return value >= -0.5 * kTolerance * size;
    case Must::StayApart:
    case Must::BeLong: return value > kDegenerate * size;
    case Must::BePositive: return value > 0;
    case Must::BeFinite: return std::isfinite(value);
  }
  return false;
}

/// The size of the part of a figure that has values, to which tolerances are relative.
struct Extent {
  std::array<double, 3> low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array<double, 3> high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  double diameter = 0;
  bool finite = true;

  bool admit(double value) {
    finite = finite && std::isfinite(value);
    return std::isfinite(value);
  }
  void add(std::size_t axis, double value) {
    if (!admit(value)) return;
    low[axis] = std::min(low[axis], value);
    high[axis] = std::max(high[axis], value);
  }
  void add_radius(double radius) {
    if (admit(radius)) diameter = std::max(diameter, 2 * radius);
  }
  double size() const {
    if (low[0] > high[0] || low[1] > high[1]) return diameter > 0 ? diameter : 1;
    double diagonal = std::hypot(high[0] - low[0], high[1] - low[1]);
    if (high[2] > low[2]) diagonal = std::hypot(diagonal, high[2] - low[2]);
    const double extent = std::max(diagonal, diameter);
    const double reach = std::max({-low[0], -low[1], -low[2], high[0], high[1], high[2]});
    return extent > 0 ? std::max(extent, 1e-4 * reach) : reach > 0 ? reach : 1;
  }
};

/// The most by which two points differ in one coordinate.
inline double gap(double dx, double dy, double dz = 0) {
  return std::max({0.0, std::abs(dx), std::abs(dy), std::abs(dz)});
}

template <std::size_t N>
Verdict judge(const std::array<Check, N>& checks, const std::array<double, N>& values, const Extent& extent) {
  const double size = extent.size();
  const Check* failed = nullptr;
  double amount = 0;
  auto value = values.begin();
  for (const Check& check : checks) {
    // An edge that has shrunk away has no direction for a statement to be measured by.
    const bool is_cause = failed == nullptr || (check.must == Must::StayApart && extent.finite &&
                                                (failed->must == Must::Agree || failed->must == Must::VanishInDegrees));
    if (is_cause && !holds(check.must, *value, size)) {
      failed = &check;
      amount = std::isfinite(*value) ? std::abs(*value) : 0;
    }
    ++value;
  }
  if (failed != nullptr) return {false, failed->problem, failed->line, failed->statement, amount};
  if (!extent.finite || !std::isfinite(size)) return {false, "the figure is too large to compute", 0, "", 0};
  return {};
}
)";

struct Rule {
  std::string_view must;
  std::string problem;
};

Rule rule_of(CheckKind kind) {
  switch (kind) {
    case CheckKind::Meets:
    case CheckKind::Converges:
      return {"Vanish", " cannot be built: the constraints do not meet"};
    case CheckKind::Determined:
      return {"NotVanish", " cannot be built: the constraints do not meet in one place"};
    case CheckKind::Agrees:
      return {"Agree", " disagrees with the other constraints"};
    case CheckKind::AgreesAngle:
      return {"VanishInDegrees", " disagrees with the other constraints"};
    case CheckKind::NotNegative:
      return {"NotBeNegative", " cannot be negative"};
    case CheckKind::Positive:
      return {"BeLong", " must be positive"};
    case CheckKind::SameSense:
      return {"BePositive", " would turn over"};
    case CheckKind::Defined:
      break;
  }
  return {"BeFinite", " has no value"};
}

std::string row(const Plan& plan, const Rule& rule, const std::string& subject,
                std::span<const std::uint32_t> statements) {
  const PlanStatement blamed = statements.empty() ? PlanStatement() : plan.statements[statements.back()];
  return "    {Must::" + std::string(rule.must) + ", " + string_literal(subject + rule.problem) + ", " +
         std::to_string(blamed.line) + ", " + string_literal(text_of(blamed)) + "},\n";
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

std::string verdict_support(const Plan& plan) {
  std::string rows;
  for (const Check& check : plan.checks) {
    const Rule rule = rule_of(check.kind);
    rows += row(plan, {rule.must, check.problem.empty() ? rule.problem : " " + check.problem}, check.subject,
                check.statements);
  }
  for (const Separation& separation : plan.separations) {
    const PlanEntity& entity = plan.entities[separation.entity];
    rows += row(plan, {"StayApart", " would shrink to a point"}, entity.name, {&entity.statement, 1});
  }
  for (const PlanEntity* entity : placed_entities(plan))
    rows += row(plan, {"BeFinite", " has no position"}, entity->name, {&entity->statement, 1});
  return "inline constexpr double kTolerance = " + number(kTolerance) +
         ";\ninline constexpr double kDegenerate = " + number(kDegenerate) + ";\n" + std::string(kJudge) +
         "\ninline constexpr " + array_of("Check", plan, "kChecks", rows, "");
}

std::string verdict_code(const Plan& plan, std::span<const std::string> values) {
  std::string code = "  Extent extent;\n";
  const run::Outline outline = run::Outline::of(plan);
  for (const auto& [x, y] : outline.points)
    code += "  extent.add(0, " + values[x] + ");\n  extent.add(1, " + values[y] + ");\n";
  for (const Slot z : outline.heights) code += "  extent.add(2, " + values[z] + ");\n";
  for (const Slot radius : outline.radii) code += "  extent.add_radius(" + values[radius] + ");\n";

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
    rows += "      extent.finite ? 0.0 : ";
    for (std::size_t i = 0; i < entity->slots.size(); ++i)
      rows += (i == 0 ? "" : " + ") + values[entity->slots[i]];
    rows += ",  " + comment(entity->name);
  }
  return code + "  const " + array_of("double", plan, "checked", rows, "  ") +
         "  return judge(kChecks, checked, extent);\n";
}

}  // namespace gcs::codegen::cpp
