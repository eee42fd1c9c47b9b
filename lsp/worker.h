// The threads that compile. One document's tasks run one at a time and in order, so they can share its
// results without locks. Those of different documents run side by side, and so do those that are set aside.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <set>
#include <string>
#include <thread>
#include <vector>

namespace gcs::lsp {

struct Task {
  std::string uri;   ///< Of its document. A task without one waits for all that came before it.
  std::string id;    ///< Of its request, if any, as JSON text.
  std::string lane;  ///< The tasks of one lane run in order.
  std::function<void(Task&)> run;
  std::atomic<bool> cancelled = false;
  std::atomic<bool> answered = false;

  /// True only once: the request is answered by the task or by whoever cancels it, whichever comes first.
  bool claim_answer() { return !id.empty() && !answered.exchange(true); }
};

class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Finishes the tasks first.
  ~Worker();

  /// `run` is called even if the task is cancelled, and must not throw.
  void post(std::string uri, std::string id, std::function<void(Task&)> run, bool aside = false);
  /// These two return the ids of the requests that the caller must now answer.
  std::vector<std::string> cancel_request(const std::string& id);
  std::vector<std::string> cancel_document(const std::string& uri);

 private:
  std::vector<std::string> cancel(std::string Task::* field, const std::string& value);
  std::list<Task>::iterator next_ready();
  void work();

  std::mutex mutex_;  ///< Guards all that follows.
  std::condition_variable changed_;
  std::list<Task> tasks_;       ///< With those that are running.
  std::set<std::string> busy_;  ///< The lanes of those.
  bool closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace gcs::lsp
