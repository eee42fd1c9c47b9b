#include "compiler/drawing/point_paths.h"

#include <utility>

#include "compiler/drawing/sheet.h"
#include "solver/number_text.h"
#include "solver/run/verdict.h"

namespace gcs::drawing {
namespace {

constexpr double kPageSize = 800;
constexpr std::size_t kMostCorners = 400000;
constexpr std::size_t kMostNames = 100;

/// Keeps its ends, and the corners that lie `spacing` or more from the last one kept.
void space_out(std::vector<Vec2>& stroke, double spacing) {
  std::size_t kept = 1;
  for (std::size_t i = 1; i < stroke.size(); ++i) {
    const double way = norm(stroke[i] - stroke[kept - 1]);
    if (way > spacing || (i + 1 == stroke.size() && way > 0)) stroke[kept++] = stroke[i];
  }
  stroke.resize(kept);
  stroke.shrink_to_fit();
}

void drop_every_other(Trace& trace) {
  Trace kept;
  // The last stroke may still grow.
  for (std::size_t i = (trace.size() + 1) % 2; i < trace.size(); i += 2) kept.push_back(std::move(trace[i]));
  trace = std::move(kept);
}

}  // namespace

PointPaths::PointPaths(const Plan& plan, std::vector<const PlanEntity*> points, Viewpoint viewpoint)
    : plan_(&plan), points_(std::move(points)), projection_(viewpoint), traces_(points_.size()) {}

Vec2 PointPaths::project(const double* coordinates) const {
  if (plan_->space == 2) return {coordinates[0], coordinates[1]};
  return projection_.of_vector({coordinates[0], coordinates[1], coordinates[2]});
}

void PointPaths::add(std::span<const double> coordinates) {
  for (std::size_t i = 0; i < traces_.size(); ++i) {
    if (lifted_) traces_[i].emplace_back();
    box_.include(traces_[i].back().emplace_back(project(&coordinates[i * plan_->space])));
  }
  lifted_ = false;
  corners_ += traces_.size();
  if (corners_ > std::max(kMostCorners, 16 * traces_.size())) thin();
}

void PointPaths::thin() {
  const std::size_t wanted = corners_ / 2;
  for (double pixels = 0.5; corners_ > wanted; pixels *= 2) {
    corners_ = 0;
    for (Trace& trace : traces_) {
      if (pixels > 4) drop_every_other(trace);
      for (std::vector<Vec2>& stroke : trace) {
        space_out(stroke, pixels * box_.longer_side() / kPageSize);
        corners_ += stroke.size();
      }
    }
  }
}

Drawing PointPaths::figure(const Runner& pose) const {
  Drawing drawing;
  for (std::size_t i = 0; i < plan_->entities.size(); ++i) {
    const Shape shape = pose.shape(i);
    const Pen pen = plan_->entities[i].construction ? Pen::Construction : Pen::Faint;
    const Vec2 center = project(shape.at.data());
    const Vec2 start = project(shape.start.data());
    const Vec2 end = project(shape.end.data());
    switch (shape.kind) {
      case ShapeKind::Segment:
        drawing.lines.push_back({pen, start, end});
        break;
      case ShapeKind::Circle:
      case ShapeKind::Sphere:
        drawing.arcs.push_back({pen, center, shape.radius});
        break;
      case ShapeKind::Arc:
        drawing.arcs.push_back({pen, center, shape.radius, heading(start - center),
                                sweep_between(start - center, end - center)});
        break;
      case ShapeKind::Point:
      case ShapeKind::Line:
      case ShapeKind::Plane:
      case ShapeKind::Cylinder:
      case ShapeKind::Frame:
      case ShapeKind::Body:
        break;
    }
  }
  if (plan_->joints.empty()) return drawing;
  const Scene scene = scene_of(*plan_, pose);
  for (const DrawnEntity& entity : scene.entities) {
    for (const std::vector<Vec3>& link : entity.strokes) {
      for (std::size_t i = 1; i < link.size(); ++i)
        drawing.lines.push_back(
            {Pen::Faint, projection_.of_vector(link[i - 1]), projection_.of_vector(link[i])});
    }
  }
  return drawing;
}

std::vector<Trace> PointPaths::on_page(Vec2 origin, double scale) const {
  std::vector<Trace> traces = traces_;
  for (Trace& trace : traces) {
    for (std::vector<Vec2>& stroke : trace) {
      for (Vec2& corner : stroke) corner = scale * (corner - origin);
      space_out(stroke, 0.5);
    }
  }
  return traces;
}

std::string PointPaths::svg(const Runner* pose, std::string_view title) const {
  Drawing drawing = pose != nullptr ? figure(*pose) : Drawing();
  Box box = box_;
  box.include(drawing.bounds());
  const double scale = std::isnormal(box.longer_side()) ? kPageSize / box.longer_side() : 1;
  const auto place = [&](Vec2& point) { point = scale * (point - box.low); };
  for (LineStroke& line : drawing.lines) {
    place(line.from);
    place(line.to);
  }
  for (ArcStroke& arc : drawing.arcs) {
    place(arc.center);
    arc.radius *= scale;
  }
  const std::vector<Trace> traces = on_page(box.low, scale);
  for (std::size_t i = 0; i < traces.size(); ++i) {
    if (traces[i].empty() || traces.size() > kMostNames) continue;
    const std::vector<Vec2>& first = traces[i].front();
    drawing.dots.push_back({first.front()});
    // Across the path, which it would otherwise cover.
    const Vec2 across = left_of(unit(first[std::min<std::size_t>(1, first.size() - 1)] - first.front()));
    drawing.labels.push_back(Label::of(LabelKind::Name, points_[i]->name).beside(first.front(), across, 7));
  }
  Label caption = Label::of(LabelKind::Caption, number_text(box.size().x, 4) + " by " +
                                                    number_text(box.size().y, 4) + ' ' + plan_->unit);
  caption.center = {scale * box.size().x / 2, -3 * kFontSize};
  drawing.labels.push_back(std::move(caption));
  return to_svg(drawing, title, traces);
}

}  // namespace gcs::drawing
