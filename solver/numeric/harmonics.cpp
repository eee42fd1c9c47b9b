#include "solver/numeric/harmonics.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace gcs::numeric {
namespace {

using Complex = std::complex<double>;

constexpr std::size_t kMostDegree = 2 * kMostHarmonics;
/// As fractions of the largest sample.
constexpr double kAbsent = 1e-11;
constexpr double kTouching = 1e-7;

/// From the constant up.
using Coefficients = std::array<double, kMostDegree + 1>;
using Reals = Few<double, kMostDegree>;

struct Tables {
  std::array<std::array<Phase, kMostDegree + 1>, kMostHarmonics + 1> phases{};
  /// With t = tan(a / 2), exp(i k a) (1 + t^2)^h is (1 + i t)^(h + k) (1 - i t)^(h - k): by h, k and power.
  std::array<std::array<std::array<Complex, kMostDegree + 1>, kMostHarmonics + 1>, kMostHarmonics + 1>
      powers{};

  Tables() {
    for (std::size_t h = 0; h <= kMostHarmonics; ++h) {
      for (std::size_t i = 0; i <= 2 * h; ++i) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>((2 * h) + 1);
        phases[h][i] = {std::cos(angle), std::sin(angle)};
      }
      for (std::size_t k = 0; k <= h; ++k) {
        auto& product = powers[h][k];
        product[0] = 1;
        for (std::size_t factor = 0; factor < 2 * h; ++factor) {
          for (std::size_t i = factor + 1; i > 0; --i)
            product[i] += product[i - 1] * Complex(0, factor < h + k ? 1 : -1);
        }
      }
    }
  }
};

const Tables& tables() {
  static const Tables made;
  return made;
}

double value_at(const Coefficients& polynomial, std::size_t degree, double t) {
  double value = polynomial[degree];
  for (std::size_t i = degree; i-- > 0;) value = (value * t) + polynomial[i];
  return value;
}

/// Newton's method, kept within a bracket across which the polynomial rises or falls through zero.
double root_between(const Coefficients& polynomial, std::size_t degree, double low, double high, bool rises) {
  double t =
      std::clamp(0.0, low + (0.25 * std::min(high - low, 2.0)), high - (0.25 * std::min(high - low, 2.0)));
  for (int count = 0; count < 100; ++count) {
    double value = polynomial[degree];
    double slope = 0;
    for (std::size_t i = degree; i-- > 0;) {
      slope = (slope * t) + value;
      value = (value * t) + polynomial[i];
    }
    ((value < 0) == rises ? low : high) = t;
    const double next = t - (value / slope);
    if (std::abs(next - t) <= 1e-8 * (1 + std::abs(t))) return next;
    t = next > low && next < high ? next : 0.5 * (low + high);
  }
  return t;
}

/// Between two roots of a derivative lies at most one of the polynomial.
Reals roots_between(const Coefficients& polynomial, std::size_t degree, const Reals& turns, double bound) {
  Reals roots;
  double low = -bound;
  bool below = value_at(polynomial, degree, low) < 0;
  for (std::size_t i = 0; i <= turns.size(); ++i) {
    const double high = i < turns.size() ? turns[i] : bound;
    if ((value_at(polynomial, degree, high) < 0) != below) {
      roots.add(root_between(polynomial, degree, low, high, below));
      below = !below;
    }
    low = high;
  }
  return roots;
}

Reals real_roots(const Coefficients& polynomial, std::size_t degree, double bound) {
  std::array<Coefficients, kMostDegree + 1> derivatives;  // By their degree.
  derivatives[degree] = polynomial;
  for (std::size_t d = degree; d > 1; --d) {
    for (std::size_t i = 0; i < d; ++i)
      derivatives[d - 1][i] = derivatives[d][i + 1] * static_cast<double>(i + 1);
  }
  Reals turns;
  for (std::size_t d = 1; d < degree; ++d) turns = roots_between(derivatives[d], d, turns, bound);
  Reals roots = roots_between(polynomial, degree, turns, bound);
  for (const double t : turns) {
    double touching = kTouching;
    for (std::size_t i = 0; i < degree; i += 2) touching *= 1 + (t * t);
    if (std::abs(value_at(polynomial, degree, t)) <= touching) roots.add(t);
  }
  return roots;
}

}  // namespace

std::span<const Phase> sample_phases(std::size_t harmonics) {
  return std::span(tables().phases[harmonics]).first((2 * harmonics) + 1);
}

// Angles are measured from opposite the largest sample, so that no root lies near t = infinity.
Zeros find_zeros(std::span<const double> samples) {
  const std::size_t count = samples.size();
  const std::span<const Phase> phases = sample_phases(count / 2);
  const auto peak = static_cast<std::size_t>(
      std::ranges::max_element(samples, {}, [](double v) { return std::abs(v); }) - samples.begin());
  if (!std::isnormal(samples[peak])) return {};

  std::array<Complex, kMostHarmonics + 1> weights{};
  std::size_t harmonics = 0;
  for (std::size_t k = 0; k <= count / 2; ++k) {
    for (std::size_t i = 0, at = peak, turn = 0; i < count; ++i) {
      weights[k] += samples[at] * Complex(phases[turn].cosine, -phases[turn].sine);
      at = at + 1 < count ? at + 1 : 0;
      turn = turn + k < count ? turn + k : turn + k - count;
    }
    weights[k] *= (k == 0 ? 1 : k % 2 == 0 ? 2 : -2) / (samples[peak] * static_cast<double>(count));
    if (std::norm(weights[k]) > kAbsent * kAbsent) harmonics = k;
  }

  Zeros zeros{.degree = 2 * harmonics};
  if (harmonics == 0) return zeros;
  Coefficients polynomial{};
  for (std::size_t k = 0; k <= harmonics; ++k) {
    const auto& power = tables().powers[harmonics][k];
    for (std::size_t i = 0; i <= zeros.degree; ++i) {
      polynomial[i] += (weights[k].real() * power[i].real()) - (weights[k].imag() * power[i].imag());
    }
  }
  // Between samples it is below 3 times the peak, so its slope is below 3 h (Bernstein), and |t| below 6 h.
  const Phase start{-phases[peak].cosine, -phases[peak].sine};
  for (const double t : real_roots(polynomial, zeros.degree, 6.0 * static_cast<double>(harmonics))) {
    const double cosine = (1 - (t * t)) / (1 + (t * t));
    const double sine = 2 * t / (1 + (t * t));
    zeros.phases.add(
        {(cosine * start.cosine) - (sine * start.sine), (sine * start.cosine) + (cosine * start.sine)});
  }
  return zeros;
}

}  // namespace gcs::numeric
