// Every unfinished figure of up to seven points and distances, completed by each method, beside the best of
// all the ways to finish it with distances. docs/completion.md has the table that this prints.
#include <gtest/gtest.h>

#include <iostream>
#include <map>

#include "compiler/compiler.h"
#include "compiler/support/numbers.h"
#include "tests/laman.h"

namespace gcs::test {
namespace {

/// Far from any alignment or symmetry, and written so precisely that none is read into them.
constexpr std::array<std::array<double, 2>, 7> kPlaces{{{3.2413, 7.2718},
                                                        {91.4142, 17.3205},
                                                        {58.2361, 94.4949},
                                                        {21.6458, 61.8284},
                                                        {68.3166, 41.6056},
                                                        {37.7417, 24.8730},
                                                        {103.1231, 72.3589}}};

std::string text_of(const BarGraph& graph) {
  std::string text;
  for (std::uint32_t i = 0; i < graph.points; ++i)
    text += "point P" + std::to_string(i) + " near (" + exact_text(kPlaces[i][0]) + ", " +
            exact_text(kPlaces[i][1]) + ")\n";
  for (const auto& [a, b] : graph.bars) {
    text += "distance(P" + std::to_string(a) + ", P" + std::to_string(b) +
            ") = " + exact_text(std::hypot(kPlaces[a][0] - kPlaces[b][0], kPlaces[a][1] - kPlaces[b][1])) +
            '\n';
  }
  return text;
}

std::size_t mdof_of(const std::string& text) {
  const compiler::Compilation compilation = compiler::compile(Source("test.gcs", text));
  EXPECT_EQ(compilation.status, compiler::Status::Well) << text;
  return std::max<std::size_t>(compilation.plan.value().summary().mdof, 2);
}

/// One of each shape, with the least MDOF of the rigid graphs that hold it.
std::vector<std::pair<BarGraph, std::size_t>> loose_graphs(std::uint32_t points) {
  std::vector<std::pair<BarGraph, std::size_t>> all;
  std::vector<std::pair<BarGraph, std::size_t>> level;
  for (const BarGraph& rigid : laman_graphs(points)) level.emplace_back(rigid, mdof_of(text_of(rigid)));
  while (!level.empty()) {
    std::map<std::uint64_t, std::pair<BarGraph, std::size_t>> smaller;
    for (const auto& [graph, least] : level) {
      for (std::size_t bar = 0; bar < graph.bars.size(); ++bar) {
        BarGraph without = graph;
        without.bars.erase(without.bars.begin() + bar);
        std::size_t& known =
            smaller.try_emplace(canonical_form(without), without, least).first->second.second;
        known = std::min(known, least);
      }
    }
    level.clear();
    for (const auto& [form, entry] : smaller) level.push_back(all.emplace_back(entry));
  }
  return all;
}

struct Tally {
  int completed = 0;
  int optimal = 0;
  std::size_t worst_excess = 0;
};

TEST(Optimum, TheDefaultReachesItAndNoMethodDoesBetter) {
  std::array<Tally, completion::kMethods.size()> tallies;
  int figures = 0;
  int explicit_at_best = 0;
  for (std::uint32_t points = 3; points <= kPlaces.size(); ++points) {
    for (const auto& [graph, least] : loose_graphs(points)) {
      const std::string text = text_of(graph);
      ++figures;
      explicit_at_best += least == 2 ? 1 : 0;
      std::size_t by_default = 0;
      for (std::size_t i = 0; i < tallies.size(); ++i) {
        const completion::Completion completion =
            compiler::compile(
                Source("test.gcs", text),
                {.wants_plan = false,
                 .completion = completion::CompletionOptions{.method = completion::kMethods[i].method}})
                .completion.value();
        // A note says that the default had to help.
        if (!completion.notes.empty()) continue;
        const std::size_t mdof = mdof_of(apply_edits(text, completion.edits));
        by_default = i == 0 ? mdof : by_default;
        EXPECT_LE(by_default, mdof) << completion::kMethods[i].name << '\n' << text;
        ++tallies[i].completed;
        tallies[i].optimal += mdof <= least ? 1 : 0;
        tallies[i].worst_excess = std::max(tallies[i].worst_excess, mdof - std::min(mdof, least));
      }
    }
  }
  std::cout << figures << " figures, of which " << explicit_at_best << " can be explicit\n";
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    std::cout << "| `" << completion::kMethods[i].name << "` | " << tallies[i].completed << " | "
              << tallies[i].optimal << " | " << tallies[i].worst_excess << " |\n";
    EXPECT_EQ(tallies[i].completed,
              completion::kMethods[i].method == planning::Method::Tree ? explicit_at_best : figures);
  }
  EXPECT_EQ(tallies[0].optimal, figures);
}

}  // namespace
}  // namespace gcs::test
