// A thread that is started once, while there is room for it, and then runs one job after another.
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>

namespace khinv {

class Thread {
public:
    // Null if the system has no thread or no address space to give.
    static std::unique_ptr<Thread> start();
    ~Thread();

    void run(std::function<void()> job);  // which must not throw
    bool wait(int milliseconds);          // whether the job is done
    void wait();

private:
    Thread() = default;
    void serve();

    std::mutex guard_;
    std::condition_variable changed_;
    std::function<void()> job_;
    bool busy_ = false, closing_ = false;
    std::thread thread_;
};

// The C library allocates a thread's own variables at their first use, and aborts the process if it cannot.
// That first use would be the throwing of std::bad_alloc, so every thread calls this beforehand.
void allocate_thread_variables();

}  // namespace khinv
