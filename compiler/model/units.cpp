#include "compiler/model/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "compiler/support/spelling.h"

namespace gcs::inline model {
namespace {

constexpr auto kUnits = std::to_array<Unit>({
    {"mm", kLength, 1},
    {"um", kLength, 1e-3},
    {"cm", kLength, 10},
    {"m", kLength, 1000},
    {"in", kLength, 25.4},
    {"ft", kLength, 304.8},
    {"deg", kAngle, 1},
    {"°", kAngle, 1},
    {"rad", kAngle, 180 / std::numbers::pi},
});

/// How the full names of units begin. Micro has two code points.
constexpr auto kLongNames = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"millim", "mm"},
    {"micro", "um"},
    {"\u00B5m", "um"},
    {"\u03BCm", "um"},
    {"centim", "cm"},
    {"met", "m"},
    {"inch", "in"},
    {"feet", "ft"},
    {"foot", "ft"},
    {"degree", "deg"},
    {"º", "°"},
    {"radian", "rad"},
});

std::string product_text(const std::string& length, const char* times, const char* angle, Dimension powers) {
  std::string text;
  for (const auto& [unit, power] : {std::pair(length, powers.length), {angle, powers.angle}}) {
    if (power != 0)
      text += (text.empty() ? "" : times) + unit + (power == 1 ? "" : '^' + std::to_string(power));
  }
  return text;
}

}  // namespace

std::span<const Unit> units() { return kUnits; }

const Unit* find_unit(std::string_view name) {
  const auto* unit = std::ranges::find(kUnits, name, &Unit::name);
  return unit != kUnits.end() ? unit : nullptr;
}

std::string_view unit_meant(std::string_view word) {
  for (const auto& [beginning, unit] : kLongNames) {
    if (word.starts_with(beginning)) return unit;
  }
  Speller speller(word);
  for (const Unit& unit : kUnits) speller.consider(unit.name);
  return speller.best();
}

double convert(double amount, const Unit& unit, const Unit& length_unit) {
  if (unit.dimension == kAngle) return amount * unit.size;
  return &unit == &length_unit ? amount : amount * unit.size / length_unit.size;
}

Dimension product(Dimension a, Dimension b) { return {a.length + b.length, a.angle + b.angle}; }

Dimension inverse(Dimension dimension) { return {-dimension.length, -dimension.angle}; }

std::optional<Dimension> raise(Dimension base, double exponent) {
  constexpr double kHighestPower = 64;
  const auto is_whole = [](double power) {
    return std::abs(power) <= kHighestPower && std::abs(power - std::round(power)) < 1e-12;
  };
  const double length = base.length * exponent;
  const double angle = base.angle * exponent;
  if (!is_whole(length) || !is_whole(angle)) return std::nullopt;
  return Dimension{static_cast<int>(std::lround(length)), static_cast<int>(std::lround(angle))};
}

std::string describe(Dimension dimension) {
  if (dimension == kPlainNumber) return "a plain number";
  if (dimension == kLength) return "a length";
  if (dimension == kAngle) return "an angle";
  if (dimension == Dimension{.length = 2}) return "an area";
  if (dimension == Dimension{.length = 3}) return "a volume";
  return "a value in " + product_text("length", " * ", "angle", dimension);
}

std::string unit_text(const std::string& length_unit, Dimension dimension) {
  return product_text(length_unit, " ", "deg", dimension);
}

}  // namespace gcs::inline model
