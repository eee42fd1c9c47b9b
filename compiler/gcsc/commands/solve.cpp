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
#include "compiler/gcsc/common/progress_line.h"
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
constexpr Option kPathsOption{
    .name = "--paths", .value = "N", .help = "stop looking for roots after N paths; 50000 by default"};
constexpr Option kThreadsOption{
    .name = "--threads", .value = "N", .help = "follow paths on N threads; one for each core by default"};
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
  /// `path_limit` is given if it cut the search short.
  void listed_all(bool complete, std::optional<std::size_t> path_limit) {
    complete_ = complete;
    path_limit_ = path_limit;
  }

  /// `plan` is null if the source has errors.
  std::string json(const Plan* plan, const Messages& messages) const {
    format::JsonWriter json;
    json.begin_object(format::Lines::PerItem);
    if (plan != nullptr) json.key("unit").string(plan->unit);
    // One run shows the sketch's solution, and says nothing about others.
    json.key("complete").boolean(complete_.value_or(false));
    if (path_limit_) json.key("path_limit").number(*path_limit_);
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
    text += std::to_string(count_) + (count_ == 1 ? " solution" : " solutions");
    if (*complete_) return text + ", and no other.\n";
    if (!path_limit_) return text + "; there may be more.\n";
    return text + "; there may be more: the search stopped at its limit of " + std::to_string(*path_limit_) +
           " paths, which '--paths' raises.\n";
  }

 private:
  Format format_;
  bool wants_json_;
  drawing::Viewpoint viewpoint_;
  std::size_t count_ = 0;
  std::optional<bool> complete_;
  std::optional<std::size_t> path_limit_;
  std::vector<std::string> solutions_;  ///< In JSON.
  std::vector<std::string> pages_;      ///< As tables or drawings.
  std::vector<std::string> left_out_;
};

std::size_t most_solutions(const Arguments& arguments, Format format) {
  if (arguments.has(kAllOption) && (format == Format::Svg || format == Format::Dxf))
    throw CallError::usage("a drawing shows one solution, so it cannot go with '--all'");
  for (const Option& option : {kMaxOption, kPathsOption, kThreadsOption}) {
    if (arguments.has(option) && !arguments.has(kAllOption))
      throw CallError::usage(quote(option.name) + " needs '--all'");
  }
  return arguments.count(kMaxOption, kMostSolutions);
}

compiler::SolutionOptions solution_options(const Arguments& arguments) {
  compiler::SolutionOptions options;
  options.path_limit = arguments.count(kPathsOption, options.path_limit);
  options.threads = arguments.count(kThreadsOption, options.threads);
  return options;
}

void list_all(const Input& input, const Runner& runner, bool solved, std::size_t most,
              compiler::SolutionOptions options, const Console& console, Report& report) {
  ProgressLine line(console.err_is_terminal ? console.err : nullptr);
  std::size_t paths = 0;
  const auto show = [&] {
    line.show("solutions: " + std::to_string(report.count()) + ", paths: " + std::to_string(paths));
  };
  bool reached_limit = false;
  options.reached_path_limit = &reached_limit;
  options.progress = [&](std::size_t followed) {
    paths = followed;
    show();
  };
  const auto take = [&](const Plan& other, const Runner& solution) {
    if (report.count() == most) return false;
    report.add(other, solution);
    show();
    return true;
  };
  const bool complete = input.has_source()
                            ? compiler::for_each_solution(input.model(), runner, solved, take, options)
                            : compiler::for_each_solution(*input.plan(), runner, solved, take, options);
  report.listed_all(complete, reached_limit ? std::optional(options.path_limit) : std::nullopt);
}

ExitStatus solve(const Arguments& arguments, const Console& console, Messages& messages) {
  const bool json = arguments.has(kJsonOption);
  const std::string_view output = arguments.value(kOutputOption).value_or(kConsolePath);
  const Format format = format_of(output, json);
  const std::size_t most = most_solutions(arguments, format);
  const compiler::SolutionOptions options = solution_options(arguments);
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
    if (arguments.has(kAllOption)) list_all(input, runner, solved, most, options, console, report);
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
                     .options = {kSetOption, kAllOption, kMaxOption, kPathsOption, kThreadsOption,
                                 kMethodOption, kJsonOption, kOutputOption, kViewOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
