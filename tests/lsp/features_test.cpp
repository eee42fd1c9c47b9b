// What an editor shows. In a test's text, `|` marks the cursor.
#include <gmock/gmock.h>

#include "tests/lsp/buffer.h"

namespace gcs::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;

Strings offers(std::string text) {
  return each(Buffer(std::move(text)).ask("completion").at("items"), "label");
}

std::string hover(std::string text) {
  return Buffer(std::move(text)).ask("hover").at("contents").at("value").get<std::string>();
}

TEST(Diagnostics, HaveNotesAndTagsForAClientThatTakesThem) {
  const std::string text = triangle("distance(B, C) = 50\ndistance(C, B) = 50\n");
  const Json rich = Buffer(text, kRichClient).diagnostics.at(0);
  EXPECT_EQ(rich.at("code"), "redundant");
  EXPECT_EQ(rich.at("severity"), 2);
  EXPECT_EQ(rich.at("tags"), json("[1]"));
  EXPECT_EQ(rich.at("relatedInformation").at(0).at("location").at("range").at("start"), position(4, 0));
  const Json plain = Buffer(text).diagnostics.at(0);
  Strings keys;
  for (const auto& item : plain.items()) keys.push_back(item.key());
  EXPECT_THAT(keys, ElementsAre("range", "severity", "code", "source", "message"));
}

TEST(Diagnostics, QuoteAndMarkEachStatementOfAConflict) {
  const Json diagnostics =
      Buffer("point A = (0, 0)\npoint B near (4, 0)\nhorizontal(A, B)\ndx(A, B) = 4\ndistance(A, B) = 5\n",
             kRichClient)
          .diagnostics;
  ASSERT_THAT(each(diagnostics, "code"), ElementsAre("conflict", "takes-part", "takes-part"));
  EXPECT_THAT(each(diagnostics[0].at("relatedInformation"), "message"),
              ElementsAre(HasSubstr("'horizontal(A, B)'"), HasSubstr("'dx(A, B) = 4'")));
  EXPECT_EQ(diagnostics[1].at("range"), range(position(2, 0), position(2, 16)));
  EXPECT_EQ(diagnostics[2].at("range"), range(position(3, 0), position(3, 12)));
  EXPECT_EQ(diagnostics[2].at("severity"), 3);
  EXPECT_EQ(diagnostics[2].at("message"),
            "this takes part in a conflict with 'distance(A, B) = 5' on line 5");
}

TEST(Status, OfAFileWithoutEntitiesClaimsNothing) {
  for (const char* text : {"", "param w = 3\nmeasure m = 2 * w\n"}) {
    const Json status = Buffer(text, kRichClient).editor.notification("gcs/status");
    EXPECT_EQ(status.at("status"), "well");
    EXPECT_EQ(status.at("summary"), "nothing to constrain");
  }
}

TEST(Status, IsSentOnlyToAClientThatAsks) {
  Buffer rich(triangle(), kRichClient);
  EXPECT_EQ(
      rich.editor.notification("gcs/status"),
      json(R"({"uri": "file:///figure.gcs", "version": 1, "status": "under", "dof": 1, "floating": false,
                     "summary": "under-constrained, 1 degree of freedom"})"));
  EXPECT_EQ(rich.ask("codeLens").at(0).at("command").at("command"), "gcs.showPreview");

  Buffer plain(triangle());
  plain.editor.post("textDocument/codeLens");
  EXPECT_EQ(plain.editor.receive().at("result").at(0).at("command"),
            json(R"({"title": "under-constrained, 1 degree of freedom", "command": ""})"));
}

std::string with_gables(std::string_view rest) {
  return "# A roof on two points.\nshape gable(point L, point R, size) {\n  point top near (0, size) from L "
         "toward R\n"
         "  distance(L, top) = size\n}\nparam n = 2\nfor i in range(n + 1) { point N[i] = (4 * i, 0) }\n"
         "for i in range(n) {\n  gable bay[i](N[i], N[i + 1], 3)\n}\n" +
         std::string(rest);
}

TEST(Completion, KnowsLoopsAndShapes) {
  EXPECT_THAT(offers(with_gables("|")),
              IsSupersetOf({"gable", "rectangle", "fillet", "for", "shape", "import"}));
  EXPECT_THAT(offers(with_gables("gable g(|")), ElementsAre("N[0]", "bay[0].top", "origin"));
  EXPECT_THAT(offers(with_gables("gable g(N[0], N[1], |")),
              AllOf(Contains("n"), Not(Contains("size")), Not(Contains("i"))));
  EXPECT_THAT(offers(with_gables("for k in range(2) { x(|")), Contains("bay[k].top"));
  EXPECT_THAT(offers(with_gables("for k in range(2) { x(N[|")), IsSupersetOf({"k", "n", "floor"}));
  EXPECT_THAT(offers(with_gables("x(bay[n - 1].|")), ElementsAre("top"));
  EXPECT_THAT(offers(with_gables("rectangle r(origin, 1, 2)\nlength(r.s|")), ElementsAre("r.side[0]"));
  EXPECT_THAT(offers(with_gables("polygon p(|")), Contains("N"));
  EXPECT_THAT(offers(with_gables("shape s(point A) {\n  x(|")), ElementsAre("A", "origin"));
}

TEST(Completion, KnowsFramesAndJoints) {
  const std::string parts =
      "space 3d\nframe pin = (0, 0, 5)\nbody frame { frame eye = (0, 0, 0); point P = (1, 0, 0) }\n";
  EXPECT_THAT(offers(parts + "|"), IsSupersetOf({"frame", "hinge", "weld", "turn"}));
  EXPECT_THAT(offers(parts + "hinge(pin, |"), ElementsAre("frame.eye"));
  EXPECT_THAT(offers(parts + "frame f = (0, 0, 0) normal (1, 0, 0) |"), ElementsAre("along"));
  EXPECT_THAT(offers(parts + "shape door(frame post) {\n  hinge(|"), Contains("post"));
  EXPECT_THAT(offers("point A\n|"), Not(Contains("frame")));
  EXPECT_THAT(hover(parts + "weld(pin, frame.e|ye)"),
              HasSubstr("at (0, 0, 5) mm, normal (0, 0, 1), along (1, 0, 0)"));
  EXPECT_THAT(hover("shape frame(point P) { point Q = (3, 4) }\nframe f(origin)\nmeasure m = x(f.|Q)"),
              HasSubstr("(3, 4)"));
}

TEST(SignatureHelp, ShowsAShapesArgumentsAndComment) {
  const Json help = Buffer(with_gables("gable g[1](N[0], |")).ask("signatureHelp");
  EXPECT_EQ(help.at("signatures").at(0).at("label"), "gable(L: point, R: point, size)");
  EXPECT_EQ(help.at("signatures").at(0).at("documentation"), "A roof on two points.");
  EXPECT_EQ(help.at("activeParameter"), 1);
}

TEST(Hover, TellsOfTheInstanceThatAPathNames) {
  const auto hover = [](std::string_view rest) {
    return Buffer(with_gables(rest)).ask("hover").at("contents").at("value").get<std::string>();
  };
  EXPECT_THAT(hover("x(bay[1].to|p) = 4"), AllOf(HasSubstr("at (4, 3) mm"), HasSubstr("Fully constrained")));
  EXPECT_THAT(hover("for k in range(n) { measure m[k] = x(bay[k].to|p) }"),
              HasSubstr("There are 2. The first is bay[0].top."));
  EXPECT_THAT(hover("measure m = |n"), HasSubstr("A count"));
}

TEST(Rename, KeepsToTheScopesOfLoopsAndShapes) {
  const auto renamed = [](const std::string& text, std::string_view name) {
    Buffer buffer(text);
    return buffer.edited(
        buffer.ask("rename", Json{{"newName", name}}.dump()).at("changes").at(std::string(kUri)));
  };
  EXPECT_EQ(renamed("shape s(a) { point |P = (a, 0) }\npoint P\ns t[0](1)\ndistance(P, t[0].P) = 1", "Q"),
            "shape s(a) { point Q = (a, 0) }\npoint P\ns t[0](1)\ndistance(P, t[0].Q) = 1");
  EXPECT_EQ(renamed("for |i in range(2) { point P[i] }\nfor i in range(2) { x(P[i]) = i }", "k"),
            "for k in range(2) { point P[k] }\nfor i in range(2) { x(P[i]) = i }");
  EXPECT_EQ(renamed("shape |s() { }\ns s()\n", "part"), "shape part() { }\npart s()\n");
  EXPECT_THROW(renamed("param |n = 2\nfor i in range(2) { point P[i] = (n, i) }", "i"), std::runtime_error);
  EXPECT_THROW(renamed("rectangle r(origin, 1, 2)\nmeasure m = length(r.si|de[0])", "edge"),
               std::runtime_error);
}

TEST(Outline, HasShapesAndArraysAndFoldsBlocks) {
  Buffer buffer(with_gables(""), kRichClient);
  const Json symbols = buffer.ask("documentSymbol");
  EXPECT_THAT(each(symbols, "name"), ElementsAre("gable", "n", "N[]", "bay[]"));
  EXPECT_THAT(each(symbols, "detail"), ElementsAre("shape", "param", "point", "gable"));
  EXPECT_THAT(each(symbols.at(0).at("children"), "name"), ElementsAre("top"));
  EXPECT_EQ(buffer.ask("foldingRange"),
            json(R"([{"startLine": 1, "endLine": 3}, {"startLine": 7, "endLine": 8}])"));
}

TEST(Completion, OperandsFitTheirPlace) {
  EXPECT_THAT(offers(with_shapes("tangent(|")), ElementsAre("s", "c", "x_axis", "y_axis"));
  EXPECT_THAT(offers(with_shapes("tangent(s,\n  |")), ElementsAre("c"));
  EXPECT_THAT(offers(with_shapes("on(|, c)")), ElementsAre("A", "B", "k.pin", "origin"));
  EXPECT_THAT(offers(with_shapes("on(k.|")), ElementsAre("k.pin"));
  EXPECT_THAT(offers(with_shapes("arc a(A, |")), ElementsAre("B", "k.pin", "origin"));
  EXPECT_THAT(offers("point A\nbody k {\n  point p = (0, 0)\n  circle c(|\n}"), ElementsAre("p"));
  EXPECT_THAT(offers("space 3d\npoint O\nsphere s(O)\nplane h\ntangent(h, |)"), ElementsAre("s"));
}

TEST(Completion, WordsFitTheirPlace) {
  EXPECT_THAT(offers(with_shapes("ta|")), AllOf(IsSupersetOf({"tangent", "point", "distance"}),
                                                Not(Contains("sphere")), Not(Contains("A"))));
  EXPECT_THAT(offers(with_shapes("length(s) = 2 * |")),
              AllOf(IsSupersetOf({"w", "sqrt", "radius"}), Not(Contains("A"))));
  EXPECT_THAT(offers(with_shapes("param h = |")),
              AllOf(Contains("w"), Not(Contains("h")), Not(Contains("radius"))));
  EXPECT_THAT(offers("param h = 3 |"), IsSupersetOf({"mm", "deg"}));
  EXPECT_THAT(offers("point P |"), ElementsAre("near"));
  EXPECT_THAT(offers("line l near (0, 0) |"), ElementsAre("from", "along"));
  EXPECT_THAT(offers("point |"), IsEmpty());
  EXPECT_THAT(offers(with_shapes("# tangent(|")), IsEmpty());
}

TEST(Completion, SnippetsGoOnlyToAClientThatTakesThem) {
  const auto first_edit = [](const char* text, std::string_view client) {
    return Buffer(text, client).ask("completion").at("items").at(0).at("textEdit");
  };
  EXPECT_EQ(first_edit("f|i", kPlainClient),
            Json::object({{"range", range(position(0, 0), position(0, 2))}, {"newText", "fix"}}));
  EXPECT_EQ(first_edit("fi|", kRichClient).at("newText"), "fix(${1:a})");
  EXPECT_EQ(first_edit("fi|(A)", kRichClient).at("newText"), "fix");
}

TEST(Completion, LeavesEnterAloneWhereAStatementCouldEnd) {
  for (const char* line : {"param t = 6|", "param t = 6 m|", "param t = 6 mm|", "param t = 6mm|", "x(B) = w|",
                           "x(B) = 2 * pi|", "point C near (1, 2) from A|", "on(A, c)|", "point C|"}) {
    EXPECT_EQ(Buffer(with_shapes("param width = 2\n") + line).ask("completion"),
              json(R"({"isIncomplete": true, "items": []})"))
        << line;
  }
  EXPECT_THAT(offers("unit mm|"), IsEmpty());
  EXPECT_THAT(offers("space 3d|"), IsEmpty());
  for (const char* context : {R"({"context": {"triggerKind": 2}})", R"({"context": {"triggerKind": 3}})"})
    EXPECT_THAT(Buffer("param t = 6 |").ask("completion", context).at("items"), IsEmpty());

  const Json unfinished = Buffer(with_shapes("param width = 2\nx(B) = wi|")).ask("completion");
  EXPECT_THAT(each(unfinished.at("items"), "label"), Contains("width"));
  EXPECT_EQ(unfinished.at("isIncomplete"), true);
}

TEST(Completion, InsertsOperandsAndAsksForTheirHelp) {
  const auto item = [](const std::string& before, const std::string& word,
                       std::string_view client = kRichClient) {
    const Json items = Buffer(with_gables(before + word + '|'), client).ask("completion").at("items");
    const Strings labels = each(items, "label");
    return items.at(std::ranges::find(labels, word) - labels.begin());
  };
  EXPECT_EQ(item("", "perpendicular").at("textEdit").at("newText"), "perpendicular(${1:a}, ${2:b})");
  EXPECT_EQ(item("", "perpendicular").at("command").at("command"), "editor.action.triggerParameterHints");
  EXPECT_EQ(item("param t = ", "atan2").at("textEdit").at("newText"), "atan2(${1:y}, ${2:x})");
  EXPECT_EQ(item("", "gable").at("textEdit").at("newText"), "gable ${1:name}(${2:L}, ${3:R}, ${4:size})");
  const Json elsewhere = item(
      "", "length",
      R"({"capabilities": {"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}}})");
  EXPECT_EQ(elsewhere.at("textEdit").at("newText"), "length(${1:a})");
  EXPECT_FALSE(elsewhere.contains("command"));
}

TEST(SignatureHelp, ShowsTheOverloadAndTheOperandThatAreLeft) {
  const auto active = [](std::string_view text) {
    const Json help = Buffer(with_shapes(text)).ask("signatureHelp");
    const Json& signature = help.at("signatures").at(help.at("activeSignature").get<std::int64_t>());
    return signature.at("label").get<std::string>() + " at " +
           signature.at("parameters")
               .at(help.at("activeParameter").get<std::int64_t>())
               .at("label")
               .get<std::string>();
  };
  EXPECT_EQ(active("on(c, |"), "on(a: point, b: circle | arc) at a: point");
  EXPECT_EQ(active("param t = atan2(min(1, 2), (3 + |"), "atan2(y, x) at x");
  EXPECT_EQ(active("segment t(A, |)"), "segment(start: point, end: point) at end: point");
  EXPECT_EQ(Buffer(with_shapes("on(A, c)|")).ask("signatureHelp"), Json());
}

TEST(Hover, GivesPositionFreedomAndStep) {
  EXPECT_THAT(hover(triangle("distance(B, |C) = 50")),
              AllOf(HasSubstr("point C near (1, 29)"), HasSubstr("at (0, 30) mm"),
                    HasSubstr("Fully constrained"), HasSubstr("builds C: "), HasSubstr("50 from B")));
  EXPECT_THAT(hover(triangle("segment |s(B, C)")), HasSubstr("C can turn about A (1 degree of freedom)"));
  EXPECT_THAT(hover(triangle("distance(B, |C) = 50\nbroken(")), HasSubstr("at (0, 30) mm"));
  EXPECT_THAT(hover("body k = (1, 2) turn 90 {\n  point |p = (3, 0)\n}"), HasSubstr("at (1, 5) mm"));
}

TEST(Hover, GivesDirectionsNormalsAndTurnsInSpace) {
  const auto of = [](const std::string& name) {
    return hover(R"(space 3d
body k = (1, 2, 3) turn 90 about (1, 0, 0) {
  point p = (0, 5, 0)
  line axis = (0, 0, 0) along (0, 2, 0)
  plane face = (0, 5, 0) normal (0, 0, 1)
  cylinder shaft(axis) = radius 4
  sphere knob(p) = radius 2
}
candidate fix()" +
                 name + ")");
  };
  EXPECT_THAT(of("|k"), HasSubstr("at (1, 2, 3) mm, turned 90° about (1, 0, 0)"));
  EXPECT_THAT(of("k.|p"), HasSubstr("at (1, 2, 8) mm"));
  EXPECT_THAT(of("k.|axis"), HasSubstr("through (1, 2, 3), along (0, 0, 1)"));
  EXPECT_THAT(of("k.|face"), HasSubstr("through (1, 2, 8), normal (0, -1, 0)"));
  EXPECT_THAT(of("k.|shaft"), HasSubstr("along (0, 0, 1), radius 4 mm"));
  EXPECT_THAT(of("k.|knob"), HasSubstr("centre (1, 2, 8), radius 2 mm"));
}

TEST(Hover, GivesValuesAndHelp) {
  EXPECT_THAT(hover("param |w = 2 in"), HasSubstr("50.8 mm"));
  EXPECT_THAT(hover(triangle("measure |m = distance(A, B)")), HasSubstr("40 mm"));
  EXPECT_THAT(hover(with_shapes("tan|gent(s, c)")), HasSubstr("Two entities touch"));
  EXPECT_THAT(hover("space 3d\nplane |h"), HasSubstr("plane h"));
  EXPECT_EQ(Buffer("point |A", kRichClient).ask("hover").at("contents").at("kind"), "markdown");
}

TEST(Hover, GivesAParamsRangeAndWhatStopsIt) {
  EXPECT_THAT(hover(triangle("param |c = 50\ndistance(B, C) = c")),
              AllOf(HasSubstr("Range: 10 mm <= c <= 70 mm"), HasSubstr("At c = 70.1 mm, C cannot be built")));
}

TEST(Navigation, FindsDeclarationsAndUses) {
  Buffer buffer(with_shapes("on(k.p|in, s)"));
  EXPECT_EQ(buffer.ask("definition").at(0).at("range"), range(position(5, 8), position(5, 11)));
  EXPECT_EQ(buffer.ask("references", R"({"context": {"includeDeclaration": true}})").size(), 2);
  EXPECT_EQ(buffer.ask("references", R"({"context": {"includeDeclaration": false}})").size(), 1);
  const Json highlights = buffer.ask("documentHighlight");
  EXPECT_EQ(highlights.at(0).at("kind"), 3);
  EXPECT_EQ(highlights.at(1).at("range"), range(position(7, 5), position(7, 8)));
}

TEST(Rename, TakesOnlyTheSymbolsOwnOccurrences) {
  const auto renamed = [](const char* text) {
    Buffer buffer(text);
    return buffer.edited(buffer.ask("rename", R"({"newName": "Z"})").at("changes").at(std::string(kUri)));
  };
  EXPECT_EQ(renamed("param |radius = 1 # radius\ncircle c(O) near radius radius\nradius(c) = radius +"),
            "param Z = 1 # radius\ncircle c(O) near radius Z\nradius(c) = Z +");
  EXPECT_EQ(renamed("unit m\nparam |m = 2 m\nx(P) = m"), "unit m\nparam Z = 2 m\nx(P) = Z");
  EXPECT_EQ(renamed("param p = 1\nbody k { point |p = (p, 0); circle c(p) = radius p }\non(k.p, l)"),
            "param p = 1\nbody k { point Z = (p, 0); circle c(Z) = radius p }\non(k.Z, l)");
  EXPECT_EQ(renamed("body k { point k = (0, 0) }\non(|k.k, l)"), "body Z { point k = (0, 0) }\non(Z.k, l)");
}

TEST(Rename, RefusesANameThatWouldBreakTheFile) {
  const auto is_refused = [](const char* text, const std::string& name) {
    Buffer buffer(text);
    const int id =
        buffer.editor.post("textDocument/rename", buffer.at_cursor(R"({"newName": ")" + name + "\"}"));
    return buffer.editor.response(id).at("error").at("code") == -32803;
  };
  for (const char* name : {"B", "point", "origin", "1a", "a b", "a.b", ""})
    EXPECT_TRUE(is_refused("point |A, B", name)) << name;
  EXPECT_TRUE(is_refused("point A\non(A, |x_axis)", "l"));
}

TEST(Outline, NestsMembersForAClientThatCan) {
  const Json tree = Buffer(with_shapes("tall: length(s) = w"), kRichClient).ask("documentSymbol");
  EXPECT_THAT(each(tree, "name"), ElementsAre("w", "A", "B", "s", "c", "k", "tall"));
  EXPECT_THAT(each(tree.at(5).at("children"), "name"), ElementsAre("pin"));
  EXPECT_EQ(Buffer(with_shapes("")).ask("documentSymbol").at(6).at("containerName"), "k");
}

TEST(Outline, FoldsCommentsBodiesAndParagraphs) {
  EXPECT_EQ(
      Buffer("# a\n# b\nbody k {\n  point p = (0, 0)\n}\n\n# c\npoint A near (1,\n 2)\n").ask("foldingRange"),
      json(R"([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 3},
                     {"startLine": 6, "endLine": 8, "kind": "region"}, {"startLine": 7, "endLine": 8}])"));
}

TEST(Formatting, TakesTheDocumentOrSomeOfItsLines) {
  Buffer buffer("point  A\npoint  B\npoint  C");
  EXPECT_EQ(buffer.edited(buffer.ask("formatting")), "point A\npoint B\npoint C\n");
  const Json second_line = Json::object({{"range", range(position(1, 0), position(1, 3))}});
  EXPECT_EQ(buffer.edited(buffer.ask("rangeFormatting", second_line.dump())), "point  A\npoint B\npoint  C");
}

Strings marked_free(std::string text) {
  Buffer buffer(std::move(text));
  const Json::array_t modifiers =
      buffer.capabilities.at("semanticTokensProvider").at("legend").at("tokenModifiers");
  const auto bit = std::ranges::find(modifiers, Json("free")) - modifiers.begin();
  const Json::array_t data = buffer.ask("semanticTokens/full").at("data");
  Strings free;
  std::int64_t line = 0;
  std::int64_t column = 0;
  for (std::size_t i = 0; i < data.size(); i += 5) {
    line += data[i].get<std::int64_t>();
    column = (data[i] == 0 ? column : 0) + data[i + 1].get<std::int64_t>();
    if (((data[i + 4].get<std::int64_t>() >> bit) & 1) != 0)
      free.push_back(buffer.text_at(line, column, data[i + 2].get<std::int64_t>()));
  }
  return free;
}

TEST(SemanticTokens, MarkWhatIsStillFree) {
  EXPECT_THAT(marked_free(triangle("segment fixed(A, B) # C\nsegment loose(B, C)")),
              ElementsAre("C", "C", "loose", "C"));
  EXPECT_THAT(
      marked_free("space 3d\npoint O = (0, 0, 0)\nsphere s(O)\nplane h\nbody k { point p = (1, 0, 0) }"),
      ElementsAre("s", "h", "k", "p"));
}

TEST(InlayHints, ShowMeasuresAndDerivedParams) {
  const Json hints =
      Buffer(triangle("param w = 100 mm\nparam h = w / 2\ndistance(B, C) = h\nmeasure m = angle(B, A, C)"))
          .ask("inlayHint");
  EXPECT_THAT(each(hints, "label"), ElementsAre("= 50 mm", "= 90°"));
  EXPECT_EQ(hints.at(0).at("position"), position(5, 15));
}

TEST(InlayHints, ShowMeasuresInSpace) {
  EXPECT_THAT(each(Buffer("space 3d\npoint P = (2, 3, 6)\nmeasure m = distance(origin, P)").ask("inlayHint"),
                   "label"),
              ElementsAre("= 7 mm"));
}

}  // namespace
}  // namespace gcs::test
