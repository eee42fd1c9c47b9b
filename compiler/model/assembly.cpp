#include "compiler/model/assembly.h"

#include <llvm/ADT/DenseMap.h>

#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "compiler/model/incidence.h"
#include "compiler/model/joints.h"
#include "solver/numeric/closed_forms.h"

namespace gcs::inline model {
namespace {

/// A joint, as one of its bodies sees it.
struct Attachment {
  EntityId own;
  EntityId other;
  joint::Freedom freedom;
  Geometry local;  ///< Of its own frame, in the body.
};

Axes<double> about_z(double radians) {
  return rotation_of(std::cos(radians / 2), std::sin(radians / 2) * kUnturned.z);
}

class Assembler {
 public:
  Assembler(const Model& model, Sketch& sketch, std::uint64_t seed);
  bool run();

 private:
  EntityId body_of(EntityId frame) const { return model_.entities[frame].body; }
  bool has_turn(EntityId body) const {
    const Placement& placement = model_.entities[body].placement;
    return placement.turn || placement.exact;
  }
  /// What a dimension says of the way from one frame to the other.
  std::optional<double> stated(bool is_turn, EntityId from, EntityId to) const;
  /// Whether the frame's origin is where it will stay.
  bool is_settled(EntityId frame) const;
  /// The turn about the joint, whose frame is `base`, that brings the body's other frames nearest to theirs.
  std::optional<double> reaching_turn(EntityId body, const Attachment& joint, const Geometry& base) const;
  void attach(EntityId body, const Attachment& joint);
  void settle(EntityId body);

  const Model& model_;
  Sketch& sketch_;
  std::uint64_t seed_;
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<Attachment, 2>> attachments_;  ///< By body.
  std::array<llvm::DenseMap<std::pair<std::uint32_t, std::uint32_t>, double>, 2> stated_;
  std::vector<std::pair<EntityId, EntityId>>
      open_;  ///< A frame that is placed, and one that is joined to it.
  Store<EntityId, bool> settled_;
};

Assembler::Assembler(const Model& model, Sketch& sketch, std::uint64_t seed)
    : model_(model), sketch_(sketch), seed_(seed), settled_(model.entities.size()) {
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (dimensioning && !constraint.candidate &&
        model.entities[dimensioning.measurement->entities[0]].is(kFrame)) {
      const Expr& measured = *dimensioning.measurement;
      stated_[measured.measurement->dimension.angle][{
          measured.entities[0].index, measured.entities[1].index}] = model.exprs[dimensioning.value].value;
    }
    const std::optional<joint::Freedom> freedom = joint::freedom_of(constraint);
    for (std::size_t end = 0; freedom && end < 2; ++end) {
      const EntityId own = constraint.operands[end];
      const EntityId other = constraint.operands[1 - end];
      if (!body_of(own)) {
        open_.emplace_back(own, other);
        continue;
      }
      const Geometry& body = sketch.geometry[body_of(own)];
      const Geometry& frame = sketch.geometry[own];
      attachments_[body_of(own).index].push_back(
          {own,
           other,
           *freedom,
           {.at = body.axes.to_own(frame.at - body.at), .axes = body.axes.inverse()(frame.axes)}});
    }
  }
}

std::optional<double> Assembler::stated(bool is_turn, EntityId from, EntityId to) const {
  const auto& values = stated_[is_turn ? 1 : 0];
  if (const auto found = values.find({from.index, to.index}); found != values.end()) return found->second;
  const auto found = values.find({to.index, from.index});
  return found != values.end() ? std::optional(-found->second) : std::nullopt;
}

bool Assembler::is_settled(EntityId frame) const {
  const EntityId body = body_of(frame);
  if (!body || settled_[body]) return true;
  const Geometry& pose = sketch_.geometry[body];
  return pose.given && (has_turn(body) || sketch_.geometry[frame].at == pose.at);
}

std::optional<double> Assembler::reaching_turn(EntityId body, const Attachment& joint,
                                               const Geometry& base) const {
  double cosine = 0;
  double sine = 0;
  const auto reach = [&](const Vec3& local, const Vec3& goal) {
    const Vec3 own = joint.local.axes.to_own(local - joint.local.at);
    const Vec3 wanted = base.axes.to_own(goal - base.at);
    cosine += (own.x * wanted.x) + (own.y * wanted.y);
    sine += cross(own, wanted).z;
  };
  if (sketch_.geometry[body].given) reach({}, sketch_.geometry[body].at);
  for (const Attachment& other : attachments_.find(body.index)->second) {
    if (!other.freedom.travel && is_settled(other.other))
      reach(other.local.at, sketch_.geometry[other.other].at);
  }
  if (std::hypot(cosine, sine) < 1e-9 * sketch_.size * sketch_.size) return std::nullopt;
  return std::atan2(sine, cosine);
}

void Assembler::attach(EntityId body, const Attachment& joint) {
  Geometry& pose = sketch_.geometry[body];
  if (has_turn(body)) return;
  Geometry base = sketch_.geometry[joint.other];
  if (joint.freedom.travel) {
    const double drawn = pose.given ? dot(pose.at - base.at, base.axis()) : 0;
    base.at = base.at + (stated(false, joint.other, joint.own).value_or(drawn) * base.axis());
  }
  double radians = numeric::kRadiansPerDegree * stated(true, joint.other, joint.own).value_or(0);
  if (joint.freedom.turn && !stated(true, joint.other, joint.own)) {
    const std::optional<double> reaching =
        pose.given || seed_ == 0 ? reaching_turn(body, joint, base) : std::nullopt;
    // A body that is drawn stays as nearly unturned as its joint allows.
    const Axes<double> unturned = base.axes.inverse()(joint.local.axes);
    const double level = std::atan2(unturned.x.y - unturned.y.x, unturned.x.x + unturned.y.y);
    const double random = 2 * std::numbers::pi * pseudo_random((seed_ << 32U) + body.index);
    radians = reaching.value_or(seed_ > 0 ? random : pose.given ? level : 0);
  }
  if (!joint.freedom.swivel) pose.axes = base.axes(about_z(radians))(joint.local.axes.inverse());
  if (!pose.given) pose.at = base.at - pose.axes(joint.local.at);
}

void Assembler::settle(EntityId body) {
  settled_[body] = true;
  const Geometry& pose = sketch_.geometry[body];
  for (const Attachment& joint : attachments_[body.index]) {
    sketch_.geometry[joint.own].at = pose.at + pose.axes(joint.local.at);
    sketch_.geometry[joint.own].axes = pose.axes(joint.local.axes);
    open_.emplace_back(joint.own, joint.other);
  }
}

// A ball says nothing of how its body is turned, so the other joints go first.
bool Assembler::run() {
  if (attachments_.empty()) return false;
  std::vector<std::pair<EntityId, const Attachment*>> balls;
  std::size_t next = 0;
  std::size_t next_ball = 0;
  const auto spread = [&] {
    while (next < open_.size() || next_ball < balls.size()) {
      const bool by_ball = next == open_.size();
      const auto [placed, joined] = by_ball ? std::pair<EntityId, EntityId>() : open_[next++];
      auto [body, joint] = by_ball ? balls[next_ball++] : std::pair(body_of(joined), nullptr);
      if (!body || settled_[body]) continue;
      if (!by_ball)
        joint = std::ranges::find_if(attachments_[body.index], [&](const Attachment& own) {
          return own.own == joined && own.other == placed;
        });
      if (!by_ball && joint->freedom.swivel) {
        balls.emplace_back(body, joint);
        continue;
      }
      attach(body, *joint);
      settle(body);
    }
  };
  for (const EntityId id : model_.entities.ids()) {
    if (attachments_.count(id.index) != 0 && has_turn(id)) settle(id);
  }
  spread();
  for (const EntityId id : model_.entities.ids()) {
    if (attachments_.count(id.index) != 0 && !settled_[id]) settle(id);
    spread();
  }
  return true;
}

}  // namespace

bool assemble_joints(const Model& model, Sketch& sketch, std::uint64_t seed) {
  return model.space == 3 && Assembler(model, sketch, seed).run();
}

}  // namespace gcs::inline model
