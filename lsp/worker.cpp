#include "lsp/worker.h"

#include <utility>

namespace gcs::lsp {

Worker::~Worker() {
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void Worker::post(std::string uri, std::string id, std::function<void(const Task&)> run) {
  {
    const std::scoped_lock lock(mutex_);
    Task& task = tasks_.emplace_back();
    task.uri = std::move(uri);
    task.id = std::move(id);
    task.run = std::move(run);
  }
  changed_.notify_one();
}

void Worker::cancel_request(const std::string& id) {
  const std::scoped_lock lock(mutex_);
  for (Task& task : tasks_) {
    if (task.id == id) task.cancelled = true;
  }
}

void Worker::cancel_document(const std::string& uri) {
  const std::scoped_lock lock(mutex_);
  for (Task& task : tasks_) {
    if (task.uri != uri || task.cancelled) continue;
    task.reason = ErrorCode::ContentModified;
    task.cancelled = true;
  }
}

void Worker::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return closing_ || !tasks_.empty(); });
    if (tasks_.empty()) return;
    Task& task = tasks_.front();
    lock.unlock();
    // Whatever the task holds is freed outside the lock.
    std::exchange(task.run, nullptr)(task);
    lock.lock();
    tasks_.pop_front();
  }
}

}  // namespace gcs::lsp
