#include "compiler/model/model.h"

#include <array>

namespace gcs {

std::string_view name_of(EntityKind kind) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"point", "segment", "line", "circle", "arc", "plane", "sphere", "cylinder", "body"});
  return kNames[static_cast<std::size_t>(kind)];
}

}  // namespace gcs
