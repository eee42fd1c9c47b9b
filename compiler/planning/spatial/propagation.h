// Places entities and solved clusters one at a time, each by its mates with what is known: rotation first,
// and then translation.
#pragma once

#include <llvm/ADT/DenseSet.h>

#include <deque>

#include "compiler/planning/core/closed_forms.h"
#include "compiler/planning/spatial/contacts.h"
#include "compiler/planning/spatial/linkage.h"

namespace gcs::planning::spatial {

class Propagation final : public ClosedForms {
 public:
  /// What the block's equations read beside its variables must be in `known`, or in one of the children.
  Propagation(Construction& construction, Block block, const FrameValues* known = nullptr,
              std::vector<SolvedCluster*> children = {});

  /// Stops once a condition fails.
  void run() override;
  bool knows(VariableId id) const override { return values_.has(attribute_of(graph_, id)); }
  Block remainder() const override;
  bool hold_what_is_free(Block& rest, Holding holding) override;
  std::vector<std::uint32_t> add_poses(const Block& rest, graph::Incidences& incidences) const override;
  bool has_placed_children() const override { return std::ranges::all_of(children_, &SolvedCluster::placed); }
  bool solve_explicitly(const ResidualSet& set) override;
  bool may_split(const ResidualSet& set) const override;
  std::unique_ptr<Merger> merger(const Block& block, const graph::Primitives& primitives,
                                 std::size_t count) override;
  std::unique_ptr<NumericSystem> numeric_system(const ResidualSet& set) override;
  void write_values() override;
  void write_progress(BuildResult& result) override;

  const FrameValues& values() const { return values_; }
  llvm::ArrayRef<MateId> mates_at(EntityId entity) const;

  /// Takes a value that was found in another way.
  void give(AttributeId id, Value value);
  /// Takes a value as an explicit step.
  void build(AttributeId id, Value value, std::string_view how);
  /// Takes a mate that follows from others.
  void add_implied(const Mate& mate, CauseId cause);
  /// Adds the steps that move all of a child that is not known yet.
  void move(SolvedCluster& child, const RigidMotion& motion, CauseId cause);

 private:
  /// A queue that holds nothing twice.
  struct Agenda {
    std::deque<std::uint32_t> order;
    llvm::DenseSet<std::uint32_t> members;

    void push(std::uint32_t item) {
      if (members.insert(item).second) order.push_back(item);
    }
    std::uint32_t pop() {
      const std::uint32_t item = order.front();
      order.pop_front();
      members.erase(item);
      return item;
    }
  };

  // propagation_block.cpp
  void find_borders();
  /// Adds the distances between a child's points, which the plan measures on it.
  void brace(const SolvedCluster& child);
  /// Whether those keep it rigid, so that it needs no pose.
  bool is_braced(const SolvedCluster& child) const;

  // propagation.cpp
  void add(std::span<const EquationId> equations);

  /// Offers a mate to those that it may now help to place.
  void review(MateId mate);
  void try_entity(EntityId entity);
  void merge_pinned_steps(llvm::ArrayRef<MateId> mates);
  void try_turning(const Mover& mover, llvm::ArrayRef<MateId> mates);
  bool try_child(SolvedCluster& child);
  void try_hint(BearingId bearing);
  void try_loops(EntityId body);

  Construction& construction_;
  ConstraintGraph& graph_;
  Block block_;
  FrameValues values_;
  std::vector<SolvedCluster*> children_;
  bool has_held_ = false;
  Hints hints_;
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<MateId, 4>> mates_at_;  ///< By entity.
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<MateId, 2>> mates_on_;  ///< By bearing between points.
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<MateId, 4>> offered_;   ///< By entity.
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> offers_;
  Agenda entities_;
  Agenda bearings_;
  Linkage linkage_{construction_, *this};
  Agenda links_;   ///< Bodies whose loops are to be tried,
  Agenda hinged_;  ///< and whose loops have not closed.
};

}  // namespace gcs::planning::spatial
