#include "compiler/support/diagnostic.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/support/encoding.h"
#include "compiler/support/lists.h"

namespace gcs::inline support {
namespace {

struct CodeInfo {
  std::string_view name;
  Severity severity;
};

constexpr std::array kCodes = {
#define GCS_DIAGNOSTIC(Name, text, severity) CodeInfo{text, Severity::severity},
#include "compiler/support/diagnostic_codes.def"
#undef GCS_DIAGNOSTIC
};

constexpr std::string_view kBold = "\x1b[1m";
constexpr std::string_view kRed = "\x1b[1;31m";
constexpr std::string_view kGreen = "\x1b[1;32m";
constexpr std::string_view kMagenta = "\x1b[1;35m";
constexpr std::string_view kCyan = "\x1b[1;36m";
constexpr std::string_view kPlain = "\x1b[0m";

std::string_view color_of(Severity severity) {
  if (severity == Severity::Error) return kRed;
  return severity == Severity::Warning ? kMagenta : kCyan;
}

/// Text as a terminal may safely show it, and the columns that it takes there.
struct Shown {
  std::string text;
  std::size_t width = 0;
};

Shown show(std::string_view text) {
  Shown shown;
  while (!text.empty()) {
    std::string_view character = take_code_point(text).bytes;
    if (character == "\t") character = "    ";
    const int width = llvm::sys::unicode::columnWidthUTF8(character);
    shown.text += width < 0 ? " " : character;
    shown.width += width < 0 ? 1 : width;
  }
  return shown;
}

class Renderer {
 public:
  Renderer(const Source& source, bool color) : source_(source), color_(color) {}

  std::string write(SourceRange range, std::string_view tag, std::string_view tag_color,
                    std::string_view message) {
    const LineColumn place = source_.locate(range.begin);
    paint(kBold,
          source_.name() + ':' + std::to_string(place.line) + ':' + std::to_string(place.column) + ": ");
    paint(tag_color, std::string(tag) + ": ");
    paint(kBold, message);
    text_ += '\n';
    write_excerpt(source_.line_range(place.line), range);
    return std::move(text_);
  }

 private:
  /// Of a long line, this many bytes are shown on either side of the caret.
  static constexpr std::uint32_t kContext = 120;

  void write_excerpt(SourceRange line, SourceRange range) {
    const std::uint32_t caret = std::clamp(range.begin, line.begin, line.end);
    const SourceRange window{character_start(caret - std::min(kContext, caret - line.begin)),
                             character_start(caret + std::min(kContext, line.end - caret))};
    const std::uint32_t end = std::clamp(range.end, caret, window.end);
    const std::string_view opening = window.begin > line.begin ? "..." : "";
    const Shown before = show(source_.text({window.begin, caret}));
    const Shown marked = show(source_.text({caret, end}));

    text_.append(opening).append(before.text).append(marked.text);
    text_.append(show(source_.text({end, window.end})).text).append(window.end < line.end ? "...\n" : "\n");
    text_.append(opening.size() + before.width, ' ');
    paint(kGreen, '^' + std::string(std::max<std::size_t>(marked.width, 1) - 1, '~'));
    text_ += '\n';
  }

  std::uint32_t character_start(std::uint32_t offset) const {
    while (continues_code_point(source_.text()[offset])) --offset;
    return offset;
  }

  void paint(std::string_view color, std::string_view text) {
    if (color_) text_ += color;
    text_ += text;
    if (color_) text_ += kPlain;
  }

  const Source& source_;
  bool color_;
  std::string text_;
};

}  // namespace

std::string_view name_of(Code code) { return kCodes[static_cast<std::size_t>(code)].name; }

std::string_view name_of(Severity severity) {
  if (severity == Severity::Error) return "error";
  return severity == Severity::Warning ? "warning" : "hint";
}

Severity severity_of(Code code) { return kCodes[static_cast<std::size_t>(code)].severity; }

bool has_errors(std::span<const Diagnostic> diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& diagnostic) {
    return severity_of(diagnostic.code) == Severity::Error;
  });
}

std::string render(const Sources& sources, const Diagnostic& diagnostic, bool color) {
  const auto item = [&](Origin origin, std::string_view tag, std::string_view tag_color,
                        std::string_view text) {
    return Renderer(sources[origin.file], color).write(origin.range, tag, tag_color, text);
  };
  const Severity severity = severity_of(diagnostic.code);
  std::string text = item(diagnostic.origin, name_of(severity), color_of(severity), diagnostic.message);
  for (const Note& note : diagnostic.related) text += item(note.origin, "note", kCyan, note.message);
  return text;
}

std::string apply_edits(std::string_view text, std::span<const Edit> edits) {
  auto ordered = mapped(edits, [&](const Edit& edit) { return &edit; });
  std::ranges::stable_sort(ordered, {},
                           [](const Edit* edit) { return std::pair(edit->range.begin, edit->range.end); });
  std::string result;
  std::size_t copied = 0;
  for (const Edit* edit : ordered) {
    result.append(text.substr(copied, edit->range.begin - copied)).append(edit->text);
    copied = edit->range.end;
  }
  return result.append(text.substr(copied));
}

}  // namespace gcs::inline support
