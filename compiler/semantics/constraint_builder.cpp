// Constraints, limits and measures.
#include "compiler/semantics/passes.h"

#include <string>
#include <utility>

#include "compiler/model/rules.h"
#include "compiler/semantics/outline_operands.h"
#include "compiler/support/spelling.h"

namespace gcs::semantics {
namespace {

using syntax::StatementSyntax;

class ConstraintBuilder {
 public:
  ConstraintBuilder(BuildContext& context, ExpressionBuilder& expressions)
      : context_(context), model_(context.model), expressions_(expressions) {}

  bool add_constraint(const StatementSyntax& statement, StatementId id) {
    if (statement.right && statement.keyword != syntax::TokenKind::Equals) return add_limit(statement, id);
    Constraint constraint{.candidate = statement.candidate, .statement = id};
    const syntax::Node& root = context_.tree().root(statement.value);
    if (root.kind == syntax::NodeKind::Call && !statement.right) {
      constraint.relation = find_relation(context_.text(root.word));
    }
    if (!(constraint.relation != nullptr ? fill_relation(constraint, statement)
                                         : fill_equation(constraint, statement)))
      return false;
    model_.constraints.add(std::move(constraint));
    return true;
  }

  bool add_measure(const StatementSyntax& statement, const Symbol& symbol) {
    const ExprId value = expressions_.value(statement.value, Measuring::Allowed);
    if (!value) return false;
    model_.measures.add({symbol.name, value, symbol.statement, symbol.origin});
    return true;
  }

 private:
  bool add_limit(const StatementSyntax& statement, StatementId id) {
    if (statement.candidate) {
      context_.report(Code::Type, statement.range, "a limit takes no freedom, so it cannot be a candidate");
      return false;
    }
    Limit limit{.at_most = statement.keyword == syntax::TokenKind::AtMost, .statement = id};
    limit.found = expressions_.value(statement.value, Measuring::Allowed);
    if (limit.found) limit.bound = expressions_.value(statement.right, Measuring::Allowed);
    if (!limit.bound) return false;
    if (!model_.exprs[limit.found].measured && model_.exprs[limit.bound].measured) {
      std::swap(limit.found, limit.bound);
      limit.at_most = !limit.at_most;
    }
    const std::optional<Dimension> dimension = model_.exprs[limit.found].dimension;
    if (dimension && !expressions_.check_dimension(limit.bound, *dimension)) return false;
    model_.limits.push_back(limit);
    return true;
  }

  bool fill_relation(Constraint& constraint, const StatementSyntax& statement) {
    if (!expressions_.operands(statement.value, constraint.relation->signatures, constraint.operands))
      return false;
    const EntityId unfit = first_unsketched(model_, *constraint.relation, constraint.operands);
    if (constraint.relation->margin != nullptr) append_trims(model_, expressions_, constraint.operands);
    if (constraint.relation->name == "symmetric") append_images(model_, expressions_, constraint.operands);
    if (!unfit) return true;
    const Entity& entity = model_.entities[unfit];
    const syntax::Node& call = context_.tree().root(statement.value);
    if (entity.body) {
      context_.report(Code::Type, call.range,
                      context_.quoted(call.word) + " cannot hold " + quote(entity.name) +
                          ", which is a body's member; it can hold " +
                          quote(model_.entities[entity.body].name));
    } else {
      context_
          .report(Code::Value, call.range,
                  context_.quoted(call.word) + " keeps an entity where its 'near' puts it, but " +
                      quote(entity.name) + " has none")
          .related.push_back({entity.origin, "declared here"});
    }
    return false;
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
    const std::string bound = broken_bound(model_, constraint);
    if (!bound.empty()) context_.report(Code::Value, model_.exprs[follower].range, bound);
    return bound.empty();
  }

  bool check_value_may_be_left_out(const Constraint& constraint, const StatementSyntax& statement) {
    const bool measured = model_.exprs[constraint.left].measured;
    if (measured && constraint.candidate) return true;
    context_.report(
        Code::Type, context_.tree().root(statement.value).range,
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
  for (const Occurrence& occurrence : context.occurrences) {
    if (occurrence.faulty || occurrence.closes) continue;
    const auto entered = context.enter(occurrence.site);
    const StatementSyntax& statement = context.written();
    if (statement.kind == syntax::StatementKind::Constraint) {
      context.attempt([&] { return builder.add_constraint(statement, occurrence.statement); });
    } else if (statement.kind == syntax::StatementKind::Measure) {
      context.attempt([&] { return builder.add_measure(statement, context.names[occurrence.first_symbol]); });
    }
  }
}

}  // namespace gcs::semantics
