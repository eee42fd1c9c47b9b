// One line of a terminal, which is rewritten in place and wiped at the end.
#pragma once

#include <chrono>
#include <cstddef>
#include <ostream>
#include <string>

namespace gcs::gcsc::inline common {

/// Work that is over at once shows none.
class ProgressLine {
 public:
  /// Shows nothing if `terminal` is null.
  explicit ProgressLine(std::ostream* terminal) : terminal_(terminal) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (width_ > 0) *terminal_ << '\r' + std::string(width_, ' ') + '\r' << std::flush;
  }

  /// No line may be shorter than the one before.
  void show(const std::string& line) {
    if (terminal_ == nullptr || Clock::now() - shown_ < std::chrono::milliseconds(200)) return;
    shown_ = Clock::now();
    width_ = line.size();
    *terminal_ << '\r' + line << std::flush;
  }

 private:
  using Clock = std::chrono::steady_clock;
  std::ostream* terminal_;
  Clock::time_point shown_ = Clock::now();
  std::size_t width_ = 0;
};

}  // namespace gcs::gcsc::inline common
