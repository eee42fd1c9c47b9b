#include "compiler/semantics/setting.h"

#include <algorithm>
#include <string>

#include "compiler/model/units.h"
#include "compiler/semantics/build_context.h"
#include "compiler/semantics/expression_builder.h"
#include "compiler/support/spelling.h"
#include "compiler/syntax/parser.h"

namespace gcs::semantics {
namespace {

llvm::Error failure(const std::string& message) {
  return llvm::make_error<llvm::StringError>(message, llvm::inconvertibleErrorCode());
}

std::string describe_misfit(Dimension given, bool bare, std::optional<Dimension> dimension) {
  const std::string found = "this is " + describe(given);
  if (!dimension) return found + ", but the param's uses agree on no unit; give a number without one";
  return found + (bare ? ", but the param is used as " : ", but the param is ") + describe(*dimension);
}

}  // namespace

llvm::Expected<double> evaluate_setting(std::string_view text, std::string_view unit, bool bare,
                                        std::optional<Dimension> dimension) {
  const Unit* length_unit = find_unit(unit);
  if (length_unit == nullptr || length_unit->dimension != kLength) {
    return failure(quote(unit) + " is not a unit of length");
  }
  const Source source("", text);
  Diagnostics diagnostics;
  syntax::SyntaxTree tree = syntax::parse_value(source, diagnostics);
  if (!diagnostics.empty()) return failure(diagnostics.front().message);
  const auto name = std::ranges::find_if(tree.nodes, &syntax::Node::is_path);
  if (name != tree.nodes.end()) {
    return failure(quote(source.text(name->word)) + " is not a number, and a setting cannot use names");
  }

  const syntax::NodeRange nodes{0, static_cast<std::uint32_t>(tree.nodes.size())};
  const BuildOptions options;
  BuildContext context{.diagnostics = diagnostics, .options = options};
  context.add_module(source, std::move(tree));
  context.model.unit = unit;
  const ExprId id = ExpressionBuilder(context).value(nodes, Measuring::Forbidden);
  if (!id) return failure(diagnostics.front().message);
  const Expr& value = context.model.exprs[id];
  if (value.dimension && value.dimension != dimension)
    return failure(describe_misfit(*value.dimension, bare, dimension));
  return value.value;
}

}  // namespace gcs::semantics
