#include "compiler/analysis/motion_words.h"
#include "compiler/analysis/joint_words.h"

#include <llvm/ADT/DenseSet.h>

#include <algorithm>
#include <cmath>
#include <complex>

#include "solver/run/verdict.h"

namespace gcs::analysis {
namespace {

using Point = std::complex<double>;

/// Two displacements are the same to this fraction.
constexpr double kAlike = 1e-5;
constexpr std::size_t kMostJoints = 4;

Point point(const std::array<double, 2>& pair) { return {pair[0], pair[1]}; }
Point point(TermVec2 vector) { return {vector.x.value(), vector.y.value()}; }
bool alike(Point a, Point b) { return std::abs(a - b) <= kAlike * std::abs(a); }

std::string ways(std::size_t count) { return std::to_string(count) + (count == 1 ? " way" : " ways"); }

}  // namespace

MotionWords::MotionWords(const Probe& probe, const Block& part, std::size_t dof)
    : probe_(probe), graph_(probe.graph()), part_(part), dof_(dof) {
  for (const VariableId id : part.variables) {
    const EntityId entity = graph_.variables[id].entity;
    if (moving_.empty() || moving_.back() != entity) moving_.push_back(entity);
  }
  entities_ = without_members(moving_);
  if (graph_.in_space()) return;
  // A member at its body's origin has no equation in which the body's turn appears.
  for (const EntityId body : entities_) {
    for (const EntityId id : graph_.model->members_of(body)) {
      if (graph_.model->entities[id].is(kPoint)) hinges_.push_back(id);
    }
  }
  for (const EquationId id : part.equations) {
    const graph::Equation& equation = graph_.equations[id];
    if (equation.is_turn) continue;
    for (const VariableId variable : graph_.variables_of(id)) {
      const EntityId entity = graph_.variables[variable].entity;
      if (graph_.model->entities[entity].kind == EntityKind::Point) hinges_.push_back(entity);
    }
    for (const Slot slot : graph_.leaves_of(equation.value)) {
      if (!graph_.variable_at(slot)) rays_.push_back(graph_.quantities.lookup(slot).ray.id);
    }
  }
}

std::vector<EntityId> MotionWords::without_members(const std::vector<EntityId>& entities) const {
  std::vector<EntityId> named;
  llvm::DenseSet<std::uint32_t> taken;
  for (const EntityId id : entities) {
    const EntityId body = graph_.model->entities[id].body;
    if (taken.insert((body ? body : id).index).second) named.push_back(body ? body : id);
  }
  return named;
}

std::string MotionWords::subject(const std::vector<EntityId>& entities) const {
  return run::list_in_words(graph_.model->names_of(without_members(entities)));
}

std::string MotionWords::slide(const std::array<double, 2>& by) const {
  const auto along = [&](Point way) {
    return std::abs((point(by) / way).imag()) <= kAlike * std::abs(point(by) / way);
  };
  if (!graph_.model->floating && along({1, 0})) return "slide horizontally";
  if (!graph_.model->floating && along({0, 1})) return "slide vertically";
  for (const RayId id : rays_) {
    const graph::RayRecord& ray = graph_.rays[id];
    if (ray.is_axis() || !along(point(ray.way))) continue;
    const auto name = [&](EntityId entity) { return graph_.model->entities[entity].name; };
    if (!ray.is_span()) return "slide along " + name(graph_.variables[ray.direction].entity);
    return "slide along the line from " + name(ray.from) + " to " + name(ray.to);
  }
  return {};
}

EntityId MotionWords::pivot(const std::vector<Step>& steps) const {
  const auto turns_about = [&](EntityId id) {
    const Point center = point(graph_.position(id));
    const Point turn = point(steps[0].by) / (point(steps[0].from) - center);
    return std::abs(std::abs(1.0 + turn) - 1) <= kAlike * std::abs(turn) &&
           std::ranges::all_of(steps, [&](const Step& step) {
             return alike(point(step.by), turn * (point(step.from) - center));
           });
  };
  for (const RayId id : rays_) {
    const graph::RayRecord& ray = graph_.rays[id];
    if (!ray.is_span()) continue;
    for (const EntityId end : {ray.from, ray.to}) {
      if (turns_about(end)) return end;
    }
  }
  for (const EntityId id : hinges_) {
    if (turns_about(id)) return id;
  }
  return {};
}

bool MotionWords::is_rigid(const std::vector<Step>& steps) {
  const Step& first = steps[0];
  const Step& far = *std::ranges::max_element(
      steps, {}, [&](const Step& step) { return std::abs(point(step.from) - point(first.from)); });
  if (far.from == first.from) return true;
  const Point turn = (point(far.by) - point(first.by)) / (point(far.from) - point(first.from));
  const double reach = std::max(std::abs(point(first.by)), std::abs(point(far.by)));
  return std::abs(std::abs(1.0 + turn) - 1) * std::abs(point(far.from) - point(first.from)) <=
             kAlike * reach &&
         std::ranges::all_of(steps, [&](const Step& step) {
           return std::abs(point(step.by) - point(first.by) -
                           (turn * (point(step.from) - point(first.from)))) <= kAlike * reach;
         });
}

std::string MotionWords::verb(const std::vector<Step>& steps) const {
  if (const EntityId center = pivot(steps)) return "turn about " + graph_.model->entities[center].name;
  if (std::ranges::all_of(steps,
                          [&](const Step& step) { return alike(point(steps[0].by), point(step.by)); })) {
    if (std::string words = slide(steps[0].by); !words.empty()) return words;
  }
  return without_members(mapped(steps, &Step::point)).size() == 1 ? "move" : "move together";
}

std::string MotionWords::line_motion(EntityId line) const {
  const bool turns = std::abs(probe_.displacement(graph_.first_variable[line])) > 1e-9 * probe_.size();
  return graph_.model->entities[line].name + (turns ? " can turn" : " can shift sideways");
}

std::string MotionWords::radius_motion(const std::vector<EntityId>& rounds) const {
  return rounds.size() == 1 ? "the radius of " + subject(rounds) + " is free"
                            : "the radii of " + subject(rounds) + " can change together";
}

std::vector<EntityId> MotionWords::changed_radii() const {
  std::vector<EntityId> rounds;
  for (const VariableId id : part_.variables) {
    const graph::Variable& variable = graph_.variables[id];
    if (variable.kind == graph::Variable::Kind::Radius &&
        std::abs(probe_.displacement(id)) > 100 * kTolerance * probe_.size())
      rounds.push_back(variable.entity);
  }
  return rounds;
}

bool MotionWords::observe_all_at_once() {
  const std::vector<JointMotion> joints = joint_motions(probe_, part_);
  const auto is_told = [&](const JointMotion& joint) {
    const EntityKind kind = graph_.model->entities[joint.entities[0]].kind;
    return !joint.verb.empty() && (kind == EntityKind::Point || kind == EntityKind::Body);
  };
  if (joints.empty() || !changed_radii().empty() || !std::ranges::all_of(joints, is_told)) return false;
  for (const JointMotion& joint : llvm::makeArrayRef(joints).take_front(dof_ == 1 ? 1 : kMostJoints))
    motions_.push_back(subject(joint.entities) + " can " + joint.verb);
  joint_count_ = joints.size();
  return true;
}

void MotionWords::observe_in_space() {
  const std::vector<JointMotion> joints = joint_motions(probe_, part_);
  if (const std::vector<EntityId> rounds = changed_radii(); !rounds.empty()) {
    motions_.push_back(radius_motion(rounds));
  } else if (const auto told =
                 std::ranges::find_if(joints, [](const JointMotion& joint) { return !joint.verb.empty(); });
             told != joints.end()) {
    motions_.push_back(subject(told->entities) + " can " + told->verb);
  } else if (!joints.empty()) {
    motions_.push_back(subject(joints[0].entities) +
                       (joints[0].entities.size() > 1 ? " can move together" : " can move"));
  }
}

void MotionWords::observe() {
  if (graph_.in_space()) return observe_in_space();
  double largest = 0;
  for (const VariableId id : part_.variables) largest = std::max(largest, std::abs(probe_.displacement(id)));
  std::vector<Step> all;
  std::vector<Step> steps;
  std::vector<EntityId> points;
  std::vector<EntityId> circles;
  std::vector<EntityId> lines;
  for (const EntityId id : moving_) {
    const VariableId first = graph_.first_variable[id];
    const graph::Variable::Kind kind = graph_.variables[first].kind;
    const std::array by{probe_.displacement(first), kind == graph::Variable::Kind::Radius
                                                        ? 0
                                                        : probe_.displacement(VariableId(first.index + 1))};
    const Geometry& pose = graph_.sketch.geometry[id];
    if (kind == graph::Variable::Kind::X) all.push_back({id, {pose.at.x, pose.at.y}, by});
    if (std::abs(point(by)) <= kAlike * largest) continue;
    (kind == graph::Variable::Kind::X        ? points
     : kind == graph::Variable::Kind::Radius ? circles
                                             : lines)
        .push_back(id);
    if (kind == graph::Variable::Kind::X) steps.push_back(all.back());
  }
  if (circles.empty() && !all.empty() && is_rigid(all)) {
    ++rigid_motions_;
    slides_ +=
        std::ranges::all_of(all, [&](const Step& step) { return alike(point(all[0].by), point(step.by)); })
            ? 1
            : 0;
  }

  if (!circles.empty()) {
    motions_.push_back(radius_motion(circles));
  } else if (!steps.empty()) {
    const std::string words = verb(steps);
    const bool everything = without_members(points).size() > 2 &&
                            2 * (points.size() + 1) >= graph_.variables.size() && words != "move together";
    motions_.push_back((everything ? "all of it" : subject(points)) + " can " + words);
  } else if (!lines.empty()) {
    motions_.push_back(line_motion(lines[0]));
  }
}

std::string MotionWords::sentence() const {
  const bool everything = entities_.size() > 2 && part_.variables.size() == graph_.variables.size();
  const std::string whole = everything ? "all of it" : subject(entities_);
  if (dof_ == 2 && slides_ == 2) return whole + " can slide in any direction";
  if (dof_ == 3 && rigid_motions_ == 3) return whole + " can slide and turn as one";

  if (graph_.in_space() && part_.equations.empty()) {
    const EntityKind kind = graph_.model->entities[moving_[0]].kind;
    if (kind == EntityKind::Point && dof_ == 3) return whole + " can slide in any direction";
    if (kind == EntityKind::Body && dof_ == 6) return whole + " can slide and turn in any direction";
  }
  std::vector<std::string> motions = motions_;
  motions.erase(std::ranges::unique(motions).begin(), motions.end());
  if (joint_count_ == 1 || (joint_count_ == 0 && dof_ == 1 && motions.size() == 1)) return motions[0];
  const bool are_examples = joint_count_ > 0
                                ? dof_ > 1 && (motions.size() < joint_count_ || joint_count_ > dof_)
                                : motions.size() < dof_;
  std::string text =
      whole + (dof_ == 1 && joint_count_ > 1 ? " can move together" : " can move in " + ways(dof_));
  for (std::size_t i = 0; i < motions.size(); ++i)
    text += (i > 0 ? "; " : are_examples ? ", such as: " : ": ") + motions[i];
  return text;
}

}  // namespace gcs::analysis
