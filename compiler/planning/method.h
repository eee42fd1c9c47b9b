// The ways in which a figure can be decomposed.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace gcs {

enum class Method : std::uint8_t { Auto, Sequence };

struct MethodInfo {
  Method method;
  std::string_view name;
  std::string_view help;
};

inline constexpr std::array kMethods = {
    MethodInfo{Method::Auto, "auto", "the simplest plan that any method finds"},
    MethodInfo{Method::Sequence, "sequence", "one block after another, from the best base"},
};

}  // namespace gcs
