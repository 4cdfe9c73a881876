#include "runtime/thread.hpp"

#include <sys/mman.h>

#include <system_error>

#include "runtime/resources.hpp"

namespace khinv {

namespace {

bool has_room_for_a_thread() {
    constexpr std::size_t room = 24 << 20;  // a stack, and more to spare
    void* probe = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return probe != MAP_FAILED && munmap(probe, room) == 0;
}

}  // namespace

void allocate_thread_variables() {
    Account::refund(0);
    [[maybe_unused]] volatile int thrown = std::uncaught_exceptions();
}

std::unique_ptr<Thread> Thread::start() {
    if (!has_room_for_a_thread()) return nullptr;
    std::unique_ptr<Thread> thread(new Thread);
    try {
        thread->thread_ = std::thread(&Thread::serve, thread.get());
    } catch (const std::system_error&) {
        return nullptr;
    }
    thread->run(allocate_thread_variables);
    thread->wait();
    return thread;
}

Thread::~Thread() {
    if (!thread_.joinable()) return;
    {
        std::lock_guard<std::mutex> lock(guard_);
        closing_ = true;
    }
    changed_.notify_all();
    thread_.join();
}

void Thread::serve() {
    std::unique_lock<std::mutex> lock(guard_);
    for (;;) {
        changed_.wait(lock, [this] { return busy_ || closing_; });
        if (!busy_) return;
        lock.unlock();
        job_();
        lock.lock();
        busy_ = false;
        changed_.notify_all();
    }
}

void Thread::run(std::function<void()> job) {
    {
        std::lock_guard<std::mutex> lock(guard_);
        job_ = std::move(job);
        busy_ = true;
    }
    changed_.notify_all();
}

bool Thread::wait(int milliseconds) {
    std::unique_lock<std::mutex> lock(guard_);
    return changed_.wait_for(lock, std::chrono::milliseconds(milliseconds), [this] { return !busy_; });
}

void Thread::wait() {
    std::unique_lock<std::mutex> lock(guard_);
    changed_.wait(lock, [this] { return !busy_; });
}

}  // namespace khinv
