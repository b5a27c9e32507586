// The worked example of section IX.2 of the Nicholl-Lee-Nicholl paper. The paper
// keeps the helper's names, and so has "relx2 := y2 - y1".
//
// RUN: symflat %examples/nln/nln.cpp --entry=p2left --verify --require-flat -o %t.cpp
// RUN: FileCheck %s --input-file=%t.cpp

// CHECK-LABEL: static void p2left(
// CHECK:      } else if (y2 < ybottom) {
// CHECK-NEXT:   // p2lefttop, rotated 90 degrees
// CHECK-NEXT:   double rely2 = y2 - y1;
// CHECK-NEXT:   double relx2 = x1 - x2;
// CHECK-NEXT:   double bottomproduct = relx2 * (ybottom - y1);
// CHECK-NEXT:   double leftproduct = rely2 * (x1 - xleft);
// CHECK-NEXT:   if (leftproduct > bottomproduct) {
// CHECK-NEXT:     y2 = y1 + leftproduct / relx2;
// CHECK-NEXT:     x2 = xleft;
// CHECK-NEXT:   } else {
// CHECK-NEXT:     x2 = x1 - bottomproduct / rely2;
// CHECK-NEXT:     y2 = ybottom;
// CHECK-NEXT:   }
// CHECK-NEXT: } else {
