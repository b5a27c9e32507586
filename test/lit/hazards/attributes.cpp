// An attribute goes with its function. Brackets in a directive or a comment
// above a function are no attribute.
//
// RUN: %flatten %s %t | FileCheck %s --match-full-lines

// CHECK:      #define QUIET {{\[\[}}maybe_unused]]
// CHECK-NOT:  {{.*}}mirror({{.*}}
#define QUIET [[maybe_unused]]
QUIET static void mirror(int &x) { x = -x; }

// CHECK-NOT:  {{.*}}nodiscard{{.*}}
[[nodiscard]] // A comment may stand between them.
static int twice(int x) { return 2 * x; }

// CHECK:      #define ENTRY \
// CHECK-NEXT:   {{\[\[}}clang::annotate("symflat")]]
// CHECK-NEXT: // Flattened by symflat.{{.*}}
#define ENTRY \
  [[clang::annotate("symflat")]]
ENTRY void lower(int &x) {
  mirror(x);
  x += twice(1);
  mirror(x);
}

// CHECK:      // Like a[b[0]]
// CHECK-NEXT: // Flattened by symflat.{{.*}}
// Like a[b[0]]
ENTRY void raise(int &x) {
  mirror(x);
  x -= 1;
  mirror(x);
}
