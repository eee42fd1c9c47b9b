// Builds a whole figure in the plane.
#pragma once

#include "compiler/planning/sequence_options.h"
#include "compiler/planning/stage.h"

namespace gcs::planning {

/// Remembers a floating figure's best base from one attempt to the next.
class PlanarFigure {
 public:
  /// `settled` is what most attempts will be.
  PlanarFigure(const Incidence& incidence, bool settled) : incidence_(incidence), settled_(settled) {}

  Stage construct(const Sketch& sketch, const graph::Departures& departures, const SequenceOptions& options);

 private:
  struct Start;

  Start open(const Sketch& sketch, const graph::Departures& departures);
  /// A named method decomposes the whole figure, where its count is exact.
  std::optional<Start> start_by_method(const Sketch& sketch, const graph::Departures& departures,
                                       Method method);
  Start start_by_peeling(const Sketch& sketch, const graph::Departures& departures,
                         const SequenceOptions& options);
  RayId choose_base(const Sketch& sketch, const graph::Departures& departures, bool settled,
                    const std::vector<RayId>& bases);

  const Incidence& incidence_;
  bool settled_;
  std::optional<RayId> base_;  ///< Once the best is known.
  std::size_t work_ = 0;       ///< Of the attempt that is being made.
};

}  // namespace gcs::planning
