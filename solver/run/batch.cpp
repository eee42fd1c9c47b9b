#include "solver/batch.h"

#include <atomic>
#include <future>
#include <stdexcept>

#include "solver/run/lanes.h"

namespace gcs {

struct Batch::State {
  const Plan& plan;
  Options options;
  std::optional<run::LaneProgram> program;  ///< None if a step has a system: each row follows its own path.
  std::vector<std::unique_ptr<Worker>> workers;
};

/// One thread's workspace.
class Batch::Worker {
 public:
  explicit Worker(const State& state) : options_(state.options), runner_(state.plan) {
    if (state.program) machine_.emplace(*state.program, options_.instruction_set);
    for (const auto& [param, value] : options_.settings) runner_.set(param, value);
  }

  // A row that fails in its lane runs again by itself, which finds the cause or relaxes the figure.
  void run(const run::LaneMachine::Block& block, std::optional<Failure>* failures) {
    if (machine_) machine_->run(block);
    for (std::size_t row = 0; row < block.count; ++row) {
      failures[row].reset();
      if (machine_ && machine_->passes(row)) continue;
      for (std::size_t i = 0; i < options_.params.size(); ++i)
        runner_.set(options_.params[i], block.inputs[(i * block.stride) + row]);
      runner_.forget();
      if (!runner_.run()) failures[row] = runner_.failure();
      for (std::size_t i = 0; i < options_.outputs.size(); ++i)
        block.outputs[(i * block.stride) + row] = failures[row] ? NAN : runner_.value(options_.outputs[i]);
    }
  }

 private:
  std::optional<run::LaneMachine> machine_;
  const Options& options_;
  Runner runner_;
};

Batch::Batch(const Plan& plan, Options options)
    : state_(std::make_unique<State>(State{plan, std::move(options)})) {
  const Options& own = state_->options;
  const auto is_param = [&](std::size_t param) { return param < plan.params.size(); };
  if (!std::ranges::all_of(own.params, is_param) ||
      !std::ranges::all_of(own.settings, is_param, [](const auto& setting) { return setting.first; }))
    throw std::out_of_range("a batch sets a param that its plan lacks");
  if (std::ranges::any_of(own.outputs, [&](Slot slot) { return slot >= plan.slot_count; }))
    throw std::out_of_range("a batch reads a slot that its plan lacks");
  if (plan.systems.empty()) state_->program = run::lower(plan, own);
}

Batch::Batch(Batch&&) noexcept = default;
Batch& Batch::operator=(Batch&&) noexcept = default;
Batch::~Batch() = default;

void Batch::run(std::span<const double> inputs, std::span<double> outputs,
                std::span<std::optional<Failure>> failures) {
  const Options& options = state_->options;
  const std::size_t rows = failures.size();
  if (inputs.size() != rows * options.params.size() || outputs.size() != rows * options.outputs.size())
    throw std::invalid_argument(
        "a batch needs a column for each of its params and outputs, with a value for each row");
  // Rows with systems are slow enough to be shared out in smaller lots.
  const std::size_t lot = state_->program ? run::kLanes : 8;
  const std::size_t threads = std::max<std::size_t>(std::min(options.threads, (rows + lot - 1) / lot), 1);
  while (state_->workers.size() < threads) state_->workers.push_back(std::make_unique<Worker>(*state_));

  std::atomic<std::size_t> next = 0;
  const auto work = [&](Worker& worker) {
    for (std::size_t first = next.fetch_add(lot); first < rows; first = next.fetch_add(lot)) {
      worker.run({inputs.empty() ? nullptr : &inputs[first], outputs.empty() ? nullptr : &outputs[first],
                  std::min(lot, rows - first), rows},
                 &failures[first]);
    }
  };
  std::vector<std::future<void>> others;
  for (std::size_t i = 1; i < threads; ++i)
    others.push_back(std::async(std::launch::async, work, std::ref(*state_->workers[i])));
  work(*state_->workers[0]);
  for (std::future<void>& other : others) other.get();
}

}  // namespace gcs
