#include "compiler/gcsc/wording.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace gcs {
namespace {

constexpr std::size_t kMaxListedChoices = 12;

std::string_view closest(std::string_view word, std::span<const std::string_view> choices) {
  const std::string lower = llvm::StringRef(word).lower();
  std::string_view best;
  unsigned best_distance = static_cast<unsigned>((word.size() + 2) / 3) + 1;
  for (const std::string_view choice : choices) {
    const unsigned distance = llvm::StringRef(lower).edit_distance(llvm::StringRef(choice).lower());
    if (distance < best_distance && distance < word.size()) {
      best = choice;
      best_distance = distance;
    }
  }
  return best;
}

}  // namespace

std::string quote(std::string_view word) { return '\'' + std::string(word) + '\''; }

std::string unknown(std::string_view noun, std::string_view word, std::span<const std::string_view> choices) {
  std::string message = "there is no " + std::string(noun) + ' ' + quote(word);
  if (const std::string_view meant = closest(word, choices); !meant.empty()) {
    return message + "; did you mean " + quote(meant) + '?';
  }
  if (choices.size() > kMaxListedChoices) return message;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i == 0) {
      message += "; choose ";
    } else {
      message += i + 1 == choices.size() ? " or " : ", ";
    }
    message += quote(choices[i]);
  }
  return message;
}

std::string text_of(const PlanStatement& statement) {
  return statement.label.empty() ? statement.text : statement.label + ": " + statement.text;
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(result, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return result;
}

}  // namespace gcs
