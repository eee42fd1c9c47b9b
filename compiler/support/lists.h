// What C++20 lacks for lists.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

namespace gcs::inline support {

template <class List>
void sort_unique(List& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

/// What `function` gives for each item, in order.
auto mapped(auto&& items, auto function) {
  std::vector<std::remove_cvref_t<decltype(std::invoke(function, *std::begin(items)))>> results;
  results.reserve(std::size(items));
  for (auto&& item : items) results.push_back(std::invoke(function, item));
  return results;
}

/// The text of each item, with `separator` between them.
std::string joined(const auto& items, auto text_of, std::string_view separator = ", ") {
  std::string text;
  for (const auto& item : items) text.append(std::invoke(text_of, item)).append(separator);
  return text.substr(0, text.size() - std::min(text.size(), separator.size()));
}

}  // namespace gcs::inline support
