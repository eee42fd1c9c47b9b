#include "lsp/preview/guides.h"

#include "compiler/drafting/recipe.h"
#include "compiler/drawing/vec3.h"
#include "lsp/preview/geometry_json.h"

namespace gcs::lsp::preview {

void add_guides(const Model& model, const Plan& plan, const Sketch& solved, Steps& steps) {
  if (model.space != 2) return;
  const std::size_t built_in = model.entities.size() - plan.entities.size();
  DrawingBoard board(model, solved);
  for (const Step& step : plan.steps) {
    for (const std::uint32_t entity : step.entities)
      board.expect_step(EntityId(built_in + entity), step.cluster);
  }
  auto shown = steps.list.begin();
  for (const Step& step : plan.steps) {
    board.work_in(step.cluster);
    if (step.unknowns > 0) {
      std::vector<Guide>& guides = (shown++)->guides.emplace();
      if (step.entities.size() == 1) guides = recipe_for(board, EntityId(built_in + step.entities[0])).guides;
      std::erase_if(guides, [](const Guide& guide) { return !(norm(guide.to - guide.from) > 0); });
    }
    for (const std::uint32_t entity : step.entities)
      board.take_step(EntityId(built_in + entity), step.step_class);
  }
}

void write_guides(format::JsonWriter& out, const ShownStep& step) {
  if (!step.guides) return;
  out.key("guides").objects(*step.guides, [&](const Guide& guide) {
    if (guide.kind == Guide::Kind::Circle) {
      out.key("kind").string("circle");
      write(out, "center", drawing::planar(guide.from));
      write(out, "radius", norm(guide.to - guide.from));
    } else {
      out.key("kind").string("line");
      write(out, "from", drawing::planar(guide.from));
      write(out, "to", drawing::planar(guide.to));
    }
  });
}

}  // namespace gcs::lsp::preview
