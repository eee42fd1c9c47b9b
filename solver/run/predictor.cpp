#include "solver/run/predictor.h"

#include <algorithm>
#include <cmath>

namespace gcs::run {
namespace {

double anchor(const EquationSystem::Unknown& unknown, const double* slots) {
  return unknown.anchor == kNoSlot ? 0 : slots[unknown.anchor];
}

}  // namespace

Axes<double> turned_axes(const EquationSystem& system, const EquationSystem::Rotor& rotor,
                         const double* slots) {
  Axes<double> axes;
  for (std::size_t i = 0; i < rotor.axes.size(); ++i) axes[i / 3][i % 3] = slots[rotor.axes[i]];
  Vec3 turn;
  for (std::size_t i = 0; i < rotor.count; ++i) turn[i] = slots[system.unknowns[rotor.first + i].slot];
  return axes(rotation_of(2.0, turn));
}

void write_axes(const EquationSystem::Rotor& rotor, const Axes<double>& axes, double* slots) {
  for (std::size_t i = 0; i < rotor.axes.size(); ++i) slots[rotor.axes[i]] = axes[i / 3][i % 3];
}

Predictor::Predictor(const EquationSystem& system)
    : system_(&system), offsets_(system.unknowns.size()), turns_(system.rotors.size()) {}

void Predictor::calibrate(double* slots) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    offsets_[i].start = unknown.start - anchor(unknown, slots);
    slots[unknown.slot] = unknown.start;
  }
  for (std::size_t i = 0; i < turns_.size(); ++i)
    turns_[i].start = turned_axes(*system_, system_->rotors[i], slots);
}

void Predictor::rewind() {
  for (Offset& offset : offsets_) offset = {.start = offset.start, .current = offset.start};
  for (Turn& turn : turns_) turn.current = turn.start;
}

void Predictor::predict(double* slots, double stride) const {
  for (std::size_t i = 0; i < turns_.size(); ++i) write_axes(system_->rotors[i], turns_[i].current, slots);
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    slots[unknown.slot] = anchor(unknown, slots) + offsets_[i].current + (stride * offsets_[i].last_move);
  }
}

void Predictor::start_at(const double* slots) {
  accept(slots);
  for (Offset& offset : offsets_) offset.last_move = 0;
}

double Predictor::last_move() const {
  double longest = 0;
  for (std::size_t i = 0; i < offsets_.size(); ++i) longest = std::max(longest, std::abs(last_move(i)));
  return longest;
}

void Predictor::accept(const double* slots) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) {
    const EquationSystem::Unknown& unknown = system_->unknowns[i];
    const double offset = slots[unknown.slot] - anchor(unknown, slots);
    offsets_[i].last_move = offset - offsets_[i].current;
    offsets_[i].current = offset;
  }
  for (std::size_t i = 0; i < turns_.size(); ++i) {
    const EquationSystem::Rotor& rotor = system_->rotors[i];
    turns_[i].current = turned_axes(*system_, rotor, slots);
    for (std::size_t k = 0; k < rotor.count; ++k) offsets_[rotor.first + k].current = 0;
  }
}

}  // namespace gcs::run
