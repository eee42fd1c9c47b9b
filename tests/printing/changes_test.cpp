// Making a change to a model, and reading the text that it is printed as, must give the same model.
#include "compiler/printing/changes.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "compiler/model/builder.h"
#include "compiler/model/vocabulary.h"
#include "compiler/semantics/build_model.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

constexpr const char* kFigure = R"(param w = 40
segment s(A, B)
point A, B, C  # unsketched
point D near (3, 4); point E = (9, 9)
circle c(D) near radius 2
body b near (1, 2) {
  point P = (0, 0)
}
  length(s) = w
side: 2 * w = distance(A,
                       C)
candidate distance(C, D)
candidate radius(c)
candidate horizontal(s)
)";

Model read(std::string_view text) {
  Diagnostics diagnostics;
  Model model = semantics::build_model(Source("a.gcs", text), diagnostics);
  EXPECT_FALSE(has_errors(diagnostics)) << render(model.sources, diagnostics.front()) << text;
  return model;
}

EntityId entity(const Model& model, std::string_view name) {
  return EntityId(std::ranges::find(model.entities, name, &Entity::name) - model.entities.begin());
}

void describe(std::ostream& out, const Model& model, ExprId id) {
  if (!id) return;
  const Expr& expr = model.exprs[id];
  out << '[' << (expr.measurement != nullptr ? expr.measurement->name : "") << ' ' << expr.value;
  for (const EntityId operand : expr.entities) out << ' ' << model.entities[operand].name;
  describe(out, model, expr.left);
  describe(out, model, expr.right);
  out << ']';
}

/// All that the later stages go by, in its order.
std::vector<std::string> contents(const Model& model) {
  std::vector<std::string> lines{model.floating ? "floating" : "anchored"};
  const auto add = [&](std::string_view name, llvm::ArrayRef<EntityId> entities,
                       llvm::ArrayRef<ExprId> exprs) {
    std::ostringstream out;
    out << name;
    for (const EntityId id : entities) out << ' ' << model.entities[id].name;
    for (const ExprId id : exprs) describe(out, model, id);
    lines.push_back(out.str());
  };
  for (const Entity& own : model.entities) add(own.name, own.parts, own.placement.at);
  for (const Constraint& own : model.constraints) {
    add(std::string(own.candidate ? "candidate " : "")
            .append(own.relation != nullptr ? own.relation->name : ""),
        own.operands, {own.left, own.right});
  }
  for (const Measure& own : model.measures) add(own.name, {}, {own.value});
  return lines;
}

Model changed(const Model& model, std::span<const Change> changes, Diagnostics& diagnostics) {
  ModelBuilder builder(model, diagnostics);
  for (const Change& change : changes) builder.apply(change);
  return std::move(builder).finish();
}

std::string printed(const Model& model, const std::vector<Change>& changes) {
  return apply_edits(model.sources[kMainFile].text(), printing::print(model, changes).edits);
}

/// Any of the vocabulary on any entities, so that most do not fit.
AddConstraint random_constraint(const Model& model, Random& random) {
  constexpr std::array kLineEnds{0U, 2U, 4U, 8U, 9U, 10U, 13U};
  AddConstraint added{.place = {StatementId(kLineEnds[random.below(kLineEnds.size())]), random.chance(0.3)}};
  SimpleConstraint& constraint = added.constraint;
  if (random.chance(0.5)) {
    constraint.name = relation_kinds()[random.below(relation_kinds().size())].name;
  } else {
    constraint.name = measurement_kinds()[random.below(measurement_kinds().size())].name;
    constraint.value = (static_cast<double>(random.below(40)) - 8) / 4;
  }
  for (std::uint32_t count = 1 + random.below(3); count > 0; --count)
    constraint.operands.emplace_back(random.below(model.entities.size()));
  return added;
}

TEST(AddedConstraint, IsRefusedExactlyIfItsTextIs) {
  const Model model = read(kFigure);
  Random random(1);
  int taken = 0;
  for (int round = 0; round < 3000; ++round) {
    const std::vector<Change> changes{random_constraint(model, random)};
    const SimpleConstraint& added = std::get<AddConstraint>(changes[0]).constraint;
    if (llvm::is_contained(std::to_array<std::string_view>({"area", "perimeter", "clearance", "within"}),
                           added.name))
      continue;
    const std::string text = printed(model, changes);
    Diagnostics of_builder;
    Diagnostics of_text;
    const Model built = changed(model, changes, of_builder);
    const Model again = semantics::build_model(Source("a.gcs", text), of_text);
    ASSERT_EQ(has_errors(of_builder), has_errors(of_text)) << text;
    ASSERT_EQ(contents(built), contents(again)) << text;
    taken += of_builder.empty() ? 1 : 0;
  }
  EXPECT_GT(taken, 100);
}

TEST(Changes, GiveTheModelOfTheirText) {
  const Model model = read(kFigure);
  const std::vector<std::vector<Change>> choices{
      {RemoveConstraint{ConstraintId(0)}, SetValue{ConstraintId(0), 12.5},
       TurnIntoMeasure{ConstraintId(0), "m"}},
      {RemoveConstraint{ConstraintId(1)}, SetValue{ConstraintId(1), 7},
       TurnIntoMeasure{ConstraintId(1), "side"}},
      {EnforceCandidate{ConstraintId(2), 0.25}},
      {EnforceCandidate{ConstraintId(4)}},
      {AddConstraint{{StatementId(13)}, {"x", {entity(model, "b.P")}, -3}},
       CopyConstraint{{StatementId(4)}, &model, ConstraintId(0)}}};
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    std::vector<Change> changes;
    for (const std::vector<Change>& choice : choices) {
      if (random.chance(0.6)) changes.push_back(choice[random.below(choice.size())]);
    }
    Diagnostics diagnostics;
    const std::string text = printed(model, changes);
    ASSERT_EQ(contents(changed(model, changes, diagnostics)), contents(read(text))) << text;
  }
}

TEST(Changes, AreRefusedIfTheirValueIsImpossible) {
  const Model model = read(kFigure);
  for (const double radius : {0.0, -1.0, HUGE_VAL}) {
    Diagnostics diagnostics;
    const Model result =
        changed(model, std::vector<Change>{EnforceCandidate{ConstraintId(3), radius}}, diagnostics);
    ASSERT_EQ(diagnostics.size(), 1U);
    EXPECT_EQ(model.text(diagnostics[0].origin), "candidate radius(c)");
    EXPECT_EQ(result.constraints.size(), model.constraints.size() - 1);
  }
}

TEST(AddedEntity, IsNumberedWhereItStandsAndPrintedOnlyIfItIsNamed) {
  const Model plain = read("body b near (0, 0) { point P = (1, 0) }\npoint Q near (2, 2)\n");
  Diagnostics diagnostics;
  ModelBuilder builder(plain, diagnostics);
  const Placement placement{.exact = true, .at = {builder.number(0), builder.number(5)}};
  builder.add_entity(StatementId(0), {.name = "b.mark", .placement = placement, .body = entity(plain, "b")});
  const Model model = std::move(builder).finish();

  const Insertion last{StatementId(model.statements.size() - 1)};
  EXPECT_EQ(printing::print(model, std::vector<Change>{AddConstraint{last, {"x", {entity(model, "Q")}, 2}}})
                .edits.size(),
            1U);
  const std::vector<Change> changes{
      AddConstraint{last, {"distance", {entity(model, "Q"), entity(model, "b.mark")}, 3}}};
  const std::string text = printed(model, changes);
  EXPECT_EQ(text,
            "body b near (0, 0) { point mark = (0, 5); point P = (1, 0) }\npoint Q near (2, 2)\n"
            "distance(Q, b.mark) = 3\n");
  EXPECT_EQ(contents(changed(model, changes, diagnostics)), contents(read(text)));
}

}  // namespace
}  // namespace gcs::test
