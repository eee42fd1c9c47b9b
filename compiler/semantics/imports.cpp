#include "compiler/semantics/imports.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

#include "compiler/syntax/parser.h"
#include "library_text.h"

namespace gcs::semantics {

// Opening a pipe or a device could wait for ever, so the kind of file is asked first.
ReadFile read_from_disk(const std::string& path, const std::string& name) {
  llvm::sys::fs::file_status status;
  const std::error_code error = llvm::sys::fs::status(path, status);
  if (error == std::errc::no_such_file_or_directory || path.find('\0') != std::string::npos)
    return {.problem = "does not exist"};
  if (error) return {.problem = "cannot be read: " + error.message()};
  if (!llvm::sys::fs::is_regular_file(status)) return {.problem = "is not a regular file"};
  if (status.getSize() > syntax::kMaxFileSize) return {.problem = "is too large"};
  const auto bytes = llvm::MemoryBuffer::getFile(path, false, false, true);
  if (!bytes) return {.problem = "cannot be read: " + bytes.getError().message()};
  return {Source(name, (*bytes)->getBuffer())};
}

std::string import_path(std::string_view importer, std::string_view written) {
  llvm::SmallString<128> path;
  if (!llvm::sys::path::is_absolute(llvm::StringRef(written))) path = llvm::sys::path::parent_path(importer);
  llvm::sys::path::append(path, llvm::StringRef(written));
  llvm::sys::path::remove_dots(path, true);
  return path.str().str();
}

const Source& library_source() {
  static const Source library(std::string(kLibraryName), kLibraryText);
  return library;
}

}  // namespace gcs::semantics
