// Runs a sweep's rows in chunks, over threads, with only a few chunks in memory at a time.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "compiler/gcsc/sweep/rows.h"
#include "solver/batch.h"

namespace gcs::gcsc::sweep {

struct Chunk {
  std::uint64_t first_row = 0;
  std::vector<double> inputs;
  std::vector<double> outputs;
  std::vector<std::optional<Failure>> failures;
  std::string text;  ///< For the caller.

  std::size_t size() const { return failures.size(); }
  double input(std::size_t column, std::size_t row) const { return inputs[(column * size()) + row]; }
  double output(std::size_t column, std::size_t row) const { return outputs[(column * size()) + row]; }
};

struct ChunkHandlers {
  /// On the thread that ran the chunk, if given.
  std::function<void(Chunk&)> prepare;
  /// On the caller's thread, in the order of the rows. False ends the sweep.
  std::function<bool(const Chunk&)> consume;
};

/// With `follow`, the figure moves from each row to the next. Shows its progress if standard error is a
/// terminal and `with_progress` is set.
void run_chunks(const Plan& plan, Rows& rows, Batch::Options options, bool follow,
                const ChunkHandlers& handlers, const Console& console, bool with_progress);

}  // namespace gcs::gcsc::sweep
