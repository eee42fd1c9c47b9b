// The constraints that completion adds, and where in the file a person would put them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <cmath>
#include "compiler/analysis/freedom.h"
#include "compiler/model/change.h"

namespace gcs::completion {

/// The largest fraction by which a measured value is rounded.
inline constexpr double kRoughest = 1e-2;

struct Addition {
  SimpleConstraint constraint;  ///< One of completion's own choosing; or else
  ConstraintId candidate;       ///< one that the user offers,
  const Model* from = nullptr;  ///< in this model if not in the file's own.

  std::optional<double> measured;  ///< The value that the figure gives a measurement that has none.
  /// A change of the value that is sure to be noticed, even if the value is far larger.
  double scale = 0;
  double finest = INFINITY;  ///< Rounding moves it by no more than this, which the sketch's precision sets.
  std::optional<std::pair<Summand, double>>
      like_param;                 ///< A multiple of a param that is near it, with its value.
  std::optional<double> rounded;  ///< The value as it is added.
  int paragraph = 0;  ///< Additions are written in the order of these, and then of what they are about.
  EntityId about;     ///< One of the entities that it holds.

  /// To the param that it is like, or else to the fewest digits, if that changes it by at most this fraction.
  void round(double tolerance);
  Change as_change(Insertion place = {}) const;
  bool adds_the_same_as(const Addition& other) const {
    return constraint == other.constraint && candidate == other.candidate && from == other.from &&
           rounded == other.rounded;
  }
};

using Additions = std::vector<Addition>;

/// An addition's, for a measurement in a figure of this size.
double scale_of(const Expr& measured, double size);

/// Finds for each measured value a param that it is like, or half or double of. Unused ones come first.
void liken_to_params(const Model& model, std::span<Addition> additions);

/// The line ends between the statement and the one before it.
std::uint32_t lines_before(const Model& model, StatementId statement);
/// The last statement before a new line can follow this one: it goes on to the end of a body and of a line.
StatementId end_of_line(const Model& model, StatementId statement);

/// Puts each addition after the declarations and constraints of its loose part.
class Placer {
 public:
  Placer(const Model& model, const std::vector<analysis::LoosePart>& parts);

  const Model& model() const { return model_; }
  /// Into the loose parts; their count if it is in none.
  std::size_t part_of(EntityId entity) const { return entity ? parts_[entity] : places_.size() - 1; }
  bool is_loose(EntityId entity) const { return part_of(entity) + 1 < places_.size(); }

  /// In the order in which they are written. `indices` gets the addition that each is for.
  std::vector<Change> changes(std::span<const Addition> additions,
                              std::vector<std::size_t>* indices = nullptr) const;

 private:
  const Model& model_;
  Store<EntityId, std::size_t> parts_;
  std::vector<Insertion> places_;  ///< By part, and last the file's.
};

}  // namespace gcs::completion
