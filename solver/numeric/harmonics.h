// The real zeros of a trigonometric polynomial that is known by its values.
#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace gcs::numeric {

/// A list that lives on the stack. What does not fit is dropped.
template <class T, std::size_t Capacity>
class Few {
 public:
  void add(const T& item) {
    if (size_ < Capacity) items_[size_++] = item;
  }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T& operator[](std::size_t i) const { return items_[i]; }
  const T* begin() const { return items_.data(); }
  const T* end() const { return items_.data() + size_; }

 private:
  std::array<T, Capacity> items_;
  std::size_t size_ = 0;
};

inline constexpr std::size_t kMostHarmonics = 6;

/// An angle, by its cosine and sine.
struct Phase {
  double cosine;
  double sine;
};

/// Where a polynomial with this many harmonics is sampled: at 2 * harmonics + 1 equal steps.
std::span<const Phase> sample_phases(std::size_t harmonics);

struct Zeros {
  /// With them, the places where it all but touches zero: rounding may have lifted a double root off.
  Few<Phase, 2 * kMostHarmonics> phases;
  std::size_t degree = 0;  ///< Twice the harmonics that it really has.
};

Zeros find_zeros(std::span<const double> samples);

}  // namespace gcs::numeric
