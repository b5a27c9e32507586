// What can be neither flattened nor kept is refused where it stands.
//
// RUN: %status 2 symflat %s --entry=jumps 2>&1 | FileCheck %s --check-prefix=GOTO
// RUN: %status 2 symflat %s --entry=configured 2>&1 | FileCheck %s --check-prefix=IF
// RUN: %status 2 symflat %s --entry=generated 2>&1 | FileCheck %s --check-prefix=MACRO
// RUN: %status 2 symflat %s --entry=unused 2>&1 | FileCheck %s --check-prefix=TEMPLATE

int jumps(int n) {
  if (n)
    // GOTO: refused.cpp:[[@LINE+1]]:5: error: cannot flatten 'jumps' because it uses 'goto'
    goto out;
  n = 7;
out:
  return n;
}

int configured() {
// IF: refused.cpp:[[@LINE+1]]:1: error: cannot flatten 'configured' because it contains '#if'
#if OTHER
  return 1;
#endif
  return 2;
}

#define FUNCTION(name) int name() { return configured(); }
// MACRO: refused.cpp:[[@LINE+1]]:10: error: cannot flatten 'generated' because a macro writes its braces
FUNCTION(generated)

// TEMPLATE: refused.cpp:[[@LINE+1]]:31: error: {{.*}} nothing instantiates it
template <class A, class B> A unused(B b) { return b.a; }
