// Mutates real figures into other valid ones, and judges their runs for other params.
//
//   figure_fuzzer SECONDS SEED FOLDER...
//
// It leaves each figure that it faults in the working folder, and the one that it is trying, in case of a
// crash.
#include <chrono>
#include <fstream>
#include <iostream>
#include <span>

#include "tests/compiler/mutation.h"

int main(int argc, char** argv) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t kMostStatements = 150;
  const std::span arguments(argv, argc);
  if (arguments.size() < 4) {
    std::cerr << "usage: figure_fuzzer SECONDS SEED FOLDER...\n";
    return 2;
  }
  std::vector<std::string> figures;
  for (const char* folder : arguments.subspan(3)) {
    for (std::string& text : gcs::test::read_figures(folder, kMostStatements))
      figures.push_back(std::move(text));
  }
  if (figures.empty()) {
    std::cerr << "figure_fuzzer: those folders have no figure\n";
    return 2;
  }

  const std::string seed = arguments[2];
  gcs::test::Random random(std::stoull(seed));
  gcs::test::Trial total;
  std::size_t count = 0;
  std::size_t faults = 0;
  Clock::duration slowest{};
  for (const auto end = Clock::now() + std::chrono::seconds(std::stoi(arguments[1])); Clock::now() < end;
       ++count) {
    const std::string text = gcs::test::mutate(figures[random.below(figures.size())], random);
    std::ofstream("trying-" + seed + ".gcs") << text;
    const auto start = Clock::now();
    const gcs::test::Trial trial = gcs::test::try_out(text, random);
    if (const auto time = Clock::now() - start; time > slowest) {
      slowest = time;
      std::ofstream("slowest-" + seed + ".gcs") << text;
    }
    total.runs += trial.runs;
    total.solved += trial.solved;
    if (!trial.fault) continue;
    const std::string name = "fault-" + seed + '-' + std::to_string(++faults) + ".gcs";
    std::ofstream(name) << text << "# " << *trial.fault << '\n';
    std::cerr << name << ": " << *trial.fault << '\n';
  }
  std::cout << count << " figures from " << figures.size() << ", " << total.runs << " runs, " << total.solved
            << " solved, " << faults << " faults; the slowest took "
            << std::chrono::duration<double>(slowest).count() << " s\n";
  return faults == 0 ? 0 : 1;
}
