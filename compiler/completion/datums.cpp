#include "compiler/completion/datums.h"

#include "compiler/completion/additions.h"
#include "compiler/completion/suggestions/joints.h"
#include "compiler/graph/mates.h"
#include "compiler/model/builder.h"
#include "compiler/support/numbers.h"
#include "compiler/support/path.h"

namespace gcs::completion {
namespace {

class DatumBuilder {
 public:
  explicit DatumBuilder(const Model& model) : model_(model), builder_(model, refusals_), names_(model) {}

  void add_to_body(EntityId body);
  void add_base(const Incidence& incidence, const Sketch& solved);
  std::optional<Model> finish() && {
    if (builder_.model().entities.size() == model_.entities.size()) return std::nullopt;
    return std::move(builder_).finish();
  }

 private:
  StatementId place_in(EntityId body) const;
  /// In the body's own frame: about its first line or plane, so that it suits the commonest joint.
  std::pair<Vec3, Axes<double>> frame_in(EntityId body) const;
  llvm::SmallVector<ExprId, 3> rounded(const Vec3& vector, int digits);
  void add(StatementId after, std::string_view suffix, Entity entity);

  const Model& model_;
  Diagnostics refusals_;
  ModelBuilder builder_;
  FreshNames names_;
};

llvm::SmallVector<ExprId, 3> DatumBuilder::rounded(const Vec3& vector, int digits) {
  llvm::SmallVector<ExprId, 3> parts;
  for (const double part : {vector.x, vector.y, vector.z}) {
    const double kept = std::abs(part) < 1e-4 * norm(vector) ? 0 : part;
    parts.push_back(builder_.number(read_number(number_text(kept, digits)).value_or(0)));
  }
  return parts;
}

void DatumBuilder::add(StatementId after, std::string_view suffix, Entity entity) {
  const std::string_view owner = entity.body ? model_.entities[entity.body].name : std::string_view();
  entity.name = path_in(owner, "datum").append(suffix);
  for (int count = 2; !names_.take(entity.name); ++count)
    entity.name = path_in(owner, "datum" + std::to_string(count)).append(suffix);
  entity.construction = true;
  builder_.add_entity(after, std::move(entity));
}

// Last, or else first if the closing brace has no line of its own. None if the body holds a loop, or if its
// text is not its alone.
StatementId DatumBuilder::place_in(EntityId body) const {
  const StatementId opening = model_.entities[body].statement;
  if (model_.origin(opening).instance) return {};
  const InstanceId instance = model_.origin(StatementId(opening.index + 1)).instance;
  StatementId closing(opening.index + 1);
  while (closing.index + 1 < model_.statements.size() &&
         model_.origin(StatementId(closing.index + 1)).instance == instance)
    ++closing.index;
  if (model_.text(model_.origin(closing)) != "}") return {};
  return lines_before(model_, closing) == 0 ? opening : StatementId(closing.index - 1);
}

std::pair<Vec3, Axes<double>> DatumBuilder::frame_in(EntityId body) const {
  std::optional<Vec3> first_point;
  for (const EntityId id : model_.members_of(body)) {
    const Placement& placement = model_.entities[id].placement;
    if (!placement.direction.empty())
      return {model_.vector_of(placement.at), axes_about(normalized(model_.vector_of(placement.direction)))};
    if (!placement.at.empty() && !first_point) first_point = model_.vector_of(placement.at);
  }
  return {first_point.value_or(Vec3{}), kUnturned};
}

void DatumBuilder::add_to_body(EntityId body) {
  const StatementId after = place_in(body);
  if (!after) return;
  const auto [at, axes] = frame_in(body);
  Placement placement{.exact = true, .at = rounded(at, 6)};
  add(after, "", {.kind = EntityKind::Point, .placement = placement, .body = body});
  for (std::size_t i = 0; i < 3; ++i) {
    placement.direction = rounded(axes[i], 4);
    add(after, std::array{"_x", "_y", "_z"}[i],
        {.kind = EntityKind::Plane, .placement = placement, .body = body});
  }
}

// Distances cannot hold a point in the plane of its neighbours, and give a line or a plane no direction.
void DatumBuilder::add_base(const Incidence& incidence, const Sketch& solved) {
  std::vector<EntityId> points = graph::base_entities(graph::build_graph(incidence, solved));
  std::erase_if(points, [&](EntityId id) { return model_.entities[id].kind != EntityKind::Point; });
  std::vector<EntityId> corners;
  for (const EntityId id : points) {
    const Vec3 way = corners.empty()
                         ? Vec3{1, 0, 0}
                         : (solved.geometry[id].at - solved.geometry[corners[0]].at) / solved.size;
    const Vec3 off =
        corners.size() < 2
            ? way
            : across(way, normalized(solved.geometry[corners[1]].at - solved.geometry[corners[0]].at));
    if (corners.size() < 3 && norm(off) > std::max(0.05 * norm(way), 1e-6)) corners.push_back(id);
  }
  if (corners.size() < 2) return;
  StatementId last(0);
  for (const EntityId id : corners) last = std::max(last, model_.entities[id].statement);
  const auto through = [&](EntityKind kind, std::string_view suffix, llvm::SmallVector<EntityId, 3> parts) {
    add(end_of_line(model_, last), suffix, {.kind = kind, .basis = Basis::Points, .parts = std::move(parts)});
  };
  through(EntityKind::Line, "_x", {corners[0], corners[1]});
  if (corners.size() < 3) return;
  through(EntityKind::Line, "_y", {corners[0], corners[2]});
  through(EntityKind::Plane, "", {corners[0], corners[1], corners[2]});
}

}  // namespace

std::optional<Model> with_datums(const Model& model, const analysis::Analysis& analysis) {
  if (model.space != 3 || analysis.loose_parts.empty()) return std::nullopt;
  const Incidence incidence(model);
  std::vector<EntityId> bodies;
  for (const Joint& joint : loose_joints(incidence, analysis))
    bodies.insert(bodies.end(), {joint.held, joint.holder});
  std::erase_if(bodies, [&](EntityId id) { return !id || model.entities[id].kind != EntityKind::Body; });
  sort_unique(bodies);
  DatumBuilder builder(model);
  for (const EntityId body : bodies) builder.add_to_body(body);
  if (bodies.empty() && model.floating) builder.add_base(incidence, *analysis.solved);
  return std::move(builder).finish();
}

}  // namespace gcs::completion
