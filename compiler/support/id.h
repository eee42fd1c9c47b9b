// Typed indices, and the flat arrays that they index.
#pragma once

#include <cassert>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace gcs::inline support {

/// An index that fits only arrays of `Tag`. A default one refers to nothing.
template <class Tag>
struct Id {
  static constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
  std::uint32_t index = kNone;

  constexpr Id() = default;
  constexpr explicit Id(std::size_t position) : index(static_cast<std::uint32_t>(position)) {}
  constexpr explicit operator bool() const { return index != kNone; }
  constexpr bool operator==(const Id&) const = default;
  constexpr auto operator<=>(const Id&) const = default;
};

/// Consecutive ids, for use in a range-based loop.
template <class IdType>
class IdRange {
 public:
  struct Iterator {
    std::size_t position;
    IdType operator*() const { return IdType(position); }
    void operator++() { ++position; }
    bool operator==(const Iterator&) const = default;
  };
  IdRange(std::size_t first, std::size_t end) : first_(first), end_(end) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {end_}; }
  std::size_t size() const { return end_ - first_; }

 private:
  std::size_t first_;
  std::size_t end_;
};

/// A vector indexed by `IdType`.
template <class IdType, class T>
class Store {
 public:
  Store() = default;
  explicit Store(std::size_t count, const T& value = T()) : items_(count, value) {}

  IdType add(T item) {
    items_.push_back(std::move(item));
    return IdType(items_.size() - 1);
  }
  decltype(auto) operator[](IdType id) {
    assert(id.index < items_.size());
    return items_[id.index];
  }
  decltype(auto) operator[](IdType id) const {
    assert(id.index < items_.size());
    return items_[id.index];
  }
  /// Keeps the items in this order, and returns the new id of each.
  Store<IdType, IdType> rearrange(const std::vector<IdType>& order) {
    Store<IdType, IdType> new_ids(size());
    std::vector<T> old = std::exchange(items_, {});
    reserve(order.size());
    for (const IdType id : order) new_ids[id] = add(std::move(old[id.index]));
    return new_ids;
  }
  void resize(std::size_t count, const T& value = T()) { items_.resize(count, value); }
  void reserve(std::size_t count) { items_.reserve(count); }
  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  IdRange<IdType> ids() const { return {0, items_.size()}; }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

 private:
  std::vector<T> items_;
};

}  // namespace gcs::inline support
