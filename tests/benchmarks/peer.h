// A generated figure in SolveSpace's libslvs. The library is GPL, and only the benchmark links it.
#pragma once

#include <cstring>
#include <vector>

// After <cstring>: it uses memset without including it.
#include <slvs.h>

#include "tests/benchmarks/figures.h"

namespace gcs::bench {

/// libslvs keeps its state in globals, so only one thread may solve.
class PeerFigure {
 public:
  explicit PeerFigure(const Figure& figure);

  /// Solves from the sketch, whatever the last solve left, and says whether libslvs reports success.
  bool solve();
  std::vector<Position> positions() const;
  /// Solves with libslvs's search for failed constraints, and returns the ties that it names, in order.
  std::vector<std::size_t> failed_ties();

 private:
  Slvs_hParam add_param(Slvs_hGroup group, double value);
  void add_workplane();
  Slvs_System system_at_sketch();

  std::vector<Slvs_Param> sketch_;
  std::vector<Slvs_Param> params_;
  std::vector<Slvs_Entity> entities_;
  std::vector<Slvs_Constraint> constraints_;
  std::size_t first_coordinate_ = 0;
};

}  // namespace gcs::bench
