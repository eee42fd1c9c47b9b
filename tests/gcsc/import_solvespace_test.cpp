#include <gmock/gmock.h>

#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

using Fields = std::vector<std::string>;

/// A file with one group. Request N has the entity N0000, and the points N0001 and so on.
class SolveSpaceFile {
 public:
  explicit SolveSpaceFile(bool in_plane, Fields settings = {}) : workplane_(in_plane ? "10000" : "0") {
    settings.insert(settings.end(), {"h.v=2", in_plane ? "type=5001" : "type=5000", "name=sketch"});
    add("Group", settings);
    add("Entity", {"h.v=10000", "type=10000", "point[0].v=10001", "normal.v=10020"});
    add("Entity", {"h.v=10001", "type=2000"});
    add("Entity", {"h.v=10020", "type=3000", "actNormal.w=1"});
    add("Entity", {"h.v=20020", "type=3000", "actNormal.w=0.5", "actNormal.vx=0.5", "actNormal.vy=0.5",
                   "actNormal.vz=0.5"});
  }

  SolveSpaceFile& segment(const std::vector<std::array<int, 3>>& ends) { return draw("200", "11000", ends); }
  SolveSpaceFile& arc(const std::vector<std::array<int, 3>>& points) { return draw("500", "14000", points); }
  SolveSpaceFile& constrain(Fields fields) {
    fields.insert(fields.end(),
                  {"h.v=" + std::to_string(++constraints_), "group.v=2", "workplane.v=" + workplane_});
    add("Constraint", fields);
    return *this;
  }

  Outcome import() const { return gcsc({"import", "-"}, text_); }
  /// The source, which must solve to the stored positions with no warning.
  std::string source() const {
    const Outcome outcome = import();
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.err, "");
    return outcome.out;
  }

 private:
  void add(const std::string& kind, const Fields& fields) {
    for (const std::string& field : fields) text_ += kind + '.' + field + '\n';
    text_ += "Add" + kind + '\n';
  }

  SolveSpaceFile& draw(const std::string& request, const std::string& type,
                       const std::vector<std::array<int, 3>>& points) {
    const std::string stem = std::to_string(++requests_);
    add("Request", {"h.v=" + stem, "type=" + request, "group.v=2", "workplane.v=" + workplane_});
    Fields curve{"h.v=" + stem + "0000", "type=" + type, "normal.v=10020"};
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::string handle = stem + "000" + std::to_string(i + 1);
      curve.push_back("point[" + std::to_string(i) + "].v=" + handle);
      add("Entity",
          {"h.v=" + handle, "type=2000", "actPoint.x=" + std::to_string(points[i][0]),
           "actPoint.y=" + std::to_string(points[i][1]), "actPoint.z=" + std::to_string(points[i][2])});
    }
    add("Entity", curve);
    return *this;
  }

  std::string workplane_;
  std::string text_ = "SolveSpaceREVa\n";
  int requests_ = 3;
  int constraints_ = 0;
};

TEST(SolveSpaceImport, PutsTheArcFirstWhereItIsComparedWithALine) {
  SolveSpaceFile file(true);
  file.segment({{0, -5}, {10, -5}}).arc({{0, 0}, {10, 0}, {0, 10}});
  EXPECT_THAT(SolveSpaceFile(file)
                  .constrain({"type=211", "entityA.v=40000", "entityB.v=50000", "valA=1.570796326795"})
                  .source(),
              HasSubstr("length(arc1) / length(s1) = 1.5707"));
  EXPECT_THAT(
      file.constrain({"type=213", "entityA.v=40000", "entityB.v=50000", "valA=5.707963267949"}).source(),
      HasSubstr("length(arc1) - length(s1) = 5.7079"));
}

TEST(SolveSpaceImport, ProjectsADistanceOnAnAxisOrASegment) {
  SolveSpaceFile file(true);
  file.segment({{1, 1}, {4, 5}}).segment({{20, 0}, {10, 0}});
  file.constrain({"type=34", "ptA.v=50001", "ptB.v=50002", "entityA.v=20020", "valA=-10"});
  file.constrain({"type=34", "ptA.v=50001", "ptB.v=50002", "entityA.v=40000", "valA=6"});
  EXPECT_THAT(file.source(), HasSubstr("dx(C, D) = -10\n"
                                       "(dx(C, D) * dx(B, A) + dy(C, D) * dy(B, A)) / length(s1) = 6\n"));
}

TEST(SolveSpaceImport, MakesArcsTangentOnlyWhereTheirEndsMeet) {
  const auto second_at = [](int x) {
    return SolveSpaceFile(true)
        .arc({{0, 0}, {0, -10}, {10, 0}})
        .arc({{x, 0}, {x - 5, 0}, {x, -5}})
        .constrain({"type=125", "entityA.v=40000", "entityB.v=50000", "other=1"})
        .source();
  };
  EXPECT_THAT(second_at(15), HasSubstr("tangent(arc1, arc2)\n"));
  EXPECT_THAT(second_at(40),
              AllOf(HasSubstr("construction segment s1(A, C)\n"), HasSubstr("parallel(s1, s2)\n")));
}

TEST(SolveSpaceImport, TakesAnArcWhoseEndsMeetAsACircle) {
  SolveSpaceFile file(true);
  file.arc({{0, 0}, {3, 4}, {3, 4}}).constrain({"type=20", "ptA.v=40002", "ptB.v=40003"});
  EXPECT_THAT(file.constrain({"type=90", "entityA.v=40000", "valA=10"}).source(),
              HasSubstr("circle c1(A) near radius 5\n\non(B, c1)\ndiameter(c1) = 10\n"));
}

TEST(SolveSpaceImport, FollowsAGroupsSettings) {
  const auto with = [](const std::string& setting) {
    return SolveSpaceFile(true, {setting})
        .segment({{0, 0}, {10, 0}})
        .constrain({"type=80", "entityA.v=40000"})
        .constrain({"type=30", "ptA.v=40001", "ptB.v=40002", "valA=12"})
        .source();
  };
  EXPECT_THAT(with("allDimsReference=1"), HasSubstr("\nhorizontal(s1)\n\nmeasure m1 = distance(A, B)\n"));
  EXPECT_THAT(with("relaxConstraints=1"),
              HasSubstr("# switched off: horizontal(s1)\n# switched off: distance(A, B) = 12\n"));
}

TEST(SolveSpaceImport, ReadsAGroupThatIsDrawnInSpace) {
  SolveSpaceFile file(false);
  file.segment({{0, 0, 0}, {3, 4, 12}}).segment({{3, 4, 12}, {8, 4, 12}});
  file.constrain({"type=20", "ptA.v=40001", "ptB.v=10001"})
      .constrain({"type=20", "ptA.v=40002", "ptB.v=50001"});
  file.constrain({"type=30", "ptA.v=40001", "ptB.v=40002", "valA=13"});
  file.constrain({"type=31", "ptA.v=40002", "entityA.v=10000", "valA=12"});
  file.constrain({"type=121", "entityA.v=50000", "entityB.v=20020"});
  EXPECT_EQ(file.source(), R"(# g002-sketch (g002), from <stdin>.
space 3d

point A = (0, 0, 0)
point B near (3, 4, 12)
point C near (8, 4, 12)

segment s1(A, B)
segment s2(B, C)

distance(A, B) = 13
distance(B, xy_plane) = 12
parallel(s2, x_axis)
)");
}

TEST(SolveSpaceImport, WarnsIfTheConstraintsMoveTheStoredFigure) {
  SolveSpaceFile file(true);
  file.segment({{0, 0}, {10, 0}}).constrain({"type=20", "ptA.v=40001", "ptB.v=10001"});
  EXPECT_THAT(file.constrain({"type=30", "ptA.v=40001", "ptB.v=40002", "valA=12"}).import().err,
              HasSubstr("it does not solve as it is stored; its constraints move B by 2 mm"));
}

}  // namespace
}  // namespace gcs::test
