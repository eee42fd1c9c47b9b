#include "compiler/semantics/constraint_builder.h"

#include <algorithm>
#include <string>
#include <utility>

#include "compiler/semantics/signatures.h"
#include "compiler/support/composed.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::StatementSyntax;

/// What the value of `measurement = value` must be, if it is not.
std::string broken_bound(const Model& model, const Expr& measurement, double value) {
  const MeasurementKind& kind = *measurement.measurement;
  const std::string subject = std::string("a ").append(kind.name);
  switch (kind.bounds) {
    case Bounds::Any:
      return {};
    case Bounds::NotNegative:
      return value >= 0 ? "" : subject + " cannot be negative";
    case Bounds::Positive:
      return value > 0 ? "" : subject + " must be positive";
    case Bounds::Angle:
      break;
  }
  if (measurement.entities.size() == 1) {
    return value > 0 && value < 360 ? "" : "an arc sweeps more than 0 and less than 360 degrees";
  }
  if (model.space == 2) return {};
  // A right angle that was written in radians may be a rounding error too large.
  constexpr double kSlack = 1e-12;
  const auto is_plane = [&](EntityId id) { return model.entities[id].kind == EntityKind::Plane; };
  if (std::ranges::count_if(measurement.entities, is_plane) == 1) {
    return value >= 0 && value <= 90 + kSlack
               ? ""
               : "the angle between a line and a plane is from 0 to 90 degrees";
  }
  return value >= 0 && value <= 180 + kSlack ? "" : "an angle in 3D is from 0 to 180 degrees";
}

class ConstraintBuilder {
 public:
  ConstraintBuilder(BuildContext& context, ExpressionBuilder& expressions)
      : context_(context), model_(context.model), expressions_(expressions) {}

  bool add_constraint(const StatementSyntax& statement, StatementId id) {
    Constraint constraint{.candidate = statement.candidate, .statement = id};
    const syntax::Node& root = context_.tree.root(statement.value);
    if (root.kind == syntax::NodeKind::Call && !statement.right) {
      constraint.relation = find_relation(context_.source.text(root.word));
    }
    if (!(constraint.relation != nullptr ? fill_relation(constraint, statement)
                                         : fill_equation(constraint, statement)))
      return false;
    model_.constraints.add(std::move(constraint));
    return true;
  }

  bool add_measure(const StatementSyntax& statement, StatementId id) {
    const ExprId value = expressions_.value(statement.value, Measuring::Allowed);
    if (!value) return false;
    const SourceRange name = context_.tree.root(statement.names).word;
    model_.measures.add({composed(context_.source.text(name)), value, id, {name}});
    return true;
  }

 private:
  bool fill_relation(Constraint& constraint, const StatementSyntax& statement) {
    if (!expressions_.operands(statement.value, constraint.relation->signatures, constraint.operands))
      return false;
    return !constraint.relation->needs_sketch ||
           std::ranges::all_of(constraint.operands, [&](EntityId operand) {
             return check_sketched(operand, context_.tree.root(statement.value));
           });
  }

  bool check_sketched(EntityId id, const syntax::Node& call) {
    const Entity& entity = model_.entities[id];
    if (entity.body) {
      context_.report(Code::Type, call.range,
                      context_.quoted(call.word) + " cannot hold " + quote(entity.name) +
                          ", which is a body's member; it can hold " +
                          quote(model_.entities[entity.body].name));
      return false;
    }
    const bool has_own_position = !entity.is_through_points();
    if (has_own_position && !entity.placement.given()) {
      context_
          .report(Code::Value, call.range,
                  context_.quoted(call.word) + " keeps an entity where its 'near' puts it, but " +
                      quote(entity.name) + " has none")
          .related.push_back({entity.origin, "declared here"});
      return false;
    }
    return std::ranges::all_of(entity.parts, [&](EntityId part) { return check_sketched(part, call); });
  }

  bool fill_equation(Constraint& constraint, const StatementSyntax& statement) {
    constraint.left = expressions_.value(statement.value, Measuring::Allowed);
    if (!constraint.left) return false;
    if (!statement.right) return check_value_may_be_left_out(constraint, statement);
    constraint.right = expressions_.value(statement.right, Measuring::Allowed);
    if (!constraint.right) return false;

    // The side that measures decides what the other must be.
    const bool left_leads = model_.exprs[constraint.left].measured;
    const Expr& leader = model_.exprs[left_leads ? constraint.left : constraint.right];
    const ExprId follower = left_leads ? constraint.right : constraint.left;
    if (!leader.measured) {
      context_.report(Code::Type, statement.range,
                      "this equation measures nothing; it needs a measurement, such as 'distance(A, B)'");
      return false;
    }
    if (leader.dimension && !expressions_.check_dimension(follower, *leader.dimension)) return false;
    const Expr& value = model_.exprs[follower];
    if (leader.kind != ExprKind::Measurement || value.measured) return true;
    const std::string bound = broken_bound(model_, leader, value.value);
    if (!bound.empty())
      context_.report(Code::Value, value.range,
                      bound + ", but this is " + number_text(value.value, kQuotedDigits));
    return bound.empty();
  }

  bool check_value_may_be_left_out(const Constraint& constraint, const StatementSyntax& statement) {
    const bool measured = model_.exprs[constraint.left].measured;
    if (measured && constraint.candidate) return true;
    context_.report(
        Code::Type, context_.tree.root(statement.value).range,
        measured
            ? "this measurement needs '=' and a value; to see its value, write 'measure name =' before it"
            : "this is a value, not a statement");
    return false;
  }

  BuildContext& context_;
  Model& model_;
  ExpressionBuilder& expressions_;
};

}  // namespace

void build_constraints_and_measures(BuildContext& context, ExpressionBuilder& expressions) {
  ConstraintBuilder builder(context, expressions);
  for (const syntax::StatementIndex index : context.tree.statements.ids()) {
    const StatementSyntax& statement = context.tree.statements[index];
    if (statement.faulty) continue;
    if (statement.kind == syntax::StatementKind::Constraint) {
      context.attempt([&] { return builder.add_constraint(statement, statement_id(index)); });
    } else if (statement.kind == syntax::StatementKind::Measure) {
      context.attempt([&] { return builder.add_measure(statement, statement_id(index)); });
    }
  }
}

}  // namespace gcs::semantics
