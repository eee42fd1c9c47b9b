#include "compiler/planning/spatial/unknowns.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/graph/system_builder.h"
#include "solver/numeric/closed_forms.h"
#include "solver/numeric/newton.h"
#include "solver/run/predictor.h"

namespace gcs::planning::spatial {

Term Unknowns::slot_for(Term start, double spread) {
  const Term made = slots_ == Slots::Inputs ? formulas_.input(start.value(), spread)
                                            : formulas_.separate_copy(start, spread);
  first_ = std::min(first_, made.slot());
  return made;
}

Term Unknowns::add_length(Term start, Term anchor) {
  terms_.push_back(slot_for(start, graph_.sketch.size));
  unknowns_.push_back(
      {.slot = terms_.back().slot(), .start = start.value(), .anchor = anchor ? anchor.slot() : kNoSlot});
  return terms_.back();
}

Term Unknowns::add_variable(Term start, double scale) {
  const Term unknown = add_length(start);
  unknowns_.back().scale = scale;
  return unknown;
}

Term Unknowns::add_turn(double start) {
  turns_.push_back(unknowns_.size());
  terms_.push_back(slot_for(formulas_.constant(start), 90));
  unknowns_.push_back({.slot = terms_.back().slot(),
                       .start = start,
                       .scale = graph_.sketch.size * numeric::kRadiansPerDegree});
  return terms_.back();
}

Term Unknowns::add_travel(double start) {
  travels_.push_back(unknowns_.size());
  return add_length(formulas_.constant(start));
}

TermVec3 Unknowns::add_point(const TermVec3& start, const TermVec3& anchor) {
  places_.push_back(
      {{add_length(start.x, anchor.x), add_length(start.y, anchor.y), add_length(start.z, anchor.z)},
       value_of(start)});
  return places_.back().terms;
}

Axes<Term> Unknowns::add_rotor(const Axes<Term>& start, std::uint32_t count) {
  const Axes<Term> axes = start.map([&](Term part) { return slot_for(part, 0); });
  EquationSystem::Rotor& rotor =
      rotors_.emplace_back(EquationSystem::Rotor{static_cast<std::uint32_t>(unknowns_.size()), count});
  for (std::size_t i = 0; i < 9; ++i) rotor.axes.push_back(axes[i / 3][i % 3].slot());
  rotor_starts_.push_back(start.map([](Term part) { return part.value(); }));
  TermVec3 turn = constant(formulas_, {});
  for (std::size_t i = 0; i < count; ++i) {
    turn[i] = terms_.emplace_back(slot_for(turn[i], 1));
    unknowns_.push_back({.slot = turn[i].slot(), .scale = graph_.sketch.size});
  }
  return axes(rotation_of(formulas_.constant(2), turn));
}

Value Unknowns::add_freely(const graph::Attribute& attribute, const Value& start, const TermVec3& anchor) {
  Value value{.cause = start.cause};
  switch (attribute.kind) {
    case graph::Attribute::Kind::Radius:
      value.terms = {add_length(start.terms[0])};
      break;
    case graph::Attribute::Kind::Rotation: {
      const Axes<Term> axes = add_rotor(start.axes(), 3);
      for (std::size_t i = 0; i < 3; ++i) value.append(axes[i]);
      break;
    }
    case graph::Attribute::Kind::Direction:
      value.append(add_rotor(gcs::axes_about(start.vector()), 2).z);
      break;
    case graph::Attribute::Kind::Position:
      value.append(add_point(start.vector(), anchor));
  }
  return value;
}

// An entity's turn comes after its position, and the position of a line or a plane needs it.
void Unknowns::add(llvm::ArrayRef<AttributeId> attributes, const FrameValues& start, FrameValues& values,
                   const TermVec3& anchor) {
  std::pair<EntityId, Axes<Term>> last_turn;
  for (const AttributeId id : llvm::reverse(attributes)) {
    const graph::Attribute& attribute = graph_.space.attributes[id];
    const Value from = *start.find(id);
    Value value{.cause = from.cause};
    if (attribute.kind == graph::Attribute::Kind::Direction) {
      last_turn = {attribute.entity, add_rotor(gcs::axes_about(from.vector()), 2)};
      value.append(last_turn.second.z);
    } else if (attribute.kind != graph::Attribute::Kind::Position || attribute.freedom == 3) {
      value = add_freely(attribute, from, anchor);
    } else {
      const Axes<Term> axes =
          last_turn.first == attribute.entity
              ? last_turn.second
              : gcs::axes_about(values.find(graph_.space.own[attribute.entity].turn)->vector());
      const Vec3 pivot = value_of(from.vector());
      TermVec3 at = pivot.map([&](double part) { return formulas_.input(part, 0); });
      places_.push_back({at, pivot});
      first_ = std::min(first_, at.x.slot());
      for (std::size_t i = 0; i < attribute.freedom; ++i)
        at = at + (add_length(formulas_.constant(0)) * axes[attribute.freedom == 1 ? 2 : i]);
      value.append(at);
    }
    values.set(id, std::move(value));
  }
}

Axes<Term> Unknowns::center_of(std::size_t rotor) const {
  Axes<Term> axes;
  for (std::size_t i = 0; i < 9; ++i) axes[i / 3][i % 3] = formulas_.term(rotors_[rotor].axes[i]);
  return axes;
}

EquationSystem Unknowns::system(std::span<const Term> residuals) const {
  return graph::make_system(formulas_, unknowns_, residuals, rotors_);
}

void Unknowns::load(const graph::Frame<double>& from, const graph::Frame<double>& to, double factor,
                    double shake, std::uint64_t seed) const {
  double* values = formulas_.values().data();
  std::uint64_t key = seed << 32U;
  const auto random = [&] {
    return Vec3{}.map([&](double) { return shake * (pseudo_random(key++) - 0.5); });
  };
  const Axes<double> turn = to.axes(from.axes.inverse());
  for (const EquationSystem::Unknown& unknown : unknowns_) values[unknown.slot] = factor * unknown.start;
  for (const std::size_t i : turns_) values[unknowns_[i].slot] = unknowns_[i].start + (240 * random().x);
  for (const std::size_t i : travels_) values[unknowns_[i].slot] += graph_.sketch.size * random().x;
  for (const Place& place : places_) {
    const Vec3 at = to.at + (factor * turn(place.start - from.at)) + (graph_.sketch.size * random());
    for (std::size_t i = 0; i < 3; ++i) values[place.terms[i].slot()] = at[i];
  }
  for (std::size_t i = 0; i < rotors_.size(); ++i)
    run::write_axes(rotors_[i],
                    turn(rotor_starts_[i])(rotation_of(std::max(1 - (0.6 * shake), 0.1), random())), values);
  formulas_.refresh(first_);
}

void Unknowns::recentre(const EquationSystem& system) const {
  double* values = formulas_.values().data();
  for (const EquationSystem::Rotor& rotor : rotors_) {
    run::write_axes(rotor, run::turned_axes(system, rotor, values), values);
    for (std::size_t i = 0; i < rotor.count; ++i) values[unknowns_[rotor.first + i].slot] = 0;
  }
}

double Unknowns::least_miss(const EquationSystem& system) const {
  return numeric::Newton(system).solve(formulas_.values().data(), graph_.sketch.size, 60).miss;
}

std::vector<double> Unknowns::fingerprint() const {
  const std::vector<double>& values = formulas_.values();
  std::vector<double> numbers;
  for (const Place& place : places_) {
    if (llvm::is_contained(terms_, place.terms.x))
      numbers.insert(numbers.end(), {place.terms.x.value(), place.terms.y.value(), place.terms.z.value()});
  }
  for (const EquationSystem::Rotor& rotor : rotors_) {
    for (const Slot slot : llvm::makeArrayRef(rotor.axes).take_back(rotor.count == 2 ? 3 : 9))
      numbers.push_back(graph_.sketch.size * values[slot]);
  }
  for (const std::size_t i : turns_) {
    for (const int quarters : {0, 1})
      numbers.push_back(graph_.sketch.size * numeric::sine(terms_[i].value(), quarters));
  }
  for (const std::size_t i : travels_) numbers.push_back(terms_[i].value());
  return numbers;
}

void Unknowns::commit(Construction& construction, EquationSystem system, BuildStep step,
                      std::string_view problem) const {
  recentre(system);
  formulas_.refresh(first_);
  construction.add_system_step(std::move(step), std::move(system), problem);
}

}  // namespace gcs::planning::spatial
