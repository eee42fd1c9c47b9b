#include "compiler/drafting/recipe.h"

#include <algorithm>

#include "compiler/model/vocabulary.h"

namespace gcs::inline drafting {
namespace {

/// Whether two loci through one point are the same line or the same circle.
bool coincide(const DrawingBoard& board, const PointLocus& a, const PointLocus& b) {
  if (!a.guide || !b.guide || a.guide->kind != b.guide->kind) return false;
  if (a.guide->kind == Guide::Kind::Circle) return norm(a.guide->from - b.guide->from) <= 1e-7 * board.size();
  const Vec3 first = a.guide->to - a.guide->from;
  const Vec3 second = b.guide->to - b.guide->from;
  return board.model().space == 2 && norm(cross(first, second)) <= 1e-7 * norm(first) * norm(second);
}

/// As many as the point has freedoms. Lines come before the distances that are marked off on them.
std::vector<PointLocus> chosen_loci(const DrawingBoard& board, EntityId point) {
  std::vector<PointLocus> all = loci_of(board, point);
  std::ranges::stable_sort(all, std::greater(), &PointLocus::freedoms_taken);
  std::vector<PointLocus> chosen;
  int freedoms = board.model().space;
  for (PointLocus& locus : all) {
    if (freedoms <= 0) break;
    if (std::ranges::any_of(chosen, [&](const PointLocus& other) { return coincide(board, locus, other); }))
      continue;
    freedoms -= locus.freedoms_taken;
    chosen.push_back(std::move(locus));
  }
  std::ranges::stable_partition(chosen,
                                [](const PointLocus& locus) { return locus.words.starts_with("on "); });
  return chosen;
}

std::string side_in_words(const DrawingBoard& board, EntityId point, EntityId from, EntityId to) {
  const Vec3 start = board.geometry(from).at;
  const bool is_left = cross(board.geometry(to).at - start, board.geometry(point).at - start).z >= 0;
  return (is_left ? ", left of " : ", right of ") + board.model().entities[from].name + " to " +
         board.model().entities[to].name;
}

Recipe point_recipe(const DrawingBoard& board, EntityId point) {
  const std::vector<PointLocus> loci = chosen_loci(board, point);
  const bool by_compass =
      std::ranges::all_of(loci, [](const PointLocus& locus) { return static_cast<bool>(locus.center); });
  const auto are_all = [&](std::string_view start) {
    return std::ranges::all_of(loci, [&](const PointLocus& locus) { return locus.words.starts_with(start); });
  };
  Recipe recipe;
  int freedoms = board.model().space;
  for (const PointLocus& locus : loci) {
    if (!recipe.words.empty() && !locus.words.empty())
      recipe.words +=
          &locus == &loci.back() && (by_compass || are_all("on ") || are_all("at ")) ? " and " : ", ";
    recipe.words += locus.words;
    recipe.statements.insert(recipe.statements.end(), locus.statements.begin(), locus.statements.end());
    if (locus.guide) recipe.guides.push_back(*locus.guide);
    freedoms -= locus.freedoms_taken;
  }
  recipe.is_complete = freedoms <= 0;
  if (recipe.is_complete && by_compass) {
    recipe.words += board.model().space == 2 ? side_in_words(board, point, loci[0].center, loci[1].center)
                                             : ", on the sketch's side";
  }
  return recipe;
}

/// Empty unless the relation settles the radius.
std::string radius_reason(const DrawingBoard& board, EntityId round, const Constraint& constraint) {
  if (constraint.relation == nullptr || constraint.operands.size() != 2) return {};
  const std::string_view kind = constraint.relation->name;
  const EntityId other = constraint.operands[constraint.operands[0] == round ? 1 : 0];
  const std::string& name = board.model().entities[other].name;
  if (kind == "equal" && board.has_radius(other)) return "the same as that of " + name;
  if (!board.is_drawn(board.model().entities[round].parts[0]) || !board.can_trace(other)) return {};
  if (kind == "tangent") return "to touch " + name;
  return kind == "on" ? "to pass through " + name : "";
}

Recipe radius_recipe(const DrawingBoard& board, EntityId round) {
  const Geometry geometry = board.geometry(round);
  Recipe recipe{.words = length_in_words(board, geometry.radius)};
  if (board.is_drawn(board.model().entities[round].parts[0]))
    recipe.guides.push_back({Guide::Kind::Circle, geometry.at, geometry.at + Vec3{geometry.radius}});
  const auto completed = [&](const std::string& reason, StatementId statement) {
    return Recipe{recipe.words + ", " + reason, {statement}, recipe.guides, true};
  };
  if (board.stated_by(round)) return completed("as stated", board.stated_by(round));
  for (const ConstraintId id : board.constraints_on(round)) {
    const Constraint& constraint = board.model().constraints[id];
    if (const std::string reason = radius_reason(board, round, constraint); !reason.empty())
      return completed(reason, constraint.statement);
  }
  return recipe;
}

}  // namespace

Recipe recipe_for(const DrawingBoard& board, EntityId id) {
  const Entity& entity = board.model().entities[id];
  if (board.is_drawn(id) || (entity.placement.exact && !entity.body)) return {};
  if (entity.is(kPoint)) return point_recipe(board, id);
  return entity.has_own_radius() && !entity.body ? radius_recipe(board, id) : Recipe();
}

}  // namespace gcs::inline drafting
