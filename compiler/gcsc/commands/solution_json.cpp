#include "compiler/gcsc/commands/solution_text.h"

#include <span>

#include "solver/shape_schema.h"

namespace gcs::gcsc::commands {
namespace {

using format::Lines;

/// Adding zero turns -0 into 0.
void write_number(format::JsonWriter& json, double value) { json.number(value + 0.0); }

void write_entity(format::JsonWriter& json, const Shape& shape, std::size_t space) {
  const auto write_numbers = [&](const Coordinates& coordinates) {
    json.array(std::span(coordinates).first(space), [&](double value) { write_number(json, value); });
  };
  const auto write_vector = [&](std::string_view key, const Coordinates& coordinates) {
    json.key(key);
    write_numbers(coordinates);
  };
  const std::span rotation = std::span(shape.rotation).first(space);
  json.begin_object();
  json.key("kind").string(name_of(shape.kind));
  for (const ShapeField field : schema_of(shape.kind).fields) {
    // clang-format off
    switch (field) {
      case ShapeField::At:        write_vector("at", shape.at); break;
      case ShapeField::Center:    write_vector("center", shape.at); break;
      case ShapeField::Direction: write_vector("direction", shape.direction); break;
      case ShapeField::Normal:    write_vector("normal", shape.direction); break;
      case ShapeField::Radius:    write_number(json.key("radius"), shape.radius); break;
      case ShapeField::Start:     write_vector("start", shape.start); break;
      case ShapeField::End:       write_vector("end", shape.end); break;
      case ShapeField::Axes:      json.key("rotation").array(rotation, write_numbers); break;
    }
    // clang-format on
  }
  json.end_object();
}

}  // namespace

void write_solution(format::JsonWriter& json, const Plan& plan, const Runner& solved) {
  json.begin_object(Lines::PerItem);
  json.key("params").begin_object();
  for (std::size_t i = 0; i < plan.params.size(); ++i) {
    write_number(json.key(plan.params[i].name), solved.param(i));
  }
  json.end_object();
  json.key("measures").begin_object();
  for (std::size_t i = 0; i < plan.measures.size(); ++i) {
    write_number(json.key(plan.measures[i].name), solved.measure(i));
  }
  json.end_object();
  json.key("entities").begin_object(Lines::PerItem);
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    write_entity(json.key(plan.entities[i].name), solved.shape(i), static_cast<std::size_t>(plan.space));
  }
  json.end_object();
  json.end_object();
}

}  // namespace gcs::gcsc::commands
