#include "compiler/completion/datums.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/completion/draft.h"
#include "compiler/completion/joints.h"
#include "compiler/graph/mates.h"
#include "compiler/semantics/build_model.h"
#include "compiler/support/sort_unique.h"
#include "solver/number_text.h"
#include "solver/run/verdict.h"

namespace gcs::completion {
namespace {

constexpr std::string_view kStem = "datum";

class DatumWriter {
 public:
  DatumWriter(const Source& source, const Model& model);

  void add_to_body(EntityId body);
  void add_base(const Incidence& incidence, const Sketch& solved);
  std::vector<Datums::Datum> take() { return std::move(datums_); }

 private:
  struct Place {
    std::uint32_t offset;
    std::string lead;
    std::string trail;
  };

  std::uint32_t line_of(std::uint32_t offset) const { return source_.locate(offset).line; }
  std::string indent_of(std::uint32_t offset) const {
    return llvm::StringRef(source_.text(source_.line_range(line_of(offset))))
        .take_while([](char c) { return c == ' ' || c == '\t'; })
        .str();
  }
  Place place_in(EntityId body) const;
  /// In the body's own frame: about its first line or plane, so that it suits the commonest joint.
  std::pair<Vec3, Axes<double>> frame_in(EntityId body) const;
  void add(const Place& place, const std::string& scope, std::string_view kind, std::string_view suffix,
           const std::string& rest);

  const Source& source_;
  const Model& model_;
  std::string line_end_;
  llvm::StringSet<> names_;
  std::vector<Datums::Datum> datums_;
};

std::string written(const Vec3& vector, int digits) {
  const auto [x, y, z] = vector.map(
      [&](double part) { return number_text(std::abs(part) < 1e-4 * norm(vector) ? 0 : part, digits); });
  return '(' + x + ", " + y + ", " + z + ')';
}

DatumWriter::DatumWriter(const Source& source, const Model& model)
    : source_(source), model_(model), line_end_(line_end_of(source.text())) {
  for (const Entity& entity : model.entities) names_.insert(entity.name);
  for (const Param& param : model.params) names_.insert(param.name);
  for (const Measure& measure : model.measures) names_.insert(measure.name);
  for (const Statement& statement : model.statements) names_.insert(statement.label);
}

void DatumWriter::add(const Place& place, const std::string& scope, std::string_view kind,
                      std::string_view suffix, const std::string& rest) {
  std::string name = std::string(kStem).append(suffix);
  for (int count = 2; !names_.insert(scope + name).second; ++count)
    name = std::string(kStem).append(std::to_string(count)).append(suffix);
  const std::string declaration = "construction " + std::string(kind) + ' ' + name + rest;
  datums_.push_back({place.offset, scope + name, declaration, place.lead + declaration + place.trail});
}

// On lines of their own before the closing brace, or else just after the opening one.
DatumWriter::Place DatumWriter::place_in(EntityId body) const {
  const SourceRange opening = model_.origin(model_.entities[body].statement).range;
  StatementId closing = model_.entities[body].statement;
  while (source_.text(model_.origin(closing).range) != "}") ++closing.index;
  const SourceRange last = model_.origin(StatementId(closing.index - 1)).range;
  const std::uint32_t line = line_of(model_.origin(closing).range.begin);
  if (line == line_of(last.end)) return {opening.end, " ", ";"};
  return {source_.line_range(line - 1).end,
          line_end_ + indent_of(last.begin) + (line_of(last.begin) == line_of(opening.begin) ? "  " : "")};
}

std::pair<Vec3, Axes<double>> DatumWriter::frame_in(EntityId body) const {
  const auto vector = [&](llvm::ArrayRef<ExprId> parts) {
    return Vec3{model_.exprs[parts[0]].value, model_.exprs[parts[1]].value, model_.exprs[parts[2]].value};
  };
  std::optional<Vec3> first_point;
  for (EntityId id(body.index + 1); id.index < model_.entities.size() && model_.entities[id].body == body;
       ++id.index) {
    const Placement& placement = model_.entities[id].placement;
    if (!placement.direction.empty())
      return {vector(placement.at), axes_about(normalized(vector(placement.direction)))};
    if (!placement.at.empty() && !first_point) first_point = vector(placement.at);
  }
  return {first_point.value_or(Vec3{}), kUnturned};
}

void DatumWriter::add_to_body(EntityId body) {
  const Place place = place_in(body);
  const std::string scope = model_.entities[body].name + '.';
  const auto [at, axes] = frame_in(body);
  const std::string through = " = " + written(at, 6);
  add(place, scope, "point", "", through);
  for (std::size_t i = 0; i < 3; ++i)
    add(place, scope, "plane", std::array{"_x", "_y", "_z"}[i], through + " normal " + written(axes[i], 4));
}

// Distances cannot hold a point in the plane of its neighbours, and give a line or a plane no direction.
void DatumWriter::add_base(const Incidence& incidence, const Sketch& solved) {
  std::vector<EntityId> points = graph::base_entities(graph::build_graph(incidence, solved));
  std::erase_if(points, [&](EntityId id) { return model_.entities[id].kind != EntityKind::Point; });
  std::vector<EntityId> corners;
  for (const EntityId id : points) {
    const Vec3 way = corners.empty()
                         ? Vec3{1, 0, 0}
                         : (solved.geometry[id].at - solved.geometry[corners[0]].at) / solved.size;
    const Vec3 off =
        corners.size() < 2
            ? way
            : across(way, normalized(solved.geometry[corners[1]].at - solved.geometry[corners[0]].at));
    if (corners.size() < 3 && norm(off) > std::max(0.05 * norm(way), 1e-6)) corners.push_back(id);
  }
  if (corners.size() < 2) return;
  const SourceRange last =
      model_
          .statements[model_
                          .entities[std::ranges::max(
                              corners, {}, [&](EntityId id) { return model_.entities[id].statement; })]
                          .statement]
          .origin.range;
  const Place place{source_.line_range(line_of(last.end)).end, line_end_ + indent_of(last.begin)};
  const auto name = [&](std::size_t i) { return model_.entities[corners[i]].name; };
  add(place, "", "line", "_x", '(' + name(0) + ", " + name(1) + ')');
  if (corners.size() < 3) return;
  add(place, "", "line", "_y", '(' + name(0) + ", " + name(2) + ')');
  add(place, "", "plane", "", '(' + name(0) + ", " + name(1) + ", " + name(2) + ')');
}

}  // namespace

bool is_datum(const Entity& entity) {
  return entity.construction &&
         llvm::StringRef(entity.name).substr(entity.name.find('.') + 1).startswith(kStem);
}

std::unique_ptr<Datums> Datums::add_to(const Source& source, const Model& model,
                                       const analysis::Analysis& analysis, Cancellation cancellation) {
  if (model.space != 3 || analysis.loose_parts.empty()) return nullptr;
  const Incidence incidence(model);
  std::vector<EntityId> bodies;
  for (const Joint& joint : loose_joints(incidence, analysis))
    bodies.insert(bodies.end(), {joint.held, joint.holder});
  std::erase_if(bodies, [&](EntityId id) { return !id || model.entities[id].kind != EntityKind::Body; });
  sort_unique(bodies);
  DatumWriter writer(source, model);
  for (const EntityId body : bodies) writer.add_to_body(body);
  if (bodies.empty() && model.floating) writer.add_base(incidence, *analysis.solved);
  std::vector<Datum> datums = writer.take();
  if (datums.empty()) return nullptr;
  auto extended = std::make_unique<Datums>(source, std::move(datums), cancellation);
  return has_errors(extended->diagnostics_) ? nullptr : std::move(extended);
}

Datums::Datums(const Source& original, std::vector<Datum> datums, Cancellation cancellation)
    : datums_(std::move(datums)),
      source_(original.name(), extend(original.text())),
      model_(semantics::build_model(source_, diagnostics_)),
      incidence_(model_),
      analysis_(analysis::analyze(incidence_, {.cancellation = cancellation}, diagnostics_)) {}

std::string Datums::extend(const std::string& text) {
  std::ranges::stable_sort(datums_, {}, &Datum::offset);
  std::string extended;
  std::uint32_t copied = 0;
  for (const Datum& datum : datums_) {
    extended.append(text, copied, datum.offset - copied);
    copied = datum.offset;
    by_name_[datum.name] = starts_.size();
    starts_.push_back(extended.size());
    extended += datum.text;
  }
  return extended.append(text, copied);
}

std::uint32_t Datums::in_original(std::uint32_t offset) const {
  const auto after = std::ranges::upper_bound(starts_, offset);
  if (after == starts_.begin()) return offset;
  const Datum& datum = datums_[after - starts_.begin() - 1];
  return datum.offset + std::max<std::uint32_t>(offset - after[-1], datum.text.size()) - datum.text.size();
}

std::vector<Edit> Datums::in_original(const std::vector<Edit>& edits,
                                      std::vector<std::string>* declarations) const {
  std::vector<std::size_t> used;
  for (const Edit& edit : edits) {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(edit.text, words, "(), \t\r\n");
    for (const llvm::StringRef word : words) {
      if (const auto found = by_name_.find(word); found != by_name_.end()) used.push_back(found->second);
    }
  }
  sort_unique(used);
  std::vector<Edit> all;
  for (const std::size_t i : used) {
    all.push_back({{datums_[i].offset, datums_[i].offset}, datums_[i].text});
    if (declarations != nullptr) declarations->push_back(datums_[i].declaration);
  }
  for (const Edit& edit : edits) all.push_back({in_original(edit.range), edit.text});
  std::ranges::stable_sort(all, {}, [](const Edit& edit) { return edit.range.begin; });
  return joined(std::move(all));
}

}  // namespace gcs::completion
