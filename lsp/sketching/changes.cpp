#include "lsp/sketching/changes.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/printing/lines.h"
#include "compiler/support/numbers.h"
#include "compiler/support/spelling.h"
#include "lsp/preview/states.h"
#include "lsp/preview/values.h"
#include "lsp/protocol/protocol_error.h"
#include "lsp/sketching/new_lines.h"

namespace gcs::lsp::sketching {
namespace {

[[noreturn]] void refuse(const std::string& message) {
  throw ProtocolError(ErrorCode::RequestFailed, message);
}

/// Statements go by their text, since an outline's are many with one text.
class Deletion {
 public:
  explicit Deletion(const Model& model)
      : model_(model),
        subjects_(preview::subjects_of(model)),
        gone_(model.entities.size()),
        erased_(model.statements.size()) {
    for (const StatementId id : model.statements.ids()) by_text_[model.origin(id)].push_back(id);
  }

  void erase(EntityId id);
  void erase(StatementId id);
  /// Returns whether anything more has gone.
  bool follow();
  void erase_orphans();
  std::vector<Edit> edits() const;

 private:
  bool is_listed(EntityId id) const {
    const Entity& entity = model_.entities[id];
    return entity.is(kPoint) && !entity.placement.given() && !model_.statements[entity.statement].generated &&
           subjects_[entity.statement].size() > 1;
  }

  const Model& model_;
  preview::Subjects subjects_;
  std::map<Origin, std::vector<StatementId>> by_text_;
  Store<EntityId, bool> gone_;
  Store<StatementId, bool> erased_;
};

void Deletion::erase(EntityId id) {
  const Entity& entity = model_.entities[id];
  if (entity.built_in() || entity.body || entity.kind == EntityKind::Body || is_listed(id))
    refuse(quote(entity.name) + " has no line of its own. Delete it in the text.");
  erase(entity.statement);
}

void Deletion::erase(StatementId id) {
  const Origin& origin = model_.origin(id);
  if (origin.instance || origin.file != kMainFile)
    refuse("That would change a loop, a shape or a body. Delete it in the text.");
  for (const StatementId same : by_text_[origin]) erased_[same] = true;
}

bool Deletion::follow() {
  bool more = false;
  for (const EntityId id : model_.entities.ids()) {
    const Entity& entity = model_.entities[id];
    if (entity.built_in() || gone_[id]) continue;
    if (llvm::any_of(entity.parts, [&](EntityId part) -> bool { return gone_[part]; })) erase(id);
    gone_[id] = erased_[entity.statement];
    more |= gone_[id];
  }
  for (const StatementId id : model_.statements.ids()) {
    if (erased_[id] || llvm::none_of(subjects_[id], [&](EntityId named) -> bool { return gone_[named]; }))
      continue;
    erase(id);
    more = true;
  }
  return more;
}

void Deletion::erase_orphans() {
  Store<EntityId, bool> was_used(model_.entities.size());
  Store<EntityId, bool> is_used(model_.entities.size());
  for (const EntityId id : model_.entities.ids()) {
    for (const EntityId part : model_.entities[id].parts) (gone_[id] ? was_used : is_used)[part] = true;
  }
  for (const StatementId id : model_.statements.ids()) {
    for (const EntityId named : subjects_[id]) is_used[named] = is_used[named] || model_.origin(id).instance;
  }
  for (const EntityId id : model_.entities.ids()) {
    const Entity& point = model_.entities[id];
    if (was_used[id] && !is_used[id] && point.is(kPoint) && !point.built_in() && !point.placement.exact &&
        !is_listed(id))
      erase(id);
  }
}

std::vector<Edit> Deletion::edits() const {
  std::vector<SourceRange> ranges;
  for (const StatementId id : model_.statements.ids()) {
    if (erased_[id]) ranges.push_back(model_.origin(id).range);
  }
  return printing::removal_of(model_.sources[kMainFile], std::move(ranges));
}

/// The number alone, if a unit follows it, with how many of the file's units one of that is.
std::pair<SourceRange, double> number_in(const Model& model, const Expr& definition) {
  const llvm::StringRef text = model.sources[kMainFile].text(definition.range);
  const llvm::StringRef digits =
      text.take_while([](char c) { return llvm::isDigit(c) || c == '.' || c == '-'; });
  const std::optional<double> written = read_number(digits);
  const bool has_unit = definition.dimension && llvm::all_of(text.drop_front(digits.size()), [](char c) {
                          return llvm::isAlpha(c) || c == ' ';
                        });
  if (!has_unit || !written || *written == 0) return {definition.range, 1};
  return {{definition.range.begin, definition.range.begin + static_cast<std::uint32_t>(digits.size())},
          definition.value / *written};
}

}  // namespace

std::vector<Edit> deletion_of(const Model& model, llvm::ArrayRef<EntityId> entities,
                              llvm::ArrayRef<StatementId> statements) {
  Deletion deletion(model);
  for (const EntityId id : entities) deletion.erase(id);
  for (const StatementId id : statements) deletion.erase(id);
  for (const bool with_orphans : {false, true}) {
    if (with_orphans) deletion.erase_orphans();
    while (deletion.follow()) {
    }
  }
  return deletion.edits();
}

std::vector<Edit> dimension_change(const Model& model, StatementId statement, std::string_view typed) {
  const std::optional<preview::WrittenValue> old = preview::written_values(model)[statement];
  if (!old) refuse("This dimension has no value of its own in this file. Change it in the text.");
  const auto [before, after] = llvm::StringRef(typed).split('=');
  const llvm::StringRef value = (after.empty() ? before : after).trim();
  if (value.empty() || llvm::StringRef(typed).find_first_of("\r\n;#") != llvm::StringRef::npos)
    refuse("Type a value, or a name and a value: width = 80");
  const std::optional<double> number = read_number(value);
  const Expr& expr = model.exprs[old->expr];
  const auto written = [&](const std::string& text) {
    if (!old->is_halved) return Edit{expr.range, text};
    const std::optional<double> diameter = read_number(text);
    return Edit{expr.range, diameter
                                ? text_within(*diameter / 2, 0)
                                : (text.find(' ') == std::string::npos ? text : '(' + text + ')') + " / 2"};
  };
  if (after.empty()) {
    if (number && expr.param)
      return param_change(model, model.params[expr.param].name, *number / (old->is_halved ? 2 : 1));
    return {written(value.str())};
  }
  const std::string name = before.trim().str();
  NewLines lines(model);
  if (lines.name({name}) != name) refuse("The name " + quote(name) + " is taken.");
  lines.add(Section::Params, "param " + name + " = " + value.str());
  std::vector<Edit> edits = lines.edits();
  edits.push_back(written(name));
  std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return edit.range.begin; });
  return edits;
}

std::vector<Edit> param_change(const Model& model, std::string_view name, double value) {
  const auto param = std::ranges::find(model.params, name, &Param::name);
  if (param == model.params.end() || param->origin.file != kMainFile)
    refuse("This file has no param " + quote(name) + '.');
  const auto [range, unit] = number_in(model, model.exprs[param->definition]);
  return {{range, text_within(value / unit, 1e-9 * std::abs(value / unit))}};
}

}  // namespace gcs::lsp::sketching
