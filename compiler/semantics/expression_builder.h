// Syntax nodes to the model's expressions, with dimensions and default values.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/model/arithmetic.h"
#include "compiler/model/units.h"
#include "compiler/model/vocabulary.h"
#include "compiler/semantics/build_context.h"

namespace gcs::semantics {

enum class Measuring : std::uint8_t { Allowed, Forbidden };

/// The params that an expression names must be built or have failed; so must the entities that it measures.
class ExpressionBuilder {
 public:
  explicit ExpressionBuilder(BuildContext& context);

  ExprId value(syntax::NodeRange nodes, Measuring measuring);
  /// One that measures nothing, and is bare or has the dimension `needed`.
  ExprId value(syntax::NodeRange nodes, Dimension needed);
  /// The items of a `Tuple`.
  bool tuple(syntax::NodeRange nodes, llvm::SmallVectorImpl<ExprId>& items);
  /// The operands of a `Call`.
  bool operands(syntax::NodeRange nodes, std::span<const Signature> signatures,
                llvm::SmallVectorImpl<EntityId>& entities);

  bool check_dimension(ExprId id, Dimension needed);

 private:
  /// A name has no `expr` until it is known to stand for a value, and not for an entity.
  struct Operand {
    const syntax::Node* node = nullptr;
    ExprId expr;
    bool constant = false;  ///< There is no param or measurement in it.
  };

  /// Leaves on the stack the operands that no node has taken.
  bool run(std::span<const syntax::Node> nodes, Measuring measuring);
  ExprId build(const syntax::Node& node, std::span<Operand> operands);
  bool to_values(std::span<Operand> operands);
  ExprId number(const syntax::Node& node);
  ExprId call(const syntax::Node& node, std::span<Operand> operands);
  ExprId call_function(const syntax::Node& node, const Function& function, std::span<Operand> operands);
  ExprId measurement(const syntax::Node& node, const MeasurementKind& kind,
                     std::span<const Operand> operands);
  bool bind(const syntax::Node& node, std::span<const Operand> operands,
            std::span<const Signature> signatures, llvm::SmallVectorImpl<EntityId>& entities);
  ExprId operation(ExprKind kind, const syntax::Node& node, ExprId left, const Operand& right);
  bool check_fraction(const syntax::Node& node, const Operand& above, const Operand& below);
  void report_unknown_call(const syntax::Node& node);

  BuildContext& context_;
  Store<ExprId, Expr>& exprs_;
  const Unit& length_unit_;
  std::vector<Operand> stack_;
  Measuring measuring_ = Measuring::Forbidden;
};

}  // namespace gcs::semantics
