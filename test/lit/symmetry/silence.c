// Right code that is nearly symmetric draws no warning.
// RUN: symflat symmetry %s | FileCheck %s
// CHECK: no slip, 3 silenced

struct Point { double x, y; };
struct Rect { int x, y, width, height; };

struct Point to_screen(struct Point p, struct Point origin, double scale_x, double scale_y) {
  struct Point s;
  s.x = origin.x + p.x * scale_x;
  s.y = origin.y - p.y * scale_y;
  return s;
}

struct Point rotate(struct Point p, double c, double s) {
  struct Point q = {p.x * c - p.y * s, p.x * s + p.y * c};
  return q;
}

int index_of(int x, int y, int width, int height) {
  if (x < 0 || x >= width) return -1;
  if (y < 0 || y >= height) return -1;
  return y * width + x;
}

void cell(int i, int cols, int rows, struct Rect *r) {
  r->x = i % cols * r->width;
  r->y = i / cols * r->height;
}

void fall(struct Point *p, struct Point *v, double dt, double g) {
  v->y += g * dt;
  p->x += v->x * dt;
  p->y += v->y * dt;
}

int by_position(const struct Point *a, const struct Point *b) {
  if (a->y != b->y) return a->y < b->y ? -1 : 1;
  if (a->x != b->x) return a->x < b->x ? -1 : 1;
  return 0;
}

void letterbox(struct Rect *r, int width, int height) {
  if (r->width * height > r->height * width) {
    r->height = r->height * width / r->width;
    r->width = width;
  } else {
    r->width = r->width * height / r->height;
    r->height = height;
  }
}

struct Point premultiply(struct Point p, double a, double b) {
  p.x = p.x * a + b;
  p.y = p.y * a + b;
  return p;
}

struct Point uv(double x, double y, double width, double height) {
  struct Point p;
  p.x = (x - 0.5 * width) / height;
  p.y = (y - 0.5 * height) / height;
  return p;
}

struct Point uv_of(struct Point at, struct Point size) {
  struct Point p;
  p.x = (at.x - 0.5 * size.x) / size.y;
  p.y = (at.y - 0.5 * size.y) / size.y;
  return p;
}

void inset_by_width(struct Rect *r, struct Rect in) {
  r->x = in.x + in.width;
  r->y = in.y + in.width;
}

struct Edges { int left, top, right, bottom; };
void to_parent(struct Edges *o, struct Edges c, struct Edges p) {
  o->left = c.left + p.left;
  o->right = c.right + p.left;
  o->top = c.top + p.top;
  o->bottom = c.bottom + p.top;
}

void corner(struct Rect *p, struct Edges r, struct Rect off) {
  p->x = r.left + off.x;
  p->y = r.bottom + off.y;
}

void quarter_turn(struct Point *o, struct Point c, struct Point p) {
  o->x = c.x - (p.y - c.y);
  o->y = c.y + (p.x - c.x);
}

void square(struct Rect *r, struct Rect in) {
  r->x = in.x + in.width;
  r->y = in.y + in.width; // symflat: asymmetric
}

void square_too(struct Rect *r, struct Rect in) {
  /* symflat: asymmetric, as the icon is square */
  r->x = in.x + in.width;
  r->y = in.y + in.width;
}

// symflat: asymmetric
void square_again(struct Rect *r, struct Rect in) {
  r->x = in.x + in.width;
  r->y = in.y + in.width;
}
