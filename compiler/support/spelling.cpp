#include "compiler/support/spelling.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>

#include "compiler/support/encoding.h"

namespace gcs::inline support {

// One edit for every three letters, so that a name of one or two can only be wrongly capitalised.
Speller::Speller(std::string_view written)
    : written_(written),
      lowered_(llvm::StringRef(written).lower()),
      distance_to_beat_(static_cast<unsigned>(std::min<std::size_t>(written.size() / 3, 3)) + 1) {}

void Speller::consider(std::string_view word) {
  constexpr std::size_t kLongest = 100;
  if (word == written_ || distance_to_beat_ == 0 || word.size() > kLongest) return;
  const std::string lowered = llvm::StringRef(word).lower();
  unsigned distance = llvm::StringRef(lowered_).edit_distance(lowered, true, std::max(distance_to_beat_, 2U));
  const bool two_swapped = distance == 2 && std::ranges::is_permutation(lowered_, lowered);
  if (two_swapped) distance = 1;
  if (distance >= distance_to_beat_) return;
  distance_to_beat_ = distance;
  best_ = word;
}

void suggest(Diagnostic& diagnostic, std::string_view meant) {
  if (meant.empty()) return;
  diagnostic.message += "; did you mean " + quote(meant) + "?";
  diagnostic.fixes.push_back({"Change to " + quote(meant), {{diagnostic.origin.range, std::string(meant)}}});
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::size_t size = std::min({text.size(), text.find_first_of("\r\n"), kLongest});
  while (size < text.size() && continues_code_point(text[size])) --size;
  std::string quoted = "'";
  return quoted.append(text.substr(0, size)).append(size < text.size() ? "...'" : "'");
}

std::string join_words(std::span<const std::string> words, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0 && i + 1 < words.size()) text += ", ";
    if (i > 0 && i + 1 == words.size()) text.append(" ").append(conjunction).append(" ");
    text += words[i];
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(result, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return result;
}

std::size_t display_width(std::string_view text) {
  const int width = llvm::sys::unicode::columnWidthUTF8(text);
  return width < 0 ? text.size() : static_cast<std::size_t>(width);
}

}  // namespace gcs::inline support
