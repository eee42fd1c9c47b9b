#include "compiler/import/xml.h"

#include <expat.h>

#include <algorithm>
#include <memory>

#include "compiler/import/import.h"

namespace gcs::import {
namespace {

struct Reader {
  XML_Parser parser;
  llvm::function_ref<bool(const XmlElement&, const XmlElement&)> keep;
  std::vector<XmlElement> open{1};
  std::size_t skipped = 0;  ///< How deep it is in an element that is not kept.
  bool too_deep = false;
};

void start(void* data, const char* name, const char** attributes) {
  Reader& reader = *static_cast<Reader*>(data);
  if (reader.open.size() + reader.skipped > kMaxXmlDepth) {
    reader.too_deep = true;
    XML_StopParser(reader.parser, XML_FALSE);
  }
  XmlElement element{name};
  for (; reader.skipped == 0 && *attributes != nullptr; attributes += 2)
    element.attributes.emplace_back(attributes[0], attributes[1]);
  if (reader.skipped == 0 && reader.keep(reader.open.back(), element)) {
    reader.open.push_back(std::move(element));
  } else {
    ++reader.skipped;
  }
}

void end(void* data, const char* /*name*/) {
  Reader& reader = *static_cast<Reader*>(data);
  if (reader.skipped > 0) {
    --reader.skipped;
    return;
  }
  reader.open[reader.open.size() - 2].children.push_back(std::move(reader.open.back()));
  reader.open.pop_back();
}

}  // namespace

std::string_view XmlElement::attribute(std::string_view key, std::string_view otherwise) const {
  const auto found =
      std::ranges::find(attributes, key, [](const auto& pair) -> std::string_view { return pair.first; });
  return found == attributes.end() ? otherwise : found->second;
}

const XmlElement& XmlElement::child(std::string_view wanted) const {
  static const XmlElement none;
  const auto found = std::ranges::find(children, wanted, &XmlElement::name);
  return found == children.end() ? none : *found;
}

XmlElement parse_xml(std::string_view text,
                     llvm::function_ref<bool(const XmlElement&, const XmlElement&)> keep) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  Reader reader{parser.get(), keep};
  XML_SetUserData(parser.get(), &reader);
  XML_SetElementHandler(parser.get(), start, end);
  if (XML_Parse(parser.get(), text.data(), static_cast<int>(text.size()), XML_TRUE) == XML_STATUS_OK)
    return std::move(reader.open[0]);
  const std::string cause = reader.too_deep ? "it nests more than " + std::to_string(kMaxXmlDepth) + " deep"
                                            : XML_ErrorString(XML_GetErrorCode(parser.get()));
  throw ImportError("its XML cannot be read at line " +
                    std::to_string(XML_GetCurrentLineNumber(parser.get())) + ": " + cause);
}

}  // namespace gcs::import
