#include "compiler/gcsc/solution_json.h"

#include <span>

namespace gcs::gcsc {
namespace {

using Layout = format::JsonWriter::Layout;

/// Adding zero turns -0 into 0.
void write_number(format::JsonWriter& json, double value) { json.number(value + 0.0); }

void write_entity(format::JsonWriter& json, const Shape& shape, std::size_t space) {
  const auto write_numbers = [&](const Coordinates& coordinates) {
    json.begin_array();
    for (const double value : std::span(coordinates).first(space)) write_number(json, value);
    json.end_array();
  };
  const auto write_vector = [&](std::string_view key, const Coordinates& coordinates) {
    json.key(key);
    write_numbers(coordinates);
  };
  json.begin_object();
  json.key("kind").string(name_of(shape.kind));
  switch (shape.kind) {
    case ShapeKind::Point:
      write_vector("at", shape.at);
      break;
    case ShapeKind::Line:
      write_vector("at", shape.at);
      write_vector("direction", shape.direction);
      break;
    case ShapeKind::Cylinder:
      write_vector("at", shape.at);
      write_vector("direction", shape.direction);
      write_number(json.key("radius"), shape.radius);
      break;
    case ShapeKind::Plane:
      write_vector("at", shape.at);
      write_vector("normal", shape.direction);
      break;
    case ShapeKind::Body:
      write_vector("at", shape.at);
      json.key("rotation").begin_array();
      for (const Coordinates& row : std::span(shape.rotation).first(space)) write_numbers(row);
      json.end_array();
      break;
    case ShapeKind::Circle:
    case ShapeKind::Sphere:
      write_vector("center", shape.at);
      write_number(json.key("radius"), shape.radius);
      break;
    case ShapeKind::Arc:
      write_vector("center", shape.at);
      write_number(json.key("radius"), shape.radius);
      [[fallthrough]];
    case ShapeKind::Segment:
      write_vector("start", shape.start);
      write_vector("end", shape.end);
      break;
  }
  json.end_object();
}

}  // namespace

void write_solution(format::JsonWriter& json, const Plan& plan, const Runner& solved) {
  json.begin_object(Layout::ItemPerLine);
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
  json.key("entities").begin_object(Layout::ItemPerLine);
  for (std::size_t i = 0; i < plan.entities.size(); ++i) {
    write_entity(json.key(plan.entities[i].name), solved.shape(i), static_cast<std::size_t>(plan.space));
  }
  json.end_object();
  json.end_object();
}

}  // namespace gcs::gcsc
