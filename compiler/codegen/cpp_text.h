// Names, numbers and text as they can stand in C++, whatever they hold.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace gcs::codegen::cpp {

/// Reads back exactly.
std::string number(double value);
std::string string_literal(std::string_view text);
/// One line, with its end.
std::string comment(std::string_view text);

/// Of ASCII letters, digits and single underscores within; it may be empty, or start with a digit.
std::string spelled(std::string_view name);

/// "AgreesAngle" for "agrees-angle".
std::string camel_case(std::string_view name);

/// Gives out identifiers that differ from each other, from keywords and from the standard library's macros.
class Scope {
 public:
  explicit Scope(std::unordered_set<std::string> taken = {}) : taken_(std::move(taken)) {}

  std::string claim(std::string_view name);
  /// The names that can stay as they are do so.
  std::vector<std::string> claim_all(std::span<const std::string_view> names);

 private:
  std::unordered_set<std::string> taken_;
};

}  // namespace gcs::codegen::cpp
