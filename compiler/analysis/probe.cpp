#include "compiler/analysis/probe.h"

#include <algorithm>
#include <cmath>

#include "compiler/graph/mates.h"
#include "solver/run/verdict.h"

namespace gcs::analysis {

Probe::Probe(const Incidence& incidence, Sketch solved)
    : graph_(graph::build_graph(incidence, std::move(solved), {.merge_points = false})),
      whole_(graph::whole_figure(graph_)),
      features_(graph_.model->entities.size(), size()) {
  for (const EquationId id : whole_.equations) graph_.residual(id);
  values_ = graph_.formulas->values();

  const auto shorten = [&](EntityId id, double length) {
    double& feature = features_[incidence.representative(id)];
    if (length > 1e-6 * size()) feature = std::min(feature, length);
  };
  for (const graph::RayRecord& ray : graph_.rays) {
    if (!ray.is_span()) continue;
    for (const EntityId end : {ray.from, ray.to})
      shorten(end, std::hypot(ray.way.x.value(), ray.way.y.value()));
  }
  for (const MateId id : graph_.space.mates.ids()) {
    const graph::MateRecord& mate = graph_.space.mates[id];
    if (mate.kind != Mate::Kind::Distance) continue;
    for (const EntityId entity : graph::entities_of(graph_, id)) shorten(entity, mate.value.value());
  }
  for (const graph::Variable& variable : graph_.variables) {
    if (variable.kind == graph::Variable::Kind::Radius) shorten(variable.entity, variable.term.value());
  }
  for (const EntityId id : graph_.model->entities.ids())
    features_[id] = features_[incidence.representative(id)];
}

double Probe::feature(VariableId id) const {
  return features_[graph_.variables[id].entity] / graph_.variables[id].scale;
}

double Probe::displacement(VariableId id) const {
  const graph::Variable& variable = graph_.variables[id];
  return (values_[variable.term.slot()] - variable.term.value()) * variable.scale;
}

void Probe::reset(std::span<const VariableId> variables) {
  for (const VariableId id : variables) (*this)[id] = graph_.variables[id].term.value();
}

Probe::Prepared& Probe::prepare(const Block& block) {
  if (!prepared_ || prepared_->block.variables != block.variables ||
      prepared_->block.equations != block.equations) {
    prepared_.reset();
    prepared_ = std::make_unique<Prepared>(
        Prepared{block, graph::make_system(graph_, block.variables, block.equations)});
  }
  return *prepared_;
}

numeric::Newton& Probe::newton_for(const Block& block) {
  Prepared& prepared = prepare(block);
  return prepared.newton ? *prepared.newton : prepared.newton.emplace(prepared.system);
}

bool Probe::project(const Block& block, int iterations) {
  return block.equations.empty() ||
         newton_for(block).solve(values_.data(), size(), iterations).miss <= kTolerance * size();
}

std::optional<double> Probe::glide(const Block& block, double amount) {
  reset(block.variables);
  const auto stride = [&](VariableId id) { return amount * features_[graph_.variables[id].entity]; };
  auto motion = mapped(block.variables, [&](VariableId id) {
    return stride(id) * std::copysign(0.5 + pseudo_random(id.index), pseudo_random(~id.index) - 0.5);
  });
  numeric::Newton& newton = newton_for(block);
  // Each pass leaves a little of the motions that are only stiff.
  for (int pass = 0; pass < 2; ++pass) newton.keep_free_part(values_.data(), motion);
  for (std::size_t i = 0; i < motion.size(); ++i) displace(block.variables[i], motion[i]);
  if (!(newton.solve(values_.data(), size(), 100).miss <= kTolerance * size())) return std::nullopt;
  double taken_back = 0;
  for (std::size_t i = 0; i < motion.size(); ++i)
    taken_back = std::max(
        taken_back, std::abs(displacement(block.variables[i]) - motion[i]) / stride(block.variables[i]));
  return taken_back;
}

bool Probe::is_sound() {
  graph_.formulas->evaluate_measured(values_.data());
  const auto value = [&](Term term) { return values_[term.slot()]; };
  return std::ranges::all_of(graph_.guards,
                             [&](const graph::Guard& guard) {
                               return guard.of_measure || run::holds(guard.kind, value(guard.term), size());
                             }) &&
         std::ranges::all_of(graph_.arms(), [&](const ConstraintGraph::Arm& arm) {
           const double before = norm(value_of(arm.at[1]) - value_of(arm.at[0]));
           return norm(arm.at[1].map(value) - arm.at[0].map(value)) >
                  std::clamp(0.01 * before, 1e-7 * size(), 1e-4 * size());
         });
}

// A large system is many times the size of its Jacobian, so it is made a slice at a time.
numeric::SparseRows Probe::jacobian(const Block& block) {
  constexpr std::size_t kSlice = 1024;
  const auto differentiate = [&](const EquationSystem& own) {
    return graph::jacobian_of(own, values_.data());
  };
  if (block.equations.size() <= kSlice || !graph_.in_space()) return differentiate(prepare(block).system);

  llvm::DenseMap<std::uint32_t, std::uint32_t> columns;
  for (std::uint32_t i = 0; i < block.variables.size(); ++i) columns[block.variables[i].index] = i;
  numeric::SparseRows whole{.column_count = static_cast<std::uint32_t>(block.variables.size())};
  for (llvm::ArrayRef<EquationId> rest = block.equations; !rest.empty();
       rest = rest.drop_front(std::min(kSlice, rest.size()))) {
    std::vector<VariableId> variables;
    for (const EquationId id : rest.take_front(kSlice))
      llvm::append_range(variables, graph_.variables_of(id));
    sort_unique(variables);
    std::erase_if(variables, [&](VariableId id) { return columns.count(id.index) == 0; });
    const numeric::SparseRows slice =
        differentiate(graph::make_system(graph_, variables, rest.take_front(kSlice)));
    for (const std::uint32_t end : llvm::drop_begin(slice.starts))
      whole.starts.push_back(whole.columns.size() + end);
    for (const std::uint32_t column : slice.columns)
      whole.columns.push_back(columns[variables[column].index]);
    llvm::append_range(whole.values, slice.values);
  }
  return whole;
}

const graph::Elimination& Probe::elimination() {
  if (!elimination_) elimination_ = graph::Elimination(jacobian(whole_), {}, {});
  return *elimination_;
}

graph::Configuration Probe::configuration() const {
  graph::Configuration configuration;
  for (const graph::Variable& variable : graph_.variables) configuration.add(values_[variable.term.slot()]);
  return configuration;
}

}  // namespace gcs::analysis
