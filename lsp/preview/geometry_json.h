// The members of `gcs/figure` that say where things lie. Each function adds to the object that is open.
#pragma once

#include "lsp/preview/annotations.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::preview {

using format::JsonWriter;

/// Never as -0, which a client would show.
inline void write(JsonWriter& out, std::string_view key, double number) { out.key(key).number(number + 0.0); }
void write(JsonWriter& out, std::string_view key, drawing::Vec2 point);
void write(JsonWriter& out, std::string_view key, const Vec3& point);

/// An array with an object for each item.
template <class Items, class WriteMembers>
void write_objects(JsonWriter& out, std::string_view key, const Items& items, WriteMembers write_members) {
  out.key(key).begin_array();
  for (const auto& item : items) {
    out.begin_object();
    write_members(item);
    out.end_object();
  }
  out.end_array();
}

void write_flat(JsonWriter& out, const drawing::DrawnEntity& entity);
void write_spatial(JsonWriter& out, const drawing::DrawnEntity& entity);
void write_marks(JsonWriter& out, const drawing::Drawing& marks, const Annotations& page);

}  // namespace gcs::lsp::preview
