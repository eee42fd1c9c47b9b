// Quick fixes and the sketch update, through the real server.
#include <gmock/gmock.h>

#include "tests/lsp/buffer.h"

namespace gcs::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

TEST(CodeActions, EachQuickFixMendsItsDiagnostic) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"unknown-name", triangle("|distanse(B, C) = 50\n")},
      {"redundant", triangle("distance(B, C) = 50\n|distance(C, B) = 50\n")},
      {"conflict", triangle("distance(B, C) = 50\n|distance(C, B) = 60\n")},
      {"under", "point A = (0, 0)\n|point B near (3, 4)\ndistance(A, B) = 5\n"}};
  for (const auto& [code, text] : cases) {
    Buffer buffer(text, kActionClient);
    const Json actions = buffer.actions(R"({"context": {"only": ["quickfix"]}})");
    EXPECT_THAT(actions, Not(IsEmpty())) << code;
    for (const Json& action : actions) {
      EXPECT_THAT(each(action.at("diagnostics"), "code"), ElementsAre(code));
      EXPECT_THAT(each(Buffer(buffer.after(action)).diagnostics, "code"), Not(Contains(code)))
          << buffer.after(action);
    }
  }
}

TEST(CodeActions, FinishAPartFromEveryLineThatDeclaresOrDrawsSomethingOfIt) {
  const std::vector<std::string> lines{
      "point A = (0, 0)",    "point B near (30, 0)", "point C near (30, 20)",  "segment s(A, B)",
      "distance(B, C) = 20", "point D = (5, 5)",     "circle c(D) = radius 2", "circle d(C) = radius 2"};
  std::vector<std::size_t> offering;
  for (std::size_t cursor = 0; cursor < lines.size(); ++cursor) {
    std::string text;
    for (std::size_t i = 0; i < lines.size(); ++i) text += (i == cursor ? "|" : "") + lines[i] + '\n';
    Buffer buffer(text, kActionClient);
    const Json actions = buffer.actions(R"({"context": {"only": ["quickfix"]}})");
    if (actions.empty()) continue;
    offering.push_back(cursor);
    EXPECT_EQ(actions[0].at("title"), "Finish the figure with 3 constraints: horizontal, vertical, length");
    EXPECT_FALSE(actions[0].contains("command"));
    EXPECT_THAT(Buffer(buffer.after(actions[0])).diagnostics, IsEmpty());
  }
  EXPECT_THAT(offering, ElementsAre(1, 2, 3, 7));
}

TEST(CodeActions, ThatAddLinesShowThemInAClientThatCan) {
  const Json action =
      Buffer("|point A near (3, 4)\nx(A) = 3\n", R"({"initializationOptions": {"showAdded": true},
        "capabilities": {"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}})")
          .actions()
          .at(0);
  EXPECT_EQ(action.at("command").at("command"), "gcs.showAdded");
  EXPECT_EQ(action.at("command").at("arguments"),
            (Json::array_t{kUri, action.at("edit").at("changes").at(std::string(kUri))}));
}

TEST(CodeActions, AreCommandsForAClientThatTakesNoLiterals) {
  Buffer buffer(triangle("|distanse(B, C) = 50"));
  EXPECT_EQ(buffer.capabilities.at("codeActionProvider"), true);
  const Json command = buffer.actions().at(0);
  EXPECT_FALSE(command.contains("edit"));
  EXPECT_EQ(buffer.capabilities.at("executeCommandProvider").at("commands"),
            Json::array({command.at("command")}));
  const auto execute = [&](const Json& params) {
    return buffer.editor.response(buffer.editor.post("workspace/executeCommand", params));
  };
  EXPECT_TRUE(execute(command).contains("result"));
  EXPECT_EQ(buffer.after(buffer.editor.notification("workspace/applyEdit")), triangle("distance(B, C) = 50"));

  buffer.editor.replace(range(position(0, 0), position(0, 0)), "\n");
  EXPECT_EQ(execute(command).at("error").at("code"), -32801);
  EXPECT_EQ(execute(json(R"({"command": "other"})")).at("error").at("code"), -32602);
  EXPECT_EQ(execute(json(R"({"command": "gcs.applyEdit"})")).at("error").at("code"), -32602);
  EXPECT_FALSE(Buffer("", kActionClient).capabilities.contains("executeCommandProvider"));
}

TEST(CodeActions, AreVersionedForAClientThatAsks) {
  const Json edit = Buffer(triangle("|distanse(B, C) = 50"), kRichClient).actions().at(0).at("edit");
  EXPECT_EQ(edit.at("documentChanges").at(0).at("textDocument").at("version"), 1);
}

TEST(CodeActions, MoveTheSketchToTheSolutionAndLeaveWhatIsFixed) {
  const std::string rest = "fix(A)\nhorizontal(A, B)\ndistance(A, B) = 5\non(B, c)\nvertical(l)\non(B, l)\n";
  Buffer buffer(
      "point A near (1 / 3, 0)\n|point B near (4, 1)\ncircle c(A) near radius 1 + 1\nline l near (4, 2) "
      "along (0, 1)\n" +
          rest,
      kActionClient);
  const Json action = buffer.actions().at(0);
  EXPECT_EQ(action.at("kind"), "refactor.rewrite");
  const std::string updated = buffer.after(action);
  EXPECT_EQ(updated,
            "point A near (1 / 3, 0)\npoint B near (5.33333, 0)\ncircle c(A) near radius 5\nline l near "
            "(5.33333, 2) along (0, 1)\n" +
                rest);
  EXPECT_EQ(Buffer(updated).actions(), json("[]"));
}

std::string with_updated_sketch(const std::string& text) {
  Buffer buffer(text, kActionClient);
  const Json actions = buffer.actions(R"({"context": {"only": ["source.updateSketch"]}})");
  return actions.empty() ? "no action" : buffer.after(actions.at(0));
}

TEST(SketchUpdate, MovesPointsLinesPlanesAndRadiiInSpace) {
  const std::string rest =
      "\ncoincident(P, origin)\ncoincident(l, z_axis)\ncoincident(h, xy_plane)\nradius(s) = 4\n";
  EXPECT_EQ(with_updated_sketch("space 3d\npoint P near (1, 2, 3)\nline l near (1, 1, 7) along (0, 3, 4)\n"
                                "plane h near (5, 6, 1) normal (0.6, 0, -0.8)\nsphere s(P) near radius 3" +
                                rest),
            "space 3d\npoint P near (0, 0, 0)\nline l near (0, 0, 7) along (0, 0, 5)\n"
            "plane h near (5, 6, 0) normal (0, 0, -1)\nsphere s(P) near radius 4" +
                rest);
}

TEST(SketchUpdate, WritesABodysTurnAndItsAxis) {
  // The body ends up turned about x, by the angle whose cosine is 0.8.
  const auto held = [](const std::string& near) {
    return "space 3d\nbody k near " + near + R"( {
  point o = (0, 0, 0)
  point a = (5, 0, 0)
  point b = (0, 5, 0)
}
point B = (0, 4, 3)
coincident(k.o, origin)
on(k.a, x_axis)
coincident(k.b, B)
)";
  };
  const std::string solved = held("(0, 0, 0) turn 36.8699 about (1, 0, 0)");
  EXPECT_EQ(with_updated_sketch(held("(0, 0, 1)")), solved);
  EXPECT_EQ(with_updated_sketch(held("(0, 0, 0) turn 5")), solved);
  EXPECT_EQ(with_updated_sketch(held("(0, 0, 0) turn 330 about (-4, 3, 0)")),
            held("(0, 0, 0) turn 323.1301 about (-5, 0, 0)"));
  EXPECT_EQ(with_updated_sketch(solved), "no action");
  EXPECT_EQ(with_updated_sketch("space 3d\nbody k near (1, 2, 3) turn 400 about (1, 2, -3) {\n}\nfix(k)\n"),
            "no action");
}

}  // namespace
}  // namespace gcs::test
