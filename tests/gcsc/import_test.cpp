#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/gcsc/harness.h"
#include "tests/zip_of.h"

namespace gcs::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string document(const std::string& name) {
  return contents(GCS_SOURCE_DIR "/tests/gcsc/documents/" + name);
}

std::string freecad(const std::string& xml) { return zip_of("Document.xml", xml); }

std::string with_labels(const std::vector<std::string>& labels) {
  std::string objects;
  std::string data;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string name = "<Object name='S" + std::to_string(i) + "' ";
    objects += name + "type='Sketcher::SketchObject'/>";
    data += name + "><Properties><Property name='Label'><String value='" + labels[i] +
            "'/></Property></Properties></Object>";
  }
  return freecad("<Document><Objects>" + objects + "</Objects><ObjectData>" + data +
                 "</ObjectData></Document>");
}

nlohmann::json solved(const std::string& text) {
  EXPECT_EQ(gcsc({"check", "-", "--strict"}, text).status, 0);
  return nlohmann::json::parse(gcsc({"solve", "-", "--json"}, text).out)["solutions"][0];
}

void expect_at(const nlohmann::json& point, double x, double y) {
  EXPECT_NEAR(point["at"][0], x, 1e-9);
  EXPECT_NEAR(point["at"][1], y, 1e-9);
}

TEST(Import, WritesAFreeCadSketchAsAPersonWould) {
  const Outcome outcome = gcsc({"import", "-"}, freecad(document("plate.xml")));
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, R"(# side plate (Sketch), from <stdin>.
# Warning: edge 4 (BSplineCurve) is left out: the language has no such curve.
# Warning: constraint 15 (PointOnObject) is left out: it refers to edge 4, which is left out.
# Warning: constraint 16 (PointOnObject) is left out: it refers to external edge 2, which the document does not store in a usable form.

param foot_length = 40
param line_ = 45

point A = (0, 0)
point B near (40, 0)
point C near (40, 10)
point D near (50, 10)
construction point E near (30, 30)
point F near (20, 5)
construction point G = (25, 5)

segment s1(A, B)
arc arc1(C, B, D)
construction segment s2(E, A)
circle c1(F) near radius 2

horizontal(s1)
tangent(s1, arc1)
dx(A, B) = foot_length
radius(arc1) = 10  # was Sheet.r * 2
angle(arc1) = 90
angle(s1, s2) = 180 - line_
y(E) = 30
dx(F, G) = 5
horizontal(G, F)
diameter(c1) = 4
# switched off: vertical(s2)

measure m1 = length(s2)
)");
  EXPECT_THAT(outcome.err, HasSubstr("<stdin>: warning: side plate: edge 4 (BSplineCurve) is left out"));
  const nlohmann::json entities = solved(outcome.out)["entities"];
  expect_at(entities["D"], 50, 10);
  expect_at(entities["E"], 30, 30);
  expect_at(entities["F"], 20, 5);
}

TEST(Import, KeepsCirclesCrossingWhoseDistanceIsNegative) {
  const auto with_second_at = [](const std::string& x, const std::string& gap) {
    const Outcome outcome = gcsc({"import", "-"}, freecad(R"(<Document>
      <Objects><Object name='S' type='Sketcher::SketchObject'/></Objects>
      <ObjectData><Object name='S'><Properties>
        <Property name='Geometry'><GeometryList>
          <Geometry><Circle CenterX='0' CenterY='0' Radius='4'/></Geometry>
          <Geometry><Circle CenterX=')" + x + R"(' CenterY='0' Radius='10'/></Geometry>
        </GeometryList></Property>
        <Property name='Constraints'><ConstraintList>
          <Constrain Type='6' First='0' Second='1' Value=')" +
                                                          gap + R"('/>
        </ConstraintList></Property>
      </Properties></Object></ObjectData></Document>)"));
    EXPECT_EQ(outcome.err, "");
    return outcome.out;
  };
  EXPECT_THAT(with_second_at("15", "1"), HasSubstr("distance(c1, c2) = 1\n"));
  EXPECT_THAT(with_second_at("13", "-1"), HasSubstr("distance(A, B) - radius(c1) - radius(c2) = -1\n"));
  EXPECT_THAT(with_second_at("7", "-1"), HasSubstr("radius(c2) - radius(c1) - distance(A, B) = -1\n"));
}

TEST(Import, ReadsASolveSpaceGroupInItsOwnWorkplane) {
  const Outcome outcome = gcsc({"import", "-", "--sketch", "g002"}, document("web.slvs"));
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("# Warning: r006 (spline) is left out"), HasSubstr("radius(c1) = 10\n"),
                    HasSubstr("symmetric(A, B, y_axis)\n"), HasSubstr("distance(C, s1) = 8\n")));
  const nlohmann::json solution = solved(outcome.out);
  expect_at(solution["entities"]["A"], -6, 8);
  EXPECT_NEAR(solution["measures"]["m1"], 12, 1e-9);
}

TEST(Import, ListsSeveralSketchesOrWritesThemToAFolder) {
  const std::string several = with_labels({"Lid", "lid", "../up", "S0"});
  const Outcome listed = gcsc({"import", "-"}, several);
  EXPECT_EQ(listed.status, 2);
  EXPECT_THAT(listed.err, HasSubstr("S0 (Lid), S1 (lid), S2 (../up), S3 (S0)"));
  EXPECT_THAT(gcsc({"import", "-", "--sketch", "lid"}, several).out, HasSubstr("(S1)"));
  EXPECT_THAT(gcsc({"import", "-", "--sketch", "S0"}, several).out, HasSubstr("Lid (S0)"));
  EXPECT_THAT(gcsc({"import", "-", "--sketch", "top"}, several).err, HasSubstr("there is no sketch 'top'"));
  const Folder folder;
  EXPECT_EQ(gcsc({"import", "-", "-o", folder.path("")}, several).status, 0);
  EXPECT_THAT(folder.names(), testing::UnorderedElementsAre("Lid.gcs", "lid-2.gcs", "___up.gcs", "S0.gcs"));
}

TEST(Import, NamesWhatIsWrongWithADocument) {
  std::string deep;
  for (int i = 0; i < 200; ++i) deep += "<a>";
  std::string flipped = freecad("<Document/>");
  flipped[flipped.find("<Doc") + 1] = 'd';
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"point A", "neither a FreeCAD document nor a SolveSpace file"},
      {freecad("<Document/>").substr(0, 50), "damaged or cut short"},
      {flipped, "its Document.xml is damaged"},
      {zip_of("other.xml", "<a/>"), "has no Document.xml"},
      {zip_of("Document.xml", "<a/>", 1U << 30U), "unpacks to more than 256 MiB"},
      {freecad("<Document>\n<a></b>"), "at line 2: mismatched tag"},
      {freecad(deep), "nests more than 100 deep"},
      {freecad("<Document/>"), "it has no sketch"},
      {document("web.slvs").substr(0, 700), "it is cut short"},
  };
  for (const auto& [bytes, cause] : cases) {
    const Outcome outcome = gcsc({"import", "-"}, bytes);
    EXPECT_EQ(outcome.status, 1) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace gcs::test
