// Tells how a part in space has moved, joint by joint: each entity against the one that holds it.
#pragma once

#include <string>
#include <vector>

#include "compiler/analysis/probe.h"

namespace gcs::analysis {

struct JointMotion {
  std::vector<EntityId> entities;
  std::string verb;  ///< "turn about axle.bore". Empty if no joint of a mechanic's moves so.
};

/// What the probe's displacement does to the part's bodies, points, lines and planes, outward from what is
/// still.
std::vector<JointMotion> joint_motions(const Probe& probe, const Block& part);

}  // namespace gcs::analysis
