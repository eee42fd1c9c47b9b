#include "lsp/workspace/imports.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/FileUtilities.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/xxhash.h>

#include <algorithm>

#include "lsp/protocol/uri.h"

namespace gcs::lsp::inline workspace {
namespace {

std::string key_of(const std::string& uri) { return semantics::import_path({}, path_of(uri)); }

/// Any editor can open a file, so the library gets a copy in the user's cache. Empty if that fails.
std::string library_path() {
  const std::string& text = semantics::library_source().text();
  llvm::SmallString<128> folder;
  if (!llvm::sys::path::cache_directory(folder)) return {};
  llvm::sys::path::append(folder, "gcs", llvm::utohexstr(llvm::xxHash64(text), true));
  std::string path = (folder + "/library.gcs").str();
  const std::optional<Source> present = semantics::read_from_disk(path, path).source;
  if (present && present->text() == text) return path;
  if (llvm::sys::fs::create_directories(folder) ||
      llvm::errorToBool(llvm::writeFileAtomically(path + ".%%%%%%", path, text)))
    return {};
  return llvm::sys::fs::setPermissions(path, llvm::sys::fs::all_read) ? "" : path;
}

}  // namespace

void OpenFiles::update(const Document& document) {
  const std::scoped_lock lock(mutex_);
  documents_.insert_or_assign(key_of(document.uri()), document);
}

void OpenFiles::close(const std::string& uri) {
  const std::scoped_lock lock(mutex_);
  documents_.erase(key_of(uri));
}

std::optional<Document> OpenFiles::find(const std::string& path) const {
  const std::scoped_lock lock(mutex_);
  const auto found = documents_.find(path);
  return found != documents_.end() ? std::optional(found->second) : std::nullopt;
}

Imports::Imports(const Document& importer, const OpenFiles& open, PositionEncoding encoding)
    : importer_(key_of(importer.uri())), open_(open), encoding_(encoding) {}

Imports::File& Imports::file_named(const std::string& name) {
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = files_.try_emplace(name);
  File& file = entry->second;
  if (!is_new) return file;
  const std::string path =
      name == semantics::kLibraryName ? library_path() : semantics::import_path(importer_, name);
  if (!llvm::sys::path::is_absolute(path)) {
    file.read.problem = "cannot be found, since this file has not been saved in a folder";
    return file;
  }
  if (name != semantics::kLibraryName) file.document = open_.find(path);
  file.read = file.document ? semantics::ReadFile{Source(name, file.document->source().text())}
                            : semantics::read_from_disk(path, name);
  if (!file.document && file.read.source)
    file.document.emplace(uri_of(path), Document::kOnDisk, file.read.source->text(), encoding_);
  return file;
}

semantics::FileReader Imports::reader() {
  return [this](const std::string& name) { return file_named(name).read; };
}

const Document* Imports::document_named(const std::string& name) {
  const std::optional<Document>& document = file_named(name).document;
  return document ? &*document : nullptr;
}

bool Imports::has_read(const std::string& path) {
  const std::scoped_lock lock(mutex_);
  const std::string key = semantics::import_path({}, path);
  return std::ranges::any_of(
      files_, [&](const auto& file) { return semantics::import_path(importer_, file.first) == key; });
}

}  // namespace gcs::lsp::inline workspace
