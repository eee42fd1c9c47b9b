#include "compiler/gcsc/files.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "compiler/gcsc/call_error.h"
#include "compiler/gcsc/wording.h"
#include "compiler/syntax/encoding.h"
#include "solver/plan_file.h"

namespace gcs {
namespace {

namespace fs = llvm::sys::fs;

/// Well within a source's 32-bit offsets, and an end to an endless stream.
constexpr std::size_t kMaxFileSize = std::size_t{1} << 30U;

CallError cannot(std::string_view verb, std::string_view path, std::error_code error) {
  return CallError::file("cannot " + std::string(verb) + ' ' + quote(path) + ": " + error.message());
}

std::string read_stream(std::istream& stream, std::string_view path) {
  std::string bytes;
  std::array<char, 16384> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > kMaxFileSize) throw cannot("read", path, make_error_code(std::errc::file_too_large));
  }
  if (!stream.eof()) throw cannot("read", path, {errno, std::generic_category()});
  return bytes;
}

std::error_code write_and_flush(llvm::raw_fd_ostream& stream, std::string_view text) {
  stream << text;
  stream.flush();
  const std::error_code error = stream.error();
  stream.clear_error();
  return error;
}

std::error_code write_in_place(llvm::StringRef path, std::string_view text) {
  std::error_code error;
  llvm::raw_fd_ostream stream(path, error);
  return error ? error : write_and_flush(stream, text);
}

/// Renames a finished file over the old one. A link keeps pointing to it, and it keeps its permissions.
std::error_code replace(llvm::StringRef path, const fs::file_status& old, std::string_view text) {
  llvm::SmallString<256> target(path);
  if (fs::exists(old)) {
    if (const std::error_code error = fs::real_path(path, target)) return error;
    if (const std::error_code error = fs::access(target, fs::AccessMode::Write)) return error;
  }
  llvm::SmallString<256> pattern(llvm::sys::path::parent_path(target));
  llvm::sys::path::append(pattern, ".gcsc-%%%%%%%%");
  llvm::Expected<fs::TempFile> draft = fs::TempFile::create(pattern);
  if (!draft) return llvm::errorToErrorCode(draft.takeError());

  llvm::raw_fd_ostream stream(draft->FD, /*shouldClose=*/false);
  std::error_code error = write_and_flush(stream, text);
  if (!error && fs::exists(old)) error = fs::setPermissions(draft->FD, old.permissions());
  if (!error) return llvm::errorToErrorCode(draft->keep(target));
  llvm::consumeError(draft->discard());
  return error;
}

}  // namespace

std::string read_file(std::string_view path, const Console& console) {
  if (path == kConsolePath) return read_stream(*console.in, path);
  std::ifstream file(std::string(path), std::ios::binary);
  return read_stream(file, path);
}

std::string read_source(std::string_view path, const Console& console) {
  std::string bytes = read_file(path, console);
  if (looks_like_plan(bytes))
    throw CallError::usage("this command needs a source, and " + quote(path) + " is a plan");
  return bytes;
}

std::string encoded_like(std::string_view bytes, std::string_view text, std::string_view path) {
  const syntax::Encoding encoding = syntax::encoding_of(bytes);
  if (syntax::encode(syntax::decode_to_utf8(bytes), encoding) != bytes) {
    throw CallError::file(quote(path) +
                          " is damaged UTF-16, and would lose characters if it were written again");
  }
  std::optional<std::string> encoded = syntax::encode(text, encoding);
  if (!encoded)
    throw CallError::file("the encoding of " + quote(path) +
                          " lacks a character of the new text; save it as UTF-8");
  return std::move(*encoded);
}

void write_file(std::string_view path, std::string_view text, const Console& console) {
  if (path == kConsolePath) {
    if (!(*console.out << text << std::flush)) throw CallError::file("cannot write to standard output");
    return;
  }
  fs::file_status old;
  const bool device_or_pipe = !fs::status(path, old) && !fs::is_regular_file(old);
  const std::error_code error = device_or_pipe ? write_in_place(path, text) : replace(path, old, text);
  if (error) throw cannot("write", path, error);
}

void refuse_to_overwrite(std::string_view input_path, std::string_view output_path) {
  if (input_path == kConsolePath || output_path == kConsolePath) return;
  if (fs::equivalent(input_path, output_path)) {
    throw CallError::usage("the output " + quote(output_path) + " would replace the input");
  }
}

}  // namespace gcs
