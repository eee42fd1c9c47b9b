#include "compiler/model/instances.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "compiler/support/spelling.h"

namespace gcs::inline model {
namespace {

constexpr std::size_t kMostInstanceNotes = 4;

void add_words(std::string& message, const std::string& words) {
  if (!words.empty()) message += " (" + words + ')';
}

void tell_instance(const Model& model, std::size_t others, Diagnostic& diagnostic) {
  const Origin own = diagnostic.origin;
  // The statements that one fillet stands for have one origin.
  std::vector<Note> notes;
  for (Note& note : diagnostic.related) {
    if (note.origin == own || (!notes.empty() && notes.back().origin == note.origin)) continue;
    add_words(note.message, instance_in_words(model, note.origin.instance));
    notes.push_back(std::move(note));
  }
  std::string words = instance_in_words(model, own.instance);
  if (others > 0 && !words.empty()) words += ", and " + std::to_string(others) + " more like it";
  if (!words.empty() && diagnostic.fixes.empty()) diagnostic.unnecessary.reset();

  diagnostic.origin = in_main_file(model, own);
  if (own.file != kMainFile) {
    if (words.empty()) words = "in " + model.sources[own.file].name();
    notes.insert(notes.begin(), {own, "it is about this"});
    diagnostic.unnecessary.reset();
  }
  std::size_t added = 0;
  for (InstanceId id = diagnostic.origin.instance; id && added < kMostInstanceNotes;) {
    const Instance& instance = model.instances[id];
    if (instance.kind == Instance::Kind::Shape) {
      notes.push_back({instance.origin, quote(instance.name) + " is declared here"});
      ++added;
    }
    id = instance.origin.instance;
  }
  add_words(diagnostic.message, words);
  diagnostic.related = std::move(notes);
}

}  // namespace

std::string instance_in_words(const Model& model, InstanceId instance) {
  std::string loops;
  std::string shape;
  for (; instance && shape.empty(); instance = model.instances[instance].origin.instance) {
    const Instance& own = model.instances[instance];
    if (own.kind == Instance::Kind::Shape) shape = "in " + own.name;
    if (own.kind == Instance::Kind::Iteration) loops.insert(0, own.name + (loops.empty() ? "" : ", "));
  }
  return loops.empty() ? shape : shape + (shape.empty() ? "for " : ", for ") + loops;
}

Origin in_main_file(const Model& model, Origin origin) {
  while (origin.file != kMainFile)
    origin = origin.instance ? model.instances[origin.instance].origin : model.imports[origin.file];
  return origin;
}

std::string line_in_words(const Model& model, const Origin& origin) {
  return "line " + std::to_string(model.locate(origin).line) +
         (origin.file == kMainFile ? "" : " of " + model.sources[origin.file].name());
}

std::size_t unrolled_size(const Model& model) {
  constexpr std::size_t kBytesPerStatement = 30;
  return model.elaborated ? kBytesPerStatement * model.statements.size()
                          : model.sources[kMainFile].text().size();
}

void tell_instances(const Model& model, Diagnostics& diagnostics) {
  if (!model.elaborated) return;
  Diagnostics kept;
  std::vector<std::size_t> others;
  // Another file's shape is seen from its instance's line.
  std::map<std::tuple<Code, FileId, std::uint32_t, std::uint32_t>, std::size_t> first_at;
  for (Diagnostic& diagnostic : diagnostics) {
    const Origin& origin = diagnostic.origin;
    const auto [first, is_new] = first_at.try_emplace(
        {diagnostic.code, origin.file, origin.range.begin, in_main_file(model, origin).range.begin},
        kept.size());
    if (is_new || !origin.instance) {
      others.push_back(0);
      kept.push_back(std::move(diagnostic));
    } else {
      others[first->second] += diagnostic.count;
      kept[first->second].count += diagnostic.count;
    }
  }
  for (std::size_t i = 0; i < kept.size(); ++i) tell_instance(model, others[i], kept[i]);
  diagnostics = std::move(kept);
}

}  // namespace gcs::inline model
