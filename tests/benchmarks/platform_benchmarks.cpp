#include "tests/benchmarks/platform_benchmarks.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/FileUtilities.h>
#include <llvm/Support/Program.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <utility>

#include "tests/compiler/figure.h"

namespace gcs::bench {
namespace {

using test::exact_text, test::Pose;

struct Leg {
  Vec3 base;
  Vec3 top;  ///< In the platform's frame.
  double length;
};

/// P. Dietmaier's figures of 1998.
constexpr std::array<Leg, 6> kLegs{{
    {{0, 0, 0}, {0, 0, 0}, 1},
    {{1.107915, 0, 0}, {0.542805, 0, 0}, 0.645275},
    {{0.549094, 0.756063, 0}, {0.956919, -0.528915, 0}, 1.086284},
    {{0.735077, -0.223935, 0.525991}, {0.665885, -0.353482, 1.402538}, 1.503439},
    {{0.514188, -0.526063, -0.368418}, {0.478359, 1.158742, 0.107672}, 1.281933},
    {{0.590473, 0.094733, -0.205018}, {-0.137087, -0.235121, 0.353913}, 0.771071},
}};
constexpr std::size_t kPoses = 40;

/// Of those that give each leg its length.
std::size_t count_different(const std::vector<Pose>& poses) {
  std::vector<Pose> different;
  for (const Pose& pose : poses) {
    const auto fits = [&](const Leg& leg) {
      return std::abs(norm(pose(leg.top) - leg.base) - leg.length) < 1e-8;
    };
    const auto is_same = [&](const Pose& other) {
      return std::ranges::all_of(kLegs,
                                 [&](const Leg& leg) { return norm(pose(leg.top) - other(leg.top)) < 1e-6; });
    };
    if (std::ranges::all_of(kLegs, fits) && std::ranges::none_of(different, is_same))
      different.push_back(pose);
  }
  return different.size();
}

class TemporaryFile {
 public:
  TemporaryFile(const char* extension, const std::string& text) {
    if (!llvm::sys::fs::createTemporaryFile("platform", extension, path_)) std::ofstream(path()) << text;
    remover_.setFile(path_);
  }
  std::string path() const { return std::string(path_); }

 private:
  llvm::SmallString<128> path_;
  llvm::FileRemover remover_;
};

std::string source() {
  const auto point = [](const std::string& name, const Vec3& at) {
    return "point " + name + " = " + test::call("", {exact_text(at.x), exact_text(at.y), exact_text(at.z)}) +
           "\n";
  };
  std::string base = "space 3d\n";
  std::string top;
  std::string legs;
  for (std::size_t i = 0; i < kLegs.size(); ++i) {
    const std::string number = std::to_string(i);
    base += point("b" + number, kLegs[i].base);
    top += point("p" + number, kLegs[i].top);
    legs +=
        test::call("distance", {"b" + number, "top.p" + number}) + " = " + exact_text(kLegs[i].length) + "\n";
  }
  return base + "body top {\n" + top + "}\n" + legs;
}

void time_gcsc(benchmark::State& state) {
  const TemporaryFile input("gcs", source());
  const TemporaryFile output("json", "");
  bool solved = true;
  while (state.KeepRunning()) {
    solved &= llvm::sys::ExecuteAndWait(
                  GCS_GCSC, {"gcsc", "solve", input.path(), "--all", "--threads", "1", "--json"}, llvm::None,
                  {llvm::None, llvm::StringRef(output.path()), llvm::None}) == 0;
  }
  if (!solved) return state.SkipWithError("gcsc failed");
  const nlohmann::json answer = nlohmann::json::parse(std::ifstream(output.path()));
  std::vector<Pose> poses;
  for (const nlohmann::json& solution : answer["solutions"]) {
    const nlohmann::json& body = solution["entities"]["top"];
    Pose& pose = poses.emplace_back();
    for (std::size_t i = 0; i < 3; ++i) {
      pose.at[i] = body["at"][i];
      for (std::size_t axis = 0; axis < 3; ++axis) pose.axes[axis][i] = body["rotation"][i][axis];
    }
  }
  if (poses.size() != kPoses || count_different(poses) != kPoses || answer["complete"] != true)
    state.SkipWithError("the poses are wrong");
}

std::string plus(double number) {
  return number == 0 ? "" : (number < 0 ? "-" : "+") + exact_text(std::abs(number));
}

std::string times(double factor, const std::string& what) {
  return factor == 0 ? "" : plus(factor) + "*" + what;
}

std::string plus_square(const std::string& sum) {
  return sum.empty() ? "" : "+(0" + sum + ")*(0" + sum + ")";
}

/// As gcsc writes them: in the position (x, y, z) and the unit quaternion (w, a, b, c).
std::string plain_equations() {
  const std::array<std::array<std::string, 3>, 3> rotation{{
      {"(1-2*b^2-2*c^2)", "(2*a*b-2*w*c)", "(2*a*c+2*w*b)"},
      {"(2*a*b+2*w*c)", "(1-2*a^2-2*c^2)", "(2*b*c-2*w*a)"},
      {"(2*a*c-2*w*b)", "(2*b*c+2*w*a)", "(1-2*a^2-2*b^2)"},
  }};
  std::string text = "7\n";
  for (const Leg& leg : kLegs) {
    text += plus(-leg.length * leg.length);
    for (std::size_t i = 0; i < 3; ++i) {
      std::string way = std::string("+") + "xyz"[i] + plus(-leg.base[i]);
      for (std::size_t axis = 0; axis < 3; ++axis) way += times(leg.top[axis], rotation[i][axis]);
      text += plus_square(way);
    }
    text += ";\n";
  }
  return text + "w^2+a^2+b^2+c^2-1;\n";
}

/// In Study's parameters, which an expert would choose: the quaternion q = (w, a, b, c) of any length, and
/// (v, x, y, z), which is the position times q. Each leg is then a quadric, |q top - base q + (v, x, y, z)|^2
/// = length^2 |q|^2.
std::string study_equations() {
  const std::array<std::string, 3> turn{"a", "b", "c"};
  std::string text = "8\n";
  for (const Leg& leg : kLegs) {
    const Vec3 less = leg.top - leg.base;
    const Vec3 more = leg.top + leg.base;
    text += times(-leg.length * leg.length, "(w^2+a^2+b^2+c^2)") +
            plus_square("+v" + times(-less.x, "a") + times(-less.y, "b") + times(-less.z, "c"));
    for (std::size_t i = 0; i < 3; ++i) {
      const std::size_t next = (i + 1) % 3;
      const std::size_t last = (i + 2) % 3;
      text += plus_square(std::string("+") + "xyz"[i] + times(less[i], "w") + times(more[last], turn[next]) +
                          times(-more[next], turn[last]));
    }
    text += ";\n";
  }
  return text + "w*v+a*x+b*y+c*z;\n0.83*w+0.41*a-0.57*b+0.29*c-1;\n";
}

/// The real ones of those that phc has appended to its input.
std::vector<Pose> poses_in(const std::string& path, bool study) {
  std::ifstream in(path);
  std::vector<Pose> poses;
  std::map<std::string, double> root;
  bool is_real = true;
  for (std::string line; std::getline(in, line);) {
    std::istringstream words(line);
    std::string name;
    std::string colon;
    double real = 0;
    double imaginary = 0;
    if (words >> name >> colon >> real >> imaginary && colon == ":") {
      root[name] = real;
      is_real &= std::abs(imaginary) < 1e-8;
    }
    if (!line.starts_with("== err")) continue;
    const double w = root["w"];
    const Vec3 turn{root["a"], root["b"], root["c"]};
    Vec3 at{root["x"], root["y"], root["z"]};
    if (study) at = ((w * at) - (root["v"] * turn) - cross(at, turn)) / ((w * w) + dot(turn, turn));
    if (std::exchange(is_real, true)) poses.push_back({at, rotation_of(w, turn)});
  }
  return poses;
}

// Its seed is fixed, and it runs on one thread.
void time_phc(benchmark::State& state, const std::string& program, bool study) {
  while (state.KeepRunning()) {
    const TemporaryFile input("phc", study ? study_equations() : plain_equations());
    const TemporaryFile output("txt", "");
    // It would ask before it overwrote a file.
    const bool solved =
        !llvm::sys::fs::remove(output.path()) &&
        llvm::sys::ExecuteAndWait(program, {"phc", "-b", "-0", input.path(), output.path()}, llvm::None,
                                  {llvm::StringRef(), llvm::StringRef(), llvm::None}) == 0;
    if (!solved || count_different(poses_in(input.path(), study)) != kPoses)
      return state.SkipWithError("the poses are wrong");
  }
}

}  // namespace

void register_platform_benchmarks(std::vector<Ratio>& ratios) {
  const std::string own = "platform/gcsc";
  benchmark::RegisterBenchmark(own.c_str(), time_gcsc)->Unit(benchmark::kMillisecond)->UseRealTime();
  const llvm::ErrorOr<std::string> program = llvm::sys::findProgramByName("phc");
  if (!program) return;
  for (const bool study : {false, true}) {
    const std::string peer = study ? "platform/phc_study" : "platform/phc";
    benchmark::RegisterBenchmark(peer.c_str(), time_phc, *program, study)
        ->Unit(benchmark::kMillisecond)
        ->Iterations(1);
    ratios.push_back({.subject = own, .baseline = peer});
  }
}

}  // namespace gcs::bench
