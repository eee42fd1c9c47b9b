#include "compiler/model/formula.h"

#include <gtest/gtest.h>

#include <cmath>

#include "solver/numeric/arithmetic.h"
#include "tests/random.h"

namespace gcs {
namespace {

class Formula : public testing::Test {
 protected:
  Formulas formulas;
  Term a = formulas.input(3, 1);
  Term b = formulas.input(4, 1);
  Term x = formulas.variable(5, 1);
};

TEST_F(Formula, ConstantsAreFolded) {
  EXPECT_EQ(formulas.constant(2) * formulas.constant(3), formulas.constant(6));
  EXPECT_TRUE(heading(formulas.constant(90)).x.is(0));
}

TEST_F(Formula, EqualOperationsAreOneNodeHoweverManyThereAre) {
  const Term sum = a + b;
  for (int i = 2; i < 2000; ++i) ASSERT_EQ((a + i).value(), 3 + i);
  const Slot size = formulas.size();
  EXPECT_EQ(b + a, sum);
  EXPECT_EQ((a + 1000).value(), 1003);
  EXPECT_EQ(formulas.size(), size);
  EXPECT_NE(a - b, b - a);
}

TEST_F(Formula, ZerosOnesAndSignsCostNothing) {
  EXPECT_EQ(a + 0, a);
  EXPECT_EQ(1 * a, a);
  EXPECT_TRUE((0 * a).is(0));
  EXPECT_EQ(-(-a), a);
  EXPECT_EQ(a + -b, a - b);
  EXPECT_EQ(-a * -b, a * b);
  const TermVec2 turned = rotate({a, b}, heading(formulas.constant(90)));
  EXPECT_EQ(turned.x, -b);
  EXPECT_EQ(turned.y, a);
}

TEST_F(Formula, AnIdentityCancelsAndACoincidenceDoesNot) {
  EXPECT_TRUE((((a + b) * (a - b)) - ((a * a) - (b * b))).is(0));
  const Term coincidence = norm({a, b}) - x;
  EXPECT_EQ(coincidence.value(), 0);
  EXPECT_FALSE(coincidence.is_constant());
}

TEST_F(Formula, WhatDoesNotDependOnTheInputsSettles) {
  EXPECT_TRUE(formulas.settle(norm(heading(a))).is(1));
  EXPECT_EQ(formulas.settle(a / b), a / b);
}

TEST_F(Formula, APiecewiseOperationIsNotTakenForItsPresentPiece) {
  EXPECT_FALSE((apply(Op::Abs, {a}) - a).is_constant());
  EXPECT_FALSE(formulas.settle(apply(Op::Min, {a, formulas.constant(1)})).is_constant());
}

TEST_F(Formula, AConeStopsWhereItIsTold) {
  const Term product = a * b;
  const Term root = (x * x) + product;
  EXPECT_FALSE(product.is_measured());
  EXPECT_EQ(formulas.cone(root, [&](Slot slot) { return formulas.is_measured(slot); }),
            (llvm::SmallVector<Slot, 16>{x.slot(), (x * x).slot(), root.slot()}));
  EXPECT_EQ(formulas.cone(root, [](Slot) { return true; }).size(), 6U);
}

TEST_F(Formula, SubstitutionSimplifiesAndLeavesOtherVariables) {
  const Term y = formulas.variable(6, 1);
  const auto with_x = [&](Term image) {
    return formulas.substitute((a * x) + y, [&](Slot slot) { return slot == x.slot() ? image : Term(); });
  };
  EXPECT_EQ(with_x(b), (a * b) + y);
  EXPECT_EQ(with_x(formulas.constant(0)), y);
}

TEST_F(Formula, MeasuredOperationsCanBeEvaluatedElsewhere) {
  const Term root = (a * b) + x;
  std::vector<double> values = formulas.values();
  values[x.slot()] = 100;
  formulas.evaluate_measured(values.data());
  EXPECT_EQ(values[root.slot()], 112);
  EXPECT_EQ(root.value(), 17);
}

/// The greater root of t^2 + c, and its miss on a circle of radius 3.
llvm::SmallVector<Term, kMaxResults> root_of(Term c) {
  const auto number = [&](double value) { return c.formulas().constant(value); };
  return c.formulas().apply_root(Op::Quadratic, {number(1), number(0), c, number(3), number(1)}, 1);
}

// The root of a square is `a` near the defaults, and `-a` once `a` has passed through 0.
TEST_F(Formula, ARootTakesPartInNoIdentity) {
  EXPECT_TRUE(root_of(formulas.constant(-4))[0].is(2));
  const Term difference = root_of(-(a * a))[0] - a;
  EXPECT_EQ(difference.value(), 0);
  EXPECT_FALSE(formulas.settle(difference).is_constant());
}

TEST_F(Formula, ARootThatIsMissedNeverSettles) {
  const auto results = root_of(b * b);
  EXPECT_EQ(results[1].value(), 2);
  EXPECT_EQ(formulas.operands(results[1].slot()).vec(), std::vector{results[0].slot()});
  EXPECT_FALSE(formulas.settle(results[0]).is_constant());
}

TEST_F(Formula, ASeparateCopyIsNotTakenForItsOriginal) {
  const Term copy = formulas.separate_copy(a, 1);
  EXPECT_EQ(copy.value(), 3);
  EXPECT_NE(formulas.separate_copy(a, 1), copy);
  EXPECT_FALSE((copy - a).is_constant());
}

// The inputs get other values after the formulas are made, as params do.
TEST(Formulas, SimplifyingNeverChangesAValue) {
  constexpr std::array kTried = {Op::Negate, Op::Add, Op::Subtract, Op::Multiply, Op::Dot,
                                 Op::Cross,  Op::Abs, Op::Min,      Op::Max,      Op::Select};
  test::Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    Formulas formulas;
    std::vector<Term> terms = {formulas.constant(0), formulas.constant(1), formulas.constant(-1),
                               formulas.input(1, 1), formulas.input(1, 1), formulas.input(0, 1)};
    std::vector<double> plain = {
        0, 1, -1, random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)};
    while (terms.size() < 16) {
      const auto count = static_cast<Slot>(terms.size());
      Instruction instruction{.op = kTried.at(random.below(kTried.size())), .result = count};
      std::vector<Term> operands;
      for (std::size_t i = 0; i < info(instruction.op).operands; ++i) {
        instruction.operands.at(i) = random.below(count);
        operands.push_back(terms[instruction.operands.at(i)]);
      }
      terms.push_back(formulas.apply(instruction.op, operands));
      plain.push_back(0);
      numeric::execute(instruction, plain.data());
    }
    for (std::size_t i = 3; i < 6; ++i) formulas.values()[terms[i].slot()] = plain[i];
    formulas.refresh(0);
    for (std::size_t i = 0; i < terms.size(); ++i)
      ASSERT_NEAR(terms[i].value(), plain[i], 1e-12) << "trial " << trial;
  }
}

}  // namespace
}  // namespace gcs
