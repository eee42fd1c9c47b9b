// The operators and functions of expressions, on numbers.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "compiler/model/model.h"

namespace gcs::inline model {

struct Function {
  std::string_view name;
  std::string_view help;
  ExprKind kind;
  std::uint32_t arity;
  bool takes_more = false;
};

std::span<const Function> functions();

/// `kind` is an operator or a function; one of a single operand ignores `b`. Not finite where there is no
/// value.
double evaluate(ExprKind kind, double a, double b);

/// Why `evaluate` gave no finite value.
std::string explain_undefined(ExprKind kind, double a, double b);

}  // namespace gcs::inline model
