#include "lsp/sketching/new_lines.h"

#include <algorithm>

#include "compiler/completion/additions.h"
#include "compiler/printing/lines.h"

namespace gcs::lsp::sketching {
namespace {

/// For each section, the last statement at the top level of the file.
std::array<StatementId, 4> last_statements(const Model& model) {
  std::array<StatementId, 4> last;
  const auto note = [&](Section section, StatementId id) {
    StatementId& known = last[static_cast<std::size_t>(section)];
    if (id && model.origin(id).file == kMainFile && !model.origin(id).instance && (!known || id > known))
      known = id;
  };
  for (const Param& param : model.params) note(Section::Params, param.statement);
  for (const Entity& entity : model.entities) {
    if (!entity.built_in())
      note(entity.is(kPoint) && !model.statements[entity.statement].generated &&
                   entity.name.find('.') == std::string::npos
               ? Section::Points
               : Section::Curves,
           entity.statement);
  }
  for (const Constraint& constraint : model.constraints) {
    if (!model.statements[constraint.statement].generated) note(Section::Constraints, constraint.statement);
  }
  return last;
}

}  // namespace

std::string NewLines::name(llvm::ArrayRef<std::string> wanted) {
  for (const std::string& name : wanted) {
    if (names_.take(name)) return name;
  }
  for (int count = 2;; ++count) {
    if (std::string name = wanted[0] + std::to_string(count); names_.take(name)) return name;
  }
}

std::vector<std::string> NewLines::names(llvm::ArrayRef<std::string> wanted) {
  for (int count = 1;; ++count) {
    auto names = mapped(
        wanted, [&](const std::string& name) { return count > 1 ? name + std::to_string(count) : name; });
    if (llvm::any_of(names, [&](const std::string& name) { return names_.is_taken(name); })) continue;
    for (const std::string& name : names) names_.take(name);
    return names;
  }
}

std::string NewLines::point_name() {
  // I and O look like digits.
  for (const char letter : std::string_view("ABCDEFGHJKLMNPQRSTUVWXYZ")) {
    if (names_.take({letter})) return {letter};
  }
  return name({"P"});
}

std::vector<Edit> NewLines::edits() const {
  const Source& source = model_.sources[kMainFile];
  const std::string line_end = printing::line_end_of(source);
  const std::array<StatementId, 4> last = last_statements(model_);
  const auto end_of = [&](StatementId id) {
    return source.line_range(source.locate(model_.origin(completion::end_of_line(model_, id)).range.end).line)
        .end;
  };
  const auto text_end = static_cast<std::uint32_t>(llvm::StringRef(source.text()).rtrim().size());
  const auto first = std::ranges::find_if(model_.entities, [&](const Entity& entity) {
    return !entity.built_in() && model_.origin(entity.statement).file == kMainFile &&
           !model_.origin(entity.statement).instance;
  });
  std::vector<Edit> edits;
  const auto insert = [&](std::uint32_t at, const std::string& text) {
    const auto same = std::ranges::find(edits, at, [](const Edit& edit) { return edit.range.begin; });
    (same != edits.end() ? *same : edits.emplace_back(Edit{{at, at}})).text += text;
  };
  for (std::size_t section = 0; section < lines_.size(); ++section) {
    if (lines_[section].empty()) continue;
    const std::string lines = joined(lines_[section], [](const std::string& line) { return line; }, line_end);
    const auto later = std::ranges::find_if(last.begin() + static_cast<std::ptrdiff_t>(section) + 1,
                                            last.end(), [](StatementId id) { return bool(id); });
    if (last[section]) {
      insert(end_of(last[section]), line_end + lines);
    } else if (section == 0 && first != model_.entities.end()) {
      // Before the first declaration, and so after the file's heading, its unit and its imports.
      insert(source.line_range(model_.locate(model_.origin(first->statement)).line).begin,
             lines + line_end + line_end);
    } else {
      const std::uint32_t at =
          later != last.end() && section > 0 && last[section - 1] ? end_of(last[section - 1]) : text_end;
      insert(at, (at > 0 || !edits.empty() ? line_end + line_end : "") + lines);
    }
  }
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return edit.range.begin; });
  if (!edits.empty() && edits.back().range.begin == source.text().size()) edits.back().text += line_end;
  return edits;
}

}  // namespace gcs::lsp::sketching
