#include "compiler/analysis/dependencies.h"

#include <gtest/gtest.h>

#include <set>

#include "compiler/semantics/build_model.h"

namespace gcs::test {
namespace {

using Labels = std::set<std::string>;

Model model_of(std::string_view text) {
  Diagnostics diagnostics;
  Model model = semantics::build_model(Source("figure.gcs", text), diagnostics);
  EXPECT_TRUE(diagnostics.empty());
  return model;
}

/// The dependencies of three points whose sketch is the solution, by the statements' labels.
class Figure {
 public:
  explicit Figure(const std::string& constraints)
      : model_(model_of("point A near (0, 0)\npoint B near (4, 0)\npoint C near (0, 3)\n" + constraints)),
        incidence_(model_),
        probe_(incidence_, read_sketch(incidence_)),
        dependencies_(probe_) {}

  bool independent() const { return dependencies_.empty(); }
  void strike_out(const std::string& label) { dependencies_.strike_out(equations_of(label)); }
  std::optional<Labels> support(const std::string& label) const {
    const auto equations = dependencies_.support(equations_of(label));
    if (!equations) return std::nullopt;
    Labels labels;
    for (const graph::EquationId id : *equations) labels.insert(label_of(id));
    labels.erase(label);
    return labels;
  }

 private:
  const std::string& label_of(graph::EquationId id) const {
    return model_.statements[probe_.graph().equations[id].statement].label;
  }
  std::vector<graph::EquationId> equations_of(const std::string& label) const {
    std::vector<graph::EquationId> equations = probe_.whole().equations;
    std::erase_if(equations, [&](graph::EquationId id) { return label_of(id) != label; });
    return equations;
  }

  Model model_;
  Incidence incidence_;
  analysis::Probe probe_;
  analysis::Dependencies dependencies_;
};

TEST(Dependencies, ATriangleHasNone) {
  const Figure figure("p: distance(A, B) = 4\nq: distance(A, C) = 3\nr: distance(B, C) = 5");
  EXPECT_TRUE(figure.independent());
  EXPECT_EQ(figure.support("r"), std::nullopt);
}

TEST(Dependencies, EachMemberOfACycleRestsOnTheOthersAlone) {
  const Figure figure("p: dx(A, B) = 4\nq: dx(B, C) = -4\nr: dx(A, C) = 0\nother: dy(A, C) = 3");
  EXPECT_FALSE(figure.independent());
  EXPECT_EQ(figure.support("p"), Labels({"q", "r"}));
  EXPECT_EQ(figure.support("r"), Labels({"p", "q"}));
  EXPECT_EQ(figure.support("other"), std::nullopt);
}

TEST(Dependencies, StrikingOutKeepsWhatTheRestHaveAmongThemselves) {
  Figure figure("p: x(B) = 4\nq: 2 * x(B) = 8\nr: 3 * x(B) = 12\ns: y(C) = 3\nt: 2 * y(C) = 6");
  figure.strike_out("p");
  EXPECT_EQ(figure.support("p"), std::nullopt);
  EXPECT_EQ(figure.support("q"), Labels({"r"}));
  figure.strike_out("q");
  EXPECT_EQ(figure.support("r"), std::nullopt);
  EXPECT_EQ(figure.support("s"), Labels({"t"}));
}

TEST(Dependencies, AStatementIsSupportedOnlyIfAllOfItsEquationsAre) {
  EXPECT_EQ(Figure("p: x(B) = 4\nboth: fix(B)").support("both"), std::nullopt);
  EXPECT_EQ(Figure("p: x(B) = 4\nq: y(B) = 0\nboth: fix(B)").support("both"), Labels({"p", "q"}));
}

}  // namespace
}  // namespace gcs::test
