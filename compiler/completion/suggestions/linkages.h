// The loose parts that are mechanisms: in the plane, links of given sizes that are hinged to each other, and
// in space, bodies with joints.
//
// A sketch shows one pose of a mechanism, so a relation among its links is an accident. What it lacks is
// something that drives it.
#pragma once

#include <map>

#include "compiler/completion/suggestions/suggesters.h"

namespace gcs::completion::inline suggestions {

class Linkages {
 public:
  explicit Linkages(const Figure& figure);

  bool is_accident(const Suggestion& suggestion) const;
  /// The angles and travels that could drive them, best first, without values.
  const std::vector<SimpleConstraint>& drives() const { return drives_; }
  /// Each of those, with a new param.
  void suggest_drives(Offers& offers) const;

 private:
  /// What the file says of a segment.
  struct Facts {
    bool has_length = false;
    bool has_direction = false;
    int angles = 0;  ///< To other segments.
  };

  struct Chain {
    std::vector<EntityId> links;
    std::vector<EntityId> moving;  ///< Points, lines and bodies.
    int dof = 0;                   ///< But for radii.
  };

  void read_facts();
  std::map<std::uint32_t, Chain> find_chains() const;
  bool is_linkage(const Chain& chain) const;
  /// Whether each is as long as an unused param of its own.
  bool are_named_by_params(llvm::ArrayRef<EntityId> bars) const;
  void add_drives(std::vector<EntityId> links);
  void read_joints();

  const Figure& figure_;
  Store<EntityId, Facts> facts_;
  Store<EntityId, bool> in_linkage_;
  std::vector<SimpleConstraint> drives_;
};

}  // namespace gcs::completion::inline suggestions
