#include "compiler/planning/planar/subsystems.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/SetVector.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>

#include "solver/numeric/quadrics.h"

namespace gcs::planning::planar {
namespace {

using RowSet = std::uint64_t;
using Direction = llvm::SmallVector<double, 12>;
/// Orthonormal.
using Basis = llvm::SmallVector<Direction, numeric::kMostQuadrics + 1>;

constexpr std::size_t kMostRows = 64;
constexpr std::size_t kMostSpaces = 600;
constexpr std::size_t kMostOffers = 40;

double dot(const Direction& a, const Direction& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Stops, and returns false, once it would have more than `most`.
bool extend(Basis& basis, const Basis& by, std::size_t most) {
  for (Direction direction : by) {
    const double before = dot(direction, direction);
    for (const Direction& known : basis) {
      const double along = dot(direction, known);
      for (std::size_t i = 0; i < known.size(); ++i) direction[i] -= along * known[i];
    }
    const double left = dot(direction, direction);
    if (left <= 1e-18 * before) continue;
    if (basis.size() == most) return false;
    const double scale = 1 / std::sqrt(left);
    for (double& component : direction) component *= scale;
    basis.push_back(std::move(direction));
  }
  return true;
}

/// Whether it is plain, with no care for rounding, that the span has a direction that the basis lacks.
bool sticks_out(const Basis& span, const Basis& basis) {
  return std::ranges::any_of(span, [&](const Direction& direction) {
    double within = 0;
    for (const Direction& known : basis) {
      const double along = dot(direction, known);
      within += along * along;
    }
    return within < 0.999;
  });
}

class SubsystemSearch {
 public:
  SubsystemSearch(const RowSystem& rows, llvm::function_ref<bool(const Subsystem&)> take)
      : rows_(rows), take_(take) {}

  void gather(std::span<const UnknownId> near);
  bool run();

 private:
  struct Space {
    Basis basis;
    RowSet rows = 0;  ///< Those that lie in it.
  };

  RowSet add_space(Basis basis);
  void widen(const Space& space);
  bool offer(const Space& space);

  const RowSystem& rows_;
  llvm::function_ref<bool(const Subsystem&)> take_;
  std::vector<RowId> curved_;
  std::vector<Basis> spans_;
  std::array<std::vector<Space>, numeric::kMostQuadrics + 1> spaces_;  ///< By dimension.
  std::set<RowSet> seen_;
  std::size_t offers_ = 0;
};

void SubsystemSearch::gather(std::span<const UnknownId> near) {
  llvm::SetVector<std::uint32_t> unknowns;
  llvm::DenseSet<std::uint32_t> visited;
  for (const UnknownId unknown : near.first(std::min(near.size(), 2 * kMostRows)))
    unknowns.insert(unknown.index);
  for (std::size_t next = 0; next < unknowns.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const RowId id : rows_.rows_with(UnknownId(unknowns[next]))) {
      const Row& row = rows_[id];
      const bool curved = row.state == Row::State::Open && row.shape <= Row::Shape::Norm && !row.is_linear();
      if (!curved || curved_.size() == kMostRows || !visited.insert(id.index).second) continue;
      curved_.push_back(id);
      for (const LinearForm& form : row.forms) {
        for (const LinearForm::Entry& entry : form.entries) unknowns.insert(entry.unknown.index);
      }
    }
  }
  // A span's components say more than its length and its line, which leave its sense open.
  std::ranges::sort(curved_, {}, [&](RowId id) {
    const Row::Role role = rows_[id].role;
    return std::tuple(role != Row::Role::Unit, role == Row::Role::Direction, role == Row::Role::Length, id);
  });

  std::vector<std::uint32_t> columns(unknowns.begin(), unknowns.end());
  std::ranges::sort(columns);
  for (const RowId id : curved_) {
    Basis forms;
    for (const LinearForm& form : rows_[id].forms) {
      Direction& direction = forms.emplace_back(columns.size());
      for (const LinearForm::Entry& entry : form.entries) {
        direction[std::ranges::lower_bound(columns, entry.unknown.index) - columns.begin()] =
            entry.coefficient.shadow();
      }
    }
    extend(spans_.emplace_back(), forms, numeric::kMostQuadrics + 1);
  }
}

RowSet SubsystemSearch::add_space(Basis basis) {
  Space space{std::move(basis)};
  for (std::size_t i = 0; i < spans_.size(); ++i) {
    if (!spans_[i].empty() && !sticks_out(spans_[i], space.basis) &&
        extend(space.basis, spans_[i], space.basis.size()))
      space.rows |= RowSet{1} << i;
  }
  const RowSet rows = space.rows;
  if (seen_.insert(rows).second) spaces_[space.basis.size()].push_back(std::move(space));
  return rows;
}

// A row that lies in a space that has been made from this one, and adds as much, would make it again.
void SubsystemSearch::widen(const Space& space) {
  std::array<RowSet, numeric::kMostQuadrics + 1> made{};  // By dimension.
  for (std::size_t i = 0; i < spans_.size() && seen_.size() < kMostSpaces; ++i) {
    if (((space.rows >> i) & 1U) != 0) continue;
    Basis wider = space.basis;
    if (!extend(wider, spans_[i], numeric::kMostQuadrics) || wider.size() == space.basis.size()) continue;
    RowSet& rows = made[wider.size()];
    if (((rows >> i) & 1U) == 0) rows |= add_space(std::move(wider));
  }
}

bool SubsystemSearch::offer(const Space& space) {
  const auto count = static_cast<std::size_t>(std::popcount(space.rows));
  if (space.basis.size() < numeric::kFewestQuadrics || count < space.basis.size()) return false;
  std::vector<char> taken(count);
  std::fill_n(taken.begin(), space.basis.size(), 1);
  do {
    Subsystem subsystem;
    RowSet rest = space.rows;
    for (const char is_taken : taken) {
      (is_taken != 0 ? subsystem.rows : subsystem.others).push_back(curved_[std::countr_zero(rest)]);
      rest &= rest - 1;
    }
    if (take_(subsystem)) return true;
  } while (++offers_ < kMostOffers && std::ranges::prev_permutation(taken).found);
  return false;
}

bool SubsystemSearch::run() {
  widen({});
  for (const std::vector<Space>& spaces : spaces_) {
    if (std::ranges::any_of(spaces, [&](const Space& space) { return offer(space); })) return true;
    for (const Space& space : spaces) {
      if (space.basis.size() < numeric::kMostQuadrics) widen(space);
    }
  }
  return false;
}

}  // namespace

bool for_each_subsystem(const RowSystem& rows, std::span<const UnknownId> near,
                        llvm::function_ref<bool(const Subsystem&)> take) {
  SubsystemSearch search(rows, take);
  search.gather(near);
  return search.run();
}

}  // namespace gcs::planning::planar
