#include "lsp/worker.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace gcs::lsp {
namespace {

/// Not the number of cores, since a quick file must get its turn while slow ones keep all of those busy.
constexpr std::size_t kMostThreads = 16;

}  // namespace

Worker::~Worker() {
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Worker::post(std::string uri, std::string id, std::function<void(Task&)> run, bool aside) {
  {
    const std::scoped_lock lock(mutex_);
    Task& task = tasks_.emplace_back();
    task.lane = (aside ? "+" : "-") + uri;
    task.uri = std::move(uri);
    task.id = std::move(id);
    task.run = std::move(run);

    std::set<std::string_view> lanes;
    for (const Task& other : tasks_) lanes.insert(other.lane);
    if (threads_.size() < std::min(lanes.size(), kMostThreads)) threads_.emplace_back([this] { work(); });
  }
  changed_.notify_one();
}

std::vector<std::string> Worker::cancel_request(const std::string& id) { return cancel(&Task::id, id); }

std::vector<std::string> Worker::cancel_document(const std::string& uri) { return cancel(&Task::uri, uri); }

std::vector<std::string> Worker::cancel(std::string Task::* field, const std::string& value) {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> unanswered;
  for (Task& task : tasks_) {
    if (task.*field != value) continue;
    if (task.claim_answer()) unanswered.push_back(task.id);
    task.cancelled = true;
  }
  return unanswered;
}

std::list<Task>::iterator Worker::next_ready() {
  return std::ranges::find_if(tasks_, [&](const Task& task) {
    return !busy_.contains(task.lane) && (!task.uri.empty() || &task == &tasks_.front());
  });
}

void Worker::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return (closing_ && tasks_.empty()) || next_ready() != tasks_.end(); });
    if (tasks_.empty()) return;
    const auto task = next_ready();
    busy_.insert(task->lane);
    lock.unlock();
    // Whatever the task holds is freed outside the lock.
    std::exchange(task->run, nullptr)(*task);
    lock.lock();
    busy_.erase(task->lane);
    tasks_.erase(task);
    changed_.notify_all();
  }
}

}  // namespace gcs::lsp
