#include "compiler/support/composed.h"

#include <llvm/ADT/StringExtras.h>
#include <utf8proc.h>

#include <cstdlib>
#include <memory>

namespace gcs::inline support {

std::string composed(std::string_view name) {
  if (llvm::isASCII(name)) return std::string(name);
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(llvm::StringRef(name).bytes_begin(), std::ssize(name), &mapped,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owned(mapped, std::free);
  return size < 0 ? std::string(name) : std::string(mapped, mapped + size);
}

}  // namespace gcs::inline support
