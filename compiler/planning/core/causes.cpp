#include "compiler/planning/core/causes.h"

#include <set>
#include <utility>

namespace gcs::planning::inline core {

CauseId Causes::of(const Meeting& meeting, graph::Choice choice, CauseId also) {
  meetings_.push_back(meeting);
  return add({.kind = Cause::Kind::Meeting,
              .first = also,
              .choice = choice,
              .meeting = static_cast<std::uint32_t>(meetings_.size() - 1)});
}

CauseId Causes::join(CauseId a, CauseId b) {
  if (!a || a == b) return b;
  if (!b || (causes_[a].kind == Cause::Kind::Join && causes_[a].second == b)) return a;
  return add({.first = a, .second = b});
}

void Causes::walk(CauseId start, llvm::function_ref<bool(CauseId)> visit) const {
  visited_.resize(causes_.size());
  ++visit_;
  llvm::SmallVector<CauseId, 32> queue;
  const auto reach = [&](CauseId id) {
    if (id && std::exchange(visited_[id.index], visit_) != visit_) queue.push_back(id);
  };
  reach(start);
  for (std::size_t next = 0; next < queue.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    const CauseId id = queue[next];
    if (!visit(id)) continue;
    reach(causes_[id].first);
    reach(causes_[id].second);
  }
}

llvm::SmallVector<EquationId, 16> Causes::local_equations(CauseId start) const {
  constexpr std::size_t kMostEquations = 16;
  constexpr std::size_t kMostVisits = 256;
  llvm::SmallVector<EquationId, kMostEquations> equations;
  std::size_t visits = 0;
  walk(start, [&](CauseId id) {
    if (causes_[id].built || ++visits > kMostVisits || equations.size() == kMostEquations) return false;
    if (causes_[id].equation) equations.push_back(causes_[id].equation);
    return true;
  });
  return equations;
}

std::vector<bool> Causes::find_held() const {
  std::vector<bool> held;
  held.reserve(causes_.size());
  const auto is_held = [&](CauseId id) { return id && held[id.index]; };
  for (const Cause& cause : causes_)
    held.push_back(cause.kind == Cause::Kind::Hold || is_held(cause.first) || is_held(cause.second));
  return held;
}

std::vector<graph::Choice> Causes::choices(const ConstraintGraph& graph, CauseId start) const {
  std::vector<graph::Choice> found;
  walk(start, [&](CauseId id) {
    const Cause& cause = causes_[id];
    if (cause.choice) found.push_back(cause.choice);
    if (cause.equation) {
      const graph::Equation& equation = graph.equations[cause.equation];
      append_sides(found, equation.statement, equation.choice_count);
    }
    return true;
  });
  std::set<graph::Choice> seen;
  std::erase_if(found, [&](graph::Choice choice) { return !seen.insert(choice).second; });
  return found;
}

void append_sides(std::vector<graph::Choice>& choices, StatementId statement, std::uint32_t count) {
  while (count-- > 0) choices.push_back({graph::Choice::Kind::Side, statement.index, count});
}

}  // namespace gcs::planning::inline core
