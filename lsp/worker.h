// The one thread that compiles. It takes its tasks in order, and runs every one, cancelled or not, so that
// each can answer its request.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <string>
#include <thread>

#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp {

struct Task {
  std::string uri;  ///< Of the document whose next edit cancels it, if any.
  std::string id;   ///< Of its request, if any, as JSON text.
  std::function<void(const Task&)> run;
  std::atomic<bool> cancelled = false;
  std::atomic<ErrorCode> reason = ErrorCode::RequestCancelled;
};

class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Finishes the tasks first.
  ~Worker();

  /// `run` must not throw.
  void post(std::string uri, std::string id, std::function<void(const Task&)> run);
  void cancel_request(const std::string& id);
  void cancel_document(const std::string& uri);

 private:
  void work();

  std::mutex mutex_;  ///< Guards `tasks_` and `closing_`.
  std::condition_variable changed_;
  std::list<Task> tasks_;  ///< The first may be running.
  bool closing_ = false;
  std::thread thread_{[this] { work(); }};
};

}  // namespace gcs::lsp
