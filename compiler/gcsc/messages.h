// Where every command's messages go: to standard error as text, into its JSON, or both.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/gcsc/call_error.h"
#include "compiler/gcsc/console.h"
#include "compiler/model/model.h"
#include "compiler/support/diagnostic.h"
#include "solver/format/json_writer.h"
#include "solver/runner.h"

namespace gcs::gcsc {

class Messages {
 public:
  /// With `json`, nothing is printed: the command must call `write_json`.
  Messages(const Console& console, bool json) : console_(console), json_(json) {}

  void add(const Sources& sources, const Diagnostic& diagnostic);
  /// For a file other than the command's own, which the JSON then names.
  void add_on_other(const Source& source, const Diagnostic& diagnostic);
  /// For a plan without its source, whose own copy of the statements is shown.
  void add(const Plan& plan, const Failure& failure);
  void add(const CallError& error);

  /// Writes the member "diagnostics".
  void write_json(format::JsonWriter& json) const;

 private:
  struct Remark {
    std::optional<LineColumn> place;
    std::string text;
  };
  struct Replacement {
    LineColumn begin;
    LineColumn end;
    std::string text;
  };
  struct Repair {
    std::string title;
    std::vector<Replacement> edits;
  };
  /// A diagnostic in lines and columns, which no longer needs a source.
  struct Message {
    std::string_view code;
    Severity severity = Severity::Error;
    Remark main;
    std::vector<Remark> related;
    std::vector<Repair> fixes;
    std::string file;
  };

  static void write(format::JsonWriter& json, const Remark& remark);
  static void write(format::JsonWriter& json, const Repair& repair);
  void print(std::string_view text) const;

  Console console_;
  bool json_;
  std::vector<Message> messages_;
};

/// A run's failure, on the last of its statements, for a plan that was compiled from `model`.
Diagnostic diagnose(const Model& model, const Failure& failure);

}  // namespace gcs::gcsc
