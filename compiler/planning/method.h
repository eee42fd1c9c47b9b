// The ways in which a figure can be decomposed.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace gcs::planning {

enum class Method : std::uint8_t { Auto, Sequence, Tree, CTree, Connectivity, Reduction, DTree };

struct MethodInfo {
  Method method;
  std::string_view name;
  std::string_view help;
};

inline constexpr std::array kMethods = {
    MethodInfo{Method::Auto, "auto", "the simplest plan that any method finds"},
    MethodInfo{Method::Sequence, "sequence", "one block after another, from the best base"},
    MethodInfo{Method::Tree, "tree", "three clusters that pairwise share one primitive"},
    MethodInfo{Method::CTree, "ctree", "solve a rigid part, measure its border, and go on with the rest"},
    MethodInfo{Method::DTree, "dtree", "the same, adding on the way what an unfinished figure lacks"},
    MethodInfo{Method::Connectivity, "connectivity", "cut at separating pairs, triplets and larger sets"},
    MethodInfo{Method::Reduction, "reduction", "collapse the smallest rigid clusters, again and again"},
};

}  // namespace gcs::planning
