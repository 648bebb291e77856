#include <stdio.h>
typedef struct { unsigned word[4]; } Set;
static int has(const Set *set, int m) { return set->word[m / 32] >> m % 32 & 1; }
static void include(Set *set, int m) { set->word[m / 32] |= 1u << m % 32; }
int main(void) {
  int rounds, total = 0, colour[100];
  Set near[100];
  if (scanf("%d", &rounds) != 1) return 1;
  for (int first = 1; first <= 4; first++)
    for (int seed = first, round = 0; round < rounds; round++) {
      for (int i = 0; i < 100; i++) {
        near[i] = (Set){{0}};
        for (int j = 0; j < 20; j++) { seed = (seed * 75 + 74) % 65537; include(&near[i], seed % 100); }
      }
      int sum = 0;
      for (int i = 0; i < 100; i++) {
        Set used = {{0}};
        int c = 0;
        for (int j = 0; j < i; j++) if (has(&near[i], j)) include(&used, colour[j]);
        while (has(&used, c)) c++;
        colour[i] = c; sum += c;
      }
      total = (total + sum) % 9973;
    }
  printf("%d\n", total);
  return 0;
}
