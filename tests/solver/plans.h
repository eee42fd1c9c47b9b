// Plans and systems that are put together without the compiler.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "solver/plan.h"

namespace gcs::test {

using PointSlots = std::array<Slot, 2>;

/// A system, and the slots that it works on.
struct Workbench {
  EquationSystem system;
  std::vector<double> slots;

  Slot number(double value) {
    slots.push_back(value);
    return static_cast<Slot>(slots.size() - 1);
  }
  Slot unknown(double start, double scale = 1) {
    system.unknowns.push_back({.slot = number(start), .start = start, .scale = scale});
    return system.unknowns.back().slot;
  }
  PointSlots fixed_point(double x, double y) { return {number(x), number(y)}; }
  PointSlots free_point(double x, double y) { return {unknown(x), unknown(y)}; }

  Slot apply(Op op, const std::vector<Slot>& operands) {
    Instruction& instruction = system.instructions.emplace_back(Instruction{.op = op, .result = number(0)});
    std::ranges::copy(operands, instruction.operands.begin());
    return instruction.result;
  }
  void require_zero(Slot residual) {
    system.equations.push_back({static_cast<std::uint32_t>(system.instructions.size()), residual});
  }
  void require_distance(PointSlots a, PointSlots b, Slot length) {
    const Slot apart =
        apply(Op::Norm, {apply(Op::Subtract, {a[0], b[0]}), apply(Op::Subtract, {a[1], b[1]})});
    require_zero(apply(Op::Subtract, {apart, length}));
  }
  /// The same as a quadric. `size` makes the residual a length.
  void require_squared_distance(PointSlots a, PointSlots b, Slot length, Slot size) {
    const Slot dx = apply(Op::Subtract, {a[0], b[0]});
    const Slot dy = apply(Op::Subtract, {a[1], b[1]});
    const Slot square = apply(Op::Dot, {dx, dy, dx, dy});
    require_zero(
        apply(Op::Divide, {apply(Op::Subtract, {square, apply(Op::Multiply, {length, length})}), size}));
  }
};

// The same in each plan below.
inline constexpr std::size_t kParamC = 0;
inline constexpr std::size_t kPointC = 2;

/// What the triangles share: A is (0, 0), B is (40, 0), and C is (0, 30 side), 30 from A and the param c from
/// B.
struct Triangle {
  explicit Triangle(double side) : c(bench.free_point(0, 30 * side)) {
    bench.system.miss = bench.number(0);
    plan.statements = {
        {.text = "point A, B, C"}, {.text = "distance(A, C) = 30"}, {.text = "distance(B, C) = c"}};
    plan.params = {{.name = "c", .slot = from_b, .input = from_b}};
    plan.entities = {{.name = "A", .slots = {a[0], a[1]}},
                     {.name = "B", .slots = {b[0], b[1]}},
                     {.name = "C", .slots = {c[0], c[1]}}};
  }
  Plan finish(CheckKind kind) {
    plan.checks = {{.kind = kind, .slot = bench.system.miss, .subject = "C", .statements = {1, 2}}};
    plan.initial = bench.slots;
    plan.slot_count = static_cast<std::uint32_t>(bench.slots.size());
    return plan;
  }

  Workbench bench;
  Plan plan;
  PointSlots a = bench.fixed_point(0, 0);
  PointSlots b = bench.fixed_point(40, 0);
  Slot from_a = bench.number(30);
  Slot from_b = bench.number(50);
  PointSlots c;  ///< The slot after these is the miss, as `Op::Circles` needs.
};

inline Plan explicit_triangle(double side) {
  Triangle made(side);
  made.plan.instructions = {
      {Op::Circles,
       made.c[0],
       {made.a[0], made.a[1], made.from_a, made.b[0], made.b[1], made.from_b, made.bench.number(side)}}};
  made.plan.steps = {{.end = 1, .unknowns = 2}, {.end = 1}};
  return made.finish(CheckKind::Meets);
}

inline Plan numeric_triangle(double side) {
  Triangle made(side);
  made.bench.require_distance(made.a, made.c, made.from_a);
  made.bench.require_distance(made.b, made.c, made.from_b);
  made.plan.systems = {made.bench.system};
  made.plan.steps = {{.step_class = StepClass::Numeric, .unknowns = 2, .system = 0}, {}};
  return made.finish(CheckKind::Converges);
}

inline Plan algebraic_triangle(double side) {
  Triangle made(side);
  made.bench.require_squared_distance(made.a, made.c, made.from_a, made.b[0]);
  made.bench.require_squared_distance(made.b, made.c, made.from_b, made.b[0]);
  made.bench.system.degree = 2;
  made.plan.systems = {made.bench.system};
  made.plan.steps = {{.step_class = StepClass::Algebraic, .unknowns = 2, .system = 0}, {}};
  return made.finish(CheckKind::Converges);
}

/// Only C's distance from B is a constraint. That from A is held for as long as it can be.
inline Plan unfinished_triangle() {
  Triangle made(1);
  made.plan = explicit_triangle(1);
  made.bench.slots = made.plan.initial;
  made.bench.require_distance(made.b, made.c, made.from_b);
  made.plan.relaxation = Relaxation{.system = made.bench.system, .end_check = 1};
  made.plan.relaxation->system.miss = made.bench.number(0);
  return made.finish(CheckKind::Meets);
}

}  // namespace gcs::test
