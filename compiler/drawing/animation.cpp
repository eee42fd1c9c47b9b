#include "compiler/drawing/animation.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "compiler/drawing/flat_figure.h"
#include "compiler/drawing/scene_view.h"
#include "compiler/drawing/sheet.h"
#include "compiler/drawing/svg.h"

namespace gcs::drawing {
namespace {

constexpr double kPageSize = 720;
constexpr std::size_t kMostPoses = 240;
constexpr std::size_t kFewestPoses = 16;
/// In all poses together.
constexpr std::size_t kMostEntities = 40000;
/// The corners of all strokes together, each of which takes some 15 bytes.
constexpr std::size_t kMostCorners = 150000;
constexpr std::size_t kMostNames = 30;

constexpr double kSeconds = 6;
constexpr double kLongestFrame = 0.5;

constexpr Viewpoint kFromAbove{.elevation = 90};

std::vector<std::pair<std::size_t, std::size_t>> find_bars(const Plan& plan) {
  std::unordered_map<std::string_view, std::size_t> points;
  std::set<std::vector<Slot>> segments;
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    const PlanEntity& entity = plan.entities[i];
    if (entity.kind == ShapeKind::Point) points.emplace(entity.name, i);
    if (entity.kind == ShapeKind::Segment) segments.insert(entity.slots);
  }
  const auto joins = [&](std::size_t from, std::size_t to) {
    std::vector<Slot> slots = plan.entities[from].slots;
    slots.insert(slots.end(), plan.entities[to].slots.begin(), plan.entities[to].slots.end());
    return segments.contains(slots);
  };
  std::vector<std::pair<std::size_t, std::size_t>> bars;
  for (const PlanDimension& dimension : plan.dimensions) {
    if (dimension.measurement != "distance" || dimension.operands.size() != 2) continue;
    const auto from = points.find(dimension.operands[0]);
    const auto to = points.find(dimension.operands[1]);
    if (from != points.end() && to != points.end() && !joins(from->second, to->second) &&
        !joins(to->second, from->second))
      bars.emplace_back(from->second, to->second);
  }
  return bars;
}

/// The stretch of a line that crosses the page, if any does.
void add_line(Drawing& drawing, Pen pen, Vec2 at, Vec2 along, const Box& page) {
  double first = -Box::kFar;
  double last = Box::kFar;
  const auto clip = [&](double from, double way, double low, double high) {
    const double step = std::abs(way) > 1e-9 ? way : 1e-9;
    first = std::max(first, std::min((low - from) / step, (high - from) / step));
    last = std::min(last, std::max((low - from) / step, (high - from) / step));
  };
  clip(at.x, along.x, page.low.x, page.high.x);
  clip(at.y, along.y, page.low.y, page.high.y);
  if (first < last)
    drawing.lines.push_back({.pen = pen, .from = at + first * along, .to = at + last * along});
}

Drawing flat_outline(const Scene& scene, const Projection& projection, const Box& page) {
  Drawing drawing;
  for (DrawnEntity entity : scene.entities) {
    if (!entity.is_drawn()) continue;
    const Pen pen = entity.construction ? Pen::Construction : Pen::Outline;
    for (Vec3* point : {&entity.at, &entity.start, &entity.end}) *point = spatial(projection(*point));
    entity.radius *= projection.scale();
    if (entity.kind == ShapeKind::Line) {
      add_line(drawing, pen, planar(entity.at), planar(entity.axis()), page.grown(20));
    } else {
      add_outline(drawing, entity, pen);
    }
  }
  return drawing;
}

std::size_t corners_of(const Drawing& drawing) {
  std::size_t count = 3 * (drawing.lines.size() + drawing.arcs.size() + drawing.dots.size());
  for (const Polygon& polygon : drawing.polygons) count += polygon.corners.size();
  return count;
}

}  // namespace

Animation::Animation(const Plan& plan, Viewpoint viewpoint)
    : plan_(&plan),
      viewpoint_(plan.space == 2 ? kFromAbove : viewpoint),
      bars_(find_bars(plan)),
      most_poses_(std::clamp(kMostEntities / (plan.entities.size() + 1), kFewestPoses, kMostPoses)) {}

void Animation::add(std::uint64_t row, const Runner* pose, std::string caption) {
  Pose& added = poses_.emplace_back(Pose{.row = row, .caption = std::move(caption)});
  if (pose != nullptr) {
    added.scene = plan_->space == 2 ? Scene{.entities = entities_of(*plan_, *pose)} : scene_of(*plan_, *pose);
    if (!still_) still_ = row;
  }
  if (poses_.size() <= most_poses_) return;
  stride_ *= 2;
  std::erase_if(poses_, [&](const Pose& kept) { return !wants(kept.row) && kept.row != still_; });
}

Box Animation::box_around(const Scene& scene) const {
  if (plan_->space == 3) return box_of(scene, viewpoint_);
  Box box;
  for (const DrawnEntity& entity : scene.entities) {
    if (entity.is_drawn()) box.include(bounds_of(entity));
  }
  return box;
}

Drawing Animation::draw(const Scene& scene, const Projection& projection, const Box& page,
                        const PointPaths& paths) const {
  Drawing drawing = plan_->space == 2 ? flat_outline(scene, projection, page) : outline_of(scene, projection);
  const auto place = [&](std::size_t entity) { return projection(scene.entities[entity].at); };
  for (const auto& [from, to] : bars_) drawing.lines.push_back({Pen::Faint, place(from), place(to)});
  const bool with_names = paths.points().size() <= kMostNames;
  // So many dots would hide the curves, if there are any.
  if (!with_names && !(drawing.lines.empty() && drawing.arcs.empty())) return drawing;
  std::set<std::pair<double, double>> named;
  for (const PlanEntity* point : paths.points()) {
    const Vec2 at = place(static_cast<std::size_t>(point - plan_->entities.data()));
    if (!named.emplace(std::round(at.x * 16), std::round(at.y * 16)).second) continue;
    drawing.dots.push_back({.at = at, .construction = point->construction});
    if (with_names)
      drawing.labels.push_back(Label::of(LabelKind::Name, point->name).beside(at, {0.6, 0.8}, 6));
  }
  return drawing;
}

std::string Animation::svg(const PointPaths& paths, std::string_view title) const {
  Box box = paths.box();
  for (const Pose& pose : poses_) {
    if (pose.scene) box.include(box_around(*pose.scene));
  }
  if (box.empty()) box.include(Vec2{});
  const double scale = std::isnormal(kPageSize / box.longer_side()) ? kPageSize / box.longer_side() : 1;
  const Projection projection(viewpoint_, scale, box.low);
  const Box page{.low = {}, .high = scale * box.size()};

  const Pose& still = *std::ranges::find(poses_, *still_, &Pose::row);
  const std::size_t affordable =
      std::max(kFewestPoses, kMostCorners / (corners_of(draw(*still.scene, projection, page, paths)) + 1));
  const std::size_t every = (poses_.size() + affordable - 1) / affordable;
  Film film;
  for (std::size_t i = 0; i < poses_.size(); ++i) {
    const Pose& pose = poses_[i];
    if (&pose == &still) film.still = film.frames.size();
    if (i % every != 0 && &pose != &still) continue;
    Drawing& frame =
        film.frames.emplace_back(pose.scene ? draw(*pose.scene, projection, page, paths) : Drawing());
    film.has_figure.push_back(pose.scene.has_value());
    if (plan_->space == 3) frame.add(axis_triad(Projection(viewpoint_), {-50, 0}));
    Label caption = Label::of(LabelKind::Caption, pose.caption + (pose.scene ? "" : ": no solution"));
    caption.center = {page.center().x, -3 * kFontSize};
    frame.labels.push_back(std::move(caption));
  }
  film.seconds = std::min(kSeconds, kLongestFrame * static_cast<double>(film.frames.size()));
  return to_svg(film, title, paths.on_page(box.low, scale));
}

}  // namespace gcs::drawing
