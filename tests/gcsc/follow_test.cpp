// `sweep --follow`, against the formulas of mechanisms that pass through change points.
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>
#include <sstream>
#include <string>
#include <vector>

#include "solver/number_text.h"
#include "solver/plan_file.h"
#include "solver/runner.h"
#include "tests/gcsc/harness.h"

namespace gcs::test {
namespace {

using testing::HasSubstr;
using Place = std::complex<double>;

constexpr double kRadians = std::numbers::pi / 180;

Place crank(double t) { return std::polar(30.0, t * kRadians); }

/// A crank of 30 about the origin drives C, which is on a rocker about (ground, 0), or else on the x axis.
struct Mechanism {
  const char* name;
  double ground;
  double coupler;
  double rocker;
  Place (*end)(double t);
};

constexpr std::array kMechanisms = {
    Mechanism{"parallelogram", 80, 80, 30, [](double t) { return crank(t) + 80.0; }},
    Mechanism{"antiparallelogram", 80, 80, 30,
              [](double t) {
                const Place diagonal = 80.0 - crank(t);
                return crank(t) + (80.0 * diagonal / std::conj(diagonal));
              }},
    Mechanism{"kite", 30, 70, 70,
              [](double t) {
                const Place half = crank(t / 2);
                return half / 30.0 * (half.real() + std::sqrt((70 * 70) - (half.imag() * half.imag())));
              }},
    Mechanism{"slider", 0, 30, 0, [](double t) { return Place(2 * crank(t).real()); }},
};

std::string text(double value) { return number_text(value, 17); }
std::string tuple(Place at, std::string_view z) {
  return '(' + text(std::round(at.real())) + ", " + text(std::round(at.imag())) + std::string(z) + ')';
}

std::string with_points(const Mechanism& mechanism, const std::string& coupler, std::string_view z = "") {
  return std::string(z.empty() ? "" : "space 3d\n") +
         "param t = 50\npoint D = " + tuple(mechanism.ground, z) + "\npoint B = (30 * cos(t), 30 * sin(t)" +
         std::string(z) + ")\npoint C near " + tuple(mechanism.end(50), z) + '\n' + coupler + '\n' +
         (mechanism.rocker > 0 ? "distance(D, C) = " + text(mechanism.rocker) : "y(C) = 0") +
         (z.empty() ? "\n" : "\nz(C) = 0\n");
}

std::string with_joints(const Mechanism& mechanism) {
  const Place end = mechanism.end(50);
  const auto pose = [&](Place from) {
    return " near " + tuple(from, ", 0") + " turn " + text(std::round(std::arg(end - from) / kRadians));
  };
  const std::string tip = '(' + text(mechanism.coupler) + ", 0, 0)";
  const std::string along_x = " normal (1, 0, 0) along (0, 1, 0)";
  return "space 3d\nparam t = 50\nframe A = (0, 0, 0)\n"
         "body k near (0, 0, 0) turn 50 { frame a = (0, 0, 0); frame b = (30, 0, 0) }\n"
         "body m" +
         pose(crank(50)) + " { frame b = (0, 0, 0); frame c = " + tip + "; point C = " + tip +
         " }\nhinge(A, k.a); hinge(k.b, m.b); hinge(m.c, r.c); turn(A, k.a) = t\n"
         "point C; coincident(C, m.C)\n" +
         (mechanism.rocker > 0
              ? "frame D = " + tuple(mechanism.ground, ", 0") + "\nbody r" + pose(mechanism.ground) +
                    " { frame d = (0, 0, 0); frame c = (" + text(mechanism.rocker) +
                    ", 0, 0) }\nhinge(D, r.d)\n"
              : "frame D = (0, 0, 0)" + along_x + "\nbody r near " + tuple(end, ", 0") +
                    " { frame c = (0, 0, 0); frame d = (0, 0, 0)" + along_x + " }\nslider(D, r.d)\n");
}

/// Each is planned in another way.
std::vector<std::string> sources_of(const Mechanism& mechanism) {
  const std::string length = '(' + text(mechanism.coupler) + " mm)";
  const std::string bar = "distance(B, C) = " + length;
  return {
      with_points(mechanism, bar),
      with_points(mechanism, "dx(B, C)^2 + dy(B, C)^2 = " + length + "^2"),
      with_points(mechanism, "distance(B, C)^3 / 1 mm / 1 mm + distance(B, C) = " + length +
                                 "^3 / 1 mm / 1 mm + " + length),
      with_points(mechanism, bar + "\npoint E near (99, 60); distance(C, E) = 22"),
      with_points(mechanism,
                  bar + "\npoint F near (10, 30); point H = (-10, 35); segment f(B, F); segment h(F, H)"),
      with_points(mechanism, bar, ", 0"),
      with_joints(mechanism),
  };
}

/// The cells of each row, of which the status and the empty ones are not numbers.
std::vector<std::vector<double>> numbers_of(const Outcome& outcome) {
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  std::vector<std::vector<double>> rows;
  std::istringstream lines(outcome.out.substr(outcome.out.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::vector<double>& row = rows.emplace_back();
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, ',');) {
      double value = 0;
      row.push_back(std::istringstream(cell) >> value ? value : std::numeric_limits<double>::quiet_NaN());
    }
  }
  return rows;
}

Outcome follow(std::string_view source, const std::vector<double>& rows, const std::string& only) {
  std::string table = "t\n";
  for (const double t : rows) table += decimal_text(t, 10) + '\n';
  const Folder folder;
  return gcsc({"sweep", "-", "--table", folder.write("in.csv", table), "--follow", "--only", only}, source);
}

std::vector<double> steps(double from, double by, int count) {
  std::vector<double> rows;
  for (int i = 0; i <= count; ++i) rows.push_back(from + (i * by));
  return rows;
}

void expect_followed(const std::vector<double>& rows) {
  for (const Mechanism& mechanism : kMechanisms) {
    for (const std::string& source : sources_of(mechanism)) {
      const auto found = numbers_of(follow(source, rows, "C"));
      ASSERT_EQ(found.size(), rows.size()) << source;
      for (const std::vector<double>& row : found) {
        ASSERT_LT(std::abs(Place(row.at(2), row.at(3)) - mechanism.end(row[0])), 2e-4)
            << mechanism.name << " at " << row[0] << '\n'
            << source;
      }
    }
  }
}

TEST(Follow, KeepsItsDirectionThroughTwoTurns) { expect_followed(steps(0, 5, 144)); }

TEST(Follow, DoesSoHoweverFarApartTheRowsAre) {
  expect_followed(steps(720, -90, 16));
  expect_followed(steps(0, 400, 9));
  expect_followed({-585.01, 13.7, 700.3, -10, 333.3});
}

TEST(Follow, ReversesAndRestsAtChangePoints) {
  expect_followed({0, 30, 180, 30, 180, 180, 200, 180, 360, 180, 0, -10, 0, 0, 10, 90, 90, 80, 90, 100});
  expect_followed({719.999999, 720.000001, 0.001, -0.001, 1e-9, -180.00001, 50});
}

constexpr std::string_view kParallelogram = R"(param t = 60
param r = 30
param coupler = 80
point D = (80, 0)
point B = (r * cos(t), r * sin(t))
point C near (95, 26)
distance(B, C) = coupler
rocker: distance(D, C) = r + 2 * (coupler - 80)
measure tilt = dy(B, C)
)";

TEST(Follow, TakesGridsThatRunAlongAChangePointOnAnyNumberOfThreads) {
  for (const auto& [outer, inner] :
       {std::pair("r=20:60:30", "t=0:360:25"), std::pair("t=0:720:25", "r=20:60:30")}) {
    const auto on = [&, outer = outer, inner = inner](const char* threads) {
      return gcsc({"sweep", "-", "--vary", outer, "--vary", inner, "--follow", "--only", "tilt", "--threads",
                   threads},
                  kParallelogram);
    };
    const auto rows = numbers_of(on("1"));
    ASSERT_EQ(rows.size(), 750);
    for (const std::vector<double>& row : rows) ASSERT_NEAR(row.at(3), 0, 1e-5) << row[0] << ' ' << row[1];
    EXPECT_EQ(on("1").out, on("3").out);
  }
}

TEST(Follow, PassesNoChangePointThatIsNotQuiteOne) {
  const auto rows = numbers_of(
      gcsc({"sweep", "-", "--vary", "t=90:270:2", "--set", "coupler=80.001", "--follow", "--only", "tilt"},
           kParallelogram));
  EXPECT_NEAR(rows.at(0).at(2), 0, 0.01);
  EXPECT_GT(rows.at(1).at(2), 50);
}

TEST(Follow, KeepsTheRatioOfGearsOverTenTurns) {
  const std::string shafts = R"(space 3d
param t = 20
frame a = (0, 0, 0)
frame b = (40, 0, 0)
body pinion near (0, 0, 0) turn 20 { frame hub = (0, 0, 0) }
body wheel near (40, 0, 0) { frame hub = (0, 0, 0) }
hinge(a, pinion.hub); hinge(b, wheel.hub); turn(a, pinion.hub) = t
measure out = turn(b, wheel.hub)
)";
  for (const auto& [gears, ratio] : {std::pair("turn(b, wheel.hub) = turn(a, pinion.hub) / 3", 1 / 3.0),
                                     std::pair("turn(a, pinion.hub) = 7 * turn(b, wheel.hub)", 1 / 7.0),
                                     std::pair("turn(b, wheel.hub) = -2.3 * turn(a, pinion.hub)", -2.3)}) {
    for (const std::vector<double>& rows : {steps(0, 10, 360), steps(3600, -360, 20)}) {
      const auto found = numbers_of(follow(shafts + gears, rows, "out"));
      ASSERT_EQ(found.size(), rows.size());
      for (const std::vector<double>& row : found)
        ASSERT_NEAR(std::remainder(row.at(2) - (ratio * row[0]), 360), 0, 1e-6) << gears << " at " << row[0];
    }
  }
}

/// Its crank stops at 53.13 degrees either way.
constexpr std::string_view kRocker = R"(param t = 10
point D = (50, 0)
point B = (30 * cos(t), 30 * sin(t))
point C near (45, 20)
distance(B, C) = 20
rocker: distance(D, C) = 20
measure above = (dx(B, D) * dy(B, C) - dy(B, D) * dx(B, C)) / distance(B, D)
)";

TEST(Follow, FailsWhereTheWayIsBlockedAndThenGoesOn) {
  const Outcome outcome = follow(kRocker, {53.1301023541, 0, 360, 0, 60, 300, 360}, "above");
  const auto rows = numbers_of(outcome);
  EXPECT_NEAR(rows.at(0).at(2), 0, 1e-3);
  for (const std::size_t row : {1, 3, 6}) EXPECT_NEAR(rows.at(row).at(2), std::sqrt(300), 1e-9) << row;
  EXPECT_THAT(outcome.out, HasSubstr("\n360,\"rocker: distance(D, C) = 20\",\n0,ok"));
  EXPECT_THAT(outcome.out, HasSubstr("\n60,\"rocker: distance(D, C) = 20\",\n300,\"rocker"));
}

TEST(Follow, RunsAFirstRowThatCannotBeReached) {
  EXPECT_NEAR(numbers_of(follow(kRocker, {360}, "above")).at(0).at(2), std::sqrt(300), 1e-9);
}

TEST(Follow, IsStoppedByALimitBetweenTwoRows) {
  const std::string limited = std::string(kParallelogram) + "roof: y(C) <= 29.9 mm\n";
  EXPECT_THAT(follow(limited, {60, 120}, "tilt").out, HasSubstr("\n120,roof: y(C) <= 29.9 mm,\n"));
}

Plan plan_of(std::string_view source) {
  const Folder folder;
  gcsc({"compile", "-", "-o", folder.path("a.plan")}, source);
  return load_plan(contents(folder.path("a.plan"))).plan.value();
}

TEST(Follow, CountsTheTurnsOfAGearThatALinkageDrives) {
  const std::string source = with_joints(kMechanisms[0]) + R"(frame axle = (120, 0, 0)
body wheel near (120, 0, 0) turn 17 { frame hub = (0, 0, 0) }
hinge(axle, wheel.hub); turn(axle, wheel.hub) = turn(D, r.d) / 3
measure out = turn(axle, wheel.hub)
)";
  ASSERT_FALSE(plan_of(source).laps.empty());
  for (const std::vector<double>& rows : {steps(0, 10, 360), steps(3600, -400, 18)}) {
    const auto found = numbers_of(follow(source, rows, "out"));
    ASSERT_EQ(found.size(), rows.size());
    for (const std::vector<double>& row : found)
      ASSERT_NEAR(std::remainder(row.at(2) - (row[0] / 3), 360), 0, 1e-5) << row[0];
  }
}

TEST(Follow, LeavesARunAFunctionOfTheParams) {
  const Plan plan = plan_of(kParallelogram);
  Runner runner(plan);
  runner.set(0, 270);
  ASSERT_TRUE(runner.run());
  const double crossed = runner.measure(0);
  ASSERT_GT(crossed, 50);
  // It goes on from that run, and so stays crossed.
  runner.set(0, 630);
  ASSERT_TRUE(runner.follow());
  EXPECT_NEAR(runner.measure(0), crossed, 1e-9);

  Runner other(plan);
  other.set(0, 270);
  ASSERT_TRUE(other.follow());
  EXPECT_NEAR(other.measure(0), 0, 1e-9);
  ASSERT_TRUE(other.run());
  EXPECT_EQ(other.measure(0), crossed);
}

TEST(Follow, TakesOneMoveForANearRow) {
  const Plan plan = plan_of(kParallelogram);
  Runner runner(plan);
  for (const double t : steps(61, 2, 30)) {
    runner.set(0, t);
    ASSERT_TRUE(runner.follow());
    EXPECT_TRUE(t < 65 || runner.instructions_run() == plan.instructions.size()) << t;
  }
}

TEST(Follow, SaysWhatIsInTheWay) {
  const Plan plan = plan_of(kRocker);
  Runner runner(plan);
  const auto failure_at = [&](double t) {
    runner.reset(0);
    EXPECT_TRUE(runner.follow());
    runner.set(0, t);
    return runner.follow() ? "" : runner.failure().message;
  };
  EXPECT_EQ(failure_at(180), "C cannot be built: the constraints miss each other by 40 mm");
  EXPECT_EQ(failure_at(360), "C comes to a dead point on the way to these params");
  EXPECT_NE(failure_at(std::numeric_limits<double>::infinity()), "");
  EXPECT_THAT(follow(kParallelogram, {0, 1e9}, "tilt").out, HasSubstr("cannot be followed so far"));
}

TEST(Follow, MovesAParamThatGainsOrLosesItsSetting) {
  std::string source(kParallelogram);
  const Plan plan = plan_of(source.replace(0, 12, "param half = 30\nparam t = 2 * half"));
  Runner runner(plan);
  runner.set(0, 135);
  for (const double t : {0.0, 630.0, 0.0}) {
    t == 0 ? runner.reset(1) : runner.set(1, t);
    ASSERT_TRUE(runner.follow());
    EXPECT_EQ(runner.param(1), t == 0 ? 270 : t);
    EXPECT_NEAR(runner.measure(0), 0, 1e-9);
  }
}

}  // namespace
}  // namespace gcs::test
