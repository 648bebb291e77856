#include <stdio.h>
static struct { int height, disc[32]; } pegs[3];
static int take(int from) { return pegs[from - 1].disc[--pegs[from - 1].height]; }
static void give(int onto, int disc) { pegs[onto - 1].disc[pegs[onto - 1].height++] = disc; }
static void move(int n, int from, int onto, int *count) {
  if (n <= 0) return;
  move(n - 1, from, 6 - from - onto, count);
  give(onto, take(from));
  ++*count;
  move(n - 1, 6 - from - onto, onto, count);
}
int main(void) {
  int discs, moves;
  if (scanf("%d %d", &discs, &moves) != 2) return 1;
  for (int i = discs; i > 0; i--) give(1, i);
  move(discs, 1, 3, &moves);
  printf("discs = %d\nmoves = %d\n", pegs[2].height, moves);
  return 0;
}
