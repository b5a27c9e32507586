// It finds a transformation that goes through outside code and back.
// RUN: %pass %s %t propagate,dead-code,assess | FileCheck %s

struct P { double x, y; };
P snap(P);
static P flip(P p) { return {p.y, p.x}; }
P f(P p) { return flip(snap(flip(p))); }

// CHECK: remark: transformation remains: outside code is given a transformed copy
