#include <clang/Basic/Version.inc>
#include <cxxabi.h>
#include <llvm/Config/llvm-config.h>
#include <unwind.h>

static_assert(CLANG_VERSION_MAJOR == LLVM_VERSION_MAJOR, "one release");
