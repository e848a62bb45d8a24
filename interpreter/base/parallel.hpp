#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace structlang {

/// Limits the threads that work at one time, in the whole process; 0 for one a core.
void set_jobs(std::size_t jobs);
std::size_t jobs();

/// Runs `work` for each number below `count`, over the cores. If some throw, the lowest number's exception comes out.
/// Calls may nest: an inner one takes only the cores that are idle.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

/// Takes each number through three stages. `before` and `after` run on the calling thread, in order, while `work` runs
/// over the cores. The first exception ends it all.
void in_pipeline(std::size_t count, const std::function<void(std::size_t)>& before,
                 const std::function<void(std::size_t)>& work, const std::function<void(std::size_t)>& after);

/// Does jobs on idle cores, in their order. A job that no core has taken runs when it is first waited for.
class Background {
 public:
  Background() = default;
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() { stop(); }

  /// Waits for the jobs that have started, and drops the others.
  void stop();
  std::shared_future<void> start(std::function<void()> job);
  /// Leaves the caller's core to others meanwhile. Throws what the job threw. Each thread needs its own copy of `done`.
  static void await(const std::shared_future<void>& done);

 private:
  void drain();

  std::mutex mutex_;
  std::deque<std::shared_future<void>> waiting_;
  std::vector<std::jthread> threads_;
};

/// Runs `work` with a stack that holds the deepest evaluation that the language's limits allow.
void with_large_stack(const std::function<void()>& work);

}  // namespace structlang
