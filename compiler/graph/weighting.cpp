#include "compiler/graph/weighting.h"

#include <algorithm>

namespace gcs::graph {
namespace {

/// Searches breadth first for a way to give `start` a variable, and shifts the matching along it.
class Augmenter {
 public:
  Augmenter(const Incidences& incidences, Weighting& weighting)
      : incidences_(incidences),
        weighting_(weighting),
        reached_from_(weighting.equation_of.size(), kUnmatched) {}

  void augment(std::uint32_t start) {
    reached_.clear();
    std::uint32_t variable = spread(start);
    for (std::size_t next = 0; variable == kUnmatched && next < reached_.size(); ++next) {
      variable = spread(weighting_.equation_of[reached_[next]]);
    }
    // What a failed search has reached can never be part of a way, so it stays marked.
    if (variable == kUnmatched) return;
    while (variable != kUnmatched) {
      const std::uint32_t equation = reached_from_[variable];
      weighting_.equation_of[variable] = equation;
      std::swap(variable, weighting_.variable_of[equation]);
    }
    for (const std::uint32_t reached : reached_) reached_from_[reached] = kUnmatched;
  }

 private:
  /// Returns an unmatched variable of the equation, if it has one.
  std::uint32_t spread(std::uint32_t equation) {
    for (const std::uint32_t variable : incidences_[equation]) {
      if (reached_from_[variable] != kUnmatched) continue;
      reached_from_[variable] = equation;
      reached_.push_back(variable);
      if (weighting_.equation_of[variable] == kUnmatched) return variable;
    }
    return kUnmatched;
  }

  const Incidences& incidences_;
  Weighting& weighting_;
  std::vector<std::uint32_t> reached_from_;
  std::vector<std::uint32_t> reached_;
};

}  // namespace

bool Weighting::perfect() const {
  return variable_of.size() == equation_of.size() &&
         std::ranges::find(variable_of, kUnmatched) == variable_of.end();
}

Weighting maximal_weighting(const Incidences& incidences, std::uint32_t variable_count) {
  Weighting weighting{std::vector(incidences.size(), kUnmatched), std::vector(variable_count, kUnmatched)};
  Augmenter augmenter(incidences, weighting);
  for (std::uint32_t equation = 0; equation < incidences.size(); ++equation) augmenter.augment(equation);
  return weighting;
}

// Tarjan's strongly connected components, with a stack of its own in place of recursion.
std::vector<std::vector<std::uint32_t>> residual_sets(const Incidences& incidences,
                                                      const Weighting& weighting) {
  constexpr std::uint32_t kFinished = UINT32_MAX;
  struct Visit {
    std::uint32_t equation;
    std::uint32_t position;  ///< In `open`, counted from 1.
    std::uint32_t next = 0;
  };
  std::vector<std::uint32_t> lowest(incidences.size(), 0);
  std::vector<std::uint32_t> open;
  std::vector<Visit> path;
  std::vector<std::vector<std::uint32_t>> sets;
  const auto enter = [&](std::uint32_t equation) {
    open.push_back(equation);
    lowest[equation] = static_cast<std::uint32_t>(open.size());
    path.push_back({equation, lowest[equation]});
  };
  for (std::uint32_t root = 0; root < incidences.size(); ++root) {
    if (lowest[root] == 0 && weighting.variable_of[root] != kUnmatched) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next < incidences[visit.equation].size()) {
        const std::uint32_t needed = weighting.equation_of[incidences[visit.equation][visit.next]];
        if (needed != kUnmatched && lowest[needed] == 0) {
          enter(needed);
          continue;
        }
        if (needed != kUnmatched) lowest[visit.equation] = std::min(lowest[visit.equation], lowest[needed]);
        ++visit.next;
        continue;
      }
      if (lowest[visit.equation] == visit.position) {
        sets.emplace_back(open.begin() + visit.position - 1, open.end());
        open.resize(visit.position - 1);
        for (const std::uint32_t equation : sets.back()) lowest[equation] = kFinished;
      }
      path.pop_back();
    }
  }
  return sets;
}

}  // namespace gcs::graph
