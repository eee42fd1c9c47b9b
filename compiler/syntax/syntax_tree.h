// A file as it was written: statements, and the nodes of their expressions, all with their ranges.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/support/id.h"
#include "compiler/support/source.h"
#include "compiler/syntax/token.h"

namespace gcs::syntax {

enum class NodeKind : std::uint8_t {
  Number,
  Pi,
  Name,   ///< `name` or `body.member`.
  Group,  ///< Parentheses around a value.
  Tuple,  ///< `(x, y)`.
  Call,
  Plus,  ///< As a sign.
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
};

/// Nodes are stored operands first, so a loop with a stack reads an expression of any depth.
struct Node {
  NodeKind kind = NodeKind::Number;
  std::uint32_t operand_count = 0;
  SourceRange range;  ///< With its operands.
  SourceRange word;   ///< The name, the operator, or a number's unit if it has one.
  double number = 0;
};

/// Consecutive nodes: a list of names, or one expression, whose root is last. Empty if it was not written.
struct NodeRange {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  explicit operator bool() const { return begin != end; }
  std::size_t size() const { return end - begin; }
};

/// `near ...` or `= ...`.
struct PlacementSyntax {
  SourceRange range;
  NodeRange at;
  NodeRange direction;
  NodeRange radius;
  NodeRange turn;
  TokenKind direction_word = TokenKind::End;  ///< `Along`, `Normal` or `About`, if there is a direction.
  bool exact = false;

  explicit operator bool() const { return at || radius; }
};

enum class StatementKind : std::uint8_t {
  Space,
  Unit,
  Param,
  Measure,
  Entity,
  Body,  ///< Up to its `{`.
  BodyEnd,
  Constraint,
  Unreadable,
};

using StatementIndex = Id<struct StatementSyntax>;

struct StatementSyntax {
  StatementKind kind = StatementKind::Unreadable;
  TokenKind keyword = TokenKind::End;  ///< An entity's or a body's.
  /// An error has been reported. The other fields are then a guess, and serve to keep it the only error.
  bool faulty = false;
  bool construction = false;
  bool candidate = false;
  StatementIndex body;  ///< The body between whose braces it stands.
  SourceRange range;
  NodeRange names;  ///< What it declares, or its label.
  NodeRange parts;
  PlacementSyntax placement;
  NodeRange
      value;  ///< The word after `space` or `unit`, a definition, a relation, or an equation's left side.
  NodeRange right;
};

struct SyntaxTree {
  Store<StatementIndex, StatementSyntax> statements;
  std::vector<Node> nodes;

  std::span<const Node> operator[](NodeRange range) const {
    return {nodes.data() + range.begin, range.size()};
  }
  const Node& root(NodeRange range) const { return nodes[range.end - 1]; }
};

}  // namespace gcs::syntax
