//===- Replace.cpp - Replacing several files as one step ------------------===//
//
// There are two ways to replace a file. Renaming a new file over it is atomic
// even if the machine stops, and is used wherever the new file can be just like
// the old. But a rename would cut the file off from its hard links, cannot keep
// another user's ownership, and fails on a bind mount or in a read-only folder.
// Such a file is overwritten, in an order that lets a failure be undone without
// needing any new space.
//
// LLVM's TempFile does not fit: it reads '%' in the folder's name as a pattern,
// and when a rename fails it copies over the target.
//
//===----------------------------------------------------------------------===//

#include "Replace.h"
#include "Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <atomic>
#include <csignal>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

using namespace llvm;
namespace fs = llvm::sys::fs;

namespace symflat {

Error cannotWrite(StringRef Name, std::error_code Code) {
  return createStringError("cannot write '" + Name + "': " + Code.message());
}

/// The outcome of a system call that returned \p Result.
static std::error_code outcomeOf(long Result) {
  return Result < 0 ? errnoAsErrorCode() : std::error_code();
}

/// Writes the bytes of \p Text from \p Offset on to the same place in a file.
/// \p Offset is left at the first byte that was not written.
static std::error_code writeFrom(int FD, StringRef Text, size_t &Offset) {
  while (Offset < Text.size()) {
    ssize_t Count = sys::RetryAfterSignal(-1, pwrite, FD, Text.data() + Offset,
                                          Text.size() - Offset, Offset);
    if (Count < 0)
      return errnoAsErrorCode();
    Offset += Count;
  }
  // Some file systems only report a full disk now. Others cannot sync at all.
  std::error_code Code = outcomeOf(fsync(FD));
  return Code == std::errc::invalid_argument ? std::error_code() : Code;
}

/// Whether a file has an access control list or the like. SELinux labels every
/// file, and a new one as its neighbours.
static bool hasExtendedAttributes([[maybe_unused]] int FD) {
#ifdef __linux__
  char Names[sizeof "security.selinux"];
  ssize_t Size = flistxattr(FD, Names, sizeof Names);
  return Size < 0 ? errno == ERANGE
                  : Size > 0 && StringRef(Names) != "security.selinux";
#else
  return false;
#endif
}

/// A new name in the folder of \p Path.
static std::string nameBeside(StringRef Path) {
  SmallString<256> Name, Result = sys::path::parent_path(Path);
  fs::createUniquePath(".symflat-%%%%%%%%%%%%", Name, /*MakeAbsolute=*/false);
  sys::path::append(Result, Name);
  return Result.str().str();
}

namespace {

class Descriptor {
public:
  explicit Descriptor(int FD) : FD(FD) {}
  Descriptor(const Descriptor &) = delete;
  ~Descriptor() {
    if (FD >= 0)
      close(FD);
  }
  operator int() const { return FD; }

private:
  int FD;
};

/// The replacement of one file. Destroying it removes its temporary files.
class Replacement {
public:
  explicit Replacement(const NewText &File) : File(File) {}
  Replacement(const Replacement &) = delete;
  ~Replacement() { removeTemporaries(); }

  /// Does all that can be done without changing the file.
  Error prepare();
  /// Changes the file, but gives up nothing that undo needs.
  Error apply();
  /// Takes back apply, also if that failed or was never called.
  Error undo();
  /// Cuts an overwritten file to its new length.
  Error finish();

private:
  bool prepareToRename(int Original);
  std::error_code overwrite();
  std::error_code restore();
  void removeTemporaries();

  const NewText &File;
  /// The text that the file had, if it existed.
  std::optional<std::string> Old;
  /// For a rename: the new file, and a second link to the old one.
  std::string Successor, Backup;
  bool WasRenamed = false;
  /// If the file is being overwritten: how many of its old bytes are gone.
  std::optional<size_t> Overwritten;
};

/// While it lives, a request to stop waits, so that no file is left half done.
class DeferredSignals {
public:
  DeferredSignals() {
    for (auto [Signal, Handler] : zip(Signals, Handlers))
      Handler = std::signal(Signal, [](int Which) { Pending = Which; });
  }
  ~DeferredSignals() {
    for (auto [Signal, Handler] : zip(Signals, Handlers))
      std::signal(Signal, Handler);
    if (int Signal = Pending.exchange(0))
      std::raise(Signal);
  }

private:
  static constexpr int Signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
  static inline std::atomic<int> Pending;
  void (*Handlers[std::size(Signals)])(int);
};

} // namespace

void Replacement::removeTemporaries() {
  for (std::string *Temporary : {&Successor, &Backup})
    if (!Temporary->empty())
      unlink(std::exchange(*Temporary, "").c_str());
}

/// Makes an empty Successor that is like the file open as \p Original, and the
/// Backup. \returns false if the file has to be overwritten instead.
bool Replacement::prepareToRename(int Original) {
  struct stat Status;
  if (fstat(Original, &Status) || Status.st_nlink != 1 ||
      hasExtendedAttributes(Original))
    return false;
  std::string Name = nameBeside(File.Path);
  Descriptor New(open(Name.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0600));
  if (New < 0)
    return false;
  Successor = Name;
  if (fchown(New, Status.st_uid, Status.st_gid) ||
      fchmod(New, Status.st_mode & 07777) || hasExtendedAttributes(New))
    return false;
  // A link cannot cross a mount, so this also finds a file that is mounted.
  Name = nameBeside(File.Path);
  if (link(File.Path.c_str(), Name.c_str()))
    return false;
  Backup = Name;
  return true;
}

Error Replacement::prepare() {
  // A rename would not ask whether the file may be written.
  Descriptor Original(open(File.Path.c_str(), O_WRONLY));
  if (Original < 0 && (errno != ENOENT || File.Former))
    return cannotWrite(File.Name, errnoAsErrorCode());
  if (Original < 0) {
    Successor = nameBeside(File.Path);
  } else {
    if (Error Failure = readFile(File.Path).moveInto(Old))
      return Failure;
    if (File.Former && File.Former != Old)
      return createStringError("'" + File.Name +
                               "' has changed since it was read");
    if (!prepareToRename(Original)) {
      removeTemporaries();
      return Error::success();
    }
  }
  Descriptor New(
      open(Successor.c_str(), O_WRONLY | (Old ? 0 : O_CREAT | O_EXCL), 0666));
  size_t Offset = 0;
  if (std::error_code Code =
          New < 0 ? errnoAsErrorCode() : writeFrom(New, File.Text, Offset))
    return cannotWrite(File.Name, Code);
  return Error::success();
}

std::error_code Replacement::overwrite() {
  Descriptor FD(open(File.Path.c_str(), O_WRONLY));
  if (FD < 0)
    return errnoAsErrorCode();
  Overwritten = 0;
  // The part that needs new space goes first, while the old text is whole.
  size_t OldEnd = Old->size();
  if (std::error_code Code = writeFrom(FD, File.Text, OldEnd))
    return Code;
  return writeFrom(FD, StringRef(File.Text).take_front(Old->size()),
                   *Overwritten);
}

Error Replacement::apply() {
  std::error_code Code =
      Successor.empty()
          ? overwrite()
          : outcomeOf(::rename(Successor.c_str(), File.Path.c_str()));
  if (Code)
    return cannotWrite(File.Name, Code);
  WasRenamed = !std::exchange(Successor, "").empty();
  return Error::success();
}

std::error_code Replacement::restore() {
  if (WasRenamed)
    return outcomeOf(Old ? ::rename(Backup.c_str(), File.Path.c_str())
                         : unlink(File.Path.c_str()));
  if (!Overwritten)
    return {};
  Descriptor FD(open(File.Path.c_str(), O_WRONLY));
  if (FD < 0 || ftruncate(FD, Old->size()))
    return errnoAsErrorCode();
  size_t Offset = 0;
  return writeFrom(FD, StringRef(*Old).take_front(*Overwritten), Offset);
}

Error Replacement::undo() {
  std::error_code Code = restore();
  if (!Code)
    return Error::success();
  std::string Message = "cannot restore '" + File.Name + "': " + Code.message();
  // A file system that copies on write may need space even to overwrite.
  int FD = -1;
  SmallString<128> Copy;
  if (Old && !fs::createTemporaryFile("symflat-original", "", FD, Copy)) {
    size_t Offset = 0;
    if (!writeFrom(Descriptor(FD), *Old, Offset))
      Message += ("; its old text is in '" + Copy + "'").str();
  }
  return createStringError(Message);
}

Error Replacement::finish() {
  if (!Overwritten || File.Text.size() >= Old->size())
    return Error::success();
  if (truncate(File.Path.c_str(), File.Text.size()))
    return cannotWrite(File.Name, errnoAsErrorCode());
  Overwritten = Old->size();
  return Error::success();
}

static Error forEachUntilError(ArrayRef<std::unique_ptr<Replacement>> All,
                               Error (Replacement::*Step)()) {
  for (const std::unique_ptr<Replacement> &One : All)
    if (Error Failure = (*One.*Step)())
      return Failure;
  return Error::success();
}

Error replaceFiles(ArrayRef<NewText> Files) {
  DeferredSignals Deferred;
  std::vector<std::unique_ptr<Replacement>> All;
  for (const NewText &File : Files)
    All.push_back(std::make_unique<Replacement>(File));
  for (auto Step :
       {&Replacement::prepare, &Replacement::apply, &Replacement::finish})
    if (Error Failure = forEachUntilError(All, Step)) {
      for (const std::unique_ptr<Replacement> &One : reverse(All))
        Failure = joinErrors(std::move(Failure), One->undo());
      return Failure;
    }
  return Error::success();
}

} // namespace symflat
