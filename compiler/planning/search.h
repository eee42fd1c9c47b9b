// Finds choices with which a figure can be built, as near to the sketch's as possible.
//
// A fault can only be mended by changing a choice that it depends on, so those alone are tried: first where
// the construction got furthest.
#pragma once

#include "compiler/planning/attempt.h"
#include "compiler/support/cancellation.h"

namespace gcs::planning {

struct SearchResult {
  /// The solution, or else the attempt with the sketch's own choices.
  ConstructionAttempt attempt;
  /// If there is no solution: whether every choice was tried, and none was left to an iteration.
  bool exhaustive = false;
  std::size_t work = 0;
};

struct SearchOptions {
  Method method = Method::Auto;
  /// The equations that it may go through, over all attempts.
  std::size_t budget = 100000;
  Cancellation cancellation;
  /// For the numeric steps of which iteration finds no root: it finds them all, or that there is none.
  roots::RootFinder* finder = nullptr;
};

/// The same figure by one of the named methods, if that has smaller systems; else null, as for any large
/// figure.
std::unique_ptr<Construction> find_simpler(const Incidence& incidence, const Construction& construction);

/// If a solution has folded onto itself, looks for one that has not, or has less. `sketch` is the file's.
ConstructionAttempt unfold(const Incidence& incidence, const Sketch& sketch, ConstructionAttempt solution,
                           const SearchOptions& options);

/// For a solution that breaks a limit: looks for the nearest that keeps them all, by moving what is free and
/// by other choices.
std::optional<ConstructionAttempt> keep_limits(const Incidence& incidence, const Sketch& solved,
                                               const SearchOptions& options);

/// The sum of the squares of how far the points and bodies lie from where the sketch gives them.
double distance_from(const Model& model, const Sketch& sketch, const Sketch& solved);

SearchResult search(const Incidence& incidence, const Sketch& sketch, const SearchOptions& options);

}  // namespace gcs::planning
