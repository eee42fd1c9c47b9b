// The elements and attributes of an XML document, without its text.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>
#include <string_view>
#include <vector>

namespace gcs::import {

inline constexpr std::size_t kMaxXmlDepth = 100;

struct XmlElement {
  std::string name;
  std::vector<std::pair<std::string, std::string>> attributes;
  std::vector<XmlElement> children;

  std::string_view attribute(std::string_view key, std::string_view otherwise = {}) const;
  /// The first of that name, or else an empty one.
  const XmlElement& child(std::string_view wanted) const;
};

/// An element that `keep` refuses is skipped with all that is in it. Throws an `ImportError`.
XmlElement parse_xml(std::string_view text,
                     llvm::function_ref<bool(const XmlElement& parent, const XmlElement& element)> keep);

}  // namespace gcs::import
