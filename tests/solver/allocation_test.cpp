// A run allocates nothing, whichever way it goes.
#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "solver/runner.h"
#include "tests/solver/plans.h"

namespace {
std::size_t allocations = 0;
}

// Out of line, or GCC takes the pairing of new and free for a mistake.
[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace gcs::test {
namespace {

void expect_no_allocation(const Plan& plan, double c, bool solvable) {
  const std::size_t at_first = allocations;
  Runner runner(plan);
  const std::size_t before = allocations;
  ASSERT_GT(before, at_first) << "allocations are not being counted";
  runner.set(kParamC, c);
  const bool solved = runner.run();
  static_cast<void>(runner.shape(kPointC));
  runner.set(kParamC, c * 1.01);
  EXPECT_EQ(runner.run(), solvable);
  for (const double other : {c * 0.99, 20.0, -1.0, -2.0, 15.0}) {
    runner.set(kParamC, other);
    const bool followed = runner.follow();
    EXPECT_TRUE(other != 15 || followed);
  }
  EXPECT_EQ(allocations, before);
  EXPECT_EQ(solved, solvable);
}

TEST(Allocation, NoneInExplicitSteps) {
  expect_no_allocation(explicit_triangle(1), 15, true);
  expect_no_allocation(explicit_triangle(1), 100, false);
}

TEST(Allocation, NoneInAnAlgebraicStep) {
  expect_no_allocation(algebraic_triangle(1), 15, true);
  expect_no_allocation(algebraic_triangle(1), 100, false);
}

TEST(Allocation, NoneInANumericStep) {
  expect_no_allocation(numeric_triangle(1), 15, true);
  expect_no_allocation(numeric_triangle(1), 100, false);
}

TEST(Allocation, NoneInARelaxation) {
  expect_no_allocation(unfinished_triangle(), 100, true);
  expect_no_allocation(unfinished_triangle(), -1, false);
}

}  // namespace
}  // namespace gcs::test
