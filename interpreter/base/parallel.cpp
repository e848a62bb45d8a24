#include "base/parallel.hpp"

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

namespace structlang {
namespace {

std::atomic<std::size_t> job_limit = 0;
/// Less the threads that wait for a background job.
std::atomic<std::ptrdiff_t> busy_helpers = 0;
thread_local bool lending = false;

void lend_core(bool lend) {
  if (std::exchange(lending, lend) != lend) busy_helpers += lend ? -1 : 1;
}

/// The cores that the process may use, which under a batch system are fewer than the machine's.
std::size_t cores() {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return static_cast<std::size_t>(CPU_COUNT(&allowed));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// Starts a thread for each idle core, and no more than there are tasks. They are joined on destruction.
std::vector<std::jthread> start_helpers(std::size_t tasks, const std::function<void()>& work) {
  std::vector<std::jthread> helpers;
  while (helpers.size() + 1 < tasks) {
    try {
      if (std::cmp_less(++busy_helpers, jobs())) {
        helpers.emplace_back([work] {
          work();
          --busy_helpers;
        });
        continue;
      }
    } catch (const std::system_error&) {
      // The caller does the work of a thread that cannot start.
    }
    --busy_helpers;
    break;
  }
  return helpers;
}

}  // namespace

void set_jobs(std::size_t jobs) { job_limit = jobs; }

std::size_t jobs() {
  static const std::size_t available = cores();
  return job_limit > 0 ? job_limit.load() : available;
}

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  const auto take = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        work(i);
      } catch (...) {
        failures[i] = std::current_exception();
      }
    }
  };
  {
    const std::vector<std::jthread> helpers = start_helpers(count, take);
    take();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void in_pipeline(std::size_t count, const std::function<void(std::size_t)>& before,
                 const std::function<void(std::size_t)>& work, const std::function<void(std::size_t)>& after) {
  std::vector<std::exception_ptr> failures(count);
  std::vector<std::atomic<bool>> done(count);
  std::atomic<std::size_t> ready = 0;
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> abandoned = false;
  const auto take_one = [&] {
    const std::size_t i = next++;
    if (i >= count) return false;
    for (std::size_t seen = ready; seen <= i; seen = ready) ready.wait(seen);
    try {
      if (!abandoned) work(i);
    } catch (...) {
      failures[i] = std::current_exception();
    }
    done[i] = true;
    done[i].notify_all();
    return true;
  };
  const std::function<void()> take_all = [&] {
    while (take_one()) {
    }
  };
  std::vector<std::jthread> helpers = start_helpers(count, take_all);
  try {
    for (std::size_t i = 0; i < count; ++i) {
      before(i);
      ++ready;
      ready.notify_all();
    }
    for (std::size_t i = 0; i < count; ++i) {
      // A core may have become idle.
      if (helpers.empty() && next < count) helpers = start_helpers(count - next, take_all);
      while (!done[i] && take_one()) {
      }
      done[i].wait(false);
      if (failures[i]) std::rethrow_exception(failures[i]);
      after(i);
    }
  } catch (...) {
    abandoned = true;
    ready = count;
    ready.notify_all();
    throw;
  }
}

void Background::stop() {
  {
    const std::lock_guard lock(mutex_);
    waiting_.clear();
  }
  threads_.clear();
}

std::shared_future<void> Background::start(std::function<void()> job) {
  std::shared_future<void> done = std::async(std::launch::deferred, [job = std::move(job)] {
    lend_core(false);
    job();
  });
  {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(done);
  }
  for (std::jthread& helper : start_helpers(2, [this] { drain(); })) threads_.push_back(std::move(helper));
  return done;
}

void Background::await(const std::shared_future<void>& done) {
  lend_core(true);
  done.wait();
  lend_core(false);
  done.get();
}

void Background::drain() {
  std::unique_lock lock(mutex_);
  while (!waiting_.empty()) {
    const std::shared_future<void> next = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    next.wait();
    lock.lock();
  }
}

void with_large_stack(const std::function<void()>& work) {
  // Only the pages that are touched take memory.
  constexpr std::size_t stack_size = std::size_t{512} << 20U;
  struct Job {
    const std::function<void()>& work;
    std::exception_ptr failure;
  } job{work, nullptr};
  const auto start = [](void* data) -> void* {
    Job& started = *static_cast<Job*>(data);
    try {
      started.work();
    } catch (...) {
      started.failure = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_size);
  pthread_t thread{};
  const int refused = pthread_create(&thread, &attributes, start, &job);
  pthread_attr_destroy(&attributes);
  if (refused != 0) throw std::runtime_error("there is not enough memory to start");
  pthread_join(thread, nullptr);
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace structlang
