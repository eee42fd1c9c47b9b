// Reading and writing, where the path `-` is the console. Failures throw a `CallError`.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "compiler/gcsc/common/call_error.h"
#include "compiler/gcsc/common/console.h"

namespace gcs::gcsc::inline common {

inline constexpr std::string_view kConsolePath = "-";

/// What messages call the file.
inline std::string source_name(std::string_view path) {
  return std::string(path == kConsolePath ? "<stdin>" : path);
}

std::string read_file(std::string_view path, const Console& console);

/// The same, but it refuses a plan.
std::string read_source(std::string_view path, const Console& console);

/// The text in the encoding of `bytes`, which were read from `path`.
std::string encoded_like(std::string_view bytes, std::string_view text, std::string_view path);

/// The file gets all of the text, or stays as it was.
void write_file(std::string_view path, std::string_view text, const Console& console);

/// A file that is written piece by piece, and stays as it was unless `finish` is reached.
class OutputFile {
 public:
  OutputFile(std::string_view path, const Console& console);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// False if it is a pipe whose reader has gone.
  [[nodiscard]] bool write(std::string_view text);
  void finish();

 private:
  class Disk;
  std::string path_;
  std::ostream* console_;
  std::unique_ptr<Disk> disk_;  ///< Null for the console.
};

/// For a file that is read piece by piece.
std::unique_ptr<std::istream> open_file(std::string_view path, const Console& console);

void refuse_to_overwrite(std::string_view input_path, std::string_view output_path);

}  // namespace gcs::gcsc::inline common
