#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "compiler/model/vocabulary.h"
#include "tests/semantics/checked.h"

namespace gcs {
namespace {

using Names = std::vector<std::string>;

constexpr const char* kFigure =
    "point A near (0, 0)\npoint B, C\nsegment s(A, B)\nline l(B, C)\ncircle c(C)\n";

Names operands_of(const std::string& statement) {
  const Checked checked(std::string(kFigure) + statement);
  if (checked.model.constraints.empty()) return {checked.messages()};
  const Constraint& constraint = checked.model.constraints[ConstraintId(0)];
  return checked.names(constraint.relation != nullptr ? constraint.operands
                                                      : checked.model.exprs[constraint.left].entities);
}

TEST(Operands, OfDifferentKindsAreSorted) {
  EXPECT_EQ(operands_of("on(c, A)"), (Names{"A", "c"}));
  EXPECT_EQ(operands_of("distance(c, s) = 1"), (Names{"s", "c"}));
  EXPECT_EQ(operands_of("symmetric(l, B, A)"), (Names{"B", "A", "l"}));
}

TEST(Operands, OfOneKindKeepTheirOrder) {
  EXPECT_EQ(operands_of("angle(l, s) = 1"), (Names{"l", "s"}));
  EXPECT_EQ(operands_of("midpoint(C, B, A)"), (Names{"C", "B", "A"}));
}

TEST(Constraints, KeepTheirStatements) {
  const Checked checked(std::string(kFigure) + "  tall: dy(A, B) = 3;  # note\ncandidate length(s)");
  ASSERT_EQ(checked.model.constraints.size(), 2U);
  const Statement& statement = checked.model.statements[checked.model.constraints[ConstraintId(0)].statement];
  EXPECT_EQ(statement.label, "tall");
  EXPECT_EQ(checked.source.text(statement.origin.range), "tall: dy(A, B) = 3");
  const Constraint& candidate = checked.model.constraints[ConstraintId(1)];
  EXPECT_TRUE(candidate.candidate);
  EXPECT_EQ(checked.model.exprs[candidate.left].measurement->name, "length");
  EXPECT_FALSE(candidate.right);
}

TEST(Entities, MayBeUsedBeforeTheyAreDeclared) {
  const Checked checked("construction segment s(B, origin)\npoint B = (1, 2)");
  EXPECT_EQ(checked.names(checked.entity("s").parts), (Names{"B", "origin"}));
  EXPECT_TRUE(checked.entity("s").construction);
  EXPECT_TRUE(checked.entity("B").placement.exact);
  EXPECT_TRUE(checked.entity("origin").built_in());
}

TEST(Entities, IncludeTheAxesAndPlanesOfTheSpace) {
  EXPECT_EQ(Checked("").model.entities.size(), 3U);
  const Checked checked("space 3d");
  std::vector<double> normal;
  for (const ExprId id : checked.entity("zx_plane").placement.direction)
    normal.push_back(checked.model.exprs[id].value);
  EXPECT_EQ(normal, (std::vector<double>{0, 1, 0}));
}

TEST(Bodies, HaveTheirOwnNames) {
  const Checked checked(R"(space 3d
    param axis = 5
    body crank near (0, 0, 5) turn 30 about (0, 0, 1) {
      cylinder shaft(axis) = radius axis
      line axis = (0, 0, 0) along (0, 0, 1)
    }
    parallel(crank.axis, z_axis))");
  ASSERT_EQ(checked.messages(), "");
  const Entity& shaft = checked.entity("crank.shaft");
  EXPECT_EQ(checked.names(shaft.parts), Names{"crank.axis"});
  EXPECT_EQ(checked.model.entities[shaft.body].name, "crank");
  EXPECT_EQ(checked.model.exprs[shaft.placement.radius].value, 5);
  EXPECT_EQ(checked.model.exprs[checked.entity("crank").placement.turn].value, 30);
}

TEST(Figures, FloatUnlessTheyReferToTheWorld) {
  for (const char* statement : {"length(s) = 3", "circle d(A) = radius 3", "candidate horizontal(s)",
                                "measure m = x(A)", "body b near (1, 1) { point p = (0, 0) }"}) {
    const Checked checked(std::string(kFigure) + statement);
    EXPECT_EQ(checked.messages(), "");
    EXPECT_TRUE(checked.model.floating) << statement;
  }
  for (const char* statement :
       {"fix(A)", "point D = (0, 0)", "circle d(origin)", "on(A, x_axis)", "vertical(s)",
        "distance(A, origin) = 1", "3 = 1 + abs(dx(A, B))", "body b = (1, 1) { }"}) {
    EXPECT_FALSE(Checked(std::string(kFigure) + statement).model.floating) << statement;
  }
}

TEST(Figures, LoseOnlyWhatDependsOnAnError) {
  const Checked checked(std::string(kFigure) +
                        "point D near (1, 1 deg)\nsegment t(A, D)\nlength(t) = 1\nlength(s) = 2");
  EXPECT_EQ(checked.diagnostics.size(), 1U);
  EXPECT_EQ(checked.model.entities.size(), Checked(kFigure).model.entities.size());
  ASSERT_EQ(checked.model.constraints.size(), 1U);
  EXPECT_EQ(checked.model.exprs[checked.model.constraints[ConstraintId(0)].right].value, 2);
}

}  // namespace
}  // namespace gcs
