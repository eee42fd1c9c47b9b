#include "compiler/gcsc/sweep/cell_number.h"

#include <algorithm>

#include "compiler/support/numbers.h"

namespace gcs::gcsc::sweep {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

struct NumberParts {
  bool negative = false;
  std::string_view digits;  ///< With their marks.
  std::string_view exponent;
  std::string_view rest;
};

NumberParts parts_of(std::string_view cell) {
  NumberParts parts;
  for (const std::string_view sign : {"-", "+", "\u2212", "\u2013"}) {
    if (!cell.starts_with(sign)) continue;
    parts.negative = sign != "+";
    cell.remove_prefix(sign.size());
    break;
  }
  const auto digit_at = [&](std::size_t at) { return at < cell.size() && is_digit(cell[at]); };
  std::size_t end = 0;
  while (end < cell.size() && (digit_at(end) || cell[end] == '.' || cell[end] == ',' ||
                               ((cell[end] == ' ' || cell[end] == '\'') && digit_at(end + 1))))
    ++end;
  parts.digits = cell.substr(0, end);
  cell.remove_prefix(end);
  end = cell.size() > 1 && (cell[1] == '+' || cell[1] == '-') ? 2 : 1;
  if ((cell.starts_with('e') || cell.starts_with('E')) && digit_at(end)) {
    while (digit_at(end)) ++end;
    parts.exponent = cell.substr(0, end);
    cell.remove_prefix(end);
  }
  parts.rest = cell.substr(std::min(cell.find_first_not_of(' '), cell.size()));
  return parts;
}

/// The digits with a point and no thousands, if they make a number with this decimal mark.
std::optional<std::string> plain(const NumberParts& parts, char mark) {
  const std::string_view whole = parts.digits.substr(0, parts.digits.find(mark));
  const std::string_view fraction = parts.digits.substr(std::min(whole.size() + 1, parts.digits.size()));
  if (!std::ranges::all_of(fraction, is_digit) || (whole.empty() && fraction.empty())) return std::nullopt;
  std::string text(whole);
  if (const auto first = std::ranges::find_if_not(whole, is_digit); first != whole.end()) {
    if (first == whole.begin() || whole[0] == '0' || !parts.exponent.empty()) return std::nullopt;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      if ((whole.size() - i) % 4 == 0 ? whole[i] != *first : !is_digit(whole[i])) return std::nullopt;
    }
    std::erase(text, *first);
  }
  return text.append(".").append(fraction).append(parts.exponent);
}

}  // namespace

char decimal_mark_shown(std::string_view cell) {
  const NumberParts parts = parts_of(cell);
  const bool with_point = plain(parts, '.').has_value();
  if (with_point == plain(parts, ',').has_value()) return 0;
  return with_point ? '.' : ',';
}

CellNumber read_number(std::string_view cell, char known, char usual) {
  const NumberParts parts = parts_of(cell);
  const std::optional<std::string> with_point = plain(parts, '.');
  const std::optional<std::string> with_comma = plain(parts, ',');
  std::optional<std::string> text = with_point ? with_point : with_comma;
  if (!text) return {.problem = "it is not a number"};
  if (with_point && with_comma && with_point != with_comma) {
    const char mark = parts.digits.find('.') != std::string_view::npos ? '.' : ',';
    if (known == 0 && mark != usual) {
      std::string thousands(parts.digits);
      std::erase(thousands, mark);
      return {.problem = "its mark may be decimal or for thousands; write " + std::string(parts.digits) +
                         "0 or " + thousands};
    }
    text = (known != 0 ? known : usual) == '.' ? with_point : with_comma;
  }
  const std::optional<double> value = support::read_number(*text);
  if (!value) return {.problem = "it is too large or too small"};
  return {parts.negative ? -*value : *value, parts.rest};
}

}  // namespace gcs::gcsc::sweep
