#include <stdio.h>
static int slots[16], head, length, seed = 1, unsent;
static void produce(void) {
  for (; unsent > 0 && length < 16; unsent--)
    slots[(head + length++) % 16] = seed = (seed * 75 + 74) % 65537;
}
static int receive(void) {
  if (length == 0) produce();
  int item = slots[head];
  head = (head + 1) % 16; length--;
  return item;
}
int main(void) {
  int count, sum = 0;
  if (scanf("%d", &count) != 1) return 1;
  for (unsent = count; count > 0; count--) sum = (sum + receive()) % 9973;
  printf("%d\n", sum);
  return 0;
}
