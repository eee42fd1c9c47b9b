// The dimension that a setting for a bare param may have.
// What each place needs is passed down from expressions to their bare operands, and from the uses of a param
// to its definition. All of those have lower ids, so one pass from the highest id does it.
#include "compiler/semantics/passes.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "compiler/model/units.h"

namespace gcs::semantics {
namespace {

/// In `a * b`, either param could carry the unit. That is a hint, and gives way to a use that is certain.
enum class Strength : std::uint8_t { None, Hint, Certain };

struct Need {
  std::optional<Dimension> dimension;  ///< None if no dimension will do.
  Strength strength = Strength::None;
};

class Inference {
 public:
  explicit Inference(Model& model)
      : model_(model), needs_(model.exprs.size()), scalable_(model.exprs.size()) {}

  void run() {
    for (const ExprId id : model_.exprs.ids()) scalable_[id] = is_scalable(model_.exprs[id]);
    for (const Entity& entity : model_.entities) {
      for (const ExprId coordinate : entity.placement.at) require(coordinate, kLength);
      require(entity.placement.radius, kLength);
      require(entity.placement.turn, kAngle);
    }
    for (const Constraint& constraint : model_.constraints) {
      if (constraint.right) require_alike(constraint.left, constraint.right);
    }
    for (const Limit& limit : model_.limits) require_alike(limit.found, limit.bound);
    for (std::size_t index = model_.exprs.size(); index-- > 0;) pass_down(ExprId(index));
    for (Param& param : model_.params) {
      if (param.bare) param.dimension = needs_[param.definition].dimension;
      if (param.bare && param.count && param.dimension != kLength) param.dimension = kPlainNumber;
    }
  }

 private:
  /// Whether a unit on some param would reach the result.
  bool is_scalable(const Expr& expr) const {
    if (expr.kind == ExprKind::Param) return true;
    if (expr.kind >= ExprKind::Sin) return false;
    return (expr.left && scalable_[expr.left]) || (expr.right && scalable_[expr.right]);
  }

  void pass_down(ExprId id) {
    using enum ExprKind;
    const Expr& expr = model_.exprs[id];
    const Need need = expr.dimension ? Need{expr.dimension, Strength::Certain} : needs_[id];
    switch (expr.kind) {
      case Number:
      case Measurement:
        break;
      case ExprKind::Param:
        merge(model_.params[expr.param].definition, need);
        break;
      case Multiply:
      case Divide:
        pass_to_factors(expr, need);
        break;
      case Power:
        merge(expr.left, raised(need, 1 / model_.exprs[expr.right].value));
        require(expr.right, kPlainNumber);
        break;
      case Sqrt:
        merge(expr.left, raised(need, 2));
        break;
      case Sin:
      case Cos:
      case Tan:
        require(expr.left, kAngle);
        break;
      case Asin:
      case Acos:
      case Atan:
        require(expr.left, kPlainNumber);
        break;
      case Atan2:
        require_alike(expr.left, expr.right);
        break;
      default:
        merge(expr.left, need);
        merge(expr.right, need);
    }
  }

  void pass_to_factors(const Expr& expr, Need need) {
    const bool is_quotient = expr.kind == ExprKind::Divide;
    const ParamId left_param = model_.exprs[expr.left].param;
    if (expr.dimension) {
      need.dimension = kPlainNumber;
    } else if (!is_quotient && left_param && left_param == model_.exprs[expr.right].param) {
      need = raised(need, 0.5);
    } else if (scalable_[expr.left] && scalable_[expr.right]) {
      need.strength = std::min(need.strength, Strength::Hint);
    }
    merge(expr.left, need);
    merge(expr.right, is_quotient ? raised(need, -1) : need);
  }

  static Need raised(Need need, double exponent) {
    if (need.dimension) need.dimension = raise(*need.dimension, exponent);
    return need;
  }

  void require(ExprId id, Dimension dimension) { merge(id, {dimension, Strength::Certain}); }

  void require_alike(ExprId a, ExprId b) {
    if (const auto dimension = model_.exprs[a].dimension) require(b, *dimension);
    if (const auto dimension = model_.exprs[b].dimension) require(a, *dimension);
  }

  void merge(ExprId id, const Need& need) {
    if (!id) return;
    Need& known = needs_[id];
    if (need.strength > known.strength) known = need;
    if (need.strength == known.strength && need.dimension != known.dimension) known.dimension.reset();
  }

  Model& model_;
  Store<ExprId, Need> needs_;
  Store<ExprId, bool> scalable_;
};

}  // namespace

void infer_bare_param_dimensions(Model& model) {
  if (std::ranges::any_of(model.params, &Param::bare)) Inference(model).run();
}

}  // namespace gcs::semantics
