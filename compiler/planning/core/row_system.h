// Equations of degree two at most, and Gaussian elimination of the linear ones at compile time.
//
// An unknown that has been solved for is substituted at once, so every row is always in the open unknowns
// alone.
#pragma once

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>

#include <utility>

#include "compiler/planning/core/construction.h"
#include "compiler/planning/core/linear_form.h"

namespace gcs::planning::inline core {

using RowId = Id<struct Row>;

struct Row {
  enum class Shape : std::uint8_t {
    Polynomial,  ///< forms[0] + (forms[1] forms[2] + forms[3] forms[4] + ...) / lever = 0
    Norm,        ///< The last form is the length of the vector of the others.
    Definition,  ///< forms[0] is the value of the unknown `owner`.
    Watch,       ///< No equation: its owner wants to know when its forms change.
  };
  /// What it stands for, and so what `owner` counts.
  enum class Role : std::uint8_t {
    Equation,
    Length,
    Direction,
    Component,
    Unit,
    Heading,
    Span,
    Turn,
    Given,
    Unknown
  };
  enum class State : std::uint8_t { Open, Used, Retired };

  Shape shape = Shape::Polynomial;
  Role role = Role::Equation;
  std::uint32_t owner = 0;
  llvm::SmallVector<LinearForm, 1> forms;
  CauseId cause;
  State state = State::Open;
  bool changed = false;
  std::uint32_t version = 0;

  bool is_linear() const { return shape == Shape::Polynomial && forms.size() == 1; }
};

struct UnknownRecord {
  double sketch = 0;
  EntityId entity;  ///< If it is one of an entity's variables.
  bool temporary = false;
  RowId definition;
  llvm::SmallVector<RowId, 6> rows;  ///< May list some that no longer have it.
};

class RowSystem {
 public:
  explicit RowSystem(Construction& construction);

  /// A power of two near the figure's size. It makes lengths of the unknowns and rows that would not be.
  double lever() const { return lever_; }

  /// Growing would copy the rows, whose moves are not declared safe.
  void reserve(std::size_t unknowns, std::size_t rows) {
    unknowns_.reserve(unknowns);
    rows_.reserve(rows);
  }
  UnknownId add_unknown(double sketch, EntityId entity = {}) {
    return unknowns_.add({.sketch = sketch, .entity = entity});
  }
  /// The row may have unknowns that have been solved for.
  RowId add(Row row);
  RowId add(const Polynomial& polynomial, Row::Role role, std::uint32_t owner, CauseId cause);
  /// Makes a row linear. It stands for the same thing.
  void replace(RowId id, LinearForm form, CauseId cause);
  void retire(RowId id);

  const Row& operator[](RowId id) const { return rows_[id]; }
  IdRange<RowId> ids() const { return rows_.ids(); }
  /// May list some that no longer have it.
  llvm::ArrayRef<RowId> rows_with(UnknownId unknown) const { return unknowns_[unknown].rows; }

  /// The form in the open unknowns. What that took is joined to `cause`.
  LinearForm reduced(LinearForm form, CauseId& cause) {
    reduce(form, cause);
    return form;
  }
  double sketched(const LinearForm& form) const;

  /// Solves a linear row for one unknown. Does nothing, and returns false, if its coefficients are
  /// negligible.
  bool eliminate(RowId id);

  bool has_changed() const { return !changed_.empty(); }
  /// The open rows that are new or have changed since the last call.
  llvm::SmallVector<RowId, 16> take_changed();
  bool has_solved() const { return !solved_.empty(); }
  /// The entities' unknowns that have got a value since the last call.
  llvm::SmallVector<UnknownId, 4> take_solved() { return std::exchange(solved_, {}); }
  const Row& definition(UnknownId unknown) const { return rows_[unknowns_[unknown].definition]; }

 private:
  void reduce(LinearForm& form, CauseId& cause);
  void touch(RowId id);
  void enlist(RowId id);
  void collapse_products(Row& row) const;
  UnknownId steady_pivot(const LinearForm& form) const;
  UnknownId rotate_into_one(RowId id);
  void define(UnknownId unknown, LinearForm form, CauseId cause);
  void note_if_solved(Row& definition);

  Construction& construction_;
  double lever_;
  Store<UnknownId, UnknownRecord> unknowns_;
  Store<RowId, Row> rows_;
  llvm::SmallVector<RowId, 16> changed_;
  llvm::SmallVector<UnknownId, 4> solved_;
};

}  // namespace gcs::planning::inline core
