#include "compiler/completion/holding_order.h"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

namespace gcs::completion {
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

class Frontier {
 public:
  explicit Frontier(const Store<EntityId, int>& freedom) : primitives_(freedom.size()) {
    for (const EntityId id : freedom.ids()) {
      primitives_[id].freedom = freedom[id];
      if (freedom[id] > 0) enqueue(id);
    }
  }

  void add(std::span<const Tie> ties, bool are_equations) {
    for (const Tie& tie : ties) {
      for (const EntityId id : tie) primitives_[id].ties.emplace_back(&tie, are_equations);
      count_if_ready(tie, are_equations);
    }
  }

  std::vector<EntityId> advance_to_end() && {
    while (!queue_.empty()) {
      const EntityId id(~std::get<3>(queue_.top()));
      queue_.pop();
      if (std::exchange(primitives_[id].done, true)) continue;
      order_.push_back(id);
      for (const auto& [tie, is_equation] : primitives_[id].ties) count_if_ready(*tie, is_equation);
    }
    return std::move(order_);
  }

 private:
  void enqueue(EntityId id) {
    const Primitive& primitive = primitives_[id];
    // One neighbour is not enough to hold it by, and something far away would have to do.
    const bool stranded = primitive.freedom > 0 && primitive.neighbours < 2;
    queue_.emplace(-primitive.freedom - (stranded ? 2 : 0), std::min(primitive.neighbours, kEnoughNeighbours),
                   primitive.urgency, ~id.index);
  }

  void count_if_ready(const Tie& tie, bool is_equation) {
    const auto is_open = [&](EntityId id) { return !primitives_[id].done; };
    if (std::ranges::count_if(tie, is_open) != 1) return;
    const EntityId id = *std::ranges::find_if(tie, is_open);
    Primitive& primitive = primitives_[id];
    if (is_equation) primitive.freedom = std::max(primitive.freedom - 1, 0);
    if (!is_equation && primitive.neighbours++ == 0) primitive.urgency = -static_cast<double>(order_.size());
    enqueue(id);
  }

  Store<EntityId, Primitive> primitives_;
  std::priority_queue<std::tuple<int, int, double, std::uint32_t>> queue_;
  std::vector<EntityId> order_;
};

}  // namespace

std::vector<EntityId> holding_order(const Store<EntityId, int>& freedom, std::span<const Tie> equations,
                                    std::span<const Tie> neighbours) {
  Frontier frontier(freedom);
  frontier.add(equations, true);
  frontier.add(neighbours, false);
  return std::move(frontier).advance_to_end();
}

}  // namespace gcs::completion
