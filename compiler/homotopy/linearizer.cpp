#include "compiler/homotopy/linearizer.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace gcs::homotopy {
namespace {

using Kind = Circuit::Kind;

/// A row stays the pivot's unless the square of another's entry is this many times as large.
constexpr double kPivotSlack = 16;

/// By node: the last node that reads it. What the results read is read after all of them.
std::vector<std::size_t> last_uses(const Circuit& circuit, const std::vector<bool>& used,
                                   std::span<const Form> results) {
  std::vector<std::size_t> last(used.size());
  for (std::size_t id = circuit.variable_count(); id < used.size(); ++id) {
    if (!used[id]) continue;
    const Circuit::Node& node = circuit.nodes()[id];
    for (const Form::Term& term : node.sum.terms) last[term.node] = id;
    if (node.kind != Kind::Sum) last[node.first] = last[node.second] = id;
  }
  for (const Form& result : results) {
    for (const Form::Term& term : result.terms) last[term.node] = used.size();
  }
  return last;
}

/// The lanes from `first` on, as many as one of the processor's vectors holds.
template <class Reals>
struct Pack {
  static constexpr std::size_t kWidth = sizeof(Reals) / sizeof(double);

  Reals real;
  Reals imag;

  static Pack load(const Lanes& from, std::size_t first) {
    Pack pack;
    std::memcpy(&pack.real, &from.real[first], sizeof(Reals));
    std::memcpy(&pack.imag, &from.imag[first], sizeof(Reals));
    return pack;
  }
  void store(Lanes& to, std::size_t first) const {
    std::memcpy(&to.real[first], &real, sizeof(Reals));
    std::memcpy(&to.imag[first], &imag, sizeof(Reals));
  }
  Pack operator*(const Pack& other) const {
    return {(real * other.real) - (imag * other.imag), (real * other.imag) + (imag * other.real)};
  }
  Pack operator-(const Pack& other) const { return {real - other.real, imag - other.imag}; }
  Pack reciprocal() const {
    const Reals factor = 1.0 / ((real * real) + (imag * imag));
    return {real * factor, -imag * factor};
  }
};

template <class P>
P sum_of(const SquareMap& map, const SquareMap::Operation& operation, const Lanes* registers,
         std::size_t first) {
  P sum{};
  sum.real += operation.constant.real();
  sum.imag += operation.constant.imag();
  for (std::uint32_t i = operation.first; i < operation.second; ++i) {
    const Complex factor = map.terms[i].factor;
    const P term = P::load(registers[map.terms[i].node], first);
    sum.real += factor.real() * term.real;
    sum.imag += factor.real() * term.imag;
    if (factor.imag() == 0) continue;
    sum.real -= factor.imag() * term.imag;
    sum.imag += factor.imag() * term.real;
  }
  return sum;
}

template <class P>
void execute(const SquareMap& map, Lanes* registers) {
  for (const SquareMap::Operation& operation : map.operations) {
    for (std::size_t first = 0; first < kLanes; first += P::kWidth) {
      const auto in = [&](std::uint32_t index) { return P::load(registers[index], first); };
      const P result = operation.kind == Kind::Sum       ? sum_of<P>(map, operation, registers, first)
                       : operation.kind == Kind::Product ? in(operation.first) * in(operation.second)
                                                         : in(operation.first).reciprocal();
      result.store(registers[operation.result], first);
    }
  }
}

// Each lane has its own pivot, so rows are exchanged under a mask.
template <class P>
void raise_pivot(Lanes* matrix, std::size_t size, std::size_t column, std::size_t first) {
  const std::size_t width = size + 2;
  Lanes* top = matrix + (column * width);
  const auto square = [&](const Lanes* row) {
    const P entry = P::load(row[column], first);
    return (entry.real * entry.real) + (entry.imag * entry.imag);
  };
  auto best = kPivotSlack * square(top);
  decltype(best) chosen{};
  for (std::size_t row = column + 1; row < size; ++row) {
    const auto candidate = square(matrix + (row * width));
    chosen = candidate > best ? decltype(best){} + static_cast<double>(row) : chosen;
    best = candidate > best ? candidate : best;
  }
  for (std::size_t lane = 0; lane < P::kWidth; ++lane) {
    const double row = chosen[lane];
    if (row == 0) continue;
    const auto mask = chosen == row;
    Lanes* other = matrix + (static_cast<std::size_t>(row) * width);
    for (std::size_t i = column; i < width; ++i) {
      const P a = P::load(top[i], first);
      const P b = P::load(other[i], first);
      P{mask ? b.real : a.real, mask ? b.imag : a.imag}.store(top[i], first);
      P{mask ? a.real : b.real, mask ? a.imag : b.imag}.store(other[i], first);
    }
    chosen = mask ? decltype(best){} : chosen;
  }
}

template <class P>
void eliminate(Lanes* matrix, std::size_t size, std::size_t first) {
  const std::size_t width = size + 2;
  const auto subtract = [&](Lanes* row, const Lanes* pivots, std::size_t column, std::size_t from) {
    const P factor = P::load(row[column], first);
    for (std::size_t i = from; i < width; ++i)
      (P::load(row[i], first) - (factor * P::load(pivots[i], first))).store(row[i], first);
  };
  for (std::size_t column = 0; column < size; ++column) {
    raise_pivot<P>(matrix, size, column, first);
    Lanes* top = matrix + (column * width);
    const P inverse = P::load(top[column], first).reciprocal();
    for (std::size_t i = column + 1; i < width; ++i) (inverse * P::load(top[i], first)).store(top[i], first);
    for (std::size_t row = column + 1; row < size; ++row)
      subtract(matrix + (row * width), top, column, column + 1);
  }
  for (std::size_t column = size; column-- > 1;) {
    for (std::size_t row = 0; row < column; ++row)
      subtract(matrix + (row * width), matrix + (column * width), column, size);
  }
}

enum class Task : std::uint8_t { Evaluate, Solve };

template <class Reals>
void perform(Task task, const SquareMap& map, Lanes* registers) {
  if (task == Task::Evaluate) return execute<Pack<Reals>>(map, registers);
  for (std::size_t first = 0; first < kLanes; first += Pack<Reals>::kWidth)
    eliminate<Pack<Reals>>(registers + map.size, map.size, first);
}

// Each of these has all of the above inlined, and so compiled for its own instruction set.
[[gnu::flatten]] void perform_portably(Task task, const SquareMap& map, Lanes* registers) {
  using Reals [[gnu::vector_size(16)]] = double;
  perform<Reals>(task, map, registers);
}

#ifdef __x86_64__
[[gnu::flatten, gnu::target("avx2")]] void perform_avx2(Task task, const SquareMap& map, Lanes* registers) {
  using Reals [[gnu::vector_size(32)]] = double;
  perform<Reals>(task, map, registers);
}

[[gnu::flatten, gnu::target("avx512f")]] void perform_avx512(Task task, const SquareMap& map,
                                                             Lanes* registers) {
  using Reals [[gnu::vector_size(64)]] = double;
  perform<Reals>(task, map, registers);
}
#endif

void dispatch(Task task, const SquareMap& map, Lanes* registers) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return perform_avx512(task, map, registers);
  if (__builtin_cpu_supports("avx2")) return perform_avx2(task, map, registers);
#endif
  perform_portably(task, map, registers);
}

}  // namespace

SquareMap::SquareMap(Circuit circuit, std::vector<Form> rows, const Form& observed, std::vector<bool> nonzero)
    : size(rows.size()), is_nonzero(std::move(nonzero)) {
  rows.push_back(observed);
  std::vector<Form> results(rows.size() * width());
  for (NodeId column = 0; column <= size; ++column) {
    std::vector<Form> entries = column < size ? circuit.derivatives(rows, column) : rows;
    for (std::size_t row = 0; row < rows.size(); ++row)
      results[(row * width()) + column] = std::move(entries[row]);
  }

  // Registers are used again, so that they stay in the cache.
  const std::vector<bool> used = circuit.used_by(results);
  const std::vector<std::size_t> last = last_uses(circuit, used, results);
  std::vector<std::vector<std::uint32_t>> freed_by(used.size() + 1);
  std::vector<std::uint32_t> spare;
  std::vector<std::uint32_t> registers(used.size());
  register_count = size + results.size();
  const auto add_sum = [&](std::uint32_t result, const Form& sum) {
    const auto first = static_cast<std::uint32_t>(terms.size());
    for (const auto& [node, factor] : sum.terms) terms.push_back({registers[node], factor});
    operations.push_back({Kind::Sum, result, first, static_cast<std::uint32_t>(terms.size()), sum.constant});
  };
  for (NodeId id = 0; id < size; ++id) registers[id] = id;
  for (std::size_t id = size; id < used.size(); ++id) {
    if (!used[id]) continue;
    if (spare.empty()) spare.push_back(register_count++);
    registers[id] = spare.back();
    spare.pop_back();
    freed_by[last[id]].push_back(registers[id]);
    spare.insert(spare.end(), freed_by[id].begin(), freed_by[id].end());
    const Circuit::Node& node = circuit.nodes()[id];
    node.kind == Kind::Sum
        ? add_sum(registers[id], node.sum)
        : operations.push_back({node.kind, registers[id], registers[node.first], registers[node.second]});
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (i % width() <= size) add_sum(size + i, results[i]);
  }
}

void Linearizer::evaluate() { dispatch(Task::Evaluate, map_, registers_.data()); }

void Linearizer::solve() { dispatch(Task::Solve, map_, registers_.data()); }

}  // namespace gcs::homotopy
