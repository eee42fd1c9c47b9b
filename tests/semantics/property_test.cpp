#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "compiler/syntax/token.h"
#include "tests/semantics/checked.h"

namespace gcs {
namespace {

constexpr auto kPlaneFigure = std::to_array<std::string_view>({
    "param width = 80 mm",
    "param height = width / 2 + min(gap, 3)^1",
    "param gap = 10 * sin(30°)",
    "point A = (0, 0)",
    "point B near (78, -2)",
    "point C, D, Ö",
    "segment bottom(A, B)",
    "construction line guide near (0, height) along (1, 0)",
    "arc corner(Ö, C, D)",
    "circle hole(Ö) near radius gap",
    "fix(bottom)",
    "tangent(corner, guide)",
    "tall: distance(A,\n guide) = height",
    "candidate angle(A, B, C)",
    "length(bottom) + length(corner) = 2 * width",
    "measure diagonal = distance(A, Ö)",
});

constexpr std::string_view kSpatialFigure = R"(space 3d
unit cm
param r = 2
body crank near (0, 0, 5) turn 30 about (0, 0, 1) {
  point pin = (30, 0, 0)
  line axis = (0, 0, 0) along (0, 0, 1)
  cylinder shaft(axis) = radius r
}
plane floor near (0, 0, 0) normal (0, 0, 1)
sphere ball(crank.pin) near radius 1 in
fix(crank)
tangent(floor, crank.shaft)
angle(crank.axis, xy_plane) = 1 rad
)";

std::string joined(std::span<const std::string_view> lines, std::string_view line_end = "\n") {
  std::string text;
  for (const std::string_view line : lines) text.append(line).append(line_end);
  return text;
}

bool expressions_are_sound(const Model& model) {
  for (const ExprId id : model.exprs.ids()) {
    const Expr& expr = model.exprs[id];
    const ExprId definition = expr.param ? model.params[expr.param].definition : ExprId();
    const auto is_later = [&](ExprId operand) { return operand && operand >= id; };
    if (is_later(expr.left) || is_later(expr.right) || is_later(definition) || !std::isfinite(expr.value))
      return false;
    if (std::ranges::any_of(expr.entities,
                            [&](EntityId entity) { return entity.index >= model.entities.size(); }))
      return false;
  }
  return true;
}

bool entities_are_sound(const Model& model) {
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.body && entity.body >= id) return false;
    if (std::ranges::any_of(entity.parts, [&](EntityId part) { return part >= id; })) return false;
    if (!entity.placement.at.empty() && std::ssize(entity.placement.at) != model.space) return false;
  }
  return std::ranges::all_of(model.constraints, [&](const Constraint& constraint) {
    if (constraint.relation == nullptr) return constraint.left.index < model.exprs.size();
    return std::ranges::all_of(constraint.operands,
                               [&](EntityId id) { return id.index < model.entities.size(); });
  });
}

std::string mutate(std::string text, std::mt19937& random) {
  for (unsigned count = 1 + random() % 4; count > 0; --count) {
    const std::size_t at = random() % text.size();
    const std::string elsewhere = text.substr(random() % text.size(), random() % 30);
    const unsigned choice = random() % 4;
    if (choice == 0) text.erase(at, 1 + random() % 8);
    if (choice == 1) text.insert(at, elsewhere);
    if (choice == 2) text.insert(at, syntax::kSpellings[random() % syntax::kSpellings.size()]);
    if (choice == 3) text[at] = static_cast<char>(random());
  }
  return text;
}

void expect_orderly_result(const std::string& text) {
  const Checked checked(text);
  EXPECT_TRUE(expressions_are_sound(checked.model)) << text;
  EXPECT_TRUE(entities_are_sound(checked.model)) << text;
  EXPECT_LE(checked.diagnostics.size(), checked.model.statements.size()) << text;
  for (const Diagnostic& diagnostic : checked.diagnostics) {
    EXPECT_TRUE(diagnostic.origin.range.begin <= diagnostic.origin.range.end &&
                diagnostic.origin.range.end <= checked.source.text().size())
        << text;
    EXPECT_NE(render(checked.source, diagnostic).find('^'), std::string::npos) << text;
    for (const Fix& fix : diagnostic.fixes)
      EXPECT_NE(apply_edits(checked.source.text(), fix.edits), checked.source.text());
  }
}

TEST(Properties, MutatedFilesGiveSoundModels) {
  std::mt19937 random(3);
  for (const std::string& text : {joined(kPlaneFigure), std::string(kSpatialFigure)}) {
    ASSERT_EQ(Checked(text).messages(), "");
    for (int round = 0; round < 4000 && !HasFailure(); ++round) expect_orderly_result(mutate(text, random));
  }
}

TEST(Properties, HalfTypedFilesGiveSoundModels) {
  for (const std::string& text : {joined(kPlaneFigure), std::string(kSpatialFigure)}) {
    for (std::size_t size = 0; size < text.size() && !HasFailure(); ++size)
      expect_orderly_result(text.substr(0, size));
  }
}

TEST(Properties, AStraySignGivesOneMessage) {
  for (std::size_t line = 0; line < kPlaneFigure.size(); ++line) {
    for (const char* sign : {" (", " )", " ?", " ,", " = =", " near"}) {
      auto lines = kPlaneFigure;
      const std::string broken = std::string(lines[line]) + sign;
      lines[line] = broken;
      const Checked checked(joined(lines));
      EXPECT_EQ(checked.diagnostics.size(), 1U) << broken << '\n' << checked.messages();
    }
  }
}

std::map<std::string, double> summary(const Checked& checked) {
  std::map<std::string, double> numbers = {{"the errors", checked.diagnostics.size()},
                                           {"the entities", checked.model.entities.size()},
                                           {"the constraints", checked.model.constraints.size()}};
  for (const Param& param : checked.model.params)
    numbers[param.name] = checked.model.exprs[param.definition].value;
  return numbers;
}

TEST(Properties, NeitherOrderNorLineEndsMatter) {
  const auto expected = summary(Checked(joined(kPlaneFigure)));
  std::mt19937 random(4);
  auto lines = kPlaneFigure;
  for (int round = 0; round < 100; ++round) {
    std::ranges::shuffle(lines, random);
    for (const char* line_end : {"\n", "\r\n", "\r", ";", "\u00A0\t// note\n"}) {
      ASSERT_EQ(summary(Checked(joined(lines, line_end))), expected) << joined(lines, line_end);
    }
  }
}

}  // namespace
}  // namespace gcs
