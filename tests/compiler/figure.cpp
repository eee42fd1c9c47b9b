#include "tests/compiler/figure.h"

#include <array>
#include <charconv>
#include <utility>

#include "compiler/drawing/vec3.h"
#include "compiler/model/geometry.h"
#include "solver/number_text.h"

namespace gcs::test {
namespace {

std::string vector_text(const Vec3& vector, int space = 3) {
  return '(' + exact_text(vector.x) + ", " + exact_text(vector.y) +
         (space == 3 ? ", " + exact_text(vector.z) : "") + ')';
}

/// A body's lacks its members.
std::string declaration_of(const FigureEntity& entity, int space, const Presentation& presentation) {
  const Pose frame = entity.body ? Pose() : Pose{presentation.offset, presentation.turn};
  const Pose pose = frame(Pose{presentation.scale * entity.sketch.at, entity.sketch.axes});
  std::string text = std::string(name_of(entity.kind)) + ' ' + entity.name.substr(entity.name.find('.') + 1) +
                     (entity.exact ? " = " : " near ") + vector_text(pose.at, space);
  if (entity.kind == ShapeKind::Line) text += " along " + vector_text(pose.axes.z);
  if (entity.kind == ShapeKind::Plane) text += " normal " + vector_text(pose.axes.z);
  if (entity.kind == ShapeKind::Body) {
    const Turn turn = turn_of(pose.axes);
    text += " turn " + exact_text(turn.degrees) + " about " + vector_text(turn.about);
  }
  return text;
}

/// A body with its members is one of them.
std::vector<std::string> declarations_of(const Figure& figure, const Presentation& presentation) {
  std::vector<std::string> declarations(figure.entities.size());
  for (std::size_t i = 0; i < figure.entities.size(); ++i) {
    const FigureEntity& entity = figure.entities[i];
    const std::string text = declaration_of(entity, figure.space, presentation);
    if (entity.body) {
      std::string& block = declarations[*entity.body];
      block.insert(block.size() - 1, "  " + text + '\n');
    } else {
      declarations[i] = entity.kind == ShapeKind::Body ? text + " {\n}" : text;
    }
  }
  std::erase(declarations, "");
  return declarations;
}

}  // namespace

void Figure::state(FigureConstraint constraint) {
  constraint.label = 'c' + std::to_string(constraints.size());
  constraints.push_back(std::move(constraint));
}

std::string Figure::text(const Presentation& presentation) const {
  std::string whole = space == 3 ? "space 3d\n" : "";
  std::vector<std::string> lines = declarations_of(*this, presentation);
  lines.insert(lines.end(), curves.begin(), curves.end());
  for (const FigureConstraint& constraint : constraints) {
    std::string& line = lines.emplace_back(constraint.label + ": " + constraint.text);
    if (!constraint.value) continue;
    const std::string value = exact_text(*constraint.value * (constraint.is_angle ? 1 : presentation.scale));
    const std::string param = constraint.label + "_value";
    if (presentation.with_params) whole.append("param ").append(param).append(" = ").append(value) += '\n';
    line += " = " + (presentation.with_params ? param : value);
  }
  if (presentation.shuffle) {
    Random random(*presentation.shuffle);
    for (std::size_t i = lines.size(); i > 1; --i) std::swap(lines[i - 1], lines[random.below(i)]);
  }
  for (const std::string& line : lines) whole += line + '\n';
  return whole;
}

std::string exact_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string call(const std::string& name, const std::vector<std::string>& operands) {
  std::string text = name;
  for (const std::string& operand : operands) text += (text == name ? "(" : ", ") + operand;
  return text + ')';
}

void loosen(Figure& figure, int dof, Random& random) {
  while (dof > 0) {
    const auto dropped = figure.constraints.begin() + random.below(figure.constraints.size());
    if (!dropped->takes_one) continue;
    figure.constraints.erase(dropped);
    --dof;
  }
}

std::string plant_distance(Figure& figure, double factor, Random& random) {
  while (true) {
    const FigureEntity& a = figure.entities[random.below(figure.entities.size())];
    const FigureEntity& b = figure.entities[random.below(figure.entities.size())];
    const double length = norm(a.solution.at - b.solution.at);
    if (a.kind != ShapeKind::Point || b.kind != ShapeKind::Point || length == 0) continue;
    const std::string label = "planted" + std::to_string(figure.constraints.size());
    figure.constraints.push_back({label, call("distance", {a.name, b.name}), factor * length});
    return figure.constraints.back().label;
  }
}

}  // namespace gcs::test
