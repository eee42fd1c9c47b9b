#include <llvm/Support/Path.h>

#include <algorithm>
#include <csignal>
#include <thread>

#include "compiler/codegen/plan_words.h"
#include "compiler/drawing/animation.h"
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
constexpr Option kFollowOption{.name = "--follow",
                               .help = "move from each row to the next, as the real mechanism does"};
constexpr Option kAnimateOption{.name = "--animate", .help = "make the drawing show the figure in motion"};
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
  sweep::run_chunks(job.plan, job.rows, job.options, job.arguments.has(kFollowOption),
                    {.prepare = [&](Chunk& chunk) { format_rows(job, chunk); },
                     .consume = [&](const Chunk& chunk) { return write(chunk.text); }},
                    job.console, job.output != kConsolePath || !job.console.out_is_terminal);
  if (header.empty() || write("")) file.finish();
}

/// "turn = 30, width = 12.5"
std::string caption_of(const Job& job, const Chunk& chunk, std::size_t row) {
  std::string caption;
  for (std::size_t i = 0; i < job.rows.params().size(); ++i) {
    caption += (i == 0 ? "" : ", ") + job.plan.params[job.rows.params()[i]].name + " = " +
               number_text(chunk.input(i, row) + 0.0, 5);
  }
  return caption;
}

/// Gathers the rows into a picture.
class Illustrator {
 public:
  Illustrator(const Job& job, const std::vector<const PlanEntity*>& points)
      : job_(job),
        paths_(job.plan, points, viewpoint_of(job.arguments)),
        poser_(job.plan),
        coordinates_(job.options.outputs.size()) {
    apply_settings(job.arguments, job.plan, poser_);
    if (job.arguments.has(kAnimateOption)) animation_.emplace(job.plan, viewpoint_of(job.arguments));
  }

  void add(const Chunk& chunk, std::size_t row) {
    const bool fails = chunk.failures[row].has_value();
    if (!first_failure_) first_failure_ = chunk.failures[row];
    if (animation_ || !solved_) pose(chunk, row);
    if (fails || job_.rows.starts_path(chunk.first_row + row)) paths_.lift_pen();
    if (fails) return;
    for (std::size_t i = 0; i < coordinates_.size(); ++i) coordinates_[i] = chunk.output(i, row);
    paths_.add(coordinates_);
    solved_ = true;
  }

  bool has_figure() const { return solved_; }
  const std::optional<Failure>& first_failure() const { return first_failure_; }
  std::string svg(std::string_view title) const {
    return animation_ ? animation_->svg(paths_, title) : paths_.svg(posed_ ? &poser_ : nullptr, title);
  }

 private:
  // A chunk holds only the points that are traced, so the rows that are drawn whole are built again.
  void pose(const Chunk& chunk, std::size_t row) {
    const std::uint64_t index = chunk.first_row + row;
    const bool fails = chunk.failures[row].has_value();
    const bool is_drawn = (!solved_ && !fails) || (animation_ && animation_->wants(index));
    const bool follows = job_.arguments.has(kFollowOption);
    if (!is_drawn && !follows) return;
    for (std::size_t i = 0; i < job_.rows.params().size(); ++i)
      poser_.set(job_.rows.params()[i], chunk.input(i, row));
    posed_ = follows ? poser_.follow() : !fails && poser_.run();
    if (animation_ && is_drawn)
      animation_->add(index, posed_ ? &poser_ : nullptr, caption_of(job_, chunk, row));
  }

  const Job& job_;
  drawing::PointPaths paths_;
  std::optional<drawing::Animation> animation_;
  Runner poser_;
  std::vector<double> coordinates_;
  bool posed_ = false;
  bool solved_ = false;
  std::optional<Failure> first_failure_;
};

/// Returns the first row's failure if no row has a solution.
std::optional<Failure> draw(Job& job) {
  const Plan& plan = job.plan;
  const std::vector<const PlanEntity*> points = sweep::chosen_points(plan, job.arguments.value(kOnlyOption));
  if (points.empty() && !job.arguments.has(kAnimateOption))
    throw CallError::usage("a drawing shows the paths of points, and this figure has none");
  for (const PlanEntity* point : points)
    job.options.outputs.insert(job.options.outputs.end(), point->slots.begin(),
                               point->slots.begin() + plan.space);
  Illustrator illustrator(job, points);
  OutputFile file(job.output, job.console);
  const auto add_chunk = [&](const Chunk& chunk) {
    for (std::size_t row = 0; row < chunk.size(); ++row) illustrator.add(chunk, row);
    return true;
  };
  sweep::run_chunks(plan, job.rows, job.options, job.arguments.has(kFollowOption), {.consume = add_chunk},
                    job.console, true);
  if (!illustrator.has_figure()) {
    if (!illustrator.first_failure())
      throw CallError::table("the table has no rows, so there is nothing to draw");
    return illustrator.first_failure();
  }
  if (file.write(illustrator.svg(llvm::sys::path::stem(plan.source_name)))) file.finish();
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
  for (const Option& option : {kViewOption, kAnimateOption}) {
    if (arguments.has(option) && !drawing)
      throw CallError::usage(quote(option.name) + " needs a drawing: add '-o OUT.svg'");
  }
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
  } else if (std::optional<Failure> failure = draw(job)) {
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
                     .options = {kVaryOption, kTableOption, kSetOption, kFollowOption, kOnlyOption,
                                 kThreadsOption, kOutputOption, kAnimateOption, kViewOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
