// Syntax nodes to the model's expressions, with dimensions and default values.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/model/arithmetic.h"
#include "compiler/model/sketch.h"
#include "compiler/model/units.h"
#include "compiler/model/vocabulary.h"
#include "compiler/semantics/build_context.h"

namespace gcs::semantics {

enum class Measuring : std::uint8_t {
  Allowed,
  Forbidden,
  OnSketch,  ///< A measurement becomes the number that the sketch gives it.
};

/// It awaits the params that an expression names and the entities that it measures, if they are not built.
class ExpressionBuilder {
 public:
  explicit ExpressionBuilder(BuildContext& context);

  ExprId value(syntax::NodeRange nodes, Measuring measuring);
  /// One that is bare or has the dimension `needed`.
  ExprId value(syntax::NodeRange nodes, Dimension needed, Measuring measuring = Measuring::Forbidden);
  /// The items of a `Tuple`.
  bool tuple(syntax::NodeRange nodes, Measuring measuring, llvm::SmallVectorImpl<ExprId>& items);
  /// The operands of a `Call`.
  bool operands(syntax::NodeRange nodes, std::span<const Signature> signatures,
                llvm::SmallVectorImpl<EntityId>& entities);
  /// The nodes must be a path.
  std::optional<Reference> reference(syntax::NodeRange nodes);
  /// The first number of a loop's `range(...)`, and the one after its last.
  std::optional<std::array<double, 2>> range(syntax::NodeRange call);

  /// Where the file has put an entity, if it has.
  std::optional<Geometry> sketched(EntityId id);
  /// Whether an entity that has no sketch has been asked for, since this was last called.
  bool take_unsketched() { return std::exchange(unsketched_, false); }
  /// The fillets and chamfers that cut a segment short, as indices of the model's corners.
  llvm::SmallVector<std::size_t, 2> corners_of(EntityId segment);

  bool check_dimension(ExprId id, Dimension needed);

 private:
  /// A name has no `expr` until it is known to stand for a value, and not for an entity.
  struct Operand {
    const syntax::Node* node = nullptr;
    ExprId expr;
    bool constant = false;       ///< There is no param or measurement in it.
    std::string indexed;         ///< A path's, so far.
    std::size_t first_expr = 0;  ///< Of a path's indices.

    Reference reference() const { return {node->range, indexed}; }
  };

  /// Leaves on the stack the operands that no node has taken.
  bool run(std::span<const syntax::Node> nodes, Measuring measuring);
  ExprId build(const syntax::Node& node, std::span<Operand> operands);
  bool extend_path(const syntax::Node& node);
  /// The params that it depends on become counts. `what` is "an index".
  std::optional<long> whole_number(const Operand& operand, const char* what);
  bool to_values(std::span<Operand> operands);
  ExprId value_named(Operand& operand);
  ExprId number(const syntax::Node& node);
  ExprId call(const syntax::Node& node, std::span<Operand> operands);
  ExprId call_function(const syntax::Node& node, const Function& function, std::span<Operand> operands);
  ExprId measurement(const syntax::Node& node, const MeasurementKind& kind,
                     std::span<const Operand> operands);
  ExprId least_of_pairs(const syntax::Node& node, const MeasurementKind& kind,
                        std::span<std::vector<EntityId>> groups);
  ExprId measurement_of(const syntax::Node& node, const MeasurementKind& kind,
                        llvm::SmallVector<EntityId, 3> entities);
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
  Sketch sketch_;
  bool unsketched_ = false;
  llvm::DenseMap<std::uint32_t, llvm::SmallVector<std::size_t, 2>> corners_;  ///< By side.
  std::size_t corners_listed_ = 0;
};

}  // namespace gcs::semantics
