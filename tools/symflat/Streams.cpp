//===- Streams.cpp - Standard output and standard error -------------------===//

#include "Streams.h"
#include "Command.h"

#include "llvm/Support/WithColor.h"

#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <unistd.h>

using namespace llvm;

namespace symflat {

static Error takeStreamError(raw_fd_ostream &OS, StringRef Name) {
  OS.flush();
  std::error_code Code = OS.error();
  OS.clear_error();
  if (Code)
    return createStringError("cannot write " + Name + ": " + Code.message());
  return Error::success();
}

Error checkStandardStreams() {
  if (Error Failure = takeStreamError(outs(), "standard output"))
    return Failure;
  return takeStreamError(errs(), "standard error");
}

[[noreturn]] static void exitWithError(const Twine &Message) {
  WithColor::error(errs(), "symflat") << Message << '\n';
  std::_Exit(static_cast<int>(ExitStatus::Error));
}

void watchStandardStreams() {
  // The next file to be opened would take the number of a closed stream, and
  // receive its text. This takes the number, and still fails every write.
  for (int Stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(Stream, F_GETFD) < 0)
      open("/dev/null", O_RDONLY);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  // LLVM exits with 1, which here means a difference, when it destroys a stream
  // that has failed. A handler that is registered after the streams are made
  // runs before that, also when LLVM itself exits after --help.
  outs().flush();
  errs().flush();
  std::atexit([] {
    if (Error Failure = checkStandardStreams())
      exitWithError(toString(std::move(Failure)));
  });
}

} // namespace symflat
