// Where a click in the plane is meant to be, and the relations that this stands for.
#pragma once

#include <optional>

#include "compiler/drawing/flat_figure.h"
#include "compiler/model/model.h"

namespace gcs::lsp::sketching {

using drawing::Vec2;

/// How a click lies to the one before it.
enum class Heading : std::uint8_t { Any, Horizontal, Vertical, Tangent };

struct Snap {
  Vec2 at;
  EntityId point;  ///< That it is at.
  EntityId curve;  ///< That it is on.
  Heading heading = Heading::Any;
};

class Snapper {
 public:
  /// `pixel` is in the figure's unit. Things attract from a few pixels away.
  Snapper(const Model& model, const Sketch& solved, double pixel);

  const Model& model() const { return model_; }
  const drawing::DrawnEntity& drawn(EntityId id) const { return figure_.entities[id.index]; }
  const drawing::Box& box() const { return figure_.box; }
  double reach() const { return reach_; }
  /// To a round number that is within two pixels or so.
  double rounded(double length) const;
  std::string text_of(double length) const;

  /// With `from`, it is the end of a segment that starts there.
  Snap snap(Vec2 click, const Snap* from = nullptr) const;
  /// The one segment or arc that ends at a point, with the way in which it would go on.
  std::optional<std::pair<EntityId, Vec2>> curve_ending_at(EntityId point) const;
  /// The segment that a circle of about this radius would touch, with the radius at which it does.
  std::optional<std::pair<EntityId, double>> segment_touching(Vec2 centre, double radius) const;

 private:
  /// The nearest place on a curve, if what is drawn of it comes that far.
  std::optional<Vec2> foot_on(EntityId curve, Vec2 place) const;
  void aim(Snap& snap, const Snap& from) const;

  const Model& model_;
  drawing::FlatFigure figure_;
  double reach_;
  double grid_;
};

}  // namespace gcs::lsp::sketching
