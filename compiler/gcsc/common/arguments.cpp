#include "compiler/gcsc/common/arguments.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <string>

namespace gcs::gcsc::inline common {

bool Syntax::takes(const Option& option) const {
  return std::ranges::find(options, option.name, &Option::name) != options.end();
}

Arguments::Arguments(const Syntax& syntax, std::span<const std::string_view> words) {
  while (!words.empty() && words.front() != "--") {
    if (words.front().size() > 1 && words.front().starts_with('-')) {
      words = take_option(syntax, words);
    } else {
      operands_.push_back(words.front());
      words = words.subspan(1);
    }
  }
  if (!words.empty()) operands_.insert(operands_.end(), words.begin() + 1, words.end());

  if (operands_.size() < syntax.operands.size()) {
    const std::string_view missing = syntax.operands[operands_.size()];
    throw CallError::usage(std::string(missing.substr(0, missing.find('.'))) + " is missing");
  }
  if (operands_.size() > syntax.operands.size() && !syntax.operands.back().ends_with("...")) {
    throw CallError::usage(quote(operands_[syntax.operands.size()]) + " is one argument too many");
  }
}

std::span<const std::string_view> Arguments::take_option(const Syntax& syntax,
                                                         std::span<const std::string_view> words) {
  const std::string_view word = words.front();
  words = words.subspan(1);
  const std::size_t equals = word.find('=');
  const Option& option = choose("option", word.substr(0, equals), syntax.options);
  if (has(option) && !option.repeats) throw CallError::usage(quote(option.name) + " is given twice");

  std::string_view text;
  if (equals != std::string_view::npos) {
    if (option.value.empty()) throw CallError::usage(quote(option.name) + " takes no value");
    text = word.substr(equals + 1);
  } else if (!option.value.empty() && !words.empty() && !words.front().starts_with("--")) {
    text = words.front();
    words = words.subspan(1);
  }
  if (text.empty() && !option.value.empty()) {
    throw CallError::usage(quote(option.name) + " needs " + std::string(option.value) + " after it");
  }
  options_.emplace_back(option.name, text);
  return words;
}

std::optional<std::string_view> Arguments::value(const Option& option) const {
  for (const auto& [name, text] : options_) {
    if (name == option.name) return text;
  }
  return std::nullopt;
}

std::vector<std::string_view> Arguments::values(const Option& option) const {
  std::vector<std::string_view> found;
  for (const auto& [name, text] : options_) {
    if (name == option.name) found.push_back(text);
  }
  return found;
}

std::size_t Arguments::count(const Option& option, std::size_t otherwise) const {
  const std::optional<std::string_view> text = value(option);
  std::size_t number = otherwise;
  if (text && (llvm::StringRef(*text).getAsInteger(10, number) || number == 0))
    throw CallError::usage(quote(option.name) + " needs a whole number above 0, not " + quote(*text));
  return number;
}

bool mentions(std::span<const std::string_view> words, std::string_view flag) {
  const auto end = std::ranges::find(words, "--");
  return std::find(words.begin(), end, flag) != end;
}

}  // namespace gcs::gcsc::inline common
