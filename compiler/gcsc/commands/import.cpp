#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <algorithm>
#include <ostream>

#include "compiler/compiler.h"
#include "compiler/gcsc/commands/command.h"
#include "compiler/gcsc/common/files.h"
#include "compiler/import/import.h"
#include "compiler/model/sketch.h"
#include "compiler/support/spelling.h"
#include "solver/number_text.h"

namespace gcs::gcsc::commands {
namespace {

constexpr Option kSketchOption{
    .name = "--sketch", .value = "NAME", .help = "import only the sketch with this name or label"};
constexpr Option kOutputOption{
    .name = "-o", .value = "FILE|DIR", .help = "write one sketch to a file, or each to a folder"};
constexpr std::size_t kMostWarnings = 10;

std::string listed(const std::vector<import::ImportedSketch>& sketches) {
  return joined(sketches, [](const import::ImportedSketch& sketch) {
    return sketch.name + (sketch.label == sketch.name ? "" : " (" + sketch.label + ')');
  });
}

// Names are unique, and go before labels.
void keep_only(std::vector<import::ImportedSketch>& sketches, std::string_view wanted) {
  const auto key = std::ranges::count(sketches, wanted, &import::ImportedSketch::name) > 0
                       ? &import::ImportedSketch::name
                       : &import::ImportedSketch::label;
  if (std::ranges::count(sketches, wanted, key) == 0)
    throw CallError::usage("there is no sketch " + quote(wanted) + "; there are " + listed(sketches));
  std::erase_if(sketches, [&](const import::ImportedSketch& sketch) { return sketch.*key != wanted; });
}

/// From its label, with nothing that a file system would take for more than a name.
std::string file_name_of(const import::ImportedSketch& sketch, llvm::StringSet<>& taken) {
  constexpr std::size_t kLongest = 100;
  std::string stem =
      sketch.label.empty() || sketch.label.size() > kLongest ? sketch.name.substr(0, kLongest) : sketch.label;
  std::ranges::replace_if(
      stem, [](char c) { return llvm::isASCII(c) && !llvm::isAlnum(c) && c != '-'; }, '_');
  std::string name = stem;
  for (int count = 2; !taken.insert(llvm::StringRef(name).lower()).second; ++count)
    name = stem + '-' + std::to_string(count);
  return name + ".gcs";
}

/// Why it does not solve to the stored positions.
std::optional<std::string> fault_in(const import::ImportedSketch& sketch) {
  constexpr double kUnmoved = 1e-4;  // Of the figure's size.
  const Source source({}, sketch.text);
  const compiler::Compilation compilation =
      compiler::compile(source, {.wants_plan = false, .wants_fixes = false});
  for (const Diagnostic& diagnostic : compilation.diagnostics) {
    if (severity_of(diagnostic.code) == Severity::Error)
      return "on line " + std::to_string(source.locate(diagnostic.origin.range.begin).line) + ", " +
             diagnostic.message;
  }
  if (!compilation.solved) return {};
  const Sketch stored = read_sketch(Incidence(compilation.model));
  for (const EntityId id : compilation.model.entities.ids()) {
    const Entity& entity = compilation.model.entities[id];
    if (entity.kind != EntityKind::Point) continue;
    const double moved = norm(compilation.solved->geometry[id].at - stored.geometry[id].at);
    if (moved > kUnmoved * stored.size)
      return "its constraints move " + entity.name + " by " + number_text(moved, 3) + " mm";
  }
  return {};
}

void warn(std::string_view path, const import::ImportedSketch& sketch, const Console& console) {
  std::vector<std::string> warnings = sketch.warnings;
  if (warnings.size() > kMostWarnings + 1) {
    warnings.resize(kMostWarnings);
    warnings.push_back(std::to_string(sketch.warnings.size() - kMostWarnings) +
                       " more are left out, and named in the comments");
  }
  if (const std::optional<std::string> fault = fault_in(sketch))
    warnings.push_back("it does not solve as it is stored; " + *fault);
  for (const std::string& warning : warnings)
    *console.err << printable(source_name(path) + ": warning: " + sketch.label + ": " + warning) << '\n';
}

ExitStatus run(const Arguments& arguments, const Console& console, Messages& /*messages*/) {
  const std::string_view path = arguments.operand(0);
  std::vector<import::ImportedSketch> sketches;
  try {
    sketches =
        import::import_sketches(read_file(path, console), llvm::sys::path::filename(source_name(path)));
    if (sketches.empty()) throw import::ImportError("it has no sketch");
  } catch (const import::ImportError& error) {
    throw CallError::document("cannot import " + quote(source_name(path)) + ": " + error.what());
  }
  if (const auto wanted = arguments.value(kSketchOption)) keep_only(sketches, *wanted);

  const std::string output(arguments.value(kOutputOption).value_or(kConsolePath));
  const bool may_be_folder = output != kConsolePath && !output.ends_with(".gcs");
  const bool to_folder =
      llvm::sys::fs::is_directory(output) ||
      (may_be_folder && (sketches.size() > 1 || llvm::sys::path::extension(output).size() < 2));
  if (!to_folder && sketches.size() > 1)
    throw CallError::usage(
        "there are " + std::to_string(sketches.size()) +
        " sketches; choose one with --sketch, or give a folder with -o: " + listed(sketches));
  if (const std::error_code error = to_folder ? llvm::sys::fs::create_directories(output) : std::error_code())
    throw CallError::file("cannot make the folder " + quote(output) + ": " + error.message());
  llvm::StringSet<> taken;
  for (const import::ImportedSketch& sketch : sketches) {
    const std::string target = to_folder ? output + '/' + file_name_of(sketch, taken) : output;
    refuse_to_overwrite(path, target);
    warn(path, sketch, console);
    write_file(target, sketch.text, console);
  }
  return ExitStatus::Done;
}

}  // namespace

Command import_command() {
  return {.name = "import",
          .help = "read the sketches of a FreeCAD or SolveSpace file",
          .syntax = {.operands = {"PART"}, .options = {kSketchOption, kOutputOption}},
          .run = run};
}

}  // namespace gcs::gcsc::commands
