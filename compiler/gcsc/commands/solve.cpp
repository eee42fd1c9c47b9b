#include <llvm/Support/Path.h>

#include <cstdint>
#include <ostream>
#include <string>
#include <utility>

#include "compiler/drawing/dxf.h"
#include "compiler/drawing/layout.h"
#include "compiler/drawing/svg.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/commands/solution_text.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/input.h"
#include "compiler/gcsc/common/settings.h"
#include "compiler/gcsc/common/view_option.h"
#include "compiler/solutions.h"
#include "compiler/support/spelling.h"
#include "solver/run/verdict.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kOutputOption{.name = "-o",
                               .value = "OUT",
                               .help = "write a drawing (OUT.svg, OUT.dxf) or the JSON (OUT.json) to a file"};

constexpr Option kAllOption{.name = "--all", .help = "list every real solution, the sketch's first"};
constexpr Option kMaxOption{.name = "--max", .value = "N", .help = "list at most N; 1000 by default"};
constexpr std::size_t kMostSolutions = 1000;

enum class Format : std::uint8_t { Table, Json, Svg, Dxf };

Format format_of(std::string_view path, bool json) {
  if (path == kConsolePath) return json ? Format::Json : Format::Table;
  const std::string extension = llvm::sys::path::extension(path).lower();
  if (extension == ".svg") return Format::Svg;
  if (extension == ".dxf") return Format::Dxf;
  if (extension == ".json") return Format::Json;
  throw CallError::usage("the output " + quote(path) + " must end in .svg, .dxf or .json");
}

/// Gathers solutions in one of the formats.
class Report {
 public:
  Report(Format format, bool json, drawing::Viewpoint viewpoint = drawing::kIsometric)
      : format_(format), wants_json_(json || format == Format::Json), viewpoint_(viewpoint) {}

  std::size_t count() const { return count_; }
  void add(const Plan& plan, const Runner& solved) {
    ++count_;
    if (wants_json_) {
      format::JsonWriter json(1);
      write_solution(json, plan, solved);
      solutions_.push_back(std::move(json).finish());
    }
    if (format_ == Format::Table) pages_.push_back(solution_table(plan, solved));
    if (format_ == Format::Svg)
      pages_.push_back(drawing::to_svg(drawing::lay_out(plan, solved, viewpoint_),
                                       llvm::sys::path::stem(plan.source_name)));
    if (format_ != Format::Dxf) return;
    drawing::Dxf dxf = drawing::to_dxf(plan, solved);
    pages_.push_back(std::move(dxf.text));
    left_out_ = std::move(dxf.left_out);
  }
  const std::vector<std::string>& left_out() const { return left_out_; }
  void listed_all(bool complete) { complete_ = complete; }

  /// `plan` is null if the source has errors.
  std::string json(const Plan* plan, const Messages& messages) const {
    format::JsonWriter json;
    json.begin_object(format::Lines::PerItem);
    if (plan != nullptr) json.key("unit").string(plan->unit);
    // One run shows the sketch's solution, and says nothing about others.
    json.key("complete").boolean(complete_.value_or(false));
    messages.write_json(json);
    json.key("solutions").array(solutions_, [&](const std::string& solution) { json.embed(solution); });
    json.end_object();
    return std::move(json).finish();
  }

  std::string text() const {
    if (!complete_) return pages_[0];
    std::string text;
    for (std::size_t i = 0; i < count_; ++i)
      text += "Solution " + std::to_string(i + 1) + "\n" + pages_[i] + '\n';
    return text + std::to_string(count_) + (count_ == 1 ? " solution" : " solutions") +
           (*complete_ ? ", and no other.\n" : "; there may be more.\n");
  }

 private:
  Format format_;
  bool wants_json_;
  drawing::Viewpoint viewpoint_;
  std::size_t count_ = 0;
  std::optional<bool> complete_;
  std::vector<std::string> solutions_;  ///< In JSON.
  std::vector<std::string> pages_;      ///< As tables or drawings.
  std::vector<std::string> left_out_;
};

std::size_t most_solutions(const Arguments& arguments, Format format) {
  if (arguments.has(kAllOption) && (format == Format::Svg || format == Format::Dxf))
    throw CallError::usage("a drawing shows one solution, so it cannot go with '--all'");
  if (arguments.has(kMaxOption) && !arguments.has(kAllOption))
    throw CallError::usage("'--max' needs '--all'");
  return arguments.count(kMaxOption, kMostSolutions);
}

ExitStatus solve(const Arguments& arguments, const Console& console, Messages& messages) {
  const bool json = arguments.has(kJsonOption);
  const std::string_view output = arguments.value(kOutputOption).value_or(kConsolePath);
  const Format format = format_of(output, json);
  const std::size_t most = most_solutions(arguments, format);
  const drawing::Viewpoint viewpoint = viewpoint_of(arguments);
  if (arguments.has(kViewOption) && format != Format::Svg)
    throw CallError::usage("'--view' needs a drawing: add '-o OUT.svg'");
  refuse_to_overwrite(arguments.operand(0), output);

  const Input input(arguments, console, messages);
  const Plan* const plan = input.plan();
  Report report(format, json, viewpoint);
  if (plan != nullptr) {
    if (arguments.has(kViewOption) && plan->space == 2)
      throw CallError::usage("'--view' is for a figure in 'space 3d', and this one is flat");
    Runner runner(*plan);
    apply_settings(arguments, *plan, runner);
    const bool solved = runner.run();
    if (arguments.has(kAllOption)) {
      const auto take = [&](const Plan& other, const Runner& solution) {
        if (report.count() == most) return false;
        report.add(other, solution);
        return true;
      };
      report.listed_all(input.has_source() ? compiler::for_each_solution(input.model(), runner, solved, take)
                                           : compiler::for_each_solution(*plan, runner, solved, take));
    }
    if (solved && report.count() == 0) report.add(*plan, runner);
    if (report.count() == 0) input.report(runner.failure(), messages);
  }
  if (report.count() > 0)
    write_file(output, format == Format::Json ? report.json(plan, messages) : report.text(), console);
  if (!json && !report.left_out().empty())
    *console.err << printable("gcsc: warning: the drawing has no curve for " +
                              run::list_in_words(report.left_out()))
                 << '\n';
  if (json && (report.count() == 0 || output != kConsolePath))
    write_file(kConsolePath, report.json(plan, messages), console);
  return report.count() > 0 ? ExitStatus::Done : ExitStatus::BadInput;
}

/// The JSON has `solutions` whatever goes wrong.
ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  try {
    return solve(arguments, console, messages);
  } catch (const CallError& error) {
    if (!arguments.has(kJsonOption)) throw;
    messages.add(error);
    write_file(kConsolePath, Report(Format::Json, true).json(nullptr, messages), console);
    return error.status();
  }
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .help = "print or draw the figure of a source or a plan",
          .syntax = {.operands = {"FILE|PLAN"},
                     .options = {kSetOption, kAllOption, kMaxOption, kMethodOption, kJsonOption,
                                 kOutputOption, kViewOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
