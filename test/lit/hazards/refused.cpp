// What can be neither flattened nor kept is refused where it stands.
//
// RUN: %status 2 symflat %s --entry=jumps 2>&1 | FileCheck %s --check-prefix=TWICE
// RUN: %status 2 symflat %s --entry=generated 2>&1 | FileCheck %s --check-prefix=MACRO
// RUN: %status 2 symflat %s --entry=unused 2>&1 | FileCheck %s --check-prefix=TEMPLATE

#include <csetjmp>

int jumps(std::jmp_buf place) {
  // TWICE: refused.cpp:[[@LINE+1]]:10: error: cannot flatten 'jumps' because it calls a function that returns twice
  return setjmp(place);
}

#define FUNCTION(name) int name() { return 2; }
// MACRO: refused.cpp:[[@LINE+1]]:10: error: cannot flatten 'generated' because a macro writes its braces
FUNCTION(generated)

// TEMPLATE: refused.cpp:[[@LINE+1]]:31: error: {{.*}} nothing instantiates it
template <class A, class B> A unused(B b) { return b.a; }
