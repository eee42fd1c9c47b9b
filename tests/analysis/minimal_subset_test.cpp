#include "compiler/analysis/minimal_subset.h"

#include <gtest/gtest.h>

#include <numeric>

#include "tests/random.h"

namespace gcs::test {
namespace {

using Items = std::vector<int>;

Items first(std::size_t count) {
  Items items(count);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

TEST(MinimalSubset, KeepsExactlyWhatIsNeededInItsOrder) {
  Random random(1);
  for (std::size_t count = 0; count < 60; ++count) {
    const double share = random.between(0, 1);
    Items needed = first(count);
    std::erase_if(needed, [&](int /*item*/) { return random.chance(share); });
    EXPECT_EQ(analysis::minimal_subset(
                  first(count), [&](const Items& some) { return std::ranges::includes(some, needed); }),
              needed);
  }
}

TEST(MinimalSubset, PrefersEarlierItems) {
  EXPECT_EQ(analysis::minimal_subset(first(20), [](const Items& some) { return some.size() >= 3; }),
            first(3));
}

TEST(MinimalSubset, FindsAFewAmongManyWithFewTests) {
  const Items needed = {7, 5000, 9001};
  int tests = 0;
  const auto has_needed = [&](const Items& some) {
    ++tests;
    return std::ranges::includes(some, needed);
  };
  EXPECT_EQ(analysis::minimal_subset(first(10000), has_needed), needed);
  EXPECT_LT(tests, 200);
}

}  // namespace
}  // namespace gcs::test
