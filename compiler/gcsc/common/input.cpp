#include "compiler/gcsc/common/input.h"

#include <string>
#include <utility>

#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/settings.h"
#include "solver/plan_file.h"

namespace gcs::gcsc::inline common {

Input::Input(const Arguments& arguments, const Console& console, Messages& messages) {
  const planning::Method method =
      choose("method", arguments.value(kMethodOption).value_or("auto"), planning::kMethods).method;
  const std::string_view path = arguments.operand(0);
  const std::string name = source_name(path);
  const std::string bytes = read_file(path, console);

  if (looks_like_plan(bytes)) {
    if (arguments.has(kMethodOption)) {
      throw CallError::usage("'--method' needs a source, and " + quote(name) + " is a plan");
    }
    LoadedPlan loaded = load_plan(bytes);
    if (!loaded.plan) throw CallError::plan(name + ": " + loaded.error);
    compilation_.plan = std::move(loaded.plan);
    return;
  }
  compiler::CompileOptions options{.method = method, .wants_fixes = arguments.has(kJsonOption)};
  if (arguments.has(kSetOption))
    options.setting = [&](const Model& model, const Param& param) {
      return setting_of(arguments, model, param);
    };
  compilation_ = compiler::compile(Source(name, bytes), options);
  for (const Diagnostic& diagnostic : compilation_.diagnostics) {
    if (severity_of(diagnostic.code) != Severity::Hint) messages.add(model().sources, diagnostic);
  }
}

void Input::report(const Failure& failure, Messages& messages) const {
  if (has_source()) {
    messages.add(compilation_.model.sources, diagnose(compilation_.model, failure));
  } else {
    messages.add(*plan(), failure);
  }
}

}  // namespace gcs::gcsc::inline common
