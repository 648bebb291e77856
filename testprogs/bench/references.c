#include <stdio.h>
static void stir(int *a, int *b, int *n) {
  for (; *n > 0; --*n) {
    *a += *b; if (*a > 9972) *a -= 9973;
    *b += *n; if (*b > 9972) *b -= 9973;
  }
}
int main(void) {
  int rounds, a = 1, b = 2, n;
  if (scanf("%d", &rounds) != 1) return 1;
  for (; rounds > 0; rounds--) { n = 1000; stir(&a, &b, &n); }
  printf("%d\n", a);
  return 0;
}
