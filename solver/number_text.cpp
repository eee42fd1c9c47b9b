#include "solver/number_text.h"

#include <array>
#include <charconv>

namespace gcs {
namespace {

template <class... Format>
void append(std::string& text, double value, Format... format) {
  std::array<char, 64> digits;
  const auto [end, error] = std::to_chars(digits.data(), digits.data() + digits.size(), value, format...);
  if (error == std::errc()) text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

}  // namespace

void append_number(std::string& text, double value, bool plain) {
  plain ? append(text, value, std::chars_format::fixed) : append(text, value);
}

std::string exact_text(double value) {
  std::string text;
  append(text, value);
  return text;
}

std::string number_text(double value, int digits) {
  std::string text;
  append(text, value + 0.0, std::chars_format::general, digits);  // Adding zero turns -0 into 0.
  return text;
}

std::string decimal_text(double value, int places) {
  std::string text;
  append(text, value, std::chars_format::fixed, places);
  if (text.find('.') != std::string::npos) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

}  // namespace gcs
