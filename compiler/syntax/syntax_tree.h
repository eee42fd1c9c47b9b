// A file as it was written: statements, and the nodes of their expressions, all with their ranges.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <algorithm>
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
  Stem,   ///< The same, where indices follow.
  Index,  ///< A path, and the values in its brackets.
  Field,  ///< A path that ends in a bracket, and the `.member` after it.
  Group,  ///< Parentheses around a value.
  Tuple,  ///< `(x, y)`.
  Call,
  Plus,  ///< As a sign.
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Power,
};

/// Nodes are stored operands first, so a loop with a stack reads an expression of any depth.
struct Node {
  NodeKind kind = NodeKind::Number;
  std::uint32_t operand_count = 0;
  SourceRange range;  ///< With its operands.
  SourceRange word;   ///< The name, the operator, or a number's unit if it has one.
  double number = 0;

  bool is_path() const { return kind >= NodeKind::Name && kind <= NodeKind::Field; }
};

/// Consecutive nodes: one expression, whose root is last, or a list of them. Empty if it was not written.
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
  NodeRange other_direction;  ///< `along` after `normal`, or `normal` after `along`.
  NodeRange radius;
  NodeRange turn;
  NodeRange from;
  NodeRange toward;
  /// `Along`, `Normal` or `About`, if there is a direction. `Radius` if an instance's size has that word.
  TokenKind direction_word = TokenKind::End;
  bool exact = false;

  explicit operator bool() const { return at || radius; }
};

enum class StatementKind : std::uint8_t {
  Space,
  Unit,
  Param,
  Measure,
  Entity,
  Instance,
  Import,
  Body,  ///< These three go up to their `{`.
  Loop,
  Shape,
  BlockEnd,
  Constraint,
  Unreadable,
};

using StatementIndex = Id<struct StatementSyntax>;

struct StatementSyntax {
  StatementKind kind = StatementKind::Unreadable;
  TokenKind keyword = TokenKind::End;  ///< An entity's or a body's, or the sign between a constraint's sides.
  /// An error has been reported. The other fields are then a guess, and serve to keep it the only error.
  bool faulty = false;
  bool construction = false;
  bool candidate = false;
  StatementIndex parent;  ///< The block between whose braces it stands.
  StatementIndex end;     ///< A block's `}`, if it has one.
  SourceRange range;
  SourceRange word;  ///< An instance's shape, a loop's `in`, or an import's path in its quotes.
  NodeRange names;   ///< What it declares, its label, or a loop's variable.
  /// An entity's parts or an instance's arguments; or a shape's, whose ranges begin at their kinds.
  NodeRange parts;
  PlacementSyntax placement;
  /// The word after `space` or `unit`, a definition, a relation, an equation's left side, or a loop's range.
  NodeRange value;
  NodeRange right;

  bool opens_block() const { return kind >= StatementKind::Body && kind <= StatementKind::Shape; }
};

struct SyntaxTree {
  Store<StatementIndex, StatementSyntax> statements;
  std::vector<Node> nodes;

  std::span<const Node> operator[](NodeRange range) const {
    return {nodes.data() + range.begin, range.size()};
  }
  const Node& root(NodeRange range) const { return nodes[range.end - 1]; }
  /// The expressions of a list.
  llvm::SmallVector<NodeRange, 4> items(NodeRange list) const {
    llvm::SmallVector<NodeRange, 4> found;
    while (list) {
      const std::uint32_t end = list.end;
      for (std::uint32_t open = 1; open > 0; --open) open += nodes[--list.end].operand_count;
      found.push_back({list.end, end});
    }
    std::ranges::reverse(found);
    return found;
  }
};

}  // namespace gcs::syntax
