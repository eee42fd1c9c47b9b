#include "compiler/gcsc/common/files.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "compiler/support/encoding.h"
#include "solver/plan_file.h"

namespace gcs::gcsc::inline common {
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

}  // namespace

/// Renames a finished temporary file over the old file. A link keeps pointing to it, and it keeps its
/// permissions. A device or a pipe is written in place.
class OutputFile::Disk {
 public:
  Disk() = default;
  Disk(const Disk&) = delete;
  Disk& operator=(const Disk&) = delete;
  ~Disk() {
    stream_.reset();
    if (temporary_) llvm::consumeError(temporary_->discard());
  }

  std::error_code open(llvm::StringRef path) {
    if (!fs::status(path, old_) && !fs::is_regular_file(old_)) {
      std::error_code error;
      stream_.emplace(path, error);
      return error;
    }
    target_ = path;
    if (fs::exists(old_)) {
      if (const std::error_code error = fs::real_path(path, target_)) return error;
      if (const std::error_code error = fs::access(target_, fs::AccessMode::Write)) return error;
    }
    llvm::SmallString<256> pattern(llvm::sys::path::parent_path(target_));
    llvm::sys::path::append(pattern, ".gcsc-%%%%%%%%");
    llvm::Expected<fs::TempFile> temporary = fs::TempFile::create(pattern);
    if (!temporary) return llvm::errorToErrorCode(temporary.takeError());
    stream_.emplace(temporary_.emplace(std::move(*temporary)).FD, /*shouldClose=*/false);
    return {};
  }

  std::error_code write(std::string_view text) {
    *stream_ << text;
    stream_->flush();
    const std::error_code error = stream_->error();
    stream_->clear_error();
    return error;
  }

  std::error_code finish() {
    if (!temporary_) return {};
    if (fs::exists(old_)) {
      if (const std::error_code error = fs::setPermissions(temporary_->FD, old_.permissions())) return error;
    }
    const std::error_code error = llvm::errorToErrorCode(temporary_->keep(target_));
    temporary_.reset();
    return error;
  }

 private:
  fs::file_status old_;
  llvm::SmallString<256> target_;
  std::optional<fs::TempFile> temporary_;
  std::optional<llvm::raw_fd_ostream> stream_;
};

OutputFile::OutputFile(std::string_view path, const Console& console) : path_(path), console_(console.out) {
  if (path == kConsolePath) return;
  disk_ = std::make_unique<Disk>();
  if (const std::error_code error = disk_->open(path)) throw cannot("write", path, error);
}

OutputFile::~OutputFile() = default;

bool OutputFile::write(std::string_view text) {
  if (!disk_) {
    errno = 0;
    if (*console_ << text << std::flush) return true;
    if (errno == EPIPE) return false;
    throw CallError::file("cannot write to standard output");
  }
  const std::error_code error = disk_->write(text);
  if (error && error != std::errc::broken_pipe) throw cannot("write", path_, error);
  return !error;
}

void OutputFile::finish() {
  if (const std::error_code error = disk_ ? disk_->finish() : std::error_code())
    throw cannot("write", path_, error);
}

std::unique_ptr<std::istream> open_file(std::string_view path, const Console& console) {
  if (path == kConsolePath) return std::make_unique<std::istream>(console.in->rdbuf());
  auto file = std::make_unique<std::ifstream>(std::string(path), std::ios::binary);
  file->peek();  // A folder opens, but cannot be read.
  if (file->fail()) throw cannot("read", path, {errno, std::generic_category()});
  return file;
}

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
  const Encoding encoding = encoding_of(bytes);
  if (encode(decode_to_utf8(bytes), encoding) != bytes) {
    throw CallError::file(quote(path) +
                          " is damaged UTF-16, and would lose characters if it were written again");
  }
  std::optional<std::string> encoded = encode(text, encoding);
  if (!encoded)
    throw CallError::file("the encoding of " + quote(path) +
                          " lacks a character of the new text; save it as UTF-8");
  return std::move(*encoded);
}

void write_file(std::string_view path, std::string_view text, const Console& console) {
  OutputFile file(path, console);
  if (!file.write(text)) throw cannot("write", path, make_error_code(std::errc::broken_pipe));
  file.finish();
}

void refuse_to_overwrite(std::string_view input_path, std::string_view output_path) {
  if (input_path == kConsolePath || output_path == kConsolePath) return;
  if (fs::equivalent(input_path, output_path)) {
    throw CallError::usage("the output " + quote(output_path) + " would replace the input");
  }
}

}  // namespace gcs::gcsc::inline common
