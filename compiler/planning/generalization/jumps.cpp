// Where a construction's formulas jump, as a param moves away from its default.
//
// A root's side is recorded against a direction, and that direction reverses where it passes through zero:
// where three centres line up, or the rows that a step picked from dependent ones lose rank. The formulas
// then give another solution, which no residual tells from the right one. And what an unfinished figure holds
// may send it through infinity. Neither shows in the formulas' shape, so each param is swept to find them.
#include "compiler/planning/generalization/guards.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "solver/run/verdict.h"

namespace gcs::planning::generalization {
namespace {

/// On each side of the default. A slot's changes of sign between them fit in a word.
constexpr int kSamples = 32;
constexpr int kBisections = 14;
// As fractions of the figure.
constexpr double kLeastJump = 0.005;
constexpr double kLeastPole = 50;
/// How much of its divisor is left where a figure that heads for a pole stops being held.
constexpr double kLeastDivisor = 0.5;
/// In slots gone through.
constexpr std::size_t kMostWork = 4'000'000;

using Values = std::vector<double>;
/// A bit for each interval between samples.
using Intervals = std::uint64_t;

struct VisibleCoordinate {
  Slot slot = 0;
  double scale = 1;  ///< The length by which the figure moves when it changes by 1.
  bool wraps = false;
  CauseId cause;

  double moved(const Values& from, const Values& to) const {
    const double change = to[slot] - from[slot];
    return scale * (wraps ? std::remainder(change, 360) : change);
  }
};

struct Sample {
  double at = 0;
  Values values;
};

struct Jump {
  bool is_pole = false;
  CauseId cause;
  std::vector<Slot> crossing;  ///< What leads to it, and passes through zero there.
};

// A line may reverse, and the point that stands for it may slide, without the figure's moving.
std::vector<VisibleCoordinate> visible_coordinates(const Construction& construction) {
  const ConstraintGraph& graph = construction.graph;
  std::vector<VisibleCoordinate> coordinates;
  const auto add = [&](EntityId entity, std::uint32_t index, double scale, bool wraps) {
    const CoordinateId id(index);
    if (!is_axial(graph.chart(entity)))
      coordinates.push_back({construction.values[id].slot(), scale, wraps, construction.value_causes[id]});
  };
  for (const graph::Attribute& attribute : graph.space.attributes) {
    for (std::uint32_t i = 0; i < attribute.size(); ++i)
      add(attribute.entity, attribute.first.index + i, attribute.is_turn() ? graph.sketch.size : 1, false);
  }
  if (graph.in_space()) return coordinates;
  for (const VariableId id : graph.variables.ids()) {
    const graph::Variable& variable = graph.variables[id];
    add(variable.entity, id.index, variable.scale, variable.kind == graph::Variable::Kind::Direction);
  }
  return coordinates;
}

/// Of one param, with the others at their defaults.
class Sweep {
 public:
  Sweep(const Construction& construction, std::vector<VisibleCoordinate> coordinates, Slot input,
        std::size_t& work);

  /// Goes as far as `reach` each way, or until the figure ends.
  std::vector<Jump> run(double reach);
  /// Of the slots that pass through zero at a jump, the last of those that least often do so elsewhere.
  Slot sentinel_of(const Jump& jump) const;

 private:
  Sample sample(double at);
  bool is_figure(const Sample& sample) const;
  const VisibleCoordinate& farthest_moved(const Sample& from, const Sample& to) const;
  double distance(const Sample& from, const Sample& to) const {
    return std::abs(farthest_moved(from, to).moved(from.values, to.values));
  }
  bool is_straight(const Sample& low, const Sample& middle, const Sample& high) const;
  std::optional<Jump> jump_between(const Sample& near, const Sample& far);
  std::vector<Slot> crossing(const Sample& near, const Sample& low, const Sample& high) const;

  const Construction& construction_;
  Formulas& formulas_;
  double size_;
  std::vector<VisibleCoordinate> coordinates_;
  Slot input_;
  std::size_t& work_;
  std::vector<Slot> reached_;  ///< The input, and what depends on it.
  std::vector<Intervals> sign_changes_;
  Intervals jumping_ = 0;
};

Sweep::Sweep(const Construction& construction, std::vector<VisibleCoordinate> coordinates, Slot input,
             std::size_t& work)
    : construction_(construction),
      formulas_(*construction.graph.formulas),
      size_(construction.graph.sketch.size),
      coordinates_(std::move(coordinates)),
      input_(input),
      work_(work),
      reached_{input},
      sign_changes_(formulas_.size()) {
  work_ += formulas_.size();
  std::vector<bool> is_reached(formulas_.size());
  is_reached[input] = true;
  for (Slot slot = input + 1; slot < formulas_.size(); ++slot) {
    is_reached[slot] = !formulas_.is_measured(slot) &&
                       std::ranges::any_of(formulas_.operands(slot),
                                           [&](Slot operand) -> bool { return is_reached[operand]; });
    if (is_reached[slot]) reached_.push_back(slot);
  }
  std::erase_if(coordinates_,
                [&](const VisibleCoordinate& coordinate) { return !is_reached[coordinate.slot]; });
}

Sample Sweep::sample(double at) {
  Sample sample{at, formulas_.values()};
  sample.values[input_] = at;
  for (const Slot slot : reached_) {
    if (formulas_.kind(slot) == Formulas::Kind::Operation)
      numeric::execute(formulas_.instruction(slot), sample.values.data());
  }
  work_ += reached_.size() + (formulas_.size() / 8);
  return sample;
}

bool Sweep::is_figure(const Sample& sample) const {
  return std::ranges::all_of(construction_.conditions, [&](const Condition& condition) {
    return condition.kind != CheckKind::Meets ||
           run::holds(condition.kind, sample.values[condition.term.slot()], size_);
  });
}

const VisibleCoordinate& Sweep::farthest_moved(const Sample& from, const Sample& to) const {
  return *std::ranges::max_element(coordinates_, {}, [&](const VisibleCoordinate& coordinate) {
    return std::abs(coordinate.moved(from.values, to.values));
  });
}

bool Sweep::is_straight(const Sample& low, const Sample& middle, const Sample& high) const {
  return std::ranges::none_of(coordinates_, [&](const VisibleCoordinate& coordinate) {
    return std::abs(coordinate.moved(low.values, middle.values) -
                    coordinate.moved(middle.values, high.values)) > kLeastJump * size_;
  });
}

// The jump starts at the first slot whose change across it is no small part of its value farther off.
std::vector<Slot> Sweep::crossing(const Sample& near, const Sample& low, const Sample& high) const {
  const auto first = std::ranges::find_if(reached_, [&](Slot slot) {
    return std::abs(high.values[slot] - low.values[slot]) >
           0.1 * std::max({std::abs(near.values[slot]), std::abs(formulas_.values()[slot]), 1e-9});
  });
  std::vector<Slot> slots;
  if (first == reached_.end()) return slots;
  formulas_.walk(formulas_.term(*first), [&](Slot slot) {
    if (slot != *first && low.values[slot] * high.values[slot] < 0 &&
        std::abs(formulas_.values()[slot]) > 1e-9)
      slots.push_back(slot);
    return slot >= input_;
  });
  std::ranges::sort(slots, std::greater());
  return slots;
}

std::optional<Jump> Sweep::jump_between(const Sample& near, const Sample& far) {
  Sample low = near;
  Sample high = far;
  for (int i = 0; i < kBisections; ++i) {
    Sample middle = sample(0.5 * (low.at + high.at));
    if (is_straight(low, middle, high)) return std::nullopt;
    const bool in_first_half = distance(low, middle) > distance(middle, high);
    (in_first_half ? high : low) = std::move(middle);
  }
  Jump jump{.is_pole = distance(low, high) > kLeastPole * size_,
            .cause = farthest_moved(low, high).cause,
            .crossing = crossing(near, low, high)};
  return jump.crossing.empty() ? std::nullopt : std::optional(std::move(jump));
}

std::vector<Jump> Sweep::run(double reach) {
  std::vector<Jump> jumps;
  if (coordinates_.empty()) return jumps;
  const Sample start{formulas_.values()[input_], formulas_.values()};
  for (const int side : {0, 1}) {
    Sample near = start;
    for (int i = 1; i <= kSamples && work_ < kMostWork; ++i) {
      Sample far = sample(start.at + ((side == 0 ? reach : -reach) * i * i / (kSamples * kSamples)));
      if (!is_figure(far)) break;
      const Intervals interval = Intervals{1} << static_cast<unsigned>((side * kSamples) + i - 1);
      for (const Slot slot : reached_) {
        if (near.values[slot] * far.values[slot] < 0) sign_changes_[slot] |= interval;
      }
      if (std::optional<Jump> jump = jump_between(near, far)) {
        jumping_ |= interval;
        jumps.push_back(std::move(*jump));
      }
      near = std::move(far);
    }
  }
  return jumps;
}

Slot Sweep::sentinel_of(const Jump& jump) const {
  return *std::ranges::min_element(jump.crossing, {},
                                   [&](Slot slot) { return std::popcount(sign_changes_[slot] & ~jumping_); });
}

/// A little over a turn, or several times the figure. The odd factor keeps the samples off round values.
double reach_of(const ConstraintGraph& graph, ParamId id) {
  const auto& dimension = graph.model->params[id].dimension;
  const double present = std::abs(graph.params[id].input.value());
  return 1.0137 * (dimension && dimension->length != 0 ? 4 * std::max(present, graph.sketch.size) : 360);
}

}  // namespace

std::vector<Condition> find_jumps(Construction& construction) {
  std::vector<Condition> conditions;
  if (std::ranges::any_of(construction.steps, [](const BuildStep& step) { return step.system.has_value(); }))
    return conditions;
  const ConstraintGraph& graph = construction.graph;
  const std::vector<VisibleCoordinate> coordinates = visible_coordinates(construction);
  const std::vector<bool> held = construction.causes.find_held();
  std::size_t work = 0;
  for (const ParamId id : graph.model->params.ids()) {
    if (work >= kMostWork) break;
    Sweep sweep(construction, coordinates, graph.params[id].input.slot(), work);
    for (const Jump& jump : sweep.run(reach_of(graph, id))) {
      if (jump.is_pole && !(jump.cause && held[jump.cause.index])) continue;
      const Term sentinel = graph.formulas->term(sweep.sentinel_of(jump));
      const Term term = ((1 / sentinel.value()) * sentinel) + (jump.is_pole ? -kLeastDivisor : 0);
      if (std::ranges::find(conditions, term, &Condition::term) == conditions.end())
        conditions.push_back({.kind = CheckKind::SameSense, .term = term, .cause = jump.cause});
    }
  }
  return conditions;
}

}  // namespace gcs::planning::generalization
