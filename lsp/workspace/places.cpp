#include "lsp/workspace/places.h"

#include <algorithm>
#include <cmath>

#include "lsp/protocol/json.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::inline workspace {

double positive_of(const Json& number) {
  if (!std::isnormal(number_of(number)) || number_of(number) < 0)
    throw ProtocolError(ErrorCode::InvalidParams, "expected a positive number");
  return number_of(number);
}

Vec3 place_of(const Json& coordinates, int space) {
  const std::span<const Json> items = items_of(coordinates);
  if (std::ssize(items) != space)
    throw ProtocolError(ErrorCode::InvalidParams, "expected " + std::to_string(space) + " coordinates");
  const Vec3 place{number_of(items[0]), number_of(items[1]), space == 3 ? number_of(items[2]) : 0};
  if (!(norm(place) < 1e100)) throw ProtocolError(ErrorCode::InvalidParams, "the position is out of range");
  return place;
}

std::vector<EntityId> entities_of(const Model& model, const Json& names) {
  return mapped(items_of(names), [&](const Json& name) {
    const auto named = std::ranges::find(model.entities, string_of(name), &Entity::name);
    if (named == model.entities.end())
      throw ProtocolError(ErrorCode::RequestFailed, "There is no '" + string_of(name) + "'.");
    return EntityId(named - model.entities.begin());
  });
}

}  // namespace gcs::lsp::inline workspace
