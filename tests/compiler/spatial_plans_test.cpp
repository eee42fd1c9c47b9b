// What holds of the plans of 3D figures: that they build the sketched solution, however the figure is turned,
// and keep to it.
#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>

#include "compiler/compiler.h"
#include "compiler/drawing/vec3.h"
#include "compiler/solutions.h"
#include "tests/compiler/faults.h"
#include "tests/compiler/spatial_generator.h"

namespace gcs::test {
namespace {

using Places = std::vector<Vec3>;

/// The figures are about 100 across.
constexpr double kSlack = 1e-6;
/// The nearest place to the sketch is a minimum, which is found less sharply than a root.
constexpr double kLooseSlack = 1e-3;
constexpr double kArm = 50;

/// Where the plan has put an entity.
Pose pose_of(const Plan& plan, const Runner& solved, const FigureEntity& entity) {
  const Shape shape = solved.shape(plan.find_entity(entity.name).value());
  if (entity.kind == ShapeKind::Body) return {drawing::spatial(shape.at), geometry_of(shape).axes};
  return {drawing::spatial(shape.at),
          is_endless(entity.kind) ? axes_about(drawing::spatial(shape.direction)) : kUnturned};
}

/// Points that show where everything lies. The first three do not lie in a line.
Places places_of(const Figure& figure, const auto& locate) {
  Places places;
  for (const FigureEntity& entity : figure.entities) {
    if (entity.body || (entity.exact && is_endless(entity.kind))) continue;
    Pose pose = locate(entity);
    if (is_endless(entity.kind)) {
      // Its own point means nothing, so the one that is nearest to the first place stands for it.
      const Vec3 sideways = across(places.at(0) - pose.at, pose.axes.z);
      pose.at = entity.kind == ShapeKind::Line ? places[0] - sideways : pose.at + sideways;
      places.push_back(pose(Vec3{0, 0, kArm}));
    }
    places.push_back(pose.at);
    if (entity.kind == ShapeKind::Body)
      places.insert(places.end(), {pose(Vec3{kArm, 0, 0}), pose(Vec3{0, kArm, 0})});
  }
  return places;
}

Places places_of(const Figure& figure, const Plan& plan, const Runner& solved) {
  return places_of(figure, [&](const FigureEntity& entity) { return pose_of(plan, solved, entity); });
}

/// The farthest that a point lies from its counterpart.
double gap(const Places& a, const Places& b) {
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) most = std::max(most, norm(a[i] - b.at(i)));
  return most;
}

/// Moved rigidly, so that the first point is the origin, the second lies along x, and the third has no z.
Places in_own_frame(Places places) {
  const Vec3 x = normalized(places[1] - places[0]);
  const Vec3 y = normalized(across(places[2] - places[0], x));
  const Pose frame{places[0], {x, y, cross(x, y)}};
  for (Vec3& place : places) place = frame.to_own({place}).at;
  return places;
}

Places turned_back(Places places, const Axes<double>& turn) {
  for (Vec3& place : places) place = turn.to_own(place);
  return places;
}

/// Throws if there is none.
Plan plan_of(const Figure& figure, const Presentation& presentation = {},
             planning::Method method = planning::Method::Auto) {
  const Source source("figure.gcs", figure.text(presentation));
  compiler::Compilation compilation = compiler::compile(source, {.method = method, .wants_fixes = false});
  if (!compilation.plan)
    throw std::runtime_error(source.text() + render_all(source, compilation.diagnostics));
  return std::move(*compilation.plan);
}

Places solve(const Figure& figure, const Plan& plan) {
  Runner runner(plan);
  EXPECT_TRUE(runner.run()) << runner.failure().message;
  return places_of(figure, plan, runner);
}

StepClass class_of(const Plan& plan) {
  const PlanSummary summary = plan.summary();
  if (summary.numeric_steps > 0) return StepClass::Numeric;
  return summary.algebraic_steps > 0 ? StepClass::Algebraic : StepClass::Explicit;
}

StepClass hardest_class(SpatialKind kind) {
  if (kind == SpatialKind::Octahedron || kind == SpatialKind::Hexapod) return StepClass::Numeric;
  return kind == SpatialKind::Platform ? StepClass::Algebraic : StepClass::Explicit;
}

class SpatialPlans : public testing::TestWithParam<NamedSpatialKind> {
 protected:
  /// Calls `test(figure, anchored, random)` on figures of this kind.
  static void for_seeds(std::uint64_t count, const auto& test) {
    for (std::uint64_t seed = 0; seed < count; ++seed) {
      Random random(seed);
      SCOPED_TRACE("seed " + std::to_string(seed));
      test(finished_figure(GetParam().kind, seed % 2 == 0, random), seed % 2 == 0, random);
    }
  }
};

TEST_P(SpatialPlans, EachMethodBuildsTheSketchedSolutionAndNoneBeatsAuto) {
  for_seeds(6, [](const Figure& figure, bool anchored, Random&) {
    SCOPED_TRACE(figure.text());
    const Places planted = places_of(figure, [](const FigureEntity& entity) { return entity.solution; });
    const Plan best = plan_of(figure);
    EXPECT_LE(class_of(best), hardest_class(GetParam().kind));
    for (const planning::MethodInfo& named : planning::kMethods) {
      SCOPED_TRACE(named.name);
      const Plan plan = plan_of(figure, {}, named.method);
      const Places built = solve(figure, plan);
      EXPECT_LE(gap(in_own_frame(built), in_own_frame(planted)), kSlack);
      // A floating figure goes where its sketch lies.
      EXPECT_LE(gap(built, planted), anchored ? kSlack : 2);
      EXPECT_LE(best.summary().mdof, plan.summary().mdof);
      EXPECT_LE(class_of(best), class_of(plan));
    }
  });
}

void expect_turns_with_its_sketch(const Figure& figure, double slack, Random& random) {
  const Plan upright = plan_of(figure);
  const Places wanted = solve(figure, upright);
  for (const Axes<double>& turn : trial_turns(random)) {
    SCOPED_TRACE(figure.text({.turn = turn}));
    const Plan plan = plan_of(figure, {.turn = turn});
    EXPECT_LE(gap(turned_back(solve(figure, plan), turn), wanted), slack);
    EXPECT_EQ(name_of(class_of(plan)), name_of(class_of(upright)));
  }
}

TEST_P(SpatialPlans, AFinishedFigureTurnsWithItsSketch) {
  for_seeds(4, [](const Figure& figure, bool, Random& random) {
    expect_turns_with_its_sketch(figure, kSlack, random);
  });
}

TEST_P(SpatialPlans, ALooseFigureTurnsWithItsSketch) {
  for_seeds(4, [](Figure figure, bool, Random& random) {
    loosen(figure, 1 + static_cast<int>(random.below(3)), random);
    expect_turns_with_its_sketch(figure, kLooseSlack, random);
  });
}

INSTANTIATE_TEST_SUITE_P(, SpatialPlans, testing::ValuesIn(kSpatialKinds), testing::PrintToStringParamName());

/// Turned back, or in their own frames if the figure floats.
std::vector<Places> all_solutions(const Figure& figure, bool anchored,
                                  const Presentation& presentation = {}) {
  const Plan plan = plan_of(figure, presentation);
  Runner runner(plan);
  std::vector<Places> found;
  const bool complete =
      compiler::for_each_solution(plan, runner, runner.run(), [&](const Plan& other, const Runner& solved) {
        const Places places = places_of(figure, other, solved);
        found.push_back(anchored ? turned_back(places, presentation.turn) : in_own_frame(places));
        return true;
      });
  EXPECT_TRUE(complete);
  return found;
}

/// Each of `wanted` is found just once, and nothing else is.
void expect_same_solutions(const std::vector<Places>& found, const std::vector<Places>& wanted) {
  EXPECT_EQ(found.size(), wanted.size());
  for (const Places& one : wanted)
    EXPECT_EQ(std::ranges::count_if(found, [&](const Places& other) { return gap(other, one) <= 1e-4; }), 1);
}

// The mirror image of a solution is one too, so a list that lacks one is not complete.
TEST(EverySolution, OfAFrameworkComesWithItsMirrorImage) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const Figure figure = finished_figure(SpatialKind::Tetrahedra, seed % 2 == 0, random);
    SCOPED_TRACE(figure.text());
    const std::vector<Places> found = all_solutions(figure, seed % 2 == 0);
    EXPECT_EQ(found.size(), 1U << (figure.entities.size() - 3));
    std::vector<Places> mirrored = found;
    for (Places& places : mirrored) {
      for (Vec3& place : places) place.z = -place.z;
    }
    expect_same_solutions(found, mirrored);
  }
}

TEST(EverySolution, OfAPlatformIsFoundHoweverItIsTurned) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Figure figure = finished_figure(SpatialKind::Platform, seed % 2 == 0, random);
    const std::vector<Places> wanted = all_solutions(figure, seed % 2 == 0);
    const Presentation turned{.turn = trial_turns(random).at(seed)};
    SCOPED_TRACE(figure.text(turned));
    expect_same_solutions(all_solutions(figure, seed % 2 == 0, turned), wanted);
  }
}

// A run takes the params along a straight line from their defaults. Here the same line is walked in small
// steps, and the figure is compiled anew at each with the last solution as its sketch, so that nothing but
// nearness picks the solution.
class Walk {
 public:
  Walk(Figure start, Random& random) : figure_(std::move(start)) {
    const double scale = random.between(1.2, 1.6);
    for (const FigureConstraint& constraint : figure_.constraints) {
      if (!constraint.value) continue;
      const double value = *constraint.value;
      const double goal =
          constraint.is_angle ? value + random.between(-25, 25) : value * scale * random.between(0.9, 1.1);
      strides_.push_back((goal - value) / kSteps);
    }
  }

  /// Goes on until the figure hurries, as it does near where two solutions merge. Returns where it got to.
  Places go() {
    Places places = solve(figure_, plan_of(figure_));
    for (int step = 0; step < kSteps; ++step) {
      Figure next = stepped();
      const Plan plan = plan_of(figure_, {.with_params = true});
      Runner runner(plan);
      set(runner, next);
      if (!runner.run() || gap(places_of(next, plan, runner), places) > kLongestStep) break;
      places = places_of(next, plan, runner);
      for (FigureEntity& entity : next.entities) {
        if (!entity.exact) entity.sketch = pose_of(plan, runner, entity);
      }
      figure_ = std::move(next);
    }
    return places;
  }

  /// To the values that the walk has reached.
  void set(Runner& runner) const { set(runner, figure_); }

 private:
  static constexpr int kSteps = 20;
  static constexpr double kLongestStep = 8;

  static void set(Runner& runner, const Figure& figure) {
    std::size_t param = 0;
    for (const FigureConstraint& constraint : figure.constraints) {
      if (constraint.value) runner.set(param++, *constraint.value);
    }
  }

  Figure stepped() const {
    Figure next = figure_;
    auto stride = strides_.begin();
    for (FigureConstraint& constraint : next.constraints) {
      if (constraint.value) *constraint.value += *stride++;
    }
    return next;
  }

  Figure figure_;
  std::vector<double> strides_;
};

void expect_jumps_equal_walks(SpatialKind kind) {
  constexpr std::uint64_t kSeeds = 6;
  std::uint64_t far_jumps = 0;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    Random random(seed);
    const Figure figure = finished_figure(kind, seed % 2 == 0, random);
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + figure.text({.with_params = true}));
    const Plan plan = plan_of(figure, {.with_params = true});
    Walk walk(figure, random);
    const Places walked = in_own_frame(walk.go());
    Runner jump(plan);
    walk.set(jump);
    ASSERT_TRUE(jump.run()) << jump.failure().message;
    EXPECT_LE(gap(in_own_frame(places_of(figure, plan, jump)), walked), kSlack);
    const bool is_far = gap(in_own_frame(solve(figure, plan)), walked) > 20;
    if (is_far && class_of(plan) == hardest_class(kind)) ++far_jumps;
  }
  EXPECT_GE(far_jumps, kSeeds / 2);
}

TEST(OneJumpInSpace, EqualsSmallStepsInAnExplicitPlan) {
  expect_jumps_equal_walks(SpatialKind::Tetrahedra);
  expect_jumps_equal_walks(SpatialKind::Flats);
}

TEST(OneJumpInSpace, EqualsSmallStepsInAnAlgebraicPlan) { expect_jumps_equal_walks(SpatialKind::Platform); }

TEST(OneJumpInSpace, EqualsSmallStepsInANumericPlan) {
  expect_jumps_equal_walks(SpatialKind::Octahedron);
  expect_jumps_equal_walks(SpatialKind::Hexapod);
}

}  // namespace
}  // namespace gcs::test
