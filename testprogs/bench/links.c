#include <stdio.h>
/* C has no nested functions, so each frame holds its own static link. */
typedef struct Frame { struct Frame *up; int value, total; } Frame;
static void six(Frame *e, int n) {
  for (int i = 0; i < n; i++) {
    Frame *d = e->up, *c = d->up, *b = c->up, *a = b->up;
    a->total = (a->total + a->value + b->value + c->value + d->value + e->value + i) % 9973;
  }
}
static void five(Frame *up, int e) { Frame f = {up, e, 0}; six(&f, 20); six(&f, 30); }
static void four(Frame *up, int d) { Frame f = {up, d, 0}; five(&f, d + 1); five(&f, d + 2); }
static void three(Frame *up, int c) { Frame f = {up, c, 0}; four(&f, c + 1); four(&f, c + 2); }
static void two(Frame *up, int b) { Frame f = {up, b, 0}; three(&f, b + 1); three(&f, b + 2); }
static int one(int a) { Frame f = {0, a, 0}; two(&f, a + 1); two(&f, a + 2); return f.total; }
int main(void) {
  int rounds, sum = 0;
  if (scanf("%d", &rounds) != 1) return 1;
  for (; rounds > 0; rounds--) sum = (sum + one(rounds % 100)) % 9973;
  printf("%d\n", sum);
  return 0;
}
