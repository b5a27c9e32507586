//===- Child.cpp - Doing risky work in another process --------------------===//

#include "Child.h"

#include "llvm/Support/Errno.h"

#include <chrono>
#include <csignal>
#include <cstring>
#include <poll.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace symflat::check {

/// A child that is blocked, or starved of the processor, is given this many
/// times its limit by the wall clock, and at least so many seconds.
static constexpr double Patience = 20;
static constexpr double LeastPatience = 200;

static void setAlarm(double Seconds) {
  constexpr double Moment = 0.25;
  auto Microseconds = int64_t(1e6 * std::clamp(Seconds, Moment, 1e8));
  itimerval New{.it_value = {.tv_sec = Microseconds / 1'000'000,
                             .tv_usec = Microseconds % 1'000'000}};
  setitimer(ITIMER_PROF, &New, nullptr);
}

static void moveAlarm(double Seconds) {
  itimerval Old{};
  getitimer(ITIMER_PROF, &Old);
  setAlarm(double(Old.it_value.tv_sec) + 1e-6 * double(Old.it_value.tv_usec) +
           Seconds);
}

Reprieve::Reprieve(double Seconds) : Seconds(Seconds) { moveAlarm(Seconds); }
Reprieve::~Reprieve() { moveAlarm(-Seconds); }

/// Each message is a line: a phase after this mark, or else JSON. An error is a
/// string.
static constexpr char PhaseMark = '#';

void Parent::publish(const json::Value &Result) {
  OS << Result << '\n';
  OS.flush();
}

void Parent::announce(const Twine &Phase) {
  OS << PhaseMark << Phase << '\n';
  OS.flush();
}

[[noreturn]] static void beChild(int Pipe, double Seconds,
                                 function_ref<Error(Parent &)> Work) {
  // The limit holds even if the parent is gone by then.
  std::signal(SIGPROF, SIG_DFL);
  setAlarm(Seconds);
  Parent Caller(Pipe);
  if (Error Failure = Work(Caller))
    Caller.publish(json::fixUTF8(toString(std::move(Failure))));
  _exit(0);
}

/// Sets \p Result to the last one that comes from \p Pipe. \returns false if
/// time ran out first.
static bool readUntilClosed(int Pipe, double Seconds,
                            function_ref<void(StringRef)> Watch,
                            std::string &Result) {
  std::string Text;
  std::string Phase = "preparing";
  using Clock = std::chrono::steady_clock;
  for (Clock::time_point Start = Clock::now();
       Clock::now() - Start < std::chrono::duration<double>(Seconds);) {
    if (Watch)
      Watch(Phase);
    pollfd Waiting{Pipe, POLLIN, 0};
    if (poll(&Waiting, 1, /*milliseconds*/ 100) <= 0)
      continue;
    char Buffer[1 << 14];
    ssize_t Count =
        sys::RetryAfterSignal(-1, read, Pipe, +Buffer, sizeof Buffer);
    if (Count <= 0)
      return true;
    for (char C : StringRef(Buffer, Count)) {
      if (C != '\n')
        Text += C;
      else if (Text.starts_with(PhaseMark))
        Phase = std::exchange(Text, "").substr(1);
      else
        Result = std::exchange(Text, "");
    }
  }
  return false;
}

Expected<json::Value> runInChild(double Seconds,
                                 function_ref<Error(Parent &)> Work,
                                 function_ref<void(StringRef)> Watch) {
  int Ends[2];
  if (pipe(Ends))
    return errorCodeToError(errnoAsErrorCode());
  pid_t Child = fork();
  if (!Child) {
    close(Ends[0]);
    beChild(Ends[1], Seconds, Work);
  }
  std::error_code ForkError = errnoAsErrorCode();
  close(Ends[1]);
  std::string Text;
  bool InTime = readUntilClosed(
      Ends[0], std::max(Patience * Seconds, LeastPatience), Watch, Text);
  close(Ends[0]);
  if (Child < 0)
    return createStringError("cannot start a process: " + ForkError.message());
  if (!InTime)
    kill(Child, SIGKILL);
  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, Child, &Status, 0);

  if (Text.empty())
    return createStringError(
        !InTime || WTERMSIG(Status) == SIGPROF
            ? "running the code exceeded the time limit; raise --time-limit"
        : WIFSIGNALED(Status) ? "running the code crashed: " +
                                    std::string(strsignal(WTERMSIG(Status)))
                              : "running the code gave no result");
  Expected<json::Value> Last = json::parse(Text);
  if (Last)
    if (std::optional<StringRef> Message = Last->getAsString())
      return createStringError(*Message);
  return Last;
}

} // namespace symflat::check
