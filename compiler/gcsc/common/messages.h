// Where every command's messages go: to standard error as text, into its JSON, or both.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/gcsc/common/call_error.h"
#include "compiler/gcsc/common/console.h"
#include "compiler/model/model.h"
#include "compiler/support/diagnostic.h"
#include "solver/format/json_writer.h"
#include "solver/runner.h"

namespace gcs::gcsc::inline common {

class Messages {
 public:
  /// With `json`, nothing is printed: the command must call `write_json`.
  Messages(const Console& console, bool json) : console_(console), json_(json) {}

  /// The JSON names `other_file`, for a diagnostic on a file other than the command's own.
  void add(const Sources& sources, const Diagnostic& diagnostic, std::string_view other_file = {});
  /// For a plan without its source, whose own copy of the statements is shown.
  void add(const Plan& plan, const Failure& failure);
  void add(const CallError& error);

  /// Writes the member "diagnostics".
  void write_json(format::JsonWriter& json) const;

 private:
  void print(std::string_view text) const;

  Console console_;
  bool json_;
  std::vector<std::string> objects_;  ///< Each message in JSON.
};

/// The members of an object that tell where a plan's statement is, and what it says.
void write_statement(format::JsonWriter& json, const PlanStatement& statement);

/// A run's failure, on the last of its statements, for a plan that was compiled from `model`.
Diagnostic diagnose(const Model& model, const Failure& failure);

}  // namespace gcs::gcsc::inline common
