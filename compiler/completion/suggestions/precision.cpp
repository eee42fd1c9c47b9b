#include "compiler/completion/suggestions/precision.h"

#include "compiler/completion/suggestions/neighbours.h"

namespace gcs::completion::inline suggestions {
namespace {

/// The sine of an angle so small that it is most likely meant to be none.
constexpr double kNearly = 0.06;

double last_digit_of(const Model& model) {
  double parts = 1;
  const auto note = [&](ExprId id) {
    const Expr& written = model.exprs[model.exprs[id].kind == ExprKind::Negate ? model.exprs[id].left : id];
    if (written.kind != ExprKind::Number) return;
    while (parts < 1e15 && std::abs((written.value * parts) - std::round(written.value * parts)) >
                               1e-12 * std::abs(written.value * parts))
      parts *= 10;
  };
  for (const Entity& entity : model.entities) {
    if (entity.placement.exact || entity.placement.relative) continue;
    std::ranges::for_each(entity.placement.at, note);
    if (entity.placement.radius) note(entity.placement.radius);
  }
  return 1 / parts;
}

/// How far the sketch misses the alignments and tangencies that it nearly shows.
class Misses {
 public:
  Misses(const Incidence& incidence, const Sketch& drawn);

  /// Some are meant, so the middle one speaks for all.
  std::optional<double> typical() {
    if (misses_.empty()) return std::nullopt;
    const auto middle = misses_.begin() + ((std::ssize(misses_) - 1) / 2);
    std::ranges::nth_element(misses_, middle);
    return *middle;
  }

 private:
  bool is_drawn(EntityId point) const { return drawn_.geometry[point].given && !model_.entities[point].body; }
  Vec3 way(EntityId from, EntityId to) const { return drawn_.geometry[to].at - drawn_.geometry[from].at; }
  void note_alignment(EntityId a, EntityId b);
  void note_tangencies(const Incidence& incidence);
  void note_neighbours();

  const Model& model_;
  const Sketch& drawn_;
  std::vector<double> misses_;
};

Misses::Misses(const Incidence& incidence, const Sketch& drawn) : model_(incidence.model()), drawn_(drawn) {
  for (const Entity& entity : model_.entities) {
    if (entity.is_edge()) note_alignment(entity.parts[0], entity.parts[1]);
  }
  note_tangencies(incidence);
  if (misses_.empty()) note_neighbours();
}

void Misses::note_alignment(EntityId a, EntityId b) {
  if (!is_drawn(a) || !is_drawn(b) ||
      (model_.entities[a].placement.exact && model_.entities[b].placement.exact))
    return;
  const Vec3 along = way(a, b);
  std::array parts{std::abs(along.x), std::abs(along.y), std::abs(along.z)};
  std::ranges::sort(parts);
  if (parts[1] < kNearly * parts[2]) misses_.push_back(parts[1]);
}

void Misses::note_tangencies(const Incidence& incidence) {
  Store<EntityId, EntityId> centres(model_.entities.size());
  for (const Entity& entity : model_.entities) {
    if (entity.kind != EntityKind::Arc || !is_drawn(entity.parts[0])) continue;
    for (const EntityId end : {entity.parts[1], entity.parts[2]})
      centres[incidence.representative(end)] = entity.parts[0];
  }
  for (const Entity& entity : model_.entities) {
    if (!entity.is_edge() || !llvm::all_of(entity.parts, [&](EntityId end) { return is_drawn(end); }))
      continue;
    for (const EntityId end : entity.parts) {
      const EntityId centre = centres[incidence.representative(end)];
      if (!centre) continue;
      const Vec3 along = way(entity.parts[0], entity.parts[1]);
      const Vec3 radius = way(centre, end);
      const double cosine = std::abs(dot(along, radius)) / (norm(along) * norm(radius));
      if (cosine < kNearly) misses_.push_back(cosine * std::min(norm(along), norm(radius)));
    }
  }
}

void Misses::note_neighbours() {
  std::vector<EntityId> points;
  for (const EntityId id : model_.entities.ids()) {
    if (model_.entities[id].is(kPoint) && !model_.entities[id].built_in() && is_drawn(id))
      points.push_back(id);
  }
  const auto nearest =
      nearest_neighbours(mapped(points, [&](EntityId id) { return drawn_.geometry[id].at; }), 3);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const std::uint32_t other : nearest[i]) note_alignment(points[i], points[other]);
  }
}

}  // namespace

Precision precision_of(const Incidence& incidence, const Sketch& solved) {
  // The largest of a few misses is some times the middle one, and a relation adds up those of several points.
  constexpr double kPerMiss = 8;
  constexpr double kPerMove = 3;
  constexpr double kFewPoints = 200;
  constexpr int kEnoughMoves = 4;
  const Model& model = incidence.model();
  const Sketch drawn = read_sketch(incidence);
  const auto points = static_cast<double>(
      llvm::count_if(model.entities, [](const Entity& entity) { return entity.is(kPoint); }));
  Precision precision{solved.size / std::max(1.0, points / kFewPoints), last_digit_of(model),
                      Misses(incidence, drawn).typical()};
  if (precision.scatter) *precision.scatter *= kPerMiss;
  double farthest = 0;
  int moved = 0;
  for (const EntityId id : model.entities.ids()) {
    if (!model.entities[id].is(kPoint) || !drawn.geometry[id].given) continue;
    const double move = norm(solved.geometry[id].at - drawn.geometry[id].at);
    farthest = std::max(farthest, move);
    moved += move > 1e-6 * solved.size ? 1 : 0;
  }
  // A miss may be a slant that is meant. What the stated constraints had to mend was not.
  const double least = kPerMove * farthest;
  if (precision.scatter || farthest > precision.known_noise())
    precision.scatter =
        std::clamp(precision.scatter.value_or(0), least, moved >= kEnoughMoves ? 2 * least : INFINITY);
  return precision;
}

}  // namespace gcs::completion::inline suggestions
