#include "compiler/completion/holding_order.h"

#include <algorithm>
#include <queue>
#include <tuple>

#include "compiler/model/formula.h"

namespace gcs {
namespace {

/// Beyond this many, the longest waiting goes first, which keeps the chains along which errors grow short.
constexpr int kEnoughNeighbours = 3;

struct Primitive {
  llvm::SmallVector<std::pair<const Tie*, bool>, 8> ties;  ///< With whether each is an equation.
  int freedom = 0;
  int neighbours = 0;
  double urgency = 0;
  bool done = false;
};

}  // namespace

std::vector<EntityId> holding_order(const Store<EntityId, int>& freedom, std::span<const Tie> equations,
                                    std::span<const Tie> neighbours, std::uint64_t variant) {
  Store<EntityId, Primitive> primitives(freedom.size());
  std::vector<EntityId> order;
  std::priority_queue<std::tuple<int, int, double, std::uint32_t>> queue;
  const auto enqueue = [&](EntityId id) {
    const Primitive& primitive = primitives[id];
    // One neighbour is not enough to hold it by, and something far away would have to do.
    const bool stranded = primitive.freedom > 0 && primitive.neighbours < 2;
    queue.emplace(-primitive.freedom - (stranded ? 2 : 0),
                  std::min(primitive.neighbours, variant > 0 ? 1 : kEnoughNeighbours),
                  variant > 0 ? pseudo_random((variant << 32U) + id.index) : primitive.urgency, ~id.index);
  };
  const auto count_if_ready = [&](const Tie& tie, bool is_equation) {
    const auto is_open = [&](EntityId id) { return !primitives[id].done; };
    if (std::ranges::count_if(tie, is_open) != 1) return;
    const EntityId id = *std::ranges::find_if(tie, is_open);
    Primitive& primitive = primitives[id];
    if (is_equation) primitive.freedom = std::max(primitive.freedom - 1, 0);
    if (!is_equation && primitive.neighbours++ == 0) primitive.urgency = -static_cast<double>(order.size());
    enqueue(id);
  };

  for (const EntityId id : freedom.ids()) {
    primitives[id].freedom = freedom[id];
    if (freedom[id] > 0) enqueue(id);
  }
  for (const bool is_equation : {true, false}) {
    for (const Tie& tie : is_equation ? equations : neighbours) {
      for (const EntityId id : tie) primitives[id].ties.emplace_back(&tie, is_equation);
      count_if_ready(tie, is_equation);
    }
  }
  while (!queue.empty()) {
    const EntityId id(~std::get<3>(queue.top()));
    queue.pop();
    if (std::exchange(primitives[id].done, true)) continue;
    order.push_back(id);
    for (const auto& [tie, is_equation] : primitives[id].ties) count_if_ready(*tie, is_equation);
  }
  return order;
}

}  // namespace gcs
