#include <llvm/Support/Path.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/point_paths.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/input.h"
#include "compiler/gcsc/common/settings.h"
#include "compiler/gcsc/common/view_option.h"
#include "compiler/gcsc/sweep/chunks.h"
#include "compiler/gcsc/sweep/columns.h"
#include "compiler/gcsc/sweep/csv.h"
#include "solver/number_text.h"

namespace gcs::gcsc::commands {
namespace {

using sweep::Chunk;

constexpr Option kVaryOption{.name = "--vary",
                             .value = "NAME=FROM:TO:COUNT",
                             .help = "give a param COUNT values, both ends included",
                             .repeats = true};
constexpr Option kTableOption{
    .name = "--table", .value = "IN.csv", .help = "take the rows from a table whose header names params"};
constexpr Option kOnlyOption{
    .name = "--only", .value = "NAME,...", .help = "keep only these entities and measures"};
constexpr Option kThreadsOption{
    .name = "--threads", .value = "N", .help = "use N threads; one for each core by default"};
constexpr Option kOutputOption{.name = "-o",
                               .value = "OUT",
                               .help = "write the table (OUT.csv) or the points' paths (OUT.svg) to a file"};

constexpr std::size_t kMostThreads = 256;

struct Job {
  const Arguments& arguments;
  const Console& console;
  const Plan& plan;
  sweep::Rows& rows;
  Batch::Options options;
  std::string_view output;
};

void append_cell(std::string& text, double value) {
  // The shortest form of 100000 is 1e+05. Adding zero turns -0 into 0.
  append_number(text, value + 0.0, std::abs(value) >= 1e5 && std::abs(value) < 1e15);
}

/// The statement is the one on which `solve` reports the failure.
std::string status_of(const Plan& plan, const Failure& failure) {
  return sweep::csv_text(failure.statements.empty()
                             ? failure.message
                             : codegen::text_of(plan.statements[failure.statements.back()]));
}

void format_rows(const Job& job, Chunk& chunk) {
  const std::size_t params = chunk.inputs.size() / chunk.size();
  std::string& text = chunk.text;
  text.clear();
  for (std::size_t row = 0; row < chunk.size(); ++row) {
    for (std::size_t i = 0; i < params; ++i) {
      append_cell(text, chunk.input(i, row));
      text += ',';
    }
    const std::optional<Failure>& failure = chunk.failures[row];
    text += failure ? status_of(job.plan, *failure) : "ok";
    for (std::size_t i = 0; i < job.options.outputs.size(); ++i) {
      text += ',';
      if (const double value = chunk.output(i, row); std::isfinite(value)) append_cell(text, value);
    }
    text += '\n';
  }
}

void write_table(Job& job) {
  std::string header;
  for (const std::size_t param : job.rows.params())
    header += sweep::csv_text(job.plan.params[param].name) + ',';
  header += "status";
  for (const sweep::Column& column : sweep::chosen_columns(job.plan, job.arguments.value(kOnlyOption))) {
    const auto is_swept = [&](std::size_t param) { return job.plan.params[param].name == column.name; };
    if (std::ranges::any_of(job.rows.params(), is_swept)) continue;
    header += ',' + sweep::csv_text(column.name);
    job.options.outputs.push_back(column.slot);
  }
  header += '\n';
#ifdef SIGPIPE
  std::signal(SIGPIPE, SIG_IGN);  // A reader that has seen enough, such as `head`, is no error.
#endif
  OutputFile file(job.output, job.console);
  // The header waits for the first rows, so that a small table with a bad cell prints nothing.
  const auto write = [&](std::string_view text) {
    return file.write(std::exchange(header, {})) && file.write(text);
  };
  sweep::run_chunks(job.plan, job.rows, job.options,
                    {.prepare = [&](Chunk& chunk) { format_rows(job, chunk); },
                     .consume = [&](const Chunk& chunk) { return write(chunk.text); }},
                    job.console, job.output != kConsolePath || !job.console.out_is_terminal);
  if (header.empty() || write("")) file.finish();
}

/// Returns the first row's failure if no row has a solution.
std::optional<Failure> draw_paths(Job& job) {
  const Plan& plan = job.plan;
  const std::vector<const PlanEntity*> points = sweep::chosen_points(plan, job.arguments.value(kOnlyOption));
  for (const PlanEntity* point : points)
    job.options.outputs.insert(job.options.outputs.end(), point->slots.begin(), point->slots.end());
  drawing::PointPaths paths(plan, points, viewpoint_of(job.arguments));
  OutputFile file(job.output, job.console);

  Runner first(plan);
  apply_settings(job.arguments, plan, first);
  bool solved = false;
  std::optional<Failure> failure;
  std::vector<double> coordinates(job.options.outputs.size());
  const auto add_row = [&](const Chunk& chunk, std::size_t row) {
    if (chunk.failures[row] || job.rows.starts_path(chunk.first_row + row)) paths.lift_pen();
    if (!failure) failure = chunk.failures[row];
    if (chunk.failures[row]) return;
    for (std::size_t i = 0; i < coordinates.size(); ++i) coordinates[i] = chunk.output(i, row);
    paths.add(coordinates);
    if (std::exchange(solved, true)) return;
    for (std::size_t i = 0; i < job.rows.params().size(); ++i)
      first.set(job.rows.params()[i], chunk.input(i, row));
  };
  const auto add_chunk = [&](const Chunk& chunk) {
    for (std::size_t row = 0; row < chunk.size(); ++row) add_row(chunk, row);
    return true;
  };
  sweep::run_chunks(plan, job.rows, job.options, {.consume = add_chunk}, job.console, true);
  if (!solved && !failure) throw CallError::table("the table has no rows, so there is nothing to draw");
  if (!solved) return failure;
  if (file.write(paths.svg(first.run() ? &first : nullptr, llvm::sys::path::stem(plan.source_name))))
    file.finish();
  return std::nullopt;
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& messages) {
  const std::optional<std::string_view> table = arguments.value(kTableOption);
  if (table.has_value() == arguments.has(kVaryOption))
    throw CallError::usage("a sweep needs either '--vary NAME=FROM:TO:COUNT' or '--table IN.csv'");
  if (table == kConsolePath && arguments.operand(0) == kConsolePath)
    throw CallError::usage("the figure and the table cannot both be standard input");
  const std::string_view output = arguments.value(kOutputOption).value_or(kConsolePath);
  const std::string extension = llvm::sys::path::extension(output).lower();
  const bool drawing = extension == ".svg";
  if (!drawing && !extension.empty() && extension != ".csv" && extension != ".txt")
    throw CallError::usage("the output " + quote(output) + " must end in .csv or .svg");
  if (arguments.has(kViewOption) && !drawing)
    throw CallError::usage("'--view' needs a drawing: add '-o OUT.svg'");
  const std::size_t cores = std::max(std::thread::hardware_concurrency(), 1U);
  const std::size_t threads = std::min(arguments.count(kThreadsOption, cores), kMostThreads);
  refuse_to_overwrite(arguments.operand(0), output);
  if (table) refuse_to_overwrite(*table, output);

  const Input input(arguments, console, messages);
  if (input.plan() == nullptr) return ExitStatus::BadInput;
  const Plan& plan = *input.plan();
  if (arguments.has(kViewOption) && plan.space == 2)
    throw CallError::usage("'--view' is for a figure in 'space 3d', and this one is flat");
  const std::unique_ptr<sweep::Rows> rows = table ? sweep::table_rows(plan, *table, console)
                                                  : sweep::grid_rows(plan, arguments.values(kVaryOption));
  Job job{arguments, console, plan, *rows, {.settings = settings_of(arguments, plan), .threads = threads},
          output};
  for (const std::size_t param : rows->params()) refuse_count(plan.params[param]);
  for (const auto& [param, value] : job.options.settings) {
    if (std::ranges::count(rows->params(), param) > 0)
      throw CallError::usage(quote(plan.params[param].name) + " is swept, so '--set' cannot give it a value");
  }
  if (!drawing) {
    write_table(job);
  } else if (std::optional<Failure> failure = draw_paths(job)) {
    failure->message.insert(0, "no row has a solution; in the first, ");
    input.report(*failure, messages);
    return ExitStatus::BadInput;
  }
  return ExitStatus::Done;
}

}  // namespace

Command sweep_command() {
  return {.name = "sweep",
          .help = "run a figure for many values of its params, into a table or a drawing",
          .syntax = {.operands = {"FILE|PLAN"},
                     .options = {kVaryOption, kTableOption, kSetOption, kOnlyOption, kThreadsOption,
                                 kOutputOption, kViewOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
