// A symmetry that is stated, over each kind of input and output.
// DEFINE: %{holds} = symflat symmetry %s --require-proof
// DEFINE: %{broken} = %status 1 symflat symmetry %s

struct Vec { double x, y, z; };

// RUN: %{holds} --entry=area --swap=w:h | FileCheck %s --check-prefix=AREA
// AREA:      area(double, double)
// AREA-NEXT: symmetry: exchange w with h
// AREA:      proved for all inputs
double area(double w, double h) { return w * h; }

// RUN: %{holds} --entry=cross --swap=x:y,y:z
// RUN: %{holds} --entry=cross --negate=a,result
// RUN: %{broken} --entry=cross --swap=x:y
Vec cross(const Vec &a, const Vec &b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// RUN: %{broken} --entry=clamp --swap=low:high --negate=low,high,v,result \
// RUN:   | FileCheck %s --check-prefix=CLAMP
// RUN: %{holds} --entry=clamp --swap=low:high --negate=low,high,v,result \
// RUN:   --assume='low <= high'
// CLAMP:      input: v = {{.*}}; low = {{.*}}; high =
// CLAMP-NEXT: as written: result ==
// CLAMP-NEXT: mirrored: result ==
// CLAMP-NEXT: different on the input above
int clamp(int v, int low, int high) { return v < low ? low : v > high ? high : v; }

// RUN: %{holds} --entry=Box::grow --swap=width:height,dw:dh
// RUN: %{broken} --entry=Box::grow --swap=width:height
// RUN: %{holds} --entry=Box::extent --swap=width:height --negate=vertical
// RUN: %{holds} --entry=Box::along --swap=width:height,Across:Down
// RUN: %{broken} --entry=Box::along --swap=width:height
// RUN: %{holds} --entry=set_width --twin=set_height --swap=width:height
// RUN: %{holds} --entry=set_width --twin=set_height --assume='w > 0'
// RUN: %{broken} --entry=set_width --twin=set_height --negate=width
enum Axis { Across, Down };
class Box {
  float width, height;

public:
  void grow(float dw, float dh) { width += dw, height += dh; }
  float extent(bool vertical) const { return vertical ? height : width; }
  float along(Axis axis) const { return axis == Across ? width : height; }
  void set_width(float w) { width = w < 0 ? 0 : w; }
  void set_height(float h) { height = h < 0 ? 0 : h; }
};

// RUN: %{holds} --entry=move --swap=cursor_x:cursor_y,dx:dy
// RUN: %{broken} --entry=move --swap=cursor_x:cursor_y
// RUN: %{broken} --entry=column --swap=cursor_x:cursor_y
// RUN: %{broken} --entry=scaled --swap=scale_x:scale_y
// RUN: %{holds} --entry=scale --swap=scale_x:scale_y
// RUN: %status 2 %{holds} --entry=fixed --swap=unit_x:unit_y 2>&1 | grep 'never changes'
int cursor_x, cursor_y;
void move(int dx, int dy) { cursor_x += dx, cursor_y += dy; }
int column() { return cursor_x; }
static double scale_x = 1, scale_y = 1;
double scaled(double v) { return v * scale_x; }
double scale() { return scale_x * scale_y; }
void zoom(double by) { scale_x *= by, scale_y *= by; }
static int unit_x = 1, unit_y = 1;
int fixed() { return unit_x + 2 * unit_y; }

// RUN: %{holds} --entry=dot --swap=x:y,dx:dy
// RUN: %{holds} --entry=dot --negate=x,dx
// RUN: %{broken} --entry=dot --swap=dx:dy
// RUN: %{holds} --entry=mark --swap=x:y
// RUN: %{broken} --entry=misplace --swap=x:y
// RUN: %{holds} --entry=center_x --twin=center_y --swap=screen_width:screen_height
// RUN: %{broken} --entry=center_x --twin=center_y --negate=w
struct Point { int x, y; };
void plot(int x, int y);
void draw(Point at, const Point *to);
int screen_width(), screen_height();
void dot(int x, int y, int dx, int dy) { plot(x + dx, y + dy); }
void mark(int x, int y) { Point to = {x + 1, y + 1}; draw({x, y}, &to); }
void misplace(int x, int y) { Point to = {x + 1, y + 2}; draw({x, y}, &to); }
int center_x(int w) { return screen_width() - w; }
int center_y(int h) { return screen_height() - h; }

// RUN: %{holds} --entry=norm --swap='[0]:[1]'
// RUN: %{broken} --entry=norm --swap='v[0]:v[2]'
// RUN: %{holds} --entry=norm --negate=v
float norm(const float *v, float *out) { return *out = v[0] * v[0] + v[1] * v[1] - v[2] * v[2]; }

// Members are exchanged in every element and in every node.
// RUN: %{holds} --entry=shift --swap=x:y
// RUN: %{holds} --entry=shift --negate=x
// RUN: %{broken} --entry=late --swap=x:y
// RUN: %{holds} --entry=leftmost --twin=rightmost --swap=left:right
// RUN: %{broken} --entry=leftmost --swap=left:right
// RUN: %{holds} --entry=first --twin=last --swap='link[0]:link[1]'
void shift(Vec *points, int n, Vec by) {
  for (int i = 0; i < n; ++i)
    points[i].x += by.x, points[i].y += by.y;
}
double late(const Vec *points, int n) { return n > 3 ? points[n].x : 0; }
struct Node { Node *left, *right, *link[2]; };
Node *leftmost(Node *n) { while (n->left) n = n->left; return n; }
Node *rightmost(Node *n) { while (n->right) n = n->right; return n; }
Node *first(Node *n) { return n->link[0] ? n->link[0]->link[1] : n; }
Node *last(Node *n) { return n->link[1] ? n->link[1]->link[0] : n; }

// An access that does not name the member cannot be redirected.
// RUN: %status 3 %{holds} --entry=punned --swap=x:y | FileCheck %s --check-prefix=PUN
// PUN: no proof, as the members of 'Vec' may be reached other than by their names
double punned(const Vec *points, int i) { return *(const double *)&points[i]; }

// RUN: %status 2 %{holds} --entry=offset --swap=x:y 2>&1 | FileCheck %s --check-prefix=CONSTANT
// CONSTANT: cannot change 'x' in every 'Vec', as one is a constant
double offset(const Vec *points, int i) {
  Vec unit = {1, 0, 0};
  return points[i].x * unit.x + points[i].y * unit.y;
}

// RUN: %status 2 %{holds} --entry=mixed --swap=x:y 2>&1 | grep 'several types have that name'
template <typename T> struct Pair { T x, y; };
float mixed(const Pair<int> *a, const Pair<float> *b, int i) { return a[i].x + b[i].x; }

// RUN: %status 2 %{holds} --entry=moved --swap=x:y 2>&1 | FileCheck %s --check-prefix=CONSTANT
double moved(Vec p) {
  static Vec last;
  double sum = last.x + last.y;
  last = p;
  return sum;
}

// Each instantiation gets its verdict.
// RUN: %{holds} --entry=distance --swap=a:b | FileCheck %s --check-prefix=TEMPLATE
// TEMPLATE: distance<int>
// TEMPLATE: distance<long>
// TEMPLATE: proved for 2 of 2 functions
template <typename T> T distance(T a, T b) { return a < b ? b - a : a - b; }
long both(int a, long b) { return distance(a, 1) + distance(b, 1L); }
