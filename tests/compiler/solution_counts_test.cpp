// How many solutions numeric steps have whose constraints are not all distances of points.
#include <gtest/gtest.h>

#include <string>

#include "tests/compiler/listing.h"

namespace gcs::test {
namespace {

// The counts were checked by solving from random sketches.
TEST(Solutions, OfStepsWithAnglesLinesAndCircles) {
  const auto expect_count = [](std::size_t count, const std::string& text) {
    const Listing listing = list(text);
    EXPECT_TRUE(listing.is_numeric && listing.complete) << text;
    EXPECT_EQ(listing.solutions.size(), count) << text;
  };
  expect_count(4, R"(
point A = (0, 0)
point B = (50, 0)
point C = (20, -30)
point P near (5, 30)
point Q near (40, 45)
point R near (70, 20)
point S near (60, -25)
distance(A, P) = 31
distance(P, Q) = 38
distance(B, Q) = 46
distance(Q, R) = 39
distance(R, S) = 46
distance(C, S) = 40
angle(P, R, B) = 52
distance(P, S) = 78
)");
  expect_count(2, R"(
point A = (0, 0)
point B = (60, 0)
point C = (30, -40)
body u near (5, 30) {
point a = (0, 0)
point b = (25, 5)
point c = (10, 20)
}
body v near (50, 35) {
point a = (0, 0)
point b = (20, -5)
point c = (5, 22)
}
distance(A, u.a) = 30
distance(B, v.b) = 32
distance(u.c, v.c) = 41
distance(u.b, v.a) = 20
distance(C, u.b) = 75
distance(A, v.a) = 61
)");
  expect_count(2, R"(
space 3d
point A = (0, 0, 0)
point B = (50, 3, 7)
point C = (20, 44, -5)
point D = (12, 17, 48)
line l near (20, 15, 10) along (1, 0.4, 0.3)
distance(A, l) = 12
distance(B, l) = 25
distance(C, l) = 32
distance(D, l) = 37
)");
  expect_count(2, R"(
space 3d
point A = (0, 0, 0)
point B = (50, 3, 7)
point C = (20, 44, -5)
plane g = (0,0,-10) normal (0.1, 0.2, 1)
line m = (0, 60, 0) along (1, 0.1, 0.3)
body t near (10, 10, 40) {
point a = (0, 0, 0)
point b = (30, 2, 1)
point c = (11, 27, 3)
point d = (5, 6, 21)
point e = (-9, 14, 8)
line k = (0,0,0) along (1,1,0.5)
}
distance(A, t.a) = 42
distance(B, t.b) = 36
distance(C, t.c) = 49
distance(t.d, g) = 73
distance(t.e, m) = 58
angle(t.k, m) = 35
)");
  expect_count(4, R"(
point A = (0, 0)
point B = (70, 0)
point C = (30, 60)
point P near (20, 10)
point Q near (50, 12)
point R near (33, 38)
circle p(P)
circle q(Q)
circle r(R)
tangent(p, q)
tangent(q, r)
tangent(p, r)
distance(A, P) = 24
distance(B, Q) = 22
distance(C, R) = 23
radius(p) = 1.1 * radius(q)
radius(r) = 16
distance(A, R) = 2 * distance(B, Q) + radius(q) / 2
)");
  expect_count(2, R"(
point A = (0, 0)
point B = (70, 0)
point C = (30, 60)
point P near (10, 25)
point Q near (60, 30)
point R near (40, 80)
line l(P, Q)
line k(Q, R)
line m(P, R)
distance(A, P) = 27
distance(B, Q) = 31
distance(C, l) = 32
distance(A, k) = 66
distance(B, m) = 65
distance(C, R) = 22
)");
}

}  // namespace
}  // namespace gcs::test
