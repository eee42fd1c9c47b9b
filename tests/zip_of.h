#pragma once

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/CRC.h>

#include <string>

namespace gcs::test {

/// A zip archive that stores one member. It may claim another size than it has.
inline std::string zip_of(const std::string& name, const std::string& content,
                          std::uint32_t claimed_size = 0) {
  const auto bytes = [](std::size_t value, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += static_cast<char>(value >> (8U * i));
    return text;
  };
  const std::string sizes =
      bytes(20, 2) + bytes(0, 8) + bytes(llvm::crc32(llvm::arrayRefFromStringRef(content)), 4) +
      bytes(content.size(), 4) + bytes(claimed_size != 0 ? claimed_size : content.size(), 4) +
      bytes(name.size(), 2) + bytes(0, 2);
  const std::string member = "PK\3\4" + sizes + name + content;
  const std::string directory = "PK\1\2" + bytes(20, 2) + sizes + bytes(0, 6) + bytes(0, 8) + name;
  return member + directory + "PK\5\6" + bytes(0, 4) + bytes(1, 2) + bytes(1, 2) +
         bytes(directory.size(), 4) + bytes(member.size(), 4) + bytes(0, 2);
}

}  // namespace gcs::test
