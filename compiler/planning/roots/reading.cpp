#include "compiler/planning/roots/reading.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "compiler/model/formula.h"
#include "compiler/planning/roots/surds.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::planning::roots {
namespace {

using homotopy::Complex, homotopy::Form;

constexpr std::size_t kProbes = 3;
/// An equation that changes by less than this fraction of the figure, wherever the unknowns are, says nothing
/// of them but its rounding.
constexpr double kIdle = 1e-7;
constexpr double kEqual = 1e-12;
constexpr double kRounding = 1e-13;
/// It bounds the depth of the recursion too.
constexpr std::size_t kMostInstructions = 4000;
constexpr double kLargestMultiple = 8;

/// In degrees: a constant, and multiples of angles whose sines and cosines are algebraic.
struct Angle {
  double constant = 0;
  std::map<Slot, double> multiples;

  void add(double factor, const Angle& other) {
    constant += factor * other.constant;
    for (const auto& [slot, multiple] : other.multiples) multiples[slot] += factor * multiple;
  }
};

/// A vector at an angle.
struct Way {
  Quotient x;
  Quotient y;
};

class Reader {
 public:
  Reader(const CompactSystem& block, const Embedding& embedding, double size);

  homotopy::System read() &&;

 private:
  void probe(std::size_t index);
  void find_axes(std::size_t rotor);
  /// Finds what the unknowns only seem to change, as they do the length of an axis that they turn.
  void find_constants();
  bool cancels(const Instruction& instruction) const;
  bool is_idle(Slot residual) const;
  bool is_distance(Slot residual) const;
  Form equation(Slot residual);

  Quotient value(Slot slot);
  Quotient compute(const Instruction& instruction);
  Quotient power(const Instruction& instruction);
  /// A coordinate of the way between two points, in which the deformation moves what is known of them.
  Quotient deformed(Quotient coordinate);
  Complex move_of(double length);

  /// None if it is no such sum.
  const std::optional<Angle>& angle(Slot slot);
  std::optional<Angle> compute_angle(const Instruction& instruction);
  /// Unless it must have length 1, it may also point backwards.
  Way way(const Angle& angle, bool unit);
  Way way(Slot single, bool unit);

  const CompactSystem& block_;
  const Embedding& embedding_;
  double size_;
  homotopy::System system_;
  std::vector<const Instruction*> makers_;  ///< By slot.
  /// The slots' values, and each rotor's turned axes, for random unknowns.
  std::array<std::vector<double>, kProbes> probes_;
  std::array<std::vector<Axes<double>>, kProbes> probed_axes_;
  std::map<Slot, Quotient> variables_;
  std::map<homotopy::NodeId, Complex> body_axes_;  ///< The multiple of each that is a coordinate of an axis.
  std::map<Slot, std::optional<Angle>> angles_;
  std::vector<double> moved_;  ///< The lengths that the deformation moves, but for their signs.

  // Of the equation that is being read.
  std::optional<Surds> surds_;
  std::map<Slot, Quotient> values_;
  std::map<Slot, Way> unit_ways_;
  bool deforms_ = false;
};

Reader::Reader(const CompactSystem& block, const Embedding& embedding, double size)
    : block_(block),
      embedding_(embedding),
      size_(size),
      system_(embedding.blank_system()),
      makers_(block.values.size()) {
  for (const Instruction& instruction : block.instructions) {
    if (info(instruction.op).results > 1) throw Unreadable();
    makers_[instruction.result] = &instruction;
  }
  for (std::size_t i = 0; i < kProbes; ++i) probe(i);
  for (std::size_t i = 0; i < block.unknowns.size(); ++i) {
    const Slot slot = block.unknowns[i].slot;
    if (embedding.kind(i) == Embedding::Kind::Length) variables_[slot] = Quotient::of(embedding.length(i));
    if (embedding.kind(i) == Embedding::Kind::Angle) angles_[slot] = Angle{0, {{slot, 1}}};
  }
  for (std::size_t i = 0; i < block.rotors.size(); ++i) find_axes(i);
  find_constants();
}

bool Reader::cancels(const Instruction& instruction) const {
  const Op op = instruction.op;
  if (op != Op::Add && op != Op::Subtract && op != Op::Dot && op != Op::Cross) return false;
  return std::ranges::all_of(probes_, [&](const std::vector<double>& values) {
    const auto in = [&](std::size_t operand) { return values[instruction.operands[operand]]; };
    const double term = in(0) * (op == Op::Dot ? in(2) : op == Op::Cross ? in(3) : 1);
    return std::abs(values[instruction.result]) < kRounding * std::abs(term);
  });
}

// The probes show that only of what is rational, or is the root of that: a sign may be the same at them all.
void Reader::find_constants() {
  std::vector<bool> is_rational(block_.values.size(), true);
  std::vector<bool> has_rational_square = is_rational;
  for (const Instruction& instruction : block_.instructions) {
    const Op op = instruction.op;
    const Slot slot = instruction.result;
    const auto all = [&](const std::vector<bool>& are) {
      return std::ranges::all_of(std::span(instruction.operands).first(info(op).operands),
                                 [&](Slot operand) -> bool { return are[operand]; });
    };
    const std::array rational{Op::Copy,   Op::Negate, Op::Add,   Op::Subtract, Op::Multiply,
                              Op::Divide, Op::Dot,    Op::Cross, Op::Sin,      Op::Cos};
    is_rational[slot] = std::ranges::count(rational, op) > 0 && all(is_rational);
    const bool is_length = op == Op::Norm && all(has_rational_square);
    has_rational_square[slot] = is_rational[slot] || is_length;
    const double first = probes_[0][slot];
    const auto is_same = [&](const auto& values) {
      return std::abs(values[slot] - first) < kRounding * first;
    };
    if (is_length && std::ranges::all_of(probes_, is_same)) {
      variables_[slot] = Quotient::of({std::abs(first - 1) < kRounding ? 1 : first});
      is_rational[slot] = true;
    } else if (is_rational[slot] && cancels(instruction)) {
      variables_[slot] = {};
    }
  }
}

void Reader::probe(std::size_t index) {
  std::vector<double>& values = probes_[index] = block_.values;
  std::uint64_t key = index << 32U;
  const auto random = [&] { return (2 * pseudo_random(key++)) - 1; };
  for (std::size_t i = 0; i < block_.unknowns.size(); ++i) {
    const double spread = embedding_.kind(i) == Embedding::Kind::Angle ? 180 : embedding_.unit(i);
    values[block_.unknowns[i].slot] = embedding_.origin(i) + (spread * random());
  }
  for (const EquationSystem::Rotor& rotor : block_.rotors) {
    const Axes<double> centre = rotation_of(0.5, Vec3{random(), random(), random()});
    for (std::size_t i = 0; i < 9; ++i) values[rotor.axes[i]] = centre[i / 3][i % 3];
    Vec3 turn;
    for (std::size_t i = 0; i < rotor.count; ++i) turn[i] = values[block_.unknowns[rotor.first + i].slot];
    probed_axes_[index].push_back(centre(rotation_of(2.0, turn)));
  }
  for (const Instruction& instruction : block_.instructions) numeric::execute(instruction, values.data());
}

// The turned axes are known by their values, whatever has become of their formulas.
void Reader::find_axes(std::size_t rotor) {
  const std::array<Form, 9> axes = embedding_.axes(rotor, system_.circuit);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (block_.rotors[rotor].count == 3) body_axes_[axes[i].terms[0].node] = axes[i].terms[0].factor;
    const auto is_entry = [&](Slot slot) {
      for (std::size_t probe = 0; probe < kProbes; ++probe) {
        if (!(std::abs(probes_[probe][slot] - probed_axes_[probe][rotor][i / 3][i % 3]) < 1e-13))
          return false;
      }
      return true;
    };
    for (const Instruction& instruction : block_.instructions) {
      if (is_entry(instruction.result)) variables_[instruction.result] = Quotient::of(axes[i]);
    }
  }
}

bool Reader::is_idle(Slot residual) const {
  return std::ranges::all_of(probes_, [&](const std::vector<double>& values) {
    return std::abs(values[residual] - probes_[0][residual]) < kIdle * size_;
  });
}

bool Reader::is_distance(Slot residual) const {
  const Instruction* maker = makers_[residual];
  if (maker == nullptr || (maker->op != Op::Subtract && maker->op != Op::Add)) return false;
  const auto is_length = [&](std::size_t operand) {
    const Instruction* own = makers_[maker->operands[operand]];
    return own != nullptr && own->op == Op::Norm && !block_.varies[maker->operands[1 - operand]];
  };
  return is_length(0) || is_length(1);
}

// Equal numbers stay equal and 0 stays 0, so points that coincide, or lie on a plane of the axes, still do.
// Where they go depends on nothing else, so blocks that differ only in their numbers become the same.
Complex Reader::move_of(double length) {
  if (std::abs(length) <= kEqual * size_) return 0;
  const auto is_equal = [&](double other) {
    return std::abs(std::abs(other) - std::abs(length)) <= kEqual * size_;
  };
  const std::uint64_t index = std::ranges::find_if(moved_, is_equal) - moved_.begin();
  if (index == moved_.size()) moved_.push_back(length);
  const double turn = (2 * pseudo_random(2 * index)) - 1;
  const Complex goal = (0.4 + (0.4 * pseudo_random((2 * index) + 1))) * Complex(1 - (turn * turn), 2 * turn) /
                       (1 + (turn * turn));
  return (std::copysign(size_, length * moved_[index]) * goal) - length;
}

Quotient Reader::deformed(Quotient coordinate) {
  const Form* form = coordinate.polynomial();
  if (!deforms_ || form == nullptr) return coordinate;
  Form moves{move_of(form->constant.real())};
  bool has_length = false;
  for (const auto& [node, factor] : form->terms) {
    if (const auto axis = body_axes_.find(node); axis != body_axes_.end()) {
      moves = moves + (move_of((factor / axis->second).real()) * axis->second * Form::of(node));
    } else if (embedding_.is_length(node) && std::abs(factor) == size_) {
      has_length = true;
    } else {
      return coordinate;
    }
  }
  if (!has_length) return coordinate;
  return Quotient::of(*form + system_.circuit.product(Form::of(system_.circuit.variable_count() - 1), moves));
}

Quotient Reader::value(Slot slot) {
  if (!block_.varies[slot]) {
    if (!std::isfinite(block_.values[slot])) throw Unreadable();
    return Quotient::of({block_.values[slot]});
  }
  if (const auto found = variables_.find(slot); found != variables_.end()) return found->second;
  if (const auto found = values_.find(slot); found != values_.end()) return found->second;
  if (makers_[slot] == nullptr) throw Unreadable();
  Quotient computed = compute(*makers_[slot]);
  return values_[slot] = std::move(computed);
}

Quotient Reader::compute(const Instruction& instruction) {
  Surds& surds = *surds_;
  if (instruction.op == Op::Sin || instruction.op == Op::Cos) {
    const std::optional<Angle>& own = angle(instruction.operands[0]);
    if (!own) throw Unreadable();
    const Way unit = way(*own, true);
    return instruction.op == Op::Cos ? unit.x : unit.y;
  }
  // In a fixed order, since that numbers the nodes.
  std::vector<Quotient> in;
  in.reserve(info(instruction.op).operands);
  for (std::size_t i = 0; i < info(instruction.op).operands; ++i)
    in.push_back(instruction.op == Op::Norm ? deformed(value(instruction.operands[i]))
                                            : value(instruction.operands[i]));
  switch (instruction.op) {
    case Op::Copy:
      return in[0];
    case Op::Negate:
      return Surds::scaled(-1, in[0]);
    case Op::Add:
      return surds.sum(in[0], in[1]);
    case Op::Subtract:
      return surds.difference(in[0], in[1]);
    case Op::Multiply:
      return surds.product(in[0], in[1]);
    case Op::Divide:
      return surds.quotient(in[0], in[1]);
    case Op::Dot: {
      const Quotient first = surds.product(in[0], in[2]);
      return surds.sum(first, surds.product(in[1], in[3]));
    }
    case Op::Cross: {
      const Quotient first = surds.product(in[0], in[3]);
      return surds.difference(first, surds.product(in[1], in[2]));
    }
    case Op::Norm:
      return surds.norm(in[0], in[1]);
    case Op::Abs:
      return surds.norm(in[0], {});
    case Op::Sqrt:
      return surds.root(in[0]);
    case Op::Power:
      return power(instruction);
    default:
      throw Unreadable();
  }
}

Quotient Reader::power(const Instruction& instruction) {
  const double exponent = block_.values[instruction.operands[1]];
  const double halves = 2 * std::abs(exponent);
  if (block_.varies[instruction.operands[1]] || halves != std::round(halves) || halves > 2 * kLargestMultiple)
    throw Unreadable();
  const Quotient base = value(instruction.operands[0]);
  const Quotient one = Quotient::of({1});
  Quotient result = exponent == std::round(exponent) ? one : surds_->root(base);
  for (int i = 0; i < static_cast<int>(halves) / 2; ++i) result = surds_->product(result, base);
  return exponent < 0 ? surds_->quotient(one, result) : result;
}

const std::optional<Angle>& Reader::angle(Slot slot) {
  if (const auto found = angles_.find(slot); found != angles_.end()) return found->second;
  std::optional<Angle> computed;
  if (!block_.varies[slot]) computed = Angle{block_.values[slot]};
  if (makers_[slot] != nullptr) computed = compute_angle(*makers_[slot]);
  return angles_[slot] = std::move(computed);
}

std::optional<Angle> Reader::compute_angle(const Instruction& instruction) {
  const Slot a = instruction.operands[0];
  const Slot b = instruction.operands[1];
  Angle sum;
  const auto add = [&](double factor, Slot slot) {
    const std::optional<Angle>& part = angle(slot);
    if (part) sum.add(factor, *part);
    return part.has_value();
  };
  const auto sum_if = [&](bool is_one) { return is_one ? std::optional(sum) : std::nullopt; };
  switch (instruction.op) {
    case Op::Copy:
    case Op::Negate:
      return sum_if(add(instruction.op == Op::Copy ? 1 : -1, a));
    case Op::Add:
    case Op::Subtract:
      return sum_if(add(1, a) && add(instruction.op == Op::Add ? 1 : -1, b));
    case Op::Multiply:
      return sum_if(block_.varies[a] ? !block_.varies[b] && add(block_.values[b], a)
                                     : add(block_.values[a], b));
    case Op::Divide:
      return sum_if(!block_.varies[b] && add(1 / block_.values[b], a));
    case Op::Atan2:
    case Op::Asin:
    case Op::Acos:
      return Angle{0, {{instruction.result, 1}}};
    default:
      return std::nullopt;
  }
}

Way Reader::way(Slot single, bool unit) {
  if (const auto found = unit_ways_.find(single); found != unit_ways_.end()) return found->second;
  const Instruction* maker = makers_[single];
  if (maker == nullptr) {
    // The unknowns have the first slots.
    const auto [cosine, sine] = embedding_.heading(single, system_.circuit);
    return {Quotient::of(cosine), Quotient::of(sine)};
  }
  Way found{.y = value(maker->operands[0])};
  if (maker->op == Op::Atan2) {
    found.x = value(maker->operands[1]);
    surds_->align(found.x, found.y);
    found.x.divisors = found.y.divisors = {};
    if (!unit) return found;
    const Quotient length = surds_->norm(found.x, found.y);
    found = {surds_->quotient(found.x, length), surds_->quotient(found.y, length)};
  } else {
    found.x = surds_->root(surds_->difference(Quotient::of({1}), surds_->product(found.y, found.y)));
    if (maker->op == Op::Acos) std::swap(found.x, found.y);
  }
  return unit_ways_[single] = found;
}

Way Reader::way(const Angle& angle, bool unit) {
  if (!std::isfinite(angle.constant)) throw Unreadable();
  Way sum{Quotient::of({numeric::sine(angle.constant, 1)}), Quotient::of({numeric::sine(angle.constant, 0)})};
  for (const auto& [slot, multiple] : angle.multiples) {
    const double count = std::round(std::abs(multiple));
    if (!(std::abs(std::abs(multiple) - count) < 1e-12) || count > kLargestMultiple) throw Unreadable();
    Way own = way(slot, unit);
    if (multiple < 0) own.y = Surds::scaled(-1, own.y);
    for (int i = 0; i < static_cast<int>(count); ++i) {
      const std::array products{surds_->product(sum.x, own.x), surds_->product(sum.y, own.y),
                                surds_->product(sum.x, own.y), surds_->product(sum.y, own.x)};
      sum = {surds_->difference(products[0], products[1]), surds_->sum(products[2], products[3])};
    }
  }
  return sum;
}

// An angle is 0 only where its sine is.
Form Reader::equation(Slot residual) {
  surds_.emplace(system_.circuit);
  values_.clear();
  unit_ways_.clear();
  deforms_ = is_distance(residual);
  const std::optional<Angle>& turn = angle(residual);
  if (!turn) return surds_->cleared(value(residual));
  double least = HUGE_VAL;
  for (const auto& [slot, multiple] : turn->multiples) {
    // A root is found without its whole turns, which would matter here.
    if (makers_[slot] == nullptr) throw Unreadable();
    if (multiple != 0) least = std::min(least, std::abs(multiple));
  }
  Angle whole;
  whole.add(1 / least, *turn);
  return surds_->cleared(way(whole, false).y);
}

homotopy::System Reader::read() && {
  for (const Slot residual : block_.residuals) {
    if (is_idle(residual)) continue;
    Form form = equation(residual);
    if (!form.is_constant()) system_.equations.push_back(std::move(form));
  }
  return std::move(system_);
}

}  // namespace

std::optional<homotopy::System> read_polynomials(const CompactSystem& block, const Embedding& embedding,
                                                 double size) {
  if (block.instructions.size() > kMostInstructions) return std::nullopt;
  try {
    return Reader(block, embedding, size).read();
  } catch (const Unreadable&) {
    return std::nullopt;
  }
}

}  // namespace gcs::planning::roots
