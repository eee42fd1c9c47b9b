#include <string>
#include <utility>

#include "compiler/codegen/plan_words.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/input.h"
#include "compiler/gcsc/common/settings.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc::commands {
namespace {

using Kind = RangeEnd::Kind;

void write_stop(format::JsonWriter& json, const Plan& plan, const RangeEnd& end) {
  json.begin_object();
  json.key("included").boolean(end.included);
  json.key("at").number(end.failing_value);
  json.key("message").string(end.failure.message);
  json.key("statements").objects(end.failure.statements, [&](std::uint32_t index) {
    write_statement(json, plan.statements[index]);
  });
  json.end_object();
}

void write_range(format::JsonWriter& json, const Plan& plan, const ParamRange& range) {
  for (const auto& [key, end] : {std::pair("min", &range.min), {"max", &range.max}})
    json.key(key).number(end->kind == Kind::NoBound ? NAN : end->value + 0.0);
  json.key("complete").boolean(range.min.kind != Kind::Unknown && range.max.kind != Kind::Unknown);
  for (const auto& [key, end] : {std::pair("min_stop", &range.min), {"max_stop", &range.max}}) {
    json.key(key);
    end->kind == Kind::Bound ? write_stop(json, plan, *end) : json.number(NAN);
  }
}

std::string range_text(const Plan& plan, std::size_t param, const ParamRange& range) {
  std::string text = printable(codegen::range_in_words(plan, param, range)) + '\n';
  for (const RangeEnd* end : {&range.min, &range.max}) {
    if (end->kind != Kind::Bound) continue;
    text += '\n' + printable(codegen::stop_in_words(plan, param, *end)) + '\n';
    for (const std::uint32_t index : end->failure.statements) {
      const std::string line = std::to_string(plan.statements[index].line);
      text += std::string(6 - std::min<std::size_t>(line.size(), 5), ' ') + line + " | " +
              printable(codegen::text_of(plan.statements[index])) + '\n';
    }
  }
  return text;
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  const Input input(arguments, console, messages);
  format::JsonWriter json;
  json.begin_object(format::Lines::PerItem);
  json.key("param").string(arguments.operand(1));
  std::string text;
  bool solved = false;
  if (const Plan* plan = input.plan()) {
    const std::size_t param = param_named(*plan, arguments.operand(1));
    refuse_count(plan->params[param]);
    Runner runner(*plan);
    apply_settings(arguments, *plan, runner);
    solved = runner.run();
    json.key("value").number(runner.param(param));
    if (!solved) input.report(runner.failure(), messages);
    if (const std::optional<ParamRange> range = find_nearby_range(*plan, runner, param)) {
      text = (solved ? "" : "Nearby, there are solutions for ") + range_text(*plan, param, *range);
      if (!solved) json.key("nearby").begin_object(format::Lines::PerItem);
      write_range(json, *plan, *range);
      if (!solved) json.end_object();
    }
  }
  messages.write_json(json);
  json.end_object();
  write_file(kConsolePath, arguments.has(kJsonOption) ? std::move(json).finish() : text, console);
  return solved ? ExitStatus::Done : ExitStatus::BadInput;
}

}  // namespace

Command range_command() {
  return {.name = "range",
          .help = "say how far a param can move, and what stops it",
          .syntax = {.operands = {"FILE|PLAN", "PARAM"}, .options = {kSetOption, kJsonOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
