// A program, and what `build_model` makes of it.
#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/semantics/build_model.h"

namespace gcs {

struct Checked {
  explicit Checked(std::string_view text)
      : source("a.gcs", text), model(semantics::build_model(source, diagnostics)) {}

  /// Empty if there are none.
  std::string messages() const {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) text += render(source, diagnostic);
    return text;
  }

  const Param& param(std::string_view name) const { return named(model.params, name); }
  const Entity& entity(std::string_view name) const { return named(model.entities, name); }

  std::vector<std::string> names(std::span<const EntityId> entities) const {
    std::vector<std::string> result;
    for (const EntityId id : entities) result.push_back(model.entities[id].name);
    return result;
  }

  template <class IdType, class T>
  const T& named(const Store<IdType, T>& store, std::string_view name) const {
    const auto found = std::ranges::find(store, name, &T::name);
    if (found == store.end())
      throw std::out_of_range(std::string(name) + " is not in the model\n" + messages());
    return *found;
  }

  Source source;
  Diagnostics diagnostics;
  Model model;
};

}  // namespace gcs
