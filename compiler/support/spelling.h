// "Did you mean", and the other small parts of messages.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "compiler/support/diagnostic.h"

namespace gcs::inline support {

/// Finds the word that was most likely meant, among those that it is shown. The first wins a tie.
class Speller {
 public:
  explicit Speller(std::string_view written);

  void consider(std::string_view word);
  /// Empty if none is near enough.
  std::string_view best() const { return best_; }

 private:
  std::string_view written_;
  std::string lowered_;
  std::string_view best_;
  unsigned distance_to_beat_;
};

/// Adds "; did you mean ...?" and the fix that puts `meant` in place of the diagnostic's range, unless
/// `meant` is empty.
void suggest(Diagnostic& diagnostic, std::string_view meant);

/// In single quotes, on one line, and cut short if it is long.
std::string quote(std::string_view text);

/// "a", "a or b", "a, b or c", with `conjunction` for the "or".
std::string join_words(std::span<const std::string> words, std::string_view conjunction);

/// Replaces control characters, with which a file's text could drive a terminal.
std::string printable(std::string_view text);

/// In a terminal's columns: two for a wide character, none for a combining one.
std::size_t display_width(std::string_view text);

}  // namespace gcs::inline support
