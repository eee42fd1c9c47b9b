// What a designer expects of a completion, beyond its being well constrained.
#include <gmock/gmock.h>

#include <cmath>

#include "compiler/compiler.h"
#include "compiler/support/numbers.h"
#include "solver/runner.h"
#include "tests/random.h"

namespace gcs::test {
namespace {

using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;
using testing::StartsWith;

/// A file as completion leaves it, run with other params.
class Completed {
 public:
  explicit Completed(const std::string& text, planning::Method method = planning::Method::Auto)
      : completion_(compiler::compile(Source("test.gcs", text),
                                      {.completion = completion::CompletionOptions{.method = method}})
                        .completion.value()),
        text_(apply_edits(text, completion_.edits)),
        compilation_(compiler::compile(Source("test.gcs", text_))) {
    EXPECT_EQ(compilation_.status, compiler::Status::Well) << text_;
  }

  const std::vector<std::string>& added() const { return completion_.added; }
  const Diagnostics& notes() const { return completion_.notes; }
  std::size_t mdof() const { return compilation_.plan.value().summary().mdof; }

  Geometry geometry(std::string_view name,
                    std::initializer_list<std::pair<const char*, double>> settings = {}) const {
    const Plan& plan = compilation_.plan.value();
    Runner runner(plan);
    for (const auto& [param, value] : settings) runner.set(plan.find_param(param).value(), value);
    EXPECT_TRUE(runner.run()) << text_;
    return geometry_of(runner.shape(plan.find_entity(name).value()));
  }

  void expect_at(std::string_view name, std::initializer_list<std::pair<const char*, double>> settings,
                 double x, double y) const {
    EXPECT_LT(norm(geometry(name, settings).at - Vec3{x, y, 0}), 1e-3) << name << '\n' << text_;
  }

 private:
  completion::Completion completion_;
  std::string text_;
  compiler::Compilation compilation_;
};

/// The points `P0`, `P1`, ... for the prefix `P`, and segments `P_0`, `P_1`, ... round them.
std::string outline(const std::string& prefix, const std::vector<std::array<double, 2>>& corners) {
  std::string text;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    text += "point " + prefix + std::to_string(i) + " near (" + exact_text(corners[i][0]) + ", " +
            exact_text(corners[i][1]) + ")\n";
    text += "segment " + prefix + '_' + std::to_string(i) + '(' + prefix + std::to_string(i) + ", " + prefix +
            std::to_string((i + 1) % corners.size()) + ")\n";
  }
  return text;
}

constexpr const char* kOrigin = "point O = (0, 0)\n";

TEST(Features, AThinWallKeepsItsThicknessHoweverRoughTheSketch) {
  const Completed tube(
      "point O = (0, 0)\npoint Q near (0.1, 0)\ncircle outer(O) near radius 50\ncircle inner(Q) near radius "
      "49.5\n");
  EXPECT_NEAR(tube.geometry("outer").radius - tube.geometry("inner").radius, 0.5, 0.05);

  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const auto rough = [&](double x, double y) {
      return std::array{std::round(100 * (x + random.between(-0.1, 0.1))) / 100,
                        std::round(100 * (y + random.between(-0.1, 0.1))) / 100};
    };
    const Completed duct(kOrigin +
                         outline("A", {rough(10, 10), rough(210, 10), rough(210, 110), rough(10, 110)}) +
                         outline("B", {rough(11, 11), rough(209, 11), rough(209, 109), rough(11, 109)}));
    const Vec3 low = duct.geometry("B0").at - duct.geometry("A0").at;
    const Vec3 high = duct.geometry("A2").at - duct.geometry("B2").at;
    for (const double thickness : {low.x, low.y, high.x, high.y}) EXPECT_NEAR(thickness, 1, 0.35) << seed;
  }
}

TEST(Features, ASlantIsKeptInAPreciseSketchAndMendedInARoughOne) {
  const Completed tapered(kOrigin + outline("P", {{10, 10}, {110, 10}, {108, 60}, {12, 60}}));
  EXPECT_THAT(tapered.added(), Each(Not(StartsWith("vertical(P_"))));
  EXPECT_NEAR(tapered.geometry("P1").at.x - tapered.geometry("P2").at.x, 2, 0.16);
  const Completed rough(kOrigin + outline("P", {{10, 9}, {110, 10.5}, {108, 60}, {12, 61.2}}));
  EXPECT_THAT(rough.added(), IsSupersetOf({"vertical(P_1)", "vertical(P_3)"}));
}

TEST(Features, TheEndsOfAnOpenChainAreJoinedAndTheLipsOfASlitAreNot) {
  const Completed chain(
      "point A = (0, 0)\npoint B near (80, 0.4)\npoint C near (40.3, 50)\npoint D near (0.5, 0.4)\n"
      "segment a(A, B); segment b(B, C); segment c(C, D)\n");
  EXPECT_THAT(chain.added(), Contains("coincident(D, A)"));
  const Completed clip(kOrigin + outline("P", {{10, 10},
                                               {110.3, 10.4},
                                               {110, 39.6},
                                               {60, 39.7},
                                               {60, 40.3},
                                               {110.2, 40.4},
                                               {109.8, 70},
                                               {10.3, 69.6}}));
  EXPECT_GT(clip.geometry("P5").at.y - clip.geometry("P2").at.y, 0.4);
}

TEST(Params, NameTheOverallSizeOfASlot) {
  const Completed slot(R"(param overall = 50
param width = 10
point L = (0, 0)
point R near (40, 0)
point A near (0, -5); point B near (40, -5); point C near (40, 5); point D near (0, 5)
segment lower(A, B); arc right(R, B, C); segment upper(C, D); arc left(L, D, A)
)");
  slot.expect_at("C", {{"overall", 200}, {"width", 30}}, 170, 15);
  slot.expect_at("A", {{"width", 2}}, 0, -1);
}

TEST(Params, OfOneValueGetADimensionEach) {
  const Completed square("param w = 40\nparam h = 40\n" +
                         (kOrigin + outline("P", {{-20, -20}, {20, -20}, {20, 20}, {-20, 20}})));
  square.expect_at("P2", {{"w", 100}, {"h", 6}}, 50, 3);
}

TEST(Params, AreUsedByTheirHalfOrDoubleAndOnlyInTheirOwnDimension) {
  EXPECT_THAT(Completed("param pitch = 12\npoint A = (0, 0)\npoint B near (24, -6)\n").added(),
              ElementsAre("x(B) = 2 * pitch", "y(B) = -pitch / 2"));
  EXPECT_THAT(Completed("param tilt = 24 deg\npoint A = (0, 0)\npoint B near (24, 7)\n").added(),
              Each(Not(HasSubstr("tilt"))));
}

TEST(Params, InANearSayWhereThePointBelongs) {
  const Completed plate(R"(param w = 80
param h = 30
param step = 0
param d = 6
point A = (0, 0)
point B near (w, 0)
point C near (w + step, h)
point D near (0, h)
polygon p(A, B, C, D)
point H near (w - 10, 12)
circle hole(H) near radius d / 2
)");
  EXPECT_THAT(plate.added(), IsSupersetOf({"diameter(hole) = d", "x(H) = w - 10"}));
  plate.expect_at("C", {{"w", 200}, {"h", 90}, {"step", 7}}, 207, 90);
  plate.expect_at("H", {{"w", 200}, {"h", 90}}, 190, 12);
}

TEST(Likeness, HolesStayEvenlySpacedOnARingWithNoCircleAndAlongARow) {
  const Completed ring(R"(param bcd = 60
point O = (0, 0)
circle rim(O) = radius 200
point A near (0, 30); point B near (-28.5, 9.3); point C near (-17.6, -24.3); point D near (17.6, -24.3); point E near (28.5, 9.3)
circle a(A) near radius 3; circle b(B) near radius 3; circle c(C) near radius 3; circle d(D) near radius 3; circle e(E) near radius 3
)");
  ring.expect_at("D", {{"bcd", 200}}, 58.7785, -80.9017);
  const Completed row(R"(param span = 90
point A = (0, 0); point B near (30.2, 0.1); point C near (59.9, -0.2); point D = (span, 0)
circle a(A) near radius 3; circle b(B) near radius 3; circle c(C) near radius 3; circle d(D) near radius 3
)");
  row.expect_at("C", {{"span", 300}}, 200, 0);
}

TEST(Likeness, WallsStayEquallyThick) {
  const Completed box("param w = 100\nparam h = 60\nparam t = 4\npoint A0 = (0, 0)\n" +
                      outline("A", {{0, 0}, {100, 0}, {100, 60}, {0, 60}}).substr(21) +
                      outline("B", {{4, 4}, {96, 4}, {96, 56}, {4, 56}}));
  box.expect_at("B2", {{"w", 300}, {"h", 40}, {"t", 9}}, 291, 31);
  box.expect_at("B0", {{"w", 300}, {"h", 40}, {"t", 9}}, 9, 9);
}

TEST(Likeness, ARoughFloatingPlateFollowsAllItsParams) {
  const Completed plate(R"(param length = 120
param width = 70
param corner = 8
param bore = 22
param pitch = 31
param screw = 3.4
point A near (8.4, 0.3); point B near (111.5, -0.4); point C near (120.3, 8.2); point D near (119.6, 61.7)
point E near (112.2, 70.4); point F near (7.7, 69.6); point G near (-0.3, 62.3); point H near (0.2, 7.8)
point K1 near (111.8, 8.1); point K2 near (112.1, 62.2); point K3 near (8.2, 61.9); point K4 near (8, 8.3)
segment bottom(A, B); arc c1(K1, B, C); segment right(C, D); arc c2(K2, D, E)
segment top(E, F); arc c3(K3, F, G); segment left(G, H); arc c4(K4, H, A)
point M near (60.2, 35.1); circle shaft(M) near radius 11.2
point S1 near (44.6, 19.4); point S2 near (75.4, 19.7); point S3 near (75.7, 50.3); point S4 near (44.3, 50.6)
circle s1(S1) near radius 1.7; circle s2(S2) near radius 1.75; circle s3(S3) near radius 1.7; circle s4(S4) near radius 1.66
)");
  const auto apart = [&](const char* a, const char* b) {
    const auto at = [&](const char* name) {
      return plate.geometry(name, {{"length", 300}, {"width", 200}, {"corner", 20}, {"pitch", 90}}).at;
    };
    return norm(at(a) - at(b));
  };
  EXPECT_NEAR(apart("K1", "K3"), std::hypot(260, 160), 1e-6);
  EXPECT_NEAR(apart("K2", "M"), std::hypot(130, 80), 1e-6);
  EXPECT_NEAR(apart("S2", "M"), std::hypot(45, 45), 1e-6);
  EXPECT_NEAR(apart("S2", "K1"), std::hypot(85, 35), 1e-6);
}

constexpr const char* kFourBar = R"(point A = (0, 0); point D = (80, 0)
point B near (0, 20); point C near (65, 20)
segment crank(A, B); segment rod(B, C); segment rocker(D, C)
)";

TEST(Mechanisms, AreDrivenByANewParamAndNotHeldSquare) {
  const std::string sized =
      std::string(kFourBar) + "length(crank) = 20; length(rod) = 65; length(rocker) = 25\n";
  const Completed linkage(sized);
  EXPECT_THAT(linkage.added(), ElementsAre("param crank_angle = 90", "direction(crank) = crank_angle"));
  linkage.expect_at("B", {{"crank_angle", 0}}, 20, 0);
  const Diagnostics diagnostics =
      compiler::compile(Source("test.gcs", sized), {.wants_suggestions = true}).diagnostics;
  EXPECT_EQ(diagnostics.at(0).fixes.at(0).title,
            "Add direction(crank) = crank_angle, with the new param crank_angle");
  for (const Fix& fix : diagnostics[0].fixes) EXPECT_THAT(fix.title, Not(HasSubstr("perpendicular")));
}

TEST(Mechanisms, InSpaceGetTheJointThatIsDrawnAndThenADriver) {
  const std::string drawn = R"(space 3d
frame left = (0, 0, 0); frame right = (40, 0, 0)
body a near (0, 0, 0) turn 90 { frame root = (0, 0, 0); frame tip = (21, 0, 0) }
body b near (0, 21, 0) turn 12 { frame root = (0, 0, 0); frame tip = (41, 0, 0) }
body c near (40, 30, 0) turn -90 { frame root = (0, 0, 0); frame tip = (30, 0, 0) }
hinge(c.tip, right); hinge(left, a.root); hinge(a.tip, b.root)
)";
  EXPECT_THAT(Completed(drawn).added(),
              ElementsAre("param a_turn = 90", "hinge(b.tip, c.root)", "turn(left, a.root) = a_turn"));
  EXPECT_THAT(Completed(drawn + "param t = 90\n").added(),
              ElementsAre("hinge(b.tip, c.root)", "turn(left, a.root) = t"));
}

TEST(Mechanisms, TakeTheParamsThatAreThere) {
  EXPECT_THAT(Completed("param a = 20\nparam b = 65\nparam c = 25\nparam turn = 90\n" + std::string(kFourBar))
                  .added(),
              testing::UnorderedElementsAre("length(crank) = a", "length(rod) = b", "length(rocker) = c",
                                            "direction(crank) = turn"));
}

TEST(Mechanisms, AreNotSeenInAnOutlineThatHasItsLengths) {
  EXPECT_THAT(
      Completed(
          "point A = (0, 0); point B near (80, 0); point C near (80, 40)\nsegment a(A, B); segment b(B, C)\n"
          "length(a) = 80; length(b) = 40\n")
          .added(),
      ElementsAre("horizontal(a)", "vertical(b)"));
}

TEST(Features, TheEndsOfAShortArcAreNeverJoined) {
  const Completed figure(
      "point A = (0, 0); point B near (400, 1.3); point S near (401, 300); point E near (400.9, 300.05)\n"
      "point C near (400.8, 299.7); arc a(C, S, E); segment base(A, B); segment side(B, S); segment top(E, "
      "A)\n");
  EXPECT_THAT(figure.added(), Each(Not(StartsWith("coincident"))));
}

TEST(Finishing, AnArcWhoseEndsCoincideIsNoEdgeOfTheGraph) {
  Completed(
      "point C near (0, 0); point S near (5, 0); point E near (5, 0); arc a(C, S, E); coincident(S, E)\n",
      planning::Method::DTree);
}

TEST(Finishing, AFreedomIsFoundThoughSomeOfItsPointsHardlyMove) {
  // D slides along its arc, where that is level, while everything else moves much more.
  const Completed figure(R"(point O = (0, 0)
point P near (20.2, 0); point D near (20.20135, 5); point C near (49.9, 5.008)
circle c(P) = radius 5
segment top(D, C)
horizontal(O, P); on(D, c); tangent(top, c); x(D) = 20.20135; length(top) = 29.7
)");
  EXPECT_EQ(figure.added().size(), 1U);
}

constexpr const char* kCube =
    R"(point A near (3, 7); point B near (91, 17); point C near (98, 94); point D near (11, 81)
point E near (33, 29); point F near (66, 38); point G near (71, 62); point H near (37, 69)
distance(A, B) = 88.6; distance(B, C) = 77.3; distance(C, D) = 88; distance(D, A) = 74.4
distance(E, F) = 34.2; distance(F, G) = 24.5; distance(G, H) = 34.7; distance(H, E) = 40.2
distance(A, E) = 37.2; distance(B, F) = 32.6; distance(C, G) = 41.9; distance(D, H) = 28.6
)";

TEST(Methods, ADTreePlansAnUnfinishedRingOfLobesExplicitly) {
  Random random(3);
  std::vector<Vec3> places;
  std::string text;
  for (int i = 0; i < 18; ++i) {
    places.push_back({random.between(0, 100), random.between(0, 100), 0});
    text += "point P" + std::to_string(i) + " near (" + exact_text(places[i].x) + ", " +
            exact_text(places[i].y) + ")\n";
  }
  // Figure 10 of Zhang and Gao: three rigid lobes of six points, each tied to the next by a bar.
  for (int lobe = 0; lobe < 18; lobe += 6) {
    for (const auto& [from, to] :
         {std::pair(0, 1), {1, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 4}, {3, 5}, {4, 5}, {0, 5}, {4, 6}}) {
      const int a = lobe + from;
      const int b = (lobe + to) % 18;
      text += "distance(P" + std::to_string(a) + ", P" + std::to_string(b) +
              ") = " + exact_text(norm(places[a] - places[b])) + '\n';
    }
  }
  EXPECT_EQ(compiler::compile(Source("test.gcs", text), {.method = planning::Method::DTree})
                .plan.value()
                .summary()
                .mdof,
            2U);
  EXPECT_EQ(Completed(text, planning::Method::DTree).mdof(), 2U);
}

TEST(Methods, SayWhenTheDefaultHasToFinishForThem) {
  const Completed by_tree(kCube, planning::Method::Tree);
  ASSERT_EQ(by_tree.notes().size(), 1U);
  EXPECT_THAT(by_tree.notes()[0].message, HasSubstr("no tree decomposition"));
  for (const planning::Method method : {planning::Method::DTree, planning::Method::Reduction}) {
    const Completed named(kCube, method);
    EXPECT_THAT(named.notes(), IsEmpty());
    EXPECT_THAT(named.added(), ElementsAre(StartsWith("distance(")));
    EXPECT_LE(Completed(kCube).mdof(), named.mdof());
  }
}

TEST(Methods, FinishLinesCirclesAndBodiesInBothSpacesByThemselves) {
  for (const std::string text :
       {"point A = (0, 0)\npoint B near (30, 11)\nline l near (3, 20) along (2, 1)\ncircle c(B) near radius "
        "4\n",
        "point A = (0, 0)\nbody b near (10, 20) turn 33 {\n  point p = (0, 0)\n  point q = (30, 0)\n}\n",
        "space 3d\npoint A near (0, 1, 2)\npoint B near (30, 4, 1)\npoint C near (12, 27, 5)\npoint D near "
        "(9, 8, 25)\n",
        "space 3d\nbody w near (0, 0, 0) turn 30 about (0, 0, 1) {\n  line bore = (0, 0, 0) along (0, 0, "
        "1)\n}\ncoincident(w.bore, z_axis)\n"}) {
    for (const planning::Method method : {planning::Method::DTree, planning::Method::Reduction})
      EXPECT_THAT(Completed(text, method).notes(), IsEmpty()) << text;
  }
}

}  // namespace
}  // namespace gcs::test
