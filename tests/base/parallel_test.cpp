#include "base/parallel.hpp"

#include <catch2/catch.hpp>
#include <latch>
#include <set>
#include <stdexcept>

namespace structlang {
namespace {

struct Jobs {
  explicit Jobs(std::size_t count) { set_jobs(count); }
  ~Jobs() { set_jobs(0); }
};

TEST_CASE("with one job, a background job and its parts run on the thread that waits") {
  const Jobs one(1);
  Background background;
  std::mutex mutex;
  std::set<std::thread::id> threads;
  Background::await(background.start([&] {
    in_parallel(100, [&](std::size_t /*part*/) {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
      const std::lock_guard lock(mutex);
      threads.insert(std::this_thread::get_id());
    });
  }));
  CHECK(threads == std::set{std::this_thread::get_id()});
}

TEST_CASE("a thread that waits for a background job lends it its core") {
  const Jobs two(2);
  Background background;
  std::latch started(1);
  std::atomic<bool> helped = false;
  const std::shared_future<void> done = background.start([&] {
    started.count_down();
    const std::thread::id own = std::this_thread::get_id();
    for (int tries = 0; tries < 10'000 && !helped; ++tries) {
      in_parallel(2, [&](std::size_t /*part*/) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        if (std::this_thread::get_id() != own) helped = true;
      });
    }
  });
  started.wait();
  Background::await(done);
  CHECK(helped);
}

TEST_CASE("what a background job throws comes out of the wait") {
  Background background;
  CHECK_THROWS_AS(Background::await(background.start([] { throw std::domain_error("no"); })), std::domain_error);
}

}  // namespace
}  // namespace structlang
