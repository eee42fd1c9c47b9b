#include "compiler/completion/draft.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/analysis/fixes.h"
#include "compiler/support/numbers.h"
#include "compiler/syntax/scanner.h"

namespace gcs::completion {
namespace {

/// With the space after it.
SourceRange candidate_word(const Source& source, SourceRange statement) {
  syntax::Scanner scanner(source.text(statement));
  syntax::Token token = scanner.next();
  while (token.kind != syntax::TokenKind::Candidate && token.kind != syntax::TokenKind::End)
    token = scanner.next();
  return {statement.begin + token.range.begin, statement.begin + scanner.next().range.begin};
}

/// For each statement, the last of the constraints that follow it line by line.
Store<StatementId, StatementId> ends_of_paragraphs(const Source& source, const Model& model) {
  Store<StatementId, StatementId> ends;
  for (const StatementId id : model.statements.ids()) ends.add(id);
  for (std::size_t i = model.constraints.size(); i-- > 0;) {
    const StatementId own = model.constraints[ConstraintId(i)].statement;
    if (own.index == 0) break;
    const StatementId before(own.index - 1);
    const std::uint32_t line = source.locate(model.origin(own).range.begin).line;
    if (line <= source.locate(model.origin(before).range.end).line + 1) ends[before] = ends[own];
  }
  return ends;
}

StatementId later(StatementId a, StatementId b) { return a && b ? std::max(a, b) : std::min(a, b); }

}  // namespace

std::string line_end_of(const std::string& text) {
  const std::size_t at = text.find_first_of("\r\n");
  if (at == std::string::npos) return "\n";
  return text.substr(at, text.compare(at, 2, "\r\n") == 0 ? 2 : 1);
}

std::vector<Edit> joined(std::vector<Edit> edits) {
  std::vector<Edit> fewer;
  for (Edit& edit : edits) {
    if (!fewer.empty() && fewer.back().range == edit.range) {
      fewer.back().text += edit.text;
    } else {
      fewer.push_back(std::move(edit));
    }
  }
  return fewer;
}

double scale_of(const Expr& measured, double size) {
  const Dimension dimension = measured.dimension.value_or(Dimension{});
  return std::pow(0.3 * size, dimension.length) * std::pow(45, dimension.angle);
}

void Addition::round(double tolerance) {
  if (value)
    number = text_within(*value, tolerance * std::min(std::max(std::abs(*value), 1e-3 * scale), scale));
}

Draft::Draft(const Source& source, const Model& model, const std::vector<analysis::LoosePart>& parts)
    : source_(source),
      model_(model),
      line_end_(line_end_of(source.text())),
      parts_(model.entities.size(), parts.size()) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (const EntityId entity : parts[i].entities) parts_[entity] = i;
  }
  std::vector<StatementId> declarations(parts.size() + 1);
  std::vector<StatementId> constraints(parts.size() + 1);
  const auto note = [&](std::vector<StatementId>& last, EntityId entity, StatementId statement) {
    for (const std::size_t part : {parts_[entity], parts.size()}) last[part] = later(last[part], statement);
  };
  for (const EntityId id : model.entities.ids()) {
    const Entity& entity = model.entities[id];
    if (entity.body) {
      parts_[id] = parts_[entity.body];
      members_.insert(entity.statement.index);
    }
    note(declarations, id, entity.statement);
    for (const EntityId part : entity.parts) note(declarations, part, entity.statement);
  }
  for (const Constraint& constraint : model.constraints) {
    for (const EntityId entity : entities_named(model, constraint)) {
      note(constraints, entity, constraint.statement);
      for (const EntityId part : model.entities[entity].parts) note(constraints, part, constraint.statement);
    }
  }
  const Store<StatementId, StatementId> paragraph_ends = ends_of_paragraphs(source, model);
  for (std::size_t part = 0; part <= parts.size(); ++part) {
    const StatementId constraint = constraints[part] ? constraints[part] : constraints.back();
    const StatementId last = later(constraint, constraint ? declarations[part] : declarations.back());
    places_.push_back(place_after(last ? paragraph_ends[last] : last));
    places_.back().after_declarations = last != constraint && paragraph_ends[last] == last;
  }
}

// It goes on to the end of the body and of the line.
Draft::Place Draft::place_after(StatementId statement) const {
  if (!statement) return {static_cast<std::uint32_t>(source_.text().size())};
  const auto text_of = [&](std::size_t index) {
    return source_.text(model_.origin(StatementId(index)).range);
  };
  const auto line_of = [&](std::uint32_t offset) { return source_.locate(offset).line; };
  std::size_t last = statement.index;
  bool in_body = members_.contains(statement.index);
  for (; last + 1 < model_.statements.size(); ++last) {
    in_body = (in_body || text_of(last).ends_with('{')) && text_of(last) != "}";
    const bool same_line = line_of(model_.origin(StatementId(last + 1)).range.begin) ==
                           line_of(model_.origin(StatementId(last)).range.end);
    if (!in_body && !same_line) break;
  }
  const SourceRange range = model_.origin(StatementId(last)).range;
  const llvm::StringRef line(source_.text(source_.line_range(line_of(range.begin))));
  return {source_.line_range(line_of(range.end)).end,
          line.take_while([](char c) { return c == ' ' || c == '\t'; }).str()};
}

std::vector<Draft::OwnEdit> Draft::own_edits(std::span<const Addition> additions) const {
  std::vector<OwnEdit> edits;
  llvm::DenseSet<std::uint32_t> opened;
  std::vector<std::size_t> order(additions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::pair(additions[i].paragraph, additions[i].paragraph > 0 ? additions[i].about : EntityId());
  });
  for (const std::size_t i : order) {
    const Addition& addition = additions[i];
    if (addition.candidate) {
      const SourceRange statement = model_.origin(addition.candidate).range;
      edits.push_back({{candidate_word(source_, statement), ""}, i});
      if (addition.value) edits.push_back({{{statement.end, statement.end}, " = " + addition.number}, i});
      continue;
    }
    const Place& place = places_[part_of(addition.about)];
    const bool opens = opened.insert(place.offset).second && place.after_declarations;
    const std::string lead = (opens ? line_end_ : "") + line_end_ + place.indent;
    edits.push_back({{{place.offset, place.offset}, lead + addition.written()}, i, lead.size()});
  }
  // A candidate's value comes before the lines that follow it.
  std::ranges::stable_sort(edits, {},
                           [](const OwnEdit& own) { return std::pair(own.edit.range.begin, own.start > 0); });
  return edits;
}

std::vector<Edit> Draft::edits(std::span<const Addition> additions) const {
  std::vector<Edit> edits;
  for (OwnEdit& own : own_edits(additions)) edits.push_back(std::move(own.edit));
  return joined(std::move(edits));
}

std::string Draft::text(std::span<const Addition> additions, std::vector<std::uint32_t>& offsets) const {
  offsets.resize(additions.size());
  std::string text;
  std::uint32_t copied = 0;
  for (const OwnEdit& own : own_edits(additions)) {
    text += source_.text({copied, own.edit.range.begin});
    offsets[own.addition] = static_cast<std::uint32_t>(text.size() + own.start);
    text += own.edit.text;
    copied = own.edit.range.end;
  }
  return text.append(source_.text(), copied);
}

}  // namespace gcs::completion
