#include <stdio.h>
typedef struct { int at[500]; } Row;
static int between(const Row *row, int key, int low, int high) {
  if (low >= high) return low;
  int middle = (low + high) / 2;
  return row->at[middle] < key ? between(row, key, middle + 1, high) : between(row, key, low, middle);
}
static int find(Row row, int key) { return between(&row, key, 0, 499); }
static Row row;
int main(void) {
  int rounds, sum = 0;
  if (scanf("%d", &rounds) != 1) return 1;
  for (int i = 0; i < 500; i++) row.at[i] = i * 7;
  for (; rounds > 0; rounds--) sum = (sum + find(row, rounds % 3500)) % 9973;
  printf("%d\n", sum);
  return 0;
}
