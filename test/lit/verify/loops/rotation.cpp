// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

struct Node { Node *child[2], *parent; int height; };

static void rotate(Node **root, Node *x, int down) {
  Node *y = x->child[!down];
  x->child[!down] = y->child[down];
  if (y->child[down])
    y->child[down]->parent = x;
  y->parent = x->parent;
  if (!x->parent)
    *root = y;
  else
    x->parent->child[x != x->parent->child[0]] = y;
  y->child[down] = x;
  x->parent = y;
  y->height = x->height--;
}

void f(Node **root, Node *x) { rotate(root, x, 0); }

// The same stores, in another order.
void g(Node **root, Node *x) {
  Node *y = x->child[1], *above = x->parent, *inner = y->child[0];
  y->child[0] = x;
  x->child[1] = inner;
  x->parent = y;
  y->parent = above;
  if (inner != nullptr)
    inner->parent = x;
  if (above == nullptr)
    *root = y;
  else if (x == above->child[0])
    above->child[0] = y;
  else
    above->child[1] = y;
  y->height = x->height;
  x->height -= 1;
}

void trial(decltype(f) *version) {
  Node all[16] = {}, *root = all;
  for (int i = 1; i < 16; i++) {
    Node *above = &all[draw(0, i - 1)], *&link = above->child[draw(0, 1)];
    all[i].height = draw(-5, 40);
    if (!link) link = &all[i], link->parent = above;
  }
  if (Node *x = &all[draw(0, 5)]; x->child[1]) version(&root, x);
  auto place = [&](Node *p) { return p ? p - all : -1; };
  see(place(root));
  for (Node &n : all) see(place(n.child[0])), see(place(n.child[1])), see(place(n.parent)), see(n.height);
}
