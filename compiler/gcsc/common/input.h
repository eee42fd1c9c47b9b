// The file that a command works on: a source, which is compiled, or a saved plan.
#pragma once

#include "compiler/compiler.h"
#include "compiler/gcsc/common/arguments.h"
#include "compiler/gcsc/common/console.h"
#include "compiler/gcsc/common/messages.h"

namespace gcs::gcsc::inline common {

inline constexpr Option kMethodOption{
    .name = "--method", .value = "METHOD", .help = "how to decompose the figure"};

class Input {
 public:
  /// Reads the first operand, follows `--method`, and reports the compiler's errors and warnings.
  Input(const Arguments& arguments, const Console& console, Messages& messages);

  bool has_source() const { return !compilation_.model.sources.empty(); }
  /// Null if the source has errors.
  const Plan* plan() const { return compilation_.plan ? &*compilation_.plan : nullptr; }
  const Model& model() const { return compilation_.model; }
  /// Says why a run of the plan failed.
  void report(const Failure& failure, Messages& messages) const;

 private:
  compiler::Compilation compilation_;
};

}  // namespace gcs::gcsc::inline common
