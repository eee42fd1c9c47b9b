#include "lsp/preview_steps.h"

#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <optional>

#include "compiler/gcsc/plan_words.h"
#include "compiler/model/incidence.h"

namespace gcs::lsp {
namespace {

/// A plan says what a step builds only in words, such as "A, B and the radius of c". The last word of each
/// item is a name, but for the "7 more" that ends a long list.
llvm::SmallVector<llvm::StringRef, 4> names_in(llvm::StringRef list) {
  llvm::SmallVector<llvm::StringRef, 4> names;
  const auto [head, last] = list.rsplit(" and ");
  head.split(names, ", ");
  if (!std::string_view(last).ends_with(" more")) names.push_back(last);
  for (llvm::StringRef& name : names) name = name.substr(name.rfind(' ') + 1);
  return names;
}

}  // namespace

Steps steps_of(const Model& model, const Plan& plan) {
  llvm::StringMap<EntityId> ids;
  for (const EntityId id : model.entities.ids()) ids[model.entities[id].name] = id;
  const Incidence incidence(model);

  // A cluster's entities are named again when it is moved, so the first step counts. A point that a long
  // list leaves out is taken to be built with the first statement about it.
  using FirstSteps = Store<EntityId, std::optional<std::uint32_t>>;
  FirstSteps named(model.entities.size());
  FirstSteps constrained(model.entities.size());
  Steps steps;
  const auto note = [&](FirstSteps& first, EntityId id) {
    std::optional<std::uint32_t>& step = first[incidence.representative(id)];
    if (!step) step = steps.list.size();
  };
  for (const Step* step : construction_steps(plan)) {
    ShownStep shown{.text = step->how.empty() ? step->builds : step->builds + ": " + step->how};
    for (const llvm::StringRef name : names_in(step->builds)) {
      if (const EntityId id = ids.lookup(name)) note(named, shown.entities.emplace_back(id));
    }
    for (const std::uint32_t statement : step->statements) {
      for (const std::uint32_t entity : plan.statements[statement].entities) {
        if (plan.entities[entity].kind == ShapeKind::Point)
          note(constrained, ids.lookup(plan.entities[entity].name));
      }
    }
    steps.list.push_back(std::move(shown));
  }

  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    const EntityId same = incidence.representative(id);
    std::uint32_t step =
        named[same].value_or(entity.body ? steps.finishing[entity.body] : constrained[same].value_or(0));
    for (const EntityId part : entity.parts) step = std::max(step, steps.finishing[part]);
    steps.finishing.add(step);
  }
  return steps;
}

}  // namespace gcs::lsp
