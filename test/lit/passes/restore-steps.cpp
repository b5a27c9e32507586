// A step goes back into a subscript that an index map has changed.
// RUN: %pass %s %t remove-maps,propagate,declare,restore-steps | FileCheck %s

int f(int (&p)[6], int k) {
  for (int i = 0; i < 3; i++) { int t = p[i]; p[i] = p[5 - i]; p[5 - i] = t; }
  int m = k & 3;
  p[m++] = k;
  for (int i = 0; i < 3; i++) { int t = p[i]; p[i] = p[5 - i]; p[5 - i] = t; }
  return m;
}

// CHECK: p[5 - m++] := k
