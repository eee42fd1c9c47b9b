// Shrinks a set for as long as it keeps a property.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace gcs::analysis {

/// `items` has the property, and the result loses it with any one item less. Later items are dropped first,
/// and in runs that double while they can be dropped, so a few essential items among many take few tests.
template <class Item, class Test>
std::vector<Item> minimal_subset(std::vector<Item> items, Test has_property) {
  std::size_t run = std::max<std::size_t>(items.size() / 4, 1);
  for (std::size_t end = items.size(); end > 0;) {
    run = std::min(run, end);
    std::vector<Item> fewer = items;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(end - run),
                fewer.begin() + static_cast<std::ptrdiff_t>(end));
    if (has_property(fewer)) {
      items = std::move(fewer);
      end -= run;
      run *= 2;
    } else if (run > 1) {
      run /= 2;
    } else {
      --end;
    }
  }
  return items;
}

}  // namespace gcs::analysis
