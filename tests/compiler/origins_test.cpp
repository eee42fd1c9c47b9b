// The stages after semantics go by a model's origins, and assume nothing of the text behind them.
#include <gtest/gtest.h>

#include "compiler/compiler.h"
#include "compiler/semantics/build_model.h"

namespace gcs::test {
namespace {

/// Both lengths come from one statement of another file, as they would from two uses of one block.
Model with_two_instances(const std::string& second_length) {
  Diagnostics diagnostics;
  Model model = semantics::build_model(
      Source("main.gcs", "point A near (0, 0)\npoint B near (9, 1)\ndistance(A, B) = 10\ndistance(B, A) = " +
                             second_length),
      diagnostics);
  const FileId library = model.sources.add(Source("bar.gcs", "\n\n\n\n\n\ndistance(P, Q) = size\n"));
  for (const Constraint& constraint : model.constraints) {
    Origin& origin = model.statements[constraint.statement].origin;
    const std::string name = model.instances.empty() ? "left" : "right";
    origin = {model.sources[library].line_range(7), library, model.instances.add({name, origin})};
  }
  return model;
}

TEST(Origins, TellTheInstancesOfOneStatementApart) {
  const compiler::Compilation compilation =
      compiler::compile(with_two_instances("11"), {}, {.wants_fixes = false});
  ASSERT_EQ(compilation.diagnostics.size(), 1U);
  const Diagnostic& conflict = compilation.diagnostics[0];
  EXPECT_EQ(conflict.code, Code::Conflict);
  EXPECT_EQ(compilation.model.instances[conflict.origin.instance].name, "right");
  ASSERT_EQ(conflict.related.size(), 1U);
  EXPECT_EQ(compilation.model.instances[conflict.related[0].origin.instance].name, "left");
  EXPECT_TRUE(render(compilation.model.sources, conflict).starts_with("bar.gcs:7:1: error"));
}

TEST(Origins, GiveAPlanItsStatements) {
  const Plan plan = compiler::compile(with_two_instances("10"), {}, {.wants_fixes = false}).plan.value();
  ASSERT_EQ(plan.statements.size(), 4U);
  for (const PlanStatement& statement : {plan.statements[2], plan.statements[3]}) {
    EXPECT_EQ(statement.line, 7U);
    EXPECT_EQ(statement.text, "distance(P, Q) = size");
  }
}

}  // namespace
}  // namespace gcs::test
