#include "compiler/gcsc/sweep/chunks.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <future>
#include <optional>
#include <utility>

#include "compiler/gcsc/common/progress_line.h"

namespace gcs::gcsc::sweep {
namespace {

std::string rows_in_words(std::uint64_t rows, std::optional<std::uint64_t> total) {
  if (!total) return std::to_string(rows) + " rows";
  const double percent = 100 * static_cast<double>(rows) / static_cast<double>(*total);
  return std::to_string(rows) + " of " + std::to_string(*total) + " rows (" +
         std::to_string(static_cast<int>(percent)) + "%)";
}

/// The future comes last, so that it is waited for before what it works on goes.
struct Worker {
  std::optional<Batch> batch;  ///< None if the rows are followed.
  Chunk chunk;
  std::future<void> done;
};

/// Enough to be worth a thread, but neither much memory nor a long wait.
std::size_t rows_per_chunk(const Plan& plan, const Batch::Options& options, bool follow) {
  const std::size_t columns = options.params.size() + options.outputs.size() + 1;
  const std::size_t most =
      !follow && plan.systems.empty() && (!plan.relaxation || plan.relaxation->determined) ? 16384 : 256;
  const std::size_t rows = std::clamp<std::size_t>((std::size_t{1} << 17U) / columns, 4, most);
  return rows < 64 ? rows : rows / 64 * 64;
}

/// Returns whether there were any more.
bool read_inputs(Rows& rows, std::size_t most, Chunk& chunk) {
  const std::size_t params = rows.params().size();
  std::vector<double> by_row(most * params);
  std::size_t count = 0;
  while (count < most && rows.next(std::span(by_row).subspan(count * params, params))) ++count;
  chunk.failures.resize(count);
  chunk.inputs.resize(count * params);
  for (std::size_t row = 0; row < count; ++row) {
    for (std::size_t i = 0; i < params; ++i) chunk.inputs[(i * count) + row] = by_row[(row * params) + i];
  }
  return count > 0;
}

Runner runner_for(const Plan& plan, const Batch::Options& options) {
  Runner runner(plan);
  for (const auto& [param, value] : options.settings) runner.set(param, value);
  return runner;
}

void follow_rows(Runner& runner, const Batch::Options& options, Chunk& chunk) {
  for (std::size_t row = 0; row < chunk.size(); ++row) {
    for (std::size_t i = 0; i < options.params.size(); ++i)
      runner.set(options.params[i], chunk.input(i, row));
    const bool solved = runner.follow();
    chunk.failures[row] = solved ? std::nullopt : std::optional(runner.failure());
    for (std::size_t i = 0; i < options.outputs.size(); ++i)
      chunk.outputs[(i * chunk.size()) + row] = solved ? runner.value(options.outputs[i]) : NAN;
  }
}

}  // namespace

void run_chunks(const Plan& plan, Rows& rows, Batch::Options options, bool follow,
                const ChunkHandlers& handlers, const Console& console, bool with_progress) {
  const std::size_t threads = std::exchange(options.threads, 1);
  options.params = rows.params();
  ProgressLine progress(with_progress && console.err_is_terminal ? console.err : nullptr);
  const std::size_t chunk_size = rows_per_chunk(plan, options, follow);
  const auto finish = [&](Worker& worker) {
    if (!worker.done.valid()) return true;
    worker.done.get();
    progress.show(rows_in_words(worker.chunk.first_row + worker.chunk.size(), rows.count()));
    return handlers.consume(worker.chunk);
  };

  // Each row needs the one before it, so the other threads can only prepare what this one has followed.
  std::optional<Runner> follower = follow ? std::optional(runner_for(plan, options)) : std::nullopt;

  // The workers take turns, so the oldest chunk is always that of the next one.
  std::deque<Worker> workers;
  std::size_t turn = 0;
  for (std::uint64_t row = 0;; turn = (turn + 1) % threads) {
    if (turn < workers.size() && !finish(workers[turn])) return;
    Chunk fresh;
    Chunk& chunk = turn < workers.size() ? workers[turn].chunk : fresh;
    if (!read_inputs(rows, chunk_size, chunk)) break;
    if (turn == workers.size()) workers.push_back({std::nullopt, std::move(fresh)});
    Worker& worker = workers[turn];
    worker.chunk.first_row = row;
    row += worker.chunk.size();
    worker.chunk.outputs.resize(worker.chunk.size() * options.outputs.size());
    if (follower) {
      follow_rows(*follower, options, worker.chunk);
    } else if (!worker.batch) {
      worker.batch.emplace(plan, options);
    }
    worker.done = std::async(threads > 1 ? std::launch::async : std::launch::deferred, [&, own = &worker] {
      if (own->batch) own->batch->run(own->chunk.inputs, own->chunk.outputs, own->chunk.failures);
      if (handlers.prepare) handlers.prepare(own->chunk);
    });
  }
  for (std::size_t i = 0; i < workers.size(); ++i) {
    if (!finish(workers[(turn + i) % workers.size()])) return;
  }
}

}  // namespace gcs::gcsc::sweep
