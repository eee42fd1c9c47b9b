// What the compiler has to say about a file, as data that the command line and the server share.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/support/source.h"

namespace gcs::inline support {

enum class Severity : std::uint8_t { Error, Warning, Hint };

enum class Code : std::uint8_t {
#define GCS_DIAGNOSTIC(Name, text, severity) Name,
#include "compiler/support/diagnostic_codes.def"
#undef GCS_DIAGNOSTIC
};

std::string_view name_of(Code code);
std::string_view name_of(Severity severity);
Severity severity_of(Code code);

struct Edit {
  SourceRange range;
  std::string text;
};

/// Its edits are in the file of its diagnostic.
struct Fix {
  std::string title;
  std::vector<Edit> edits;
};

struct Note {
  Origin origin;
  std::string message;
};

struct Diagnostic {
  Code code{};
  Origin origin;
  std::string message;
  std::vector<Note> related;
  std::vector<Fix> fixes;
  /// Text that could be deleted, which an editor may fade.
  std::optional<SourceRange> unnecessary;
  /// How many faults it tells of: more than one where it cuts a flood of them short.
  std::size_t count = 1;
};

using Diagnostics = std::vector<Diagnostic>;

bool has_errors(std::span<const Diagnostic> diagnostics);

/// `file:line:column: severity: message`, the line and a caret; then the same for each note.
std::string render(const Sources& sources, const Diagnostic& diagnostic, bool color = false);

/// The text with the edits made. They must not overlap.
std::string apply_edits(std::string_view text, std::span<const Edit> edits);

}  // namespace gcs::inline support
