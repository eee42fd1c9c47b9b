#include "compiler/planning/roots/embedding.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "solver/numeric/arithmetic.h"
#include "solver/run/predictor.h"

namespace gcs::planning::roots {
namespace {

using homotopy::Complex, homotopy::Form;

/// A rotor with two unknowns reaches the opposite of its centre's z in many ways, so that must be no
/// direction that a figure is likely to have.
Axes<double> centre_of(const EquationSystem::Rotor& rotor) {
  return rotor.count == 3 ? kUnturned : rotation_of(0.7713, Vec3{0.4159, -0.2931, 0.3377});
}

/// By slot: whether a sine or a cosine is taken of it, or of what is linear in it.
std::vector<bool> find_angles(const CompactSystem& block) {
  std::vector<bool> is_angle(block.values.size());
  for (const Instruction& instruction : llvm::reverse(block.instructions)) {
    const bool is_linear = llvm::is_contained(
        std::array{Op::Copy, Op::Negate, Op::Add, Op::Subtract, Op::Multiply, Op::Divide}, instruction.op);
    if (instruction.op != Op::Sin && instruction.op != Op::Cos &&
        !(is_linear && is_angle[instruction.result]))
      continue;
    for (const Slot slot : std::span(instruction.operands).first(info(instruction.op).operands))
      is_angle[slot] = true;
  }
  return is_angle;
}

}  // namespace

Position Position::read(const EquationSystem& system, const double* values) {
  Position position;
  for (const EquationSystem::Unknown& unknown : system.unknowns)
    position.unknowns.push_back(values[unknown.slot]);
  for (const EquationSystem::Rotor& rotor : system.rotors) {
    position.axes.push_back(run::turned_axes(system, rotor, values));
    std::fill_n(position.unknowns.begin() + rotor.first, rotor.count, 0);
  }
  return position;
}

void Position::write(const EquationSystem& system, double* values) const {
  for (std::size_t i = 0; i < unknowns.size(); ++i) values[system.unknowns[i].slot] = unknowns[i];
  for (std::size_t i = 0; i < axes.size(); ++i) run::write_axes(system.rotors[i], axes[i], values);
}

Embedding::Embedding(const CompactSystem& block, double size) : block_(block), size_(size) {
  const std::vector<bool> is_angle = find_angles(block);
  for (const EquationSystem::Unknown& unknown : block.unknowns)
    kinds_.push_back(is_angle[unknown.slot] ? Kind::Angle : Kind::Length);
  for (const EquationSystem::Rotor& rotor : block.rotors)
    std::fill_n(kinds_.begin() + rotor.first, rotor.count, Kind::Turn);
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    variables_.push_back(variable_kinds_.size());
    const bool opens = std::ranges::count(block.rotors, i, &EquationSystem::Rotor::first) > 0;
    variable_kinds_.insert(variable_kinds_.end(), opens ? 2 : 1, kinds_[i]);
  }
}

homotopy::System Embedding::blank_system() const {
  homotopy::System system{.circuit = homotopy::Circuit(variable_kinds_.size() + 1), .has_deformation = true};
  for (const Kind kind : variable_kinds_) system.is_nonzero.push_back(kind == Kind::Angle);
  system.is_nonzero.push_back(false);
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    if (kinds_[i] != Kind::Turn) system.coordinates.push_back(Form::of(variables_[i]));
  }
  for (std::size_t i = 0; i < block_.rotors.size(); ++i) {
    Form& relation = system.relations.emplace_back(Form{-1});
    for (std::size_t part = 0; part <= block_.rotors[i].count; ++part) {
      const Form variable = Form::of(variables_[block_.rotors[i].first] + part);
      relation = relation + system.circuit.product(variable, variable);
    }
    llvm::append_range(system.coordinates, axes(i, system.circuit));
  }
  return system;
}

double Embedding::origin(std::size_t unknown) const {
  const EquationSystem::Unknown& own = block_.unknowns[unknown];
  return block_.values[own.anchor != kNoSlot ? own.anchor : own.slot];
}

Form Embedding::length(std::size_t unknown) const {
  return Form{origin(unknown)} + (unit(unknown) * Form::of(variables_[unknown]));
}

bool Embedding::is_length(homotopy::NodeId node) const {
  return node < variable_kinds_.size() && variable_kinds_[node] == Kind::Length;
}

std::array<Form, 2> Embedding::heading(std::size_t unknown, homotopy::Circuit& circuit) const {
  const Form phase = Form::of(variables_[unknown]);
  const Form conjugate = circuit.reciprocal(phase);
  return {circuit.gathered(0.5 * (phase + conjugate)),
          circuit.gathered(Complex(0, -0.5) * (phase - conjugate))};
}

std::array<Form, 9> Embedding::axes(std::size_t rotor, homotopy::Circuit& circuit) const {
  const EquationSystem::Rotor& own = block_.rotors[rotor];
  const auto twice = [&](std::size_t a, std::size_t b) {
    const homotopy::NodeId first = variables_[own.first];
    return std::max(a, b) > own.count ? Form()
                                      : 2.0 * circuit.product(Form::of(first + a), Form::of(first + b));
  };
  const auto entry = [&](std::size_t axis, std::size_t part) {
    const std::size_t next = ((axis + 1) % 3) + 1;
    const std::size_t last = ((axis + 2) % 3) + 1;
    if (part == axis) return Form{1} - twice(next, next) - twice(last, last);
    return part + 1 == next ? twice(axis + 1, next) + twice(0, last) : twice(axis + 1, last) - twice(0, next);
  };
  const Axes<double> centre = centre_of(own);
  std::array<Form, 9> entries;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    for (std::size_t part = 0; part < 3; ++part)
      entries[i] = entries[i] + (centre[part][i % 3] * entry(i / 3, part));
    entries[i] = circuit.gathered(entries[i]);
  }
  return entries;
}

double Embedding::unreality(const homotopy::Point& point) const {
  double largest = 0;
  for (std::size_t i = 0; i < variable_kinds_.size(); ++i) {
    const double size = std::abs(point[i]);
    largest = std::max(largest, variable_kinds_[i] == Kind::Angle
                                    ? std::abs(size - 1)
                                    : std::abs(point[i].imag()) / std::max(size, 1.0));
  }
  return largest;
}

Position Embedding::position(const homotopy::Point& point) const {
  Position position{std::vector<double>(kinds_.size())};
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    const Complex value = point[variables_[i]];
    if (kinds_[i] == Kind::Length) position.unknowns[i] = origin(i) + (unit(i) * value.real());
    if (kinds_[i] != Kind::Angle) continue;
    const double start = block_.values[block_.unknowns[i].slot];
    position.unknowns[i] =
        start + std::remainder((std::arg(value) / numeric::kRadiansPerDegree) - start, 360);
  }
  for (const EquationSystem::Rotor& rotor : block_.rotors) {
    const homotopy::NodeId first = variables_[rotor.first];
    Vec3 turn;
    for (std::size_t i = 0; i < rotor.count; ++i) turn[i] = point[first + 1 + i].real();
    position.axes.push_back(centre_of(rotor)(rotation_of(point[first].real(), turn)));
  }
  return position;
}

double Embedding::distance(const Position& a, const Position& b) const {
  double sum = 0;
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    const double apart = a.unknowns[i] - b.unknowns[i];
    sum += std::pow(
        kinds_[i] == Kind::Angle ? std::remainder(apart, 360) * numeric::kRadiansPerDegree : apart / unit(i),
        2);
  }
  for (std::size_t i = 0; i < a.axes.size(); ++i) {
    for (std::size_t axis = block_.rotors[i].count == 3 ? 0 : 2; axis < 3; ++axis)
      sum += std::pow(norm(a.axes[i][axis] - b.axes[i][axis]), 2) / 2;
  }
  return std::sqrt(sum);
}

}  // namespace gcs::planning::roots
