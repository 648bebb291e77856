#include <stdio.h>
static int best[2001], weight[100], value[100];
static int max(int a, int b) { return a > b ? a : b; }
static int solve(void) {
  for (int room = 0; room <= 2000; room++) best[room] = 0;
  for (int item = 0; item < 100; item++)
    for (int room = 2000; room >= weight[item]; room--)
      best[room] = max(best[room], best[room - weight[item]] + value[item]);
  return best[2000];
}
int main(void) {
  int rounds, seed = 1, sum = 0;
  if (scanf("%d", &rounds) != 1) return 1;
  for (; rounds > 0; rounds--) {
    for (int i = 0; i < 100; i++) {
      seed = (seed * 75 + 74) % 65537;
      weight[i] = 1 + seed % 90; value[i] = seed / 100;
    }
    sum = (sum + solve()) % 9973;
  }
  printf(" %d\n", sum);
  return 0;
}
