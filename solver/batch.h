// Executes a plan for many sets of params at once, in SIMD lanes and over threads.
//
//   gcs::Batch batch(plan, {.params = {width}, .outputs = plan.entities[c].slots});
//   batch.run(widths, coordinates, failures);
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "runner.h"

namespace gcs {

/// From the narrowest up. They all give the same bits.
enum class InstructionSet : std::uint8_t { Portable, Avx2, Avx512 };

/// The widest that this processor has.
InstructionSet widest_instruction_set();

class Batch {
 public:
  struct Options {
    std::vector<std::size_t> params;                       ///< Those that each row sets.
    std::vector<std::pair<std::size_t, double>> settings;  ///< Of other params, for all rows.
    std::vector<Slot> outputs;  ///< As the plan's params, entities and measures list them.
    std::size_t threads = 1;
    InstructionSet instruction_set = InstructionSet::Avx512;  ///< The widest that may be used.
  };

  /// The plan must outlive it. Throws `std::out_of_range` for a param or a slot that the plan lacks.
  Batch(const Plan& plan, Options options);
  Batch(Plan&&, Options) = delete;
  Batch(Batch&&) noexcept;
  Batch& operator=(Batch&&) noexcept;
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch();

  /// `failures` has an entry for each row, and gets none for a row that has a figure. The other two go by
  /// column: param p of row r is `inputs[p * rows + r]`, and likewise for `outputs`, which are NaN in a row
  /// that fails. Each row gives the bits that a new `Runner` gives. Throws `std::invalid_argument` if the
  /// sizes do not fit.
  void run(std::span<const double> inputs, std::span<double> outputs,
           std::span<std::optional<Failure>> failures);

 private:
  class Worker;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gcs
