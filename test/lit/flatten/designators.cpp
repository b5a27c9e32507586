// Transformations and axes that are passed as pointers to functions or members.
//
// RUN: %flatten %s %t | FileCheck %s

#define ENTRY [[clang::annotate("symflat")]]

struct Point {
  double x, y;
  void mirror() { x = -x; }
  void transpose() { *this = {y, x}; }
};
using Turn = void(Point &);

static void mirror(Point &p) { p.mirror(); }
static void transpose(Point &p) noexcept { p.transpose(); }
static void cut(Point &p, double low) {
  if (p.x < low)
    p.y += low - p.x;
}

static void around(Turn *turn, Point &p, double low) {
  turn(p);
  cut(p, low);
  (*turn)(p);
}
static void relay(Turn &turn, Point &p, double low) { around(&turn, p, low); }

// CHECK-NOT:   relay(Turn
// CHECK-LABEL: ENTRY void functions(
// CHECK-NOT:    turn
// CHECK:        if (p.x > high)
// CHECK-NEXT:     p.y += p.x - high;
// CHECK:        if (p.y < low)
// CHECK-NEXT:     p.x += low - p.y;
// CHECK-NEXT: }
ENTRY void functions(Point &p, double low, double high) {
  around(mirror, p, -high);
  auto second = transpose;
  relay(*second, p, low);
}

// CHECK-LABEL: ENTRY void lambdas(
// CHECK:        if (p.x > high)
// CHECK-NEXT:     p.y += p.x - high;
// CHECK-NEXT:   around(
ENTRY void lambdas(Point &p, double high) {
  around([](Point &q) { q.x = -q.x; }, p, -high);
  around([](auto &q) { q.y = -q.y; }, p, high);
}

static void method(void (Point::*turn)(), Point *p, double low) {
  (p->*turn)();
  cut(*p, low);
  ((*p).*turn)();
}

// CHECK-LABEL: ENTRY void methods(
// CHECK:        if (p.y < low)
// CHECK-NEXT:     p.x += low - p.y;
// CHECK-NEXT: }
ENTRY void methods(Point &p, double low) { method(&Point::transpose, &p, low); }

using Axis = double Point::*;
static void along(Axis u, Axis v, Point &p, const Point *low) {
  if (p.*u < low->*u)
    p.*v += low->*u - p.*u;
}
template <Axis U> static void flip(Point &p) { p.*U = -(p.*U); }
constexpr Axis axes[] = {&Point::x, &Point::y};

// CHECK-LABEL: ENTRY void members(
// CHECK:        if (p.x < low.x)
// CHECK-NEXT:     p.y -= low.x - p.x;
// CHECK:        if (-p.y < low.y)
// CHECK-NEXT:     p.x += low.y + p.y;
// CHECK-NEXT: }
ENTRY void members(Point &p, const Point &low) {
  Axis u = &Point::x;
  flip<&Point::y>(p);
  along(u, &Point::y, p, &low);
  along(axes[1], axes[0], p, &low);
  flip<axes[1]>(p);
}

// A pointer to a function is not null.
static void perhaps(Turn *turn, Point &p) {
  if (turn)
    turn(p);
}

// CHECK-LABEL: ENTRY void optional(
// CHECK-NEXT:   p.y = -p.y;
// CHECK-NEXT: }
ENTRY void optional(Point &p) {
  transpose(p);
  perhaps(mirror, p);
  transpose(p);
}

// The pointer changes, through its name or behind its back.
static void reassign(Turn *turn, Point &p) {
  if (p.x < p.y)
    turn = transpose;
  turn(p);
}
static void redirect(Turn *turn, Point &p) {
  Turn **slot = &turn;
  *slot = transpose;
  turn(p);
}

// CHECK-LABEL: ENTRY void changed(
// CHECK:        turn(p);
// CHECK-NEXT:   transpose(p);
ENTRY void changed(Point &p) {
  reassign(mirror, p);
  redirect(mirror, p);
}

// The pointer's type chose the overload, and the arguments would choose another.
void show(const Point &p);
void show(Point &p);
static void present(void (*to)(const Point &), Point &p) { to(p); }

// CHECK-LABEL: ENTRY void overloaded(
// CHECK:        static_cast<void (*)(const Point &)>(show)
ENTRY void overloaded(Point &p) { present(show, p); }

// A helper reaches itself only through the pointer.
static void again(Point &p);
static void twice(Turn *turn, Point &p) {
  double before = p.x;
  turn(p);
  p.y += before;
}
static void again(Point &p) {
  p.x += 1;
  twice(mirror, p);
}

// CHECK-LABEL: ENTRY void nested(
// CHECK-NOT:    twice(
// CHECK:      {{^}}}
ENTRY void nested(Point &p) { twice(again, p); }

struct Shape {
  double size;
  virtual void grow() { size += 1; }
};
struct Square : Shape {
  void grow() override { size += 2; }
};
static void apply(void (Shape::*change)(), Shape &shape) { (shape.*change)(); }

// CHECK-LABEL: ENTRY double overridden(
// CHECK:        apply(&Shape::grow,
ENTRY double overridden(Point &p) {
  Square square;
  square.size = p.x;
  mirror(p);
  mirror(p);
  apply(&Shape::grow, square);
  return square.size;
}

// An axis that is also used as a value has to exist.
// CHECK-LABEL: ENTRY void compared(
// CHECK:        Axis u = &Point::x;
ENTRY void compared(Point &p, bool first) {
  Axis u = &Point::x;
  Axis v = first ? &Point::x : &Point::y;
  mirror(p);
  mirror(p);
  p.*u += u == v;
}
