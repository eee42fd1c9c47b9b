// The members of `gcs/figure` that say where things lie. Each function adds to the object that is open.
#pragma once

#include "lsp/preview/annotations.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::preview {

using format::JsonWriter;

/// Never as -0, which a client would show.
inline void write(JsonWriter& out, std::string_view key, double number) { out.key(key).number(number + 0.0); }
void write(JsonWriter& out, std::string_view key, Vec2 point);
void write(JsonWriter& out, std::string_view key, const Vec3& point);

void write_flat(JsonWriter& out, const DrawnEntity& entity);
void write_spatial(JsonWriter& out, const DrawnEntity& entity);
void write_marks(JsonWriter& out, const drawing::Drawing& marks, const Annotations& page);

}  // namespace gcs::lsp::preview
