#include "lsp/preview/steps.h"

#include <algorithm>
#include <optional>

#include "compiler/codegen/plan_words.h"
#include "compiler/model/incidence.h"

namespace gcs::lsp::preview {

Steps steps_of(const Model& model, const Plan& plan) {
  const Incidence incidence(model);
  const std::size_t built_in = model.entities.size() - plan.entities.size();
  // A cluster's entities are worked on again when it is moved, so the first step counts.
  Store<EntityId, std::optional<std::uint32_t>> first(model.entities.size());
  Steps steps;
  for (const Step* step : codegen::construction_steps(plan)) {
    ShownStep shown{.text = step->how.empty() ? step->builds : step->builds + ": " + step->how};
    for (const std::uint32_t entity : step->entities) {
      const EntityId id = shown.entities.emplace_back(built_in + entity);
      if (!first[id]) first[id] = steps.list.size();
    }
    steps.list.push_back(std::move(shown));
  }

  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    std::uint32_t step = first[entity.kind == EntityKind::Point ? incidence.representative(id) : id].value_or(
        entity.body ? steps.finishing[entity.body] : 0);
    for (const EntityId part : entity.parts) step = std::max(step, steps.finishing[part]);
    steps.finishing.add(step);
  }
  return steps;
}

}  // namespace gcs::lsp::preview
