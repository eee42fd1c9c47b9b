// Places entities and pieces one at a time, each by its mates with what is known: rotation first, and then
// translation.
#pragma once

#include <llvm/ADT/DenseSet.h>

#include <deque>

#include "compiler/planning/spatial/contacts.h"

namespace gcs::planning::spatial {

class ClosedForms {
 public:
  ClosedForms(Construction& construction, Layout& layout, std::vector<Piece>& pieces)
      : construction_(construction), graph_(construction.graph), layout_(layout), pieces_(pieces) {}

  void add(graph::MateId mate);
  llvm::ArrayRef<graph::MateId> mates_at(EntityId entity) const;
  /// Goes on until no closed form applies, or a condition fails.
  void run();

  /// Takes a value that was found in another way.
  void give(graph::AttributeId id, Value value);
  /// The same, as an explicit step.
  void build(graph::AttributeId id, Value value, std::string_view how);
  /// Adds the steps that move all of a piece that is not known yet.
  void move(Piece& piece, const RigidMotion& motion, CauseId cause);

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

  /// Offers a mate to those that it may now help to place.
  void review(graph::MateId mate);
  void try_entity(EntityId entity);
  void merge_pinned_steps(llvm::ArrayRef<graph::MateId> mates);
  void try_turning(const Mover& mover, llvm::ArrayRef<graph::MateId> mates);
  bool try_piece(Piece& piece);
  void try_hint(BearingId bearing);

  Construction& construction_;
  graph::ConstraintGraph& graph_;
  Layout& layout_;
  std::vector<Piece>& pieces_;
  Hints hints_;
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<graph::MateId, 4>> mates_at_;  ///< By entity.
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<graph::MateId, 2>>
      mates_on_;  ///< By bearing between points.
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<graph::MateId, 4>> offered_;  ///< By entity.
  llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>> offers_;
  Agenda entities_;
  Agenda bearings_;
};

}  // namespace gcs::planning::spatial
