// The files that a document imports. What is open in the editor goes before what is on the disk.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "compiler/semantics/imports.h"
#include "lsp/protocol/document.h"

namespace gcs::lsp::inline workspace {

/// The newest version of each open file, by its path. For any thread.
class OpenFiles {
 public:
  void update(const Document& document);
  void close(const std::string& uri);
  std::optional<Document> find(const std::string& path) const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, Document> documents_;
};

/// Reads each file once, so that all that is said of one version of a document agrees. For any thread.
/// Files go by their paths from the document's folder.
class Imports {
 public:
  Imports(const Document& importer, const OpenFiles& open, PositionEncoding encoding);

  semantics::FileReader reader();
  /// Of a file that has been read, or of the library. Null if an editor could not open it.
  const Document* document_named(const std::string& name);
  /// Whether the file has been asked for, with success or not.
  bool has_read(const std::string& path);

 private:
  struct File {
    std::optional<Document> document;
    semantics::ReadFile read;
  };

  File& file_named(const std::string& name);

  std::string importer_;
  const OpenFiles& open_;
  PositionEncoding encoding_;
  std::mutex mutex_;
  std::map<std::string, File> files_;
};

}  // namespace gcs::lsp::inline workspace
