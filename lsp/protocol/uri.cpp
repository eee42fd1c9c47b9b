#include "lsp/protocol/uri.h"

#include <llvm/ADT/StringExtras.h>

namespace gcs::lsp::inline protocol {
namespace {

std::string decoded(std::string_view text) {
  std::string bytes;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_escape = text[i] == '%' && i + 2 < text.size() && llvm::isHexDigit(text[i + 1]) &&
                           llvm::isHexDigit(text[i + 2]);
    bytes += is_escape ? static_cast<char>(llvm::hexFromNibbles(text[i + 1], text[i + 2])) : text[i];
    if (is_escape) i += 2;
  }
  return bytes;
}

}  // namespace

std::string path_of(std::string_view uri) {
  llvm::StringRef rest = uri;
  if (!rest.consume_front("file:")) return {};
  if (!rest.consume_front("//localhost")) rest.consume_front("//");
  return rest.startswith("/") ? decoded(rest) : "";
}

std::string uri_of(std::string_view path) {
  std::string uri = "file://";
  for (const char byte : path) {
    const bool is_plain = llvm::isAlnum(byte) || llvm::StringRef("/-._~").contains(byte);
    uri += is_plain ? std::string(1, byte) : '%' + llvm::toHex(llvm::StringRef(&byte, 1));
  }
  return uri;
}

std::string file_name_of(std::string_view uri) { return decoded(uri.substr(uri.rfind('/') + 1)); }

}  // namespace gcs::lsp::inline protocol
