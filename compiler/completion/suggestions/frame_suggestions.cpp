// What the frames of an assembly suggest: the joints that are drawn and not stated, and the values of the
// others.
#include <cmath>
#include <vector>

#include "compiler/completion/suggestions/linkages.h"
#include "compiler/completion/suggestions/suggesters.h"
#include "compiler/completion/suggestions/worth_naming.h"
#include "compiler/model/joints.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::completion::inline suggestions::spatial {
namespace {

/// The sine by which two axes may differ, and still be meant as one.
constexpr double kSameAxis = 0.08;
constexpr std::size_t kMostFrames = 400;

std::vector<EntityId> idle_frames(const Model& model) {
  Store<EntityId, bool> jointed(model.entities.size());
  for (const Constraint& constraint : model.constraints) {
    if (joint::freedom_of(constraint))
      jointed[constraint.operands[0]] = jointed[constraint.operands[1]] = true;
  }
  std::vector<EntityId> idle;
  for (const EntityId id : model.entities.ids()) {
    if (model.entities[id].is(kFrame) && !jointed[id] && idle.size() < kMostFrames) idle.push_back(id);
  }
  return idle;
}

}  // namespace

void suggest_joints(Offers& offers) {
  const Figure& figure = offers.figure();
  const std::vector<EntityId> idle = idle_frames(figure.model());
  const double slack = figure.slack(figure.size());
  const auto is_drawn = [&](EntityId frame) {
    return !figure.entity(frame).body || figure.pose(figure.entity(frame).body).given;
  };
  for (std::size_t i = 0; i < idle.size(); ++i) {
    for (const EntityId first : llvm::makeArrayRef(idle).take_front(i)) {
      if (figure.entity(first).body == figure.entity(idle[i]).body || !is_drawn(first) || !is_drawn(idle[i]))
        continue;
      const Geometry& a = figure.pose(first);
      const Geometry& b = figure.pose(idle[i]);
      const bool shares_axis = norm(b.axis() - a.axis()) < kSameAxis;
      offers.add_if_near(Kind::Coincidence, norm(b.at - a.at) / slack,
                         {shares_axis ? "hinge" : "ball", {first, idle[i]}});
      if (shares_axis && norm(b.axes.x - a.axes.x) < kSameAxis)
        offers.add_if_near(Kind::Coincidence, norm(across(b.at - a.at, a.axis())) / slack,
                           {"slider", {first, idle[i]}}, 1);
    }
  }
}

std::vector<Nameable> joint_variables(const Figure& figure) {
  constexpr double kTurnSlack = 3;
  std::vector<Nameable> found;
  const Linkages linkages(figure);
  for (const SimpleConstraint& drive : linkages.drives()) {
    const Geometry& a = figure.pose(drive.operands[0]);
    const Geometry& b = figure.pose(drive.operands[1]);
    const Vec3 x = a.axes.to_own(b.axes.x);
    const bool turns = drive.name == "turn";
    Nameable& variable = found.emplace_back();
    variable.constraint = drive;
    variable.value = turns ? std::atan2(x.y, x.x) / numeric::kRadiansPerDegree : dot(b.at - a.at, a.axis());
    variable.slack = turns ? kTurnSlack : figure.slack(figure.size());
    variable.dimension = turns ? Dimension{.angle = 1} : Dimension{.length = 1};
    variable.handicap = 1 - (1 / static_cast<double>(found.size()));
  }
  return found;
}

}  // namespace gcs::completion::inline suggestions::spatial
