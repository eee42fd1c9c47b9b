// Numbers in general position, the same ones on every run.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "compiler/homotopy/circuit.h"

namespace gcs::homotopy {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From -1 to 1. The standard's distributions differ between libraries.
  double real() { return (static_cast<double>(engine_() >> 11U) * 0x1p-52) - 1; }
  /// Each part from -1 to 1.
  Complex complex() { return {real(), real()}; }
  /// Of size 1, without the library's sines.
  Complex unit() {
    Complex root = complex();
    while (std::norm(root) > 1 || std::norm(root) < 0.01) root = complex();
    return root * root / std::norm(root);
  }
  /// `spread` is about the size of its variables, or of their logarithms where they stay away from 0.
  Point point(const std::vector<bool>& is_nonzero, double spread) {
    Point point;
    point.reserve(is_nonzero.size());
    for (const bool nonzero : is_nonzero) {
      const double lean = spread * real();
      point.push_back(nonzero ? (lean + std::sqrt(1 + (lean * lean))) * unit() : spread * complex());
    }
    return point;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace gcs::homotopy
