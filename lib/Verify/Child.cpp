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
/// times its limit by the wall clock.
static constexpr double Patience = 20;

/// \returns the seconds that were left of the alarm that this one replaces.
static double setAlarm(double Seconds) {
  itimerval New{.it_value = {.tv_sec = time_t(std::clamp(Seconds, 1.0, 1e8))}};
  itimerval Old{};
  setitimer(ITIMER_PROF, &New, &Old);
  return double(Old.it_value.tv_sec);
}

Watchdog::Watchdog(double Seconds) : Earlier(setAlarm(Seconds)) {}
Watchdog::~Watchdog() { setAlarm(Earlier); }

/// Writes each result, or an error as a string, as one line of JSON.
[[noreturn]] static void beChild(int Pipe, double Seconds,
                                 function_ref<Error(Publisher)> Work) {
  // The limit holds even if the parent is gone by then.
  std::signal(SIGPROF, SIG_DFL);
  setAlarm(Seconds);
  raw_fd_ostream OS(Pipe, /*shouldClose=*/false);
  auto Publish = [&](json::Value Result) {
    OS << Result << '\n';
    OS.flush();
  };
  if (Error Failure = Work(Publish))
    Publish(json::fixUTF8(toString(std::move(Failure))));
  _exit(0);
}

/// Appends all that comes from \p Pipe. \returns false if time ran out first.
static bool readUntilClosed(int Pipe, double Seconds, std::string &Text) {
  using Clock = std::chrono::steady_clock;
  for (Clock::time_point Start = Clock::now();
       Clock::now() - Start < std::chrono::duration<double>(Seconds);) {
    pollfd Waiting{Pipe, POLLIN, 0};
    if (poll(&Waiting, 1, /*milliseconds*/ 100) <= 0)
      continue;
    char Buffer[1 << 14];
    ssize_t Count =
        sys::RetryAfterSignal(-1, read, Pipe, +Buffer, sizeof Buffer);
    if (Count <= 0)
      return true;
    Text.append(Buffer, Count);
  }
  return false;
}

Expected<json::Value> runInChild(double Seconds,
                                 function_ref<Error(Publisher)> Work) {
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
  bool InTime = readUntilClosed(Ends[0], Patience * Seconds, Text);
  close(Ends[0]);
  if (Child < 0)
    return createStringError("cannot start a process: " + ForkError.message());
  if (!InTime)
    kill(Child, SIGKILL);
  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, Child, &Status, 0);

  size_t End = Text.rfind('\n');
  if (End == std::string::npos)
    return createStringError(!InTime || WTERMSIG(Status) == SIGPROF
                                 ? "running the code exceeded the time limit"
                             : WIFSIGNALED(Status)
                                 ? "running the code crashed: " +
                                       std::string(strsignal(WTERMSIG(Status)))
                                 : "running the code gave no result");
  StringRef Lines = StringRef(Text).take_front(End);
  Expected<json::Value> Last = json::parse(Lines.substr(Lines.rfind('\n') + 1));
  if (Last)
    if (std::optional<StringRef> Message = Last->getAsString())
      return createStringError(*Message);
  return Last;
}

} // namespace symflat::check
