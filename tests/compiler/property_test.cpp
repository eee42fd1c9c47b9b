// What holds of the verdict on any figure, tried on generated ones.
#include <gtest/gtest.h>

#include <algorithm>
#include <variant>

#include "tests/compiler/faults.h"
#include "tests/compiler/figure_generator.h"
#include "tests/compiler/spatial_generator.h"

namespace gcs::test {
namespace {

struct Sample {
  std::string name;
  std::uint64_t seed = 0;
  std::variant<FigureKind, SpatialKind> kind;
};

std::ostream& operator<<(std::ostream& out, const Sample& sample) { return out << sample.name; }

std::vector<Sample> planar_samples() {
  std::vector<Sample> samples(16);
  for (std::uint64_t seed = 0; seed < samples.size(); ++seed)
    samples[seed] = {std::to_string(seed), seed, kFigureKinds.at(seed / 2 % kFigureKinds.size())};
  return samples;
}

/// The kinds are odd in number, so a second round anchors those that floated in the first.
std::vector<Sample> spatial_samples(std::size_t rounds) {
  static_assert(kSpatialKinds.size() % 2 == 1);
  std::vector<Sample> samples;
  for (std::uint64_t seed = 0; seed < rounds * kSpatialKinds.size(); ++seed) {
    const auto& [kind, name] = kSpatialKinds.at(seed % kSpatialKinds.size());
    samples.push_back({std::string(name) + std::to_string(seed), seed, kind});
  }
  return samples;
}

struct Checked {
  explicit Checked(const Figure& figure, const Presentation& presentation = {})
      : source("figure.gcs", figure.text(presentation)),
        compilation(compiler::compile(source, {.wants_plan = false, .wants_fixes = false})) {}

  std::string_view status() const { return name_of(compilation.status); }
  std::string listing() const { return '\n' + source.text() + render_all(source, compilation.diagnostics); }
  std::ptrdiff_t count(Code code) const {
    return std::ranges::count(compilation.diagnostics, code, &Diagnostic::code);
  }
  std::string verdict() const;

  Source source;
  compiler::Compilation compilation;
};

std::string Checked::verdict() const {
  std::string text = std::string(status()) + ", dof " + std::to_string(compilation.dof);
  for (const Code code : {Code::Conflict, Code::Unsolvable, Code::Redundant})
    text += ", " + std::to_string(count(code)) + ' ' + std::string(name_of(code));
  // Which part of a floating figure is said to stand still is a matter of choice.
  if (compilation.model.floating) return text;
  Labels names;
  for (const EntityId id : compilation.free) names.insert(compilation.model.entities[id].name);
  return text + ", free " + testing::PrintToString(names);
}

Figure with_only(Figure figure, const Labels& labels) {
  std::erase_if(figure.constraints,
                [&](const FigureConstraint& constraint) { return !labels.contains(constraint.label); });
  return figure;
}

void expect_minimal_group(const Figure& figure, const Labels& group, Code code) {
  const Checked alone(with_only(figure, group));
  EXPECT_EQ(alone.status(), name_of(code)) << alone.listing();
  for (const std::string& member : group) {
    Labels fewer = group;
    fewer.erase(member);
    const Checked rest(with_only(figure, fewer));
    EXPECT_EQ(rest.count(code), 0) << "without " << member << rest.listing();
  }
}

void expect_minimal_groups(const Figure& figure, const Presentation& presentation) {
  const Checked checked(figure, presentation);
  SCOPED_TRACE(checked.listing());
  EXPECT_TRUE(is_fault(checked.compilation.status));
  for (const Diagnostic& diagnostic : checked.compilation.diagnostics) {
    if (!is_fault(compiler::status_of(diagnostic))) continue;
    expect_minimal_group(figure, group_of(checked.source, checked.compilation.model, diagnostic),
                         diagnostic.code);
  }
}

/// A figure with an even seed is anchored.
class Generated : public testing::TestWithParam<Sample> {
 protected:
  static std::uint64_t seed() { return GetParam().seed; }
  Figure finished() const { return finished_; }
  Figure loose(int dof) {
    Figure figure = finished_;
    loosen(figure, dof, random_);
    return figure;
  }
  Figure planted(double factor) {
    Figure figure = finished_;
    plant_distance(figure, factor, random_);
    return figure;
  }
  /// A figure of each status.
  std::vector<Figure> variants() { return {finished(), loose(1), loose(3), planted(1), planted(1.01)}; }

  void expect_same_verdicts(const std::vector<Presentation>& presentations) {
    for (const Figure& figure : variants()) {
      const std::string verdict = Checked(figure).verdict();
      for (const Presentation& presentation : presentations) {
        const Checked other(figure, presentation);
        EXPECT_EQ(other.verdict(), verdict) << other.listing();
      }
    }
  }

 private:
  Random random_{seed()};
  Figure finished_ =
      std::visit([&](auto kind) { return finished_figure(kind, seed() % 2 == 0, random_); }, GetParam().kind);
};

TEST_P(Generated, AFinishedFigureIsWell) {
  const Checked checked(finished());
  EXPECT_EQ(checked.status(), "well") << checked.listing();
}

TEST_P(Generated, EachDroppedConstraintIsOneFreedom) {
  for (const int dof : {1, 2, 3}) {
    const Checked checked(loose(dof));
    EXPECT_EQ(checked.status(), "under") << checked.listing();
    EXPECT_EQ(checked.compilation.dof, dof) << checked.listing();
  }
}

TEST_P(Generated, ShufflingChangesNoVerdict) {
  expect_same_verdicts({{.shuffle = seed()}, {.shuffle = ~seed()}});
}

TEST_P(Generated, ScalingChangesNoVerdict) { expect_same_verdicts({{.scale = 1e-6}, {.scale = 1e6}}); }

TEST_P(Generated, MovingFarFromTheOriginChangesNoVerdict) {
  expect_same_verdicts({{.offset = {3e6, -7e6, 5e6}}});
}

TEST_P(Generated, ASurplusDimensionIsRedundantIfRightAndAConflictIfOff) {
  for (const auto& [factor, code] :
       {std::pair(1.0, Code::Redundant), {1.01, Code::Conflict}, {0.99, Code::Conflict}}) {
    const Figure figure = planted(factor);
    const Checked checked(figure);
    SCOPED_TRACE(checked.listing());
    EXPECT_EQ(checked.compilation.dof, 0);
    ASSERT_EQ(checked.compilation.diagnostics.size(), 1U);
    const Diagnostic& diagnostic = checked.compilation.diagnostics[0];
    EXPECT_EQ(name_of(diagnostic.code), name_of(code));
    EXPECT_TRUE(group_of(checked.source, checked.compilation.model, diagnostic)
                    .contains(figure.constraints.back().label));
  }
}

TEST_P(Generated, AGroupHasItsFaultAloneAndLosesItWithAnyMember) {
  for (const double factor : {1.0, 1.01}) expect_minimal_groups(planted(factor), {.shuffle = seed()});
}

TEST_P(Generated, AFaultHasFixesThatHelp) {
  for (const double factor : {1.0, 1.01}) {
    const Source source("figure.gcs", planted(factor).text({.shuffle = seed()}));
    SCOPED_TRACE(source.text());
    const compiler::Compilation compilation = compiler::compile(source);
    const auto fault = std::ranges::find_if(compilation.diagnostics, is_fault, compiler::status_of);
    ASSERT_NE(fault, compilation.diagnostics.end());
    EXPECT_FALSE(fault->fixes.empty());
    expect_fixes_help(source, compilation);
  }
}

TEST_P(Generated, ASlippedDecimalPointIsOneFault) {
  const Figure figure = planted(10);
  const Checked checked(figure, {.shuffle = seed()});
  SCOPED_TRACE(checked.listing());
  ASSERT_EQ(checked.compilation.diagnostics.size(), 1U);
  EXPECT_TRUE(group_of(checked.source, checked.compilation.model, checked.compilation.diagnostics[0])
                  .contains(figure.constraints.back().label));
}

INSTANTIATE_TEST_SUITE_P(Planar, Generated, testing::ValuesIn(planar_samples()),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Spatial, Generated, testing::ValuesIn(spatial_samples(1)),
                         testing::PrintToStringParamName());

class Turned : public Generated {};

TEST_P(Turned, TurningChangesNoVerdict) {
  Random random(seed());
  const std::vector<Axes<double>> turns = trial_turns(random);
  // The variants share out the turns, since all with all would be slow.
  std::size_t next = seed();
  for (const Figure& figure : variants()) {
    const std::string verdict = Checked(figure).verdict();
    for (int count = 0; count < 3; ++count) {
      const Checked turned(figure, {.turn = turns[next++ % turns.size()]});
      EXPECT_EQ(turned.verdict(), verdict) << turned.listing();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Spatial, Turned, testing::ValuesIn(spatial_samples(2)),
                         testing::PrintToStringParamName());

// A linkage cannot be stretched to twenty times its size, though no one value is implied.
TEST(Overstretched, AGroupHasItsFaultAloneAndLosesItWithAnyMember) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Figure figure = finished_figure(FigureKind::Prism, seed % 2 == 0, random);
    loosen(figure, 1, random);
    plant_distance(figure, 20, random);
    expect_minimal_groups(figure, {.shuffle = seed});
  }
}

TEST(Overstretched, TheSameHoldsInSpace) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    constexpr std::array kKinds = {SpatialKind::Tetrahedra, SpatialKind::Octahedron, SpatialKind::Hexapod};
    Figure figure = finished_figure(kKinds.at(seed / 2), seed % 2 == 0, random);
    loosen(figure, 1, random);
    plant_distance(figure, 20, random);
    expect_minimal_groups(figure, {.shuffle = seed});
  }
}

}  // namespace
}  // namespace gcs::test
