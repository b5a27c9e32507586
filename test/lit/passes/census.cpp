// The census changes no code. Without it, the report knows no transformation.
// RUN: %pass %s %t census,report | FileCheck %s

// RUN: %pass %s %t report | FileCheck %s --check-prefix=WITHOUT

unsigned f(unsigned u) { u = -u; return u / 3; }

// CHECK: u := -u
// CHECK: remark: transformation remains: negating 'u' does not reverse its order
// WITHOUT: nothing remains
