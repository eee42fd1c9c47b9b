// A tree of mated bodies of any size, and what its compilation must be.
#pragma once

#include <cstddef>
#include <string_view>

#include "compiler/compiler.h"
#include "tests/compiler/figure.h"

namespace gcs::bench {

class Assembly {
 public:
  /// If it is hinged, every fifth joint is free to turn.
  Assembly(std::size_t bodies, bool hinged);

  const Source& source() const { return source_; }
  /// What is wrong with a compilation of the source; empty if nothing is.
  std::string_view fault_of(const compiler::Compilation& compilation) const;

 private:
  std::size_t hinges_;
  test::Figure figure_;
  Source source_;
};

}  // namespace gcs::bench
