// Tells how a loose part moves, in a user's words.
#pragma once

#include <string>
#include <vector>

#include "compiler/analysis/probe.h"

namespace gcs::analysis {

class MotionWords {
 public:
  MotionWords(const Probe& probe, const Block& part, std::size_t dof);

  /// Takes the probe's displacement as one of the part's independent motions.
  void observe();
  /// In space: takes the displacement as a mix of all its motions. Returns whether joints tell the whole of
  /// it.
  bool observe_all_at_once();

  const std::vector<EntityId>& entities() const { return entities_; }
  std::string sentence() const;

 private:
  struct Step {
    EntityId point;
    std::array<double, 2> from;
    std::array<double, 2> by;
  };

  /// Each member is replaced by its body.
  std::vector<EntityId> without_members(const std::vector<EntityId>& entities) const;
  std::string subject(const std::vector<EntityId>& entities) const;
  std::string slide(const std::array<double, 2>& by) const;
  std::string verb(const std::vector<Step>& steps) const;
  std::string line_motion(EntityId line) const;
  std::string radius_motion(const std::vector<EntityId>& rounds) const;
  std::vector<EntityId> changed_radii() const;
  void observe_in_space();
  /// The point about which they all turn by one angle.
  EntityId pivot(const std::vector<Step>& steps) const;
  static bool is_rigid(const std::vector<Step>& steps);

  const Probe& probe_;
  const ConstraintGraph& graph_;
  const Block& part_;
  std::size_t dof_;
  std::vector<EntityId> moving_;
  std::vector<EntityId> entities_;
  std::vector<EntityId> hinges_;  ///< The points that its equations name.
  std::vector<RayId> rays_;       ///< Those that the part's equations name.
  std::vector<std::string> motions_;
  std::size_t rigid_motions_ = 0;  ///< Those in which all of it moves as one.
  std::size_t slides_ = 0;
  std::size_t joint_count_ = 0;  ///< If joints tell all of it.
};

}  // namespace gcs::analysis
