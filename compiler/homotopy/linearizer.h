// Evaluates a square map and its Jacobian, and solves with that, at several points side by side.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "compiler/homotopy/circuit.h"

namespace gcs::homotopy {

inline constexpr std::size_t kLanes = 8;

/// A complex number in each lane. No lane affects another, and each instruction set gives the same bits.
struct alignas(64) Lanes {
  std::array<double, kLanes> real{};
  std::array<double, kLanes> imag{};

  Complex at(std::size_t lane) const { return {real[lane], imag[lane]}; }
  void set(std::size_t lane, Complex value) {
    real[lane] = value.real();
    imag[lane] = value.imag();
  }
};

/// A map with as many rows as variables, and one more function of them that is only observed, compiled with
/// their derivatives.
struct SquareMap {
  /// Each writes a register: a product, a reciprocal, or the sum of `constant` and the terms from `first` to
  /// before `second`.
  struct Operation {
    Circuit::Kind kind = Circuit::Kind::Sum;
    std::uint32_t result = 0;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    Complex constant;
  };

  /// `nonzero` says of each variable whether it stays away from 0, which is then as far as infinity.
  SquareMap(Circuit circuit, std::vector<Form> rows, const Form& observed, std::vector<bool> nonzero);

  /// Each row has its derivatives, its value, and room for a second right-hand side.
  std::size_t width() const { return size + 2; }
  /// Roughly, in complex products.
  std::size_t cost() const { return operations.size() + terms.size() + (size * size * size / 3); }

  std::size_t size;
  std::vector<bool> is_nonzero;
  /// The variables come first, and then the rows, with the observed function as the last.
  std::size_t register_count = 0;
  std::vector<Operation> operations;
  std::vector<Form::Term> terms;  ///< Of registers.
};

class Linearizer {
 public:
  /// The map must outlive it.
  explicit Linearizer(const SquareMap& map) : map_(map), registers_(map.register_count) {}

  Lanes& variable(std::size_t index) { return registers_[index]; }
  /// After `evaluate`, and until `solve`. The row after the last is the observed function, which lasts.
  Lanes& value(std::size_t row) { return entry(row, map_.size); }
  Lanes& entry(std::size_t row, std::size_t column) {
    return registers_[map_.size + (row * map_.width()) + column];
  }

  void evaluate();
  /// Solves the Jacobian for the right-hand sides in the last two columns, in place. Where it is singular the
  /// results are huge, or not numbers.
  void solve();

 private:
  const SquareMap& map_;
  std::vector<Lanes> registers_;
};

}  // namespace gcs::homotopy
