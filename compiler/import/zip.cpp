#include "compiler/import/zip.h"

#include <minizip/unzip.h>

#include <memory>

#include "compiler/import/import.h"

namespace gcs::import {
namespace {

struct Stream {
  std::string_view bytes;
  std::size_t at = 0;
};

Stream& stream_of(void* stream) { return *static_cast<Stream*>(stream); }

zlib_filefunc64_def reading(Stream& memory) {
  return {.zopen64_file = [](void* opaque, const void*, int) { return opaque; },
          .zread_file = [](void*, void* stream, void* buffer, uLong size) -> uLong {
            auto& [bytes, at] = stream_of(stream);
            const std::size_t count = bytes.copy(static_cast<char*>(buffer), size, at);
            at += count;
            return count;
          },
          .ztell64_file = [](void*, void* stream) -> ZPOS64_T { return stream_of(stream).at; },
          .zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
            auto& [bytes, at] = stream_of(stream);
            const std::size_t from = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                                     : origin == ZLIB_FILEFUNC_SEEK_CUR ? at
                                                                        : bytes.size();
            if (offset > bytes.size() - from) return -1;
            at = from + offset;
            return 0;
          },
          .zclose_file = [](void*, void*) { return 0; },
          .zerror_file = [](void*, void*) { return 0; },
          .opaque = &memory};
}

}  // namespace

// The library stops at the size that the archive states.
std::string unzip(std::string_view archive, const std::string& member) {
  Stream memory{archive};
  zlib_filefunc64_def functions = reading(memory);
  const std::unique_ptr<void, int (*)(unzFile)> file(unzOpen2_64("", &functions), unzClose);
  if (!file) throw ImportError("its zip archive is damaged or cut short");
  unz_file_info64 info{};
  if (unzLocateFile(file.get(), member.c_str(), 1) != UNZ_OK ||
      unzGetCurrentFileInfo64(file.get(), &info, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
    throw ImportError("its zip archive has no " + member);
  if (info.uncompressed_size > kMaxUnpackedSize)
    throw ImportError("its " + member + " unpacks to more than " + std::to_string(kMaxUnpackedSize >> 20U) +
                      " MiB");
  std::string text(info.uncompressed_size, '\0');
  if (unzOpenCurrentFile(file.get()) != UNZ_OK ||
      unzReadCurrentFile(file.get(), text.data(), text.size()) != std::ssize(text) ||
      unzCloseCurrentFile(file.get()) != UNZ_OK)
    throw ImportError("its " + member + " is damaged");
  return text;
}

}  // namespace gcs::import
