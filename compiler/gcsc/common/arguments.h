// A command's options and operands. LLVM's parser keeps its options in globals, which would allow only one
// call in a process.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>
#include "compiler/gcsc/common/call_error.h"

namespace gcs::gcsc::inline common {

struct Option {
  std::string_view name;
  std::string_view value;  ///< What help calls its value; empty if it takes none.
  std::string_view help;
  bool repeats = false;
};

inline constexpr Option kJsonOption{.name = "--json", .help = "print JSON, with any messages in it"};

struct Syntax {
  std::vector<std::string_view> operands;  ///< What help calls each. All are required; "FILE..." repeats.
  std::vector<Option> options;

  bool takes(const Option& option) const;
};

/// Refers to the words that it was made from.
class Arguments {
 public:
  /// Takes `--name value` and `--name=value`; after `--`, every word is an operand. Throws a `CallError`.
  Arguments(const Syntax& syntax, std::span<const std::string_view> words);

  std::string_view operand(std::size_t position) const { return operands_.at(position); }
  std::span<const std::string_view> operands() const { return operands_; }
  bool has(const Option& option) const { return value(option).has_value(); }
  std::optional<std::string_view> value(const Option& option) const;
  std::vector<std::string_view> values(const Option& option) const;
  /// The value as a whole number above 0. Throws a `CallError`.
  std::size_t count(const Option& option, std::size_t otherwise) const;

 private:
  /// Returns the words after the option that `words` starts with.
  std::span<const std::string_view> take_option(const Syntax& syntax,
                                                std::span<const std::string_view> words);

  std::vector<std::string_view> operands_;
  std::vector<std::pair<std::string_view, std::string_view>> options_;
};

/// Whether a flag is among the words, even if they cannot be parsed.
bool mentions(std::span<const std::string_view> words, std::string_view flag);

}  // namespace gcs::gcsc::inline common
