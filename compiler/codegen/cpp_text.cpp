#include "compiler/codegen/cpp_text.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <cmath>

#include "compiler/support/encoding.h"
#include "solver/number_text.h"

namespace gcs::codegen::cpp {
namespace {

constexpr std::string_view kReserved =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t"
    " class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue"
    " contract_assert decltype default delete do double dynamic_cast else enum explicit export extern false"
    " float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or"
    " or_eq private protected public register reinterpret_cast requires return short signed sizeof static"
    " static_assert static_cast struct switch template this thread_local throw true try typedef typeid"
    " typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq"
    " assert errno i386 linux math_errhandling std stderr stdin stdout unix L_tmpnam L_ctermid L_cuserid "
    "P_tmpdir"
    " SNANF32x SNANF64x ";

/// Any word in capitals may be a macro, but not a name such as AB, P12 or A_1.
bool is_reserved(const std::string& word) {
  const auto capitals =
      std::ranges::count_if(word, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
  const bool has_small =
      std::ranges::any_of(word, [](char letter) { return letter >= 'a' && letter <= 'z'; });
  const bool is_constant = word.starts_with("M_") && capitals > 1;
  return (capitals >= 3 && !has_small) || is_constant ||
         kReserved.find(' ' + word + ' ') != std::string_view::npos;
}

}  // namespace

std::string number(double value) {
  if (std::isnan(value)) return "NAN";
  if (std::isinf(value)) return value > 0 ? "HUGE_VAL" : "-HUGE_VAL";
  const std::string text = exact_text(value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x20 || byte >= 0x7F) {
      literal += '\\';
      for (const unsigned shift : {6U, 3U, 0U}) literal += static_cast<char>('0' + ((byte >> shift) & 7U));
    } else {
      // Two question marks start a trigraph.
      if (letter == '"' || letter == '\\' || letter == '?') literal += '\\';
      literal += letter;
    }
  }
  return literal + '"';
}

std::string comment(std::string_view text) {
  std::string line = "// ";
  while (!text.empty()) {
    const auto [value, bytes, size] = take_code_point(text);
    // Line ends, and the marks that reorder what an editor shows.
    const bool is_control = value < 0x20 || (value >= 0x7F && value < 0xA0) || value == 0x200E ||
                            value == 0x200F || (value >= 0x2028 && value <= 0x202E) ||
                            (value >= 0x2066 && value <= 0x2069);
    line += is_control ? " " : bytes;
  }
  line.erase(line.find_last_not_of(' ') + 1);
  // Either would make the next line part of the comment.
  if (line.ends_with('\\') || line.ends_with("?\?/")) line += '.';
  return line + '\n';
}

std::string spelled(std::string_view name) {
  std::string word;
  while (!name.empty()) {
    const auto [value, bytes, size] = take_code_point(name);
    if (value >= 0x80) {
      word += 'u' + llvm::utohexstr(value, /*LowerCase=*/true);
    } else if (llvm::isAlnum(bytes[0])) {
      word += bytes;
    } else if (!word.empty() && word.back() != '_') {
      word += '_';
    }
  }
  if (word.ends_with('_')) word.pop_back();
  return word;
}

std::string camel_case(std::string_view name) {
  return llvm::convertToCamelFromSnakeCase(spelled(name), /*capitalizeFirst=*/true);
}

std::string Scope::claim(std::string_view name) {
  std::string stem = spelled(name);
  if (stem.empty() || llvm::isDigit(stem[0])) stem.insert(0, "n");
  std::string word = is_reserved(stem) ? stem + '_' : stem;
  for (int count = 2; !taken_.insert(word).second; ++count)
    word = stem + '_' + std::to_string(count) + (is_reserved(stem) ? "_" : "");
  return word;
}

std::vector<std::string> Scope::claim_all(std::span<const std::string_view> names) {
  std::vector<std::string> words(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string name(names[i]);
    if (spelled(name) == name && !taken_.contains(name)) words[i] = claim(name);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (words[i].empty()) words[i] = claim(names[i]);
  }
  return words;
}

}  // namespace gcs::codegen::cpp
