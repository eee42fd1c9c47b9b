// What a command sees of its process, so that tests can run it in theirs.
#pragma once

#include <cstdint>
#include <istream>
#include <ostream>

namespace gcs::gcsc::inline common {

struct Console {
  std::istream* in = nullptr;
  std::ostream* out = nullptr;
  std::ostream* err = nullptr;
  bool color = false;  ///< For `err`.
  bool out_is_terminal = false;
  bool err_is_terminal = false;
};

enum class ExitStatus : std::uint8_t {
  Done = 0,
  BadInput = 1,  ///< The input has an error or no solution.
  BadCall = 2,   ///< The arguments are wrong, or a file cannot be read or written.
};

}  // namespace gcs::gcsc::inline common
