#include "solver/run/pose.h"

#include "solver/shape_schema.h"

namespace gcs::run {

Pose::Pose(const Plan& plan) : space_(plan.space) {
  std::vector<char> taken(plan.slot_count);
  for (const PlanEntity& entity : plan.entities) {
    if (is_endless(entity.kind)) endless_.push_back({.entity = &entity, .home = {}});
    std::size_t next = 0;
    for (const ShapeField field : schema_of(entity.kind).fields) {
      for (int i = 0; i < slots_in(field, plan.space); ++i) {
        const Slot slot = entity.slots[next++];
        if (taken[slot] != 0 || (is_endless(entity.kind) && field != ShapeField::Radius)) continue;
        taken[slot] = 1;
        (field == ShapeField::Axes ? directions_ : lengths_).push_back(slot);
      }
    }
  }
}

Vec3 Pose::vector_at(const PlanEntity& entity, std::size_t index, const double* slots) const {
  Vec3 vector;
  for (std::size_t axis = 0; axis < space_; ++axis)
    vector[axis] = slots[entity.slots[(index * space_) + axis]];
  return vector;
}

void Pose::calibrate(const double* slots, double size) {
  size_ = size;
  for (Endless& endless : endless_) endless.home = vector_at(*endless.entity, 0, slots);
}

void Pose::read(const double* slots, std::span<double> numbers) const {
  // A part is seldom as large as the figure.
  const double lever = 0.25 * size_;
  auto next = numbers.begin();
  for (const Slot slot : lengths_) *next++ = slots[slot];
  for (const Slot slot : directions_) *next++ = lever * slots[slot];
  for (const auto& [entity, home] : endless_) {
    const Vec3 way = vector_at(*entity, 0, slots) - home;
    const Vec3 axis = vector_at(*entity, 1, slots);
    const Vec3 along = dot(way, axis) * axis;
    const Vec3 to_foot = entity->kind == ShapeKind::Plane ? along : way - along;
    for (std::size_t i = 0; i < 3; ++i) {
      *next++ = to_foot[i];
      for (std::size_t j = 0; j <= i; ++j) *next++ = 0.5 * lever * axis[i] * axis[j];
    }
  }
}

}  // namespace gcs::run
