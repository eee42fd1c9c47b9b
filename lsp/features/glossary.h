// The language's own words, with their operands and their help, for completion, signature help and hover.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/model/vocabulary.h"
#include "lsp/protocol/json_reading.h"
#include "lsp/workspace/index.h"

namespace gcs::lsp::features {

struct Parameter {
  std::string label;
  KindSet kinds = 0;  ///< None if it is a value.
};

using Overload = std::vector<Parameter>;

/// What a list in parentheses can follow.
struct Callable {
  enum class Kind : std::uint8_t { Relation, Measurement, Function, Declaration, Shape, Range };

  std::string_view name;
  std::string help;
  Kind kind = Kind::Relation;
  std::vector<Overload> overloads;

  /// Whether it takes only entities, in any order. The others take their operands by position.
  bool takes_entities() const { return kind != Kind::Function && kind < Kind::Shape; }
  /// "tangent(a: line, b: circle | arc)"
  std::string label(const Overload& overload) const;
};

/// Those that exist in 2D or in 3D. A declaration goes by its keyword.
std::span<const Callable> callables(int space);
const Callable* find_callable(std::string_view name, int space);

/// Its help is the comment above its definition.
Callable callable_of(const Index& index, const Symbol& shape);

/// The parameters that are left for a further operand, as a mask of bits, when those of the `given` kinds
/// have one each. Operands may come in any order.
unsigned open_parameters(const Overload& overload, std::span<const KindSet> given);

struct Keyword {
  syntax::TokenKind token;
  std::string_view help;
  /// What follows it, with `@` where 3D has a further coordinate.
  std::string_view snippet;
  Spaces spaces = Spaces::Both;
};

std::span<const Keyword> keywords();
const Keyword* find_keyword(syntax::TokenKind token);

/// "point", "param", "constraint"; for an instance, its shape.
std::string_view kind_name(const Index& index, const Symbol& symbol);

/// `MarkupContent`.
Json markup(std::string text, bool markdown);

}  // namespace gcs::lsp::features
