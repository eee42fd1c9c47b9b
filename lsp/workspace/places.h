// Reads the places, sizes and entities that a client's request names. Each throws `ProtocolError`.
#pragma once

#include <vector>

#include "compiler/model/model.h"
#include "lsp/protocol/json_reading.h"

namespace gcs::lsp::inline workspace {

double positive_of(const Json& number);
Vec3 place_of(const Json& coordinates, int space);
std::vector<EntityId> entities_of(const Model& model, const Json& names);

}  // namespace gcs::lsp::inline workspace
