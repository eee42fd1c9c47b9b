// Judges a run's figure by the language's definitions, in plain numbers. It shares nothing with the product's
// own verification, which it is there to test.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "compiler/model/model.h"
#include "solver/runner.h"
#include "solver/triple.h"
#include "tests/compiler/drawn_edges.h"

namespace gcs::test {

/// By param.
using Settings = std::map<std::size_t, double>;

class SolvedFigure {
 public:
  /// The runner has just run with these settings, and succeeded.
  SolvedFigure(const Model& model, const Plan& plan, const Runner& runner, const Settings& settings);

  struct Miss {
    double amount = 0;  ///< As a fraction of the figure's size, or in radians.
    StatementId statement;
  };
  /// The largest, over all declarations, constraints and limits.
  Miss worst() const;

  /// The operands are in the order of a signature.
  double measure(std::string_view name, std::span<const EntityId> operands) const;

 private:
  struct Solid {
    Vec3 at;
    Vec3 axis;  ///< Of length 1, if it has one.
    double radius = 0;
    Axes<double> axes = kUnturned;
  };

  bool is(EntityId id, EntityKind kind) const { return model_.entities[id].kind == kind; }
  bool is_straight(EntityId id) const { return is(id, EntityKind::Line) || is(id, EntityKind::Segment); }
  const Vec3& part(EntityId id, std::size_t which) const {
    return solids_[model_.entities[id].parts[which]].at;
  }
  /// `laps` gives the whole turns to add to some of the turns in it.
  double value(ExprId root, const std::map<ExprId, int>& laps = {}) const;
  double offset(const Vec3& point, EntityId to) const;
  double gap(EntityId from, EntityId round) const;
  double distance(EntityId a, EntityId b) const;
  double slant(EntityId a, EntityId b, bool parallel) const;
  DrawnEdge drawn(EntityId id) const;
  double measure_outline(std::string_view name, std::span<const EntityId> operands) const;
  double clearance(EntityId a, EntityId b) const;
  double corner_miss(std::span<const EntityId> operands) const;
  double symmetry_miss(EntityId a, EntityId b, EntityId mirror) const;
  double relative(double amount, const Expr& left, const Expr& right) const;
  double misplacement(EntityId id) const;
  double declaration_miss(EntityId id) const;
  double relation_miss(std::string_view name, std::span<const EntityId> operands) const;
  double joint_miss(std::string_view name, EntityId a, EntityId b) const;
  double coupling_miss(const Constraint& constraint) const;
  double equation_miss(const Constraint& constraint) const;

  const Model& model_;
  Store<ExprId, double> values_;  ///< Of what has no measurement in it.
  Store<EntityId, Solid> solids_;
  double size_ = 0;
};

}  // namespace gcs::test
