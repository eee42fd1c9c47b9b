// Reads lengths, directions and angles off what has been built, and puts linear rows in place of curved ones.
#include <algorithm>
#include <cmath>

#include "compiler/planning/planar/propagation.h"
#include "solver/numeric/arithmetic.h"

namespace gcs::planning::planar {
namespace {

/// A way below this fraction of the figure has no direction.
constexpr double kDegenerateWay = 1e-10;

/// A known vector of which the way (x, y) is a multiple, whatever the unknowns and the params.
std::optional<std::array<KnownValue, 2>> fixed_line(const LinearForm& x, const LinearForm& y, double lever) {
  const LinearForm& longer =
      y.is_constant() || (!x.is_constant() && std::abs(x.largest().coefficient.value()) >
                                                  std::abs(y.largest().coefficient.value()))
          ? x
          : y;
  const UnknownId lead = longer.largest().unknown;
  const std::array line{x.coefficient(lead), y.coefficient(lead)};
  const double scale = std::abs(longer.largest().coefficient.value());
  const auto along = [&](KnownValue a, KnownValue b, double size) {
    return std::abs((line[0].value() * b.value()) - (line[1].value() * a.value())) <=
               kVanishing * scale * size &&
           std::abs((line[0].shadow() * b.shadow()) - (line[1].shadow() * a.shadow())) <=
               kVanishing * scale * size;
  };
  const auto entry_along = [&](const LinearForm::Entry& entry) {
    return along(x.coefficient(entry.unknown), y.coefficient(entry.unknown), 1);
  };
  const bool fixed = scale > kNegligible && std::ranges::all_of(x.entries, entry_along) &&
                     std::ranges::all_of(y.entries, entry_along) && along(x.constant, y.constant, lever);
  return fixed ? std::optional(line) : std::nullopt;
}

}  // namespace

void Propagation::set_direction(RayId ray, const std::array<KnownValue, 2>& unit, CauseId cause) {
  const Group& group = groups_[directions_[ray].group];
  const Directions::Member& member = directions_[ray];
  if (member.group == 0) return;
  cause = construction_.causes.join(cause, member.cause);
  const TermVec2 turn = heading(member.degrees.term(formulas_));
  const KnownValue cosine(turn.x);
  const KnownValue sine(turn.y);
  const std::array root{(cosine * unit[0]) + (sine * unit[1]), (cosine * unit[1]) - (sine * unit[0])};
  rows_.retire(group.unit);
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const LinearForm row = LinearForm::of(group.direction[axis]) - LinearForm::of(rows_.lever() * root[axis]);
    eliminate(rows_.add({.role = Row::Role::Heading, .owner = ray.index, .forms = {row}, .cause = cause}));
  }
}

void Propagation::inspect_span(RowId id) {
  const RayId ray(rows_[id].owner);
  if (!graph_.rays[ray].is_span()) {
    inspect_line(id);
    return;
  }
  const LinearForm& x = rows_[id].forms[0];
  const LinearForm& y = rows_[id].forms[1];
  const bool built = x.is_constant() && y.is_constant();
  const auto line = built ? std::array{x.constant, y.constant} : fixed_line(x, y, rows_.lever());
  if (!line) return;

  Span& span = spans_.find(ray.index)->second;
  CauseId cause = rows_[id].cause;
  if (span.directed) {
    CauseId unused;
    const Pair along = direction({ray}, unused);
    if (rows_.reduced(along[0], unused).is_constant() && rows_.reduced(along[1], unused).is_constant()) {
      rows_.retire(id);
      return;
    }
  } else if (built && rows_[id].forms[2].is_constant()) {
    return;
  }
  const KnownValue size = hypot((*line)[0], (*line)[1]);
  if (built && span.directed && !(size.value() > kDegenerateWay * rows_.lever())) return;

  double sense = 1;
  if (!built || (!span.length && !span.has_sense)) {
    const graph::Choice choice{graph::Choice::Kind::Heading, ray.index, 0, construction_.scope};
    const double sketched =
        ((*line)[0].sketch() * rows_.sketched(x)) + ((*line)[1].sketch() * rows_.sketched(y));
    const bool matters = span.length || groups_[directions_[ray].group].has_sense;
    sense = (matters ? construction_.choose(choice, !(sketched < 0)) : !(sketched < 0)) ? 1 : -1;
    if (matters) cause = construction_.causes.of(choice, cause);
  }
  const std::array unit{(sense * (*line)[0] / size).settled(), (sense * (*line)[1] / size).settled()};
  const LinearForm length = built ? LinearForm::of(size) : (unit[0] * x) + (unit[1] * y);

  span.measured = true;
  for (const RowId row : {span.watch, span.norm, span.cross, span.components[0], span.components[1]})
    rows_.retire(row);
  if (span.directed) set_direction(ray, unit, cause);
  if (span.length) {
    rows_.add({.role = Row::Role::Component,
               .owner = ray.index,
               .forms = {LinearForm::of(span.length) - length},
               .cause = cause});
  }
}

void Propagation::inspect_line(RowId id) {
  const Row& row = rows_[id];
  if (!row.forms[0].is_constant() || !row.forms[1].is_constant()) return;
  const VariableId variable = graph_.rays[RayId(row.owner)].direction;
  const auto component = [&](std::size_t axis) {
    return (row.forms[axis].constant / rows_.lever()).term(formulas_);
  };
  const CauseId cause = construction_.causes.built(graph_.variables[variable].entity, row.cause);
  record(variable, apply(Op::Atan2, {component(1), component(0)}), cause, true);
  rows_.retire(id);
}

void Propagation::inspect_turn(RowId id) {
  const Row row = rows_[id];
  const graph::Quantity& quantity = turns_.find(row.owner)->second.quantity;
  const double to_length = numeric::kRadiansPerDegree * rows_.lever();
  const auto add = [&](LinearForm form) {
    rows_.add({.role = Row::Role::Given, .forms = {std::move(form)}, .cause = row.cause});
  };
  const Directions::Member& from = directions_[quantity.ray.id];
  const Directions::Member& to = directions_[quantity.to.id];
  const auto known = [&](std::size_t i) { return row.forms[i].constant.term(formulas_); };

  if (from.group == to.group) {
    const KnownValue half_turn = quantity.ray.reversed == quantity.to.reversed ? 0 : 180;
    const TermVec2 way = heading((to.degrees - from.degrees + half_turn).term(formulas_));
    add(row.forms[0] - LinearForm::of(to_length * KnownValue(apply(Op::Atan2, {way.y, way.x}))));
  } else if (std::all_of(row.forms.begin() + 1, row.forms.end(), std::mem_fn(&LinearForm::is_constant))) {
    add(row.forms[0] - LinearForm::of(to_length * KnownValue(angle_between(TermVec2{known(1), known(2)},
                                                                           {known(3), known(4)}))));
  } else if (row.forms[0].is_constant()) {
    const Term degrees = (row.forms[0].constant / to_length).term(formulas_);
    const TermVec2 way = heading(degrees);
    construction_.conditions.push_back(
        {.kind = CheckKind::NotNegative,
         .term = to_length * (-apply(Op::Abs, {degrees}) + 180),
         .subject = "this",
         .cause = row.cause,
         .problem = "needs an angle, or an arc's length, that is out of range"});
    add(row.forms[3] - (KnownValue(way.x) * row.forms[1]) + (KnownValue(way.y) * row.forms[2]));
    add(row.forms[4] - (KnownValue(way.y) * row.forms[1]) - (KnownValue(way.x) * row.forms[2]));
  } else {
    return;
  }
  rows_.retire(id);
}

void Propagation::add_guards() {
  for (auto& [index, span] : spans_) {
    const RayId id(index);
    const graph::RayRecord& ray = graph_.rays[id];
    if (!ray.is_span() || (!span.length && !span.has_sense)) continue;
    CauseId cause;
    llvm::SmallVector<LinearForm, 5> forms{span.length ? LinearForm::of(span.length) : LinearForm()};
    const bool by_length = span.length && !(span.has_sense && span.measured);
    if (!by_length) {
      for (const Pair& pair : {way(id), direction({id}, cause)}) forms.append(pair.begin(), pair.end());
    }
    for (LinearForm& form : forms) form = rows_.reduced(std::move(form), cause);
    if (!std::ranges::all_of(forms, &LinearForm::is_constant)) continue;

    const KnownValue ahead =
        by_length ? forms[0].constant
                  : (forms[1].constant * forms[3].constant) + (forms[2].constant * forms[4].constant);
    const Term term = ahead.term(formulas_);
    if (formulas_.kind(term.slot()) == Formulas::Kind::Operation &&
        formulas_.instruction(term.slot()).op == Op::Norm)
      continue;
    const std::string ends =
        graph_.model->entities[ray.from].name + " to " + graph_.model->entities[ray.to].name;
    construction_.conditions.push_back({by_length ? CheckKind::NotNegative : CheckKind::SameSense, term,
                                        (by_length ? "the length from " : "the way from ") + ends, cause});
  }
}

}  // namespace gcs::planning::planar
