#pragma once

#include <algorithm>

namespace gcs::inline support {

template <class List>
void sort_unique(List& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

}  // namespace gcs::inline support
