// An error that has no place in a source, and ends the command; and the words that such errors share.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/gcsc/common/console.h"
#include "compiler/support/lists.h"

namespace gcs::gcsc::inline common {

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

/// In single quotes, and whole: a path is of no use if it is cut short.
std::string quote(std::string_view word);

/// "there is no param 'widht'; did you mean 'width'?", or with the choices if none is close.
std::string unknown(std::string_view noun, std::string_view word, std::span<const std::string_view> choices);

std::vector<std::string_view> names_of(const auto& items) {
  return mapped(items, [&](const auto& item) -> std::string_view { return item.name; });
}

/// The one of `choices` whose name is `word`. Throws a `CallError`.
const auto& choose(std::string_view noun, std::string_view word, const auto& choices) {
  for (const auto& choice : choices) {
    if (choice.name == word) return choice;
  }
  throw CallError::usage(unknown(noun, word, names_of(choices)));
}

}  // namespace gcs::gcsc::inline common
