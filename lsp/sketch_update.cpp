#include "lsp/sketch_update.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "lsp/numbers.h"

namespace gcs::lsp {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

class SketchWriter {
 public:
  SketchWriter(const Model& model, double size) : model_(model), size_(size) {}

  void write(const Entity& entity, const Pose& pose) {
    const Placement& placement = entity.placement;
    if (placement.radius) set(placement.radius, pose.radius, size_);
    if (placement.at.empty()) return;
    if (entity.kind == EntityKind::Line) {
      write_line(placement, pose);
      return;
    }
    set(placement.at[0], pose.x, size_);
    set(placement.at[1], pose.y, size_);
    if (entity.kind != EntityKind::Body) return;
    const double turn = placement.turn ? value(placement.turn) : 0;
    const double solved = turn + std::remainder(pose.direction - turn, 360);
    if (placement.turn) {
      set(placement.turn, solved, kAngleScale);
    } else if (const std::string text = rounded(solved, kAngleScale); text != "0") {
      edits_.push_back({{placement.range.end, placement.range.end}, " turn " + text});
    }
  }

  std::vector<Edit> finish() && {
    std::ranges::stable_sort(edits_, {}, [](const Edit& edit) { return edit.range.begin; });
    return std::move(edits_);
  }

 private:
  /// Its point moves the shortest way onto it.
  void write_line(const Placement& placement, const Pose& pose) {
    const double dx = std::cos(pose.direction * kRadiansPerDegree);
    const double dy = std::sin(pose.direction * kRadiansPerDegree);
    const double along = ((value(placement.at[0]) - pose.x) * dx) + ((value(placement.at[1]) - pose.y) * dy);
    const double x = pose.x + (along * dx);
    const double y = pose.y + (along * dy);
    set(placement.at[0], x, size_);
    set(placement.at[1], y, size_);
    if (placement.direction.empty()) return;
    const double length = std::hypot(value(placement.direction[0]), value(placement.direction[1]));
    set(placement.direction[0], length * dx, length);
    set(placement.direction[1], length * dy, length);
  }

  double value(ExprId id) const { return model_.exprs[id].value; }

  void set(ExprId id, double solved, double scale) {
    if (std::abs(value(id) - solved) > resolution(scale))
      edits_.push_back({model_.exprs[id].range, rounded(solved, scale)});
  }

  const Model& model_;
  double size_;
  std::vector<Edit> edits_;
};

}  // namespace

std::vector<Edit> sketch_update(const Compilation& compilation) {
  if (!compilation.solved || compilation.status < Status::Redundant || compilation.model.space != 2)
    return {};
  const Model& model = compilation.model;
  SketchWriter writer(model, compilation.solved->size);
  for (const EntityId id : model.entities.ids()) {
    if (!model.entities[id].placement.exact) writer.write(model.entities[id], compilation.solved->poses[id]);
  }
  return std::move(writer).finish();
}

}  // namespace gcs::lsp
