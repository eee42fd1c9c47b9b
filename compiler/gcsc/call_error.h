// An error that has no place in a source, and ends the command.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "compiler/gcsc/console.h"

namespace gcs::gcsc {

class CallError : public std::runtime_error {
 public:
  static CallError usage(const std::string& message) { return {"usage", ExitStatus::BadCall, message}; }
  static CallError file(const std::string& message) { return {"file", ExitStatus::BadCall, message}; }
  static CallError plan(const std::string& message) { return {"plan", ExitStatus::BadInput, message}; }
  static CallError table(const std::string& message) { return {"table", ExitStatus::BadInput, message}; }

  static CallError document(const std::string& message) {
    return {"document", ExitStatus::BadInput, message};
  }

  std::string_view code() const { return code_; }
  ExitStatus status() const { return status_; }

 private:
  CallError(std::string_view code, ExitStatus status, const std::string& message)
      : std::runtime_error(message), code_(code), status_(status) {}

  std::string_view code_;
  ExitStatus status_;
};

}  // namespace gcs::gcsc
