// One version of an open file. Byte offsets become the protocol's positions here, and nowhere else.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "compiler/support/diagnostic.h"
#include "compiler/support/source.h"
#include "lsp/protocol/client.h"
#include "lsp/protocol/json_reading.h"
#include "solver/format/json_writer.h"

namespace gcs::lsp::inline protocol {

/// Whether they overlap or meet.
inline bool touch(SourceRange a, SourceRange b) { return a.begin <= b.end && b.begin <= a.end; }

class Document {
 public:
  /// The version of a file that is not open.
  static constexpr std::int64_t kOnDisk = INT64_MIN;

  Document(std::string uri, std::int64_t version, std::string text, PositionEncoding encoding);

  /// After the `contentChanges` of a `didChange`.
  Document changed(std::int64_t version, const Json& changes) const;

  const std::string& uri() const { return uri_; }
  std::int64_t version() const { return version_; }
  const Source& source() const { return source_; }

  // What lies outside the text is clamped to it, and a range that runs backwards is turned round.
  std::uint32_t offset_of(const Json& position) const;
  SourceRange range_of(const Json& range) const;
  /// Widened to whole lines. Null stands for all of the text.
  SourceRange lines_of(const Json& range) const;

  /// Counts from 0.
  std::uint32_t line_of(std::uint32_t offset) const { return source_.locate(offset).line - 1; }
  /// In the units of a position's `character`.
  std::uint32_t width_of(SourceRange range) const;
  Json position(std::uint32_t offset) const;
  Json range(SourceRange range) const;
  void write_range(format::JsonWriter& out, SourceRange range) const;
  Json location(SourceRange range) const;
  Json text_edits(std::span<const Edit> edits) const;
  Json workspace_edit(std::span<const Edit> edits, const Client& client) const;

 private:
  std::uint32_t width_of(char byte) const;
  /// Its line and its character.
  std::pair<std::uint32_t, std::uint32_t> place_of(std::uint32_t offset) const;

  std::string uri_;
  std::int64_t version_;
  Source source_;
  PositionEncoding encoding_;
};

}  // namespace gcs::lsp::inline protocol
