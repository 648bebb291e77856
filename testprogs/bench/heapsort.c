#include <stdio.h>
static int seed = 1, a[3000];
static int next(void) { return seed = (seed * 75 + 74) % 65537; }
static void swap(int i, int j) { int t = a[i]; a[i] = a[j]; a[j] = t; }
static void sift(int parent, int size) {
  for (int child = 2 * parent + 1; child < size; child = 2 * parent + 1) {
    if (child + 1 < size && a[child] < a[child + 1]) child++;
    if (a[parent] >= a[child]) return;
    swap(parent, child);
    parent = child;
  }
}
int main(void) {
  int rounds, sum = 0;
  if (scanf("%d", &rounds) != 1) return 1;
  for (; rounds > 0; rounds--) {
    for (int i = 0; i < 3000; i++) a[i] = next();
    for (int i = 1499; i >= 0; i--) sift(i, 3000);
    for (int i = 2999; i >= 1; i--) { swap(0, i); sift(0, i); }
    sum = (sum + a[1500]) % 9973;
  }
  printf(" %d\n", sum);
  return 0;
}
