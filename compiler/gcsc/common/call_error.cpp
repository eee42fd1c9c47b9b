#include "compiler/gcsc/common/call_error.h"

#include <algorithm>

#include "compiler/support/spelling.h"

namespace gcs::gcsc::inline common {

std::string quote(std::string_view word) { return '\'' + std::string(word) + '\''; }

std::string unknown(std::string_view noun, std::string_view word, std::span<const std::string_view> choices) {
  constexpr std::size_t kMaxListedChoices = 12;
  std::string message = "there is no " + std::string(noun) + ' ' + quote(word);
  Speller speller(word);
  for (const std::string_view choice : choices) speller.consider(choice);
  if (!speller.best().empty()) return message + "; did you mean " + quote(speller.best()) + '?';
  if (choices.empty() || choices.size() > kMaxListedChoices) return message;
  std::vector<std::string> quoted(choices.size());
  std::ranges::transform(choices, quoted.begin(), quote);
  return message + "; choose " + join_words(quoted, "or");
}

}  // namespace gcs::gcsc::inline common
