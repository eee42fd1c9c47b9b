// Lets another thread stop a compilation. Searches look at it between attempts.
#pragma once

#include <atomic>
#include <exception>

namespace gcs::inline support {

struct Cancelled : std::exception {};

struct Cancellation {
  const std::atomic<bool>* requested = nullptr;

  void throw_if_requested() const {
    if (requested != nullptr && requested->load(std::memory_order_relaxed)) throw Cancelled();
  }
};

}  // namespace gcs::inline support
