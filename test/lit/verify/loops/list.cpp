// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

struct Item { Item *next; double x; int hits; };

// Reverses a list, and clamps its numbers on the way.
Item *f(Item *head, double limit) {
  Item *done = nullptr;
  int i = 0;
  while (head) {
    head->x = -head->x;
    if (head->x < -limit)
      head->x = -limit, head->hits = i;
    head->x = -head->x;
    Item *rest = head->next;
    head->next = done;
    done = head;
    head = rest;
    i++;
  }
  return done;
}

Item *g(Item *head, double limit) {
  Item *done = nullptr, *rest = nullptr;
  int i = 0;
  for (Item *at = head; at != nullptr; at = rest) {
    rest = at->next;
    if (at->x > limit) {
      at->x = limit;
      at->hits = i;
    }
    at->next = done;
    done = at;
    i += 1;
  }
  return done;
}

void trial(decltype(f) *version) {
  Item all[60], *head = nullptr;
  int n = draw(0, 60);
  for (int i = 0; i < n; i++) all[i] = {head, number(), -1}, head = &all[i];
  auto place = [&](Item *p) { return p ? p - all : -1; };
  see(place(version(head, number())));
  for (int i = 0; i < n; i++) see(place(all[i].next)), see(all[i].x), see(all[i].hits);
}
