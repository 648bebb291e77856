#include <stdio.h>
static int least(int a, int b) { return a < b ? a : b; }
static int measure(const int *a, const int *b) {
  int row[61];
  for (int j = 0; j <= 60; j++) row[j] = j;
  for (int i = 0; i < 60; i++) {
    int corner = row[0];
    row[0] = i + 1;
    for (int j = 0; j < 60; j++) {
      int above = row[j + 1];
      row[j + 1] = a[i] == b[j] ? corner : least(corner, least(above, row[j])) + 1;
      corner = above;
    }
  }
  return row[60];
}
int main(void) {
  int a[60], b[60], rounds, seed = 1, sum = 0;
  if (scanf("%d", &rounds) != 1) return 1;
  for (; rounds > 0; rounds--) {
    for (int i = 0; i < 60; i++) {
      seed = (seed * 75 + 74) % 65537;
      a[i] = 'a' + seed % 4; b[i] = 'a' + seed / 7 % 4;
    }
    sum = (sum + measure(a, b)) % 9973;
  }
  printf("%d\n", sum);
  return 0;
}
