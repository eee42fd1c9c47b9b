// Vectors and rotations in space, over any number type: the runtime's, or the compiler's formulas.
#pragma once

#include <cmath>
#include <cstddef>

namespace gcs {

// A number type with instructions for these brings its own overloads.
template <class T>
T product_sum(T a, T b, T c, T d) {
  return (a * b) + (c * d);
}
template <class T>
T product_difference(T a, T b, T c, T d) {
  return (a * b) - (c * d);
}

template <class T>
struct Triple {
  T x{};
  T y{};
  T z{};

  T& operator[](std::size_t i) { return i == 0 ? x : i == 1 ? y : z; }
  const T& operator[](std::size_t i) const { return i == 0 ? x : i == 1 ? y : z; }
  bool operator==(const Triple&) const = default;

  template <class Function>
  auto map(Function function) const {
    return Triple<decltype(function(x))>{function(x), function(y), function(z)};
  }

  friend Triple operator+(const Triple& a, const Triple& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Triple operator-(const Triple& a, const Triple& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Triple operator-(const Triple& a) { return {-a.x, -a.y, -a.z}; }
  friend Triple operator*(T factor, const Triple& a) { return {factor * a.x, factor * a.y, factor * a.z}; }
  friend Triple operator/(const Triple& a, T divisor) {
    return {a.x / divisor, a.y / divisor, a.z / divisor};
  }
};

template <class T>
T dot(const Triple<T>& a, const Triple<T>& b) {
  return product_sum(a.x, b.x, a.y, b.y) + (a.z * b.z);
}

template <class T>
Triple<T> cross(const Triple<T>& a, const Triple<T>& b) {
  return {product_difference(a.y, b.z, a.z, b.y), product_difference(a.z, b.x, a.x, b.z),
          product_difference(a.x, b.y, a.y, b.x)};
}

template <class T>
T norm(const Triple<T>& a) {
  using std::hypot;
  return hypot(hypot(a.x, a.y), a.z);
}

template <class T>
Triple<T> normalized(const Triple<T>& a) {
  return a / norm(a);
}

/// What is left of a vector across a unit vector.
template <class T>
Triple<T> across(const Triple<T>& vector, const Triple<T>& unit) {
  return vector - (dot(vector, unit) * unit);
}

/// A rotation, as the images of the three unit vectors.
template <class T>
struct Axes {
  Triple<T> x;
  Triple<T> y;
  Triple<T> z;

  Triple<T>& operator[](std::size_t i) { return i == 0 ? x : i == 1 ? y : z; }
  const Triple<T>& operator[](std::size_t i) const { return i == 0 ? x : i == 1 ? y : z; }

  template <class Function>
  auto map(Function function) const {
    return Axes<decltype(function(x.x))>{x.map(function), y.map(function), z.map(function)};
  }

  Axes inverse() const { return {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}; }
  Triple<T> to_own(const Triple<T>& outer) const { return {dot(x, outer), dot(y, outer), dot(z, outer)}; }
  Triple<T> operator()(const Triple<T>& own) const { return inverse().to_own(own); }
  Axes operator()(const Axes& own) const { return {(*this)(own.x), (*this)(own.y), (*this)(own.z)}; }
};

using Vec3 = Triple<double>;
inline constexpr Axes<double> kUnturned{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/// The rotation of the quaternion (w, v), which need not have length 1.
template <class T>
Axes<T> rotation_of(T w, const Triple<T>& v) {
  const Triple<T> s = v / (0.5 * (dot(v, v) + (w * w)));
  return {{-product_sum(s.y, v.y, s.z, v.z) + 1.0, product_sum(s.x, v.y, s.z, w),
           product_difference(s.x, v.z, s.y, w)},
          {product_difference(s.x, v.y, s.z, w), -product_sum(s.x, v.x, s.z, v.z) + 1.0,
           product_sum(s.y, v.z, s.x, w)},
          {product_sum(s.x, v.z, s.y, w), product_difference(s.y, v.z, s.x, w),
           -product_sum(s.x, v.x, s.y, v.y) + 1.0}};
}

/// Axes whose z is this unit vector. They are exact if it lies along one of the world's.
inline Axes<double> axes_about(const Vec3& unit) {
  const Vec3 size = unit.map([](double part) { return std::abs(part); });
  const std::size_t least = size.x <= size.y && size.x <= size.z ? 0 : size.y <= size.z ? 1 : 2;
  const Vec3 x = normalized(across(kUnturned[least], unit));
  return {x, cross(unit, x), unit};
}

}  // namespace gcs
