#include "compiler/syntax/formatter.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <string>
#include <utility>

#include "compiler/support/encoding.h"
#include "compiler/syntax/parser.h"
#include "compiler/syntax/scanner.h"

namespace gcs::syntax {
namespace {

using enum TokenKind;

constexpr std::size_t kBlockIndent = 2;
constexpr std::size_t kContinuationIndent = 4;
constexpr std::size_t kDeepestIndent = 40;
constexpr std::size_t kCommentGap = 2;

std::size_t width_of(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_code_point);
}

struct TextLine {
  SourceRange range;
  bool broken = false;
  std::size_t indent = 0;
  std::string code;  ///< Laid out, and without its indent.
  std::string_view comment;
  /// As they were written, for a comment after code.
  std::size_t comment_column = 0;
  std::size_t comment_gap = 0;

  bool is_blank() const { return !broken && code.empty() && comment.empty(); }
};

class Formatter {
 public:
  explicit Formatter(const Source& source) : source_(source), lines_(source.line_count()) {
    Diagnostics ignored;
    const SyntaxTree tree = parse(source, ignored);
    for (const StatementSyntax& statement : tree.statements) note(tree, statement);
    for (const Node& node : tree.nodes) {
      if (node.kind == NodeKind::Call || node.kind == NodeKind::Negate || node.kind == NodeKind::Plus)
        tight_after_.insert(node.word.end);
    }
    read_lines();
  }

  std::vector<Edit> edits() const {
    std::size_t end = lines_.size();
    while (end > 0 && lines_[end - 1].is_blank()) --end;
    std::vector<Edit> edits;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const SourceRange range = lines_[i].range;
      const bool is_last = i + 1 == lines_.size();
      if (lines_[i].is_blank() && (i == 0 || i >= end || lines_[i - 1].is_blank())) {
        replace({range.begin, is_last ? range.end : lines_[i + 1].range.begin}, {}, edits);
      } else if (!lines_[i].broken) {
        replace(range, text_of(i).append(is_last ? line_end() : ""), edits);
      }
    }
    return edits;
  }

 private:
  std::size_t line_at(std::uint32_t offset) const { return source_.locate(offset).line - 1; }

  void note(const SyntaxTree& tree, const StatementSyntax& statement) {
    const std::size_t first = line_at(statement.range.begin);
    const std::size_t last = line_at(statement.range.end);
    for (std::size_t i = first; i <= last; ++i) {
      lines_[i].broken |= statement.faulty;
      if (i > first) lines_[i].indent = kContinuationIndent;
    }
    if (statement.names && (statement.parts || statement.kind == StatementKind::Instance ||
                            statement.kind == StatementKind::Shape))
      tight_after_.insert(tree.root(statement.names).range.end);
    // A block that is never closed holds nothing, and so indents nothing.
    const std::size_t depth = statement.parent ? depths_[statement.parent] + 1 : 0;
    depths_.add(depth);
    const bool closes = statement.kind == StatementKind::BlockEnd && !statement.faulty;
    for (std::size_t line = previous_line_ + 1; line <= last; ++line)
      lines_[line].indent +=
          kBlockIndent * std::min(depth + (closes && line < first ? 1 : 0), kDeepestIndent);
    previous_line_ = last;
  }

  void read_lines() {
    Scanner scanner(source_.text());
    Token token = scanner.next();
    for (std::uint32_t i = 0; i < lines_.size(); ++i) {
      TextLine& line = lines_[i];
      line.range = source_.line_range(i + 1);
      if (token.kind == RightParen && token.range.begin < line.range.end &&
          line.indent >= kContinuationIndent)
        line.indent -= kContinuationIndent;
      Token previous{.range = {line.range.begin, line.range.begin}};
      for (; token.range.begin < line.range.end; previous = std::exchange(token, scanner.next())) {
        if (previous.kind != End && are_spaced(previous, token)) line.code += ' ';
        line.code += source_.text(token.range);
      }
      const std::string_view rest = source_.text({previous.range.end, line.range.end});
      const std::size_t start = rest.find_first_of("#/");
      if (start == std::string_view::npos) continue;
      line.comment = llvm::StringRef(rest.substr(start)).rtrim();
      if (line.code.empty()) continue;
      line.comment_gap = width_of(rest.substr(0, start));
      line.comment_column = width_of(source_.text({line.range.begin, previous.range.end})) + line.comment_gap;
    }
  }

  bool are_spaced(const Token& left, const Token& right) const {
    if (left.kind == LeftParen || left.kind == Caret || tight_after_.contains(left.range.end)) return false;
    if (left.kind == LeftBracket || right.kind == LeftBracket || right.kind == RightBracket ||
        right.kind == Field)
      return false;
    // Both `25mm` and `25 mm` are good style.
    if (left.kind == Number && right.kind == Name) return left.range.end != right.range.begin;
    return right.kind != RightParen && right.kind != Comma && right.kind != Colon &&
           right.kind != Semicolon && right.kind != Caret && right.kind != Degree;
  }

  std::string text_of(std::size_t i) const {
    const TextLine& line = lines_[i];
    if (line.is_blank()) return {};
    std::string text = std::string(line.indent, ' ') + line.code;
    if (line.code.empty() || line.comment.empty()) return text.append(line.comment);
    // Comments that were aligned stay so, as far as the code leaves them room.
    const bool aligned = (i > 0 && lines_[i - 1].comment_column == line.comment_column) ||
                         (i + 1 < lines_.size() && lines_[i + 1].comment_column == line.comment_column);
    const std::size_t gap =
        aligned ? line.comment_column - std::min(line.comment_column, width_of(text)) : line.comment_gap;
    return text.append(std::max(gap, line.comment_gap == 1 ? 1 : kCommentGap), ' ').append(line.comment);
  }

  std::string_view line_end() const {
    return lines_.size() > 1 ? source_.text({lines_[0].range.end, lines_[1].range.begin}) : "\n";
  }

  /// Leaves out what is the same at both ends, so that an editor's cursor and marks stay put.
  void replace(SourceRange range, std::string_view text, std::vector<Edit>& edits) const {
    const std::string_view old = source_.text(range);
    if (old == text) return;
    std::size_t head = std::ranges::mismatch(old, text).in1 - old.begin();
    while (head > 0 && head < old.size() && continues_code_point(old[head])) --head;
    std::size_t tail =
        std::mismatch(old.rbegin(), old.rend() - head, text.rbegin(), text.rend() - head).first -
        old.rbegin();
    while (tail > 0 && continues_code_point(old[old.size() - tail])) --tail;
    edits.push_back(
        {{static_cast<std::uint32_t>(range.begin + head), static_cast<std::uint32_t>(range.end - tail)},
         std::string(text.substr(head, text.size() - head - tail))});
  }

  const Source& source_;
  std::vector<TextLine> lines_;
  llvm::DenseSet<std::uint32_t> tight_after_;  ///< The ends of signs, and of names that a list follows.
  Store<StatementIndex, std::size_t> depths_;
  std::size_t previous_line_ = 0;  ///< On which the last statement ended.
};

}  // namespace

std::vector<Edit> format(const Source& source) {
  if (source.text().size() > kMaxFileSize) return {};
  return Formatter(source).edits();
}

}  // namespace gcs::syntax
