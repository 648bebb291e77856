#include <stdio.h>
#include <string.h>
typedef struct { int key, history[31]; } Account;
static Account older(Account a, Account b) { return a.key < b.key ? a : b; }
static Account bank[64], held;
int main(void) {
  int rounds, sum = 0;
  if (scanf("%d", &rounds) != 1) return 1;
  for (int i = 0; i < 64; i++) bank[i].key = i * 37 % 64;
  for (; rounds > 0; rounds--)
    for (int i = 0; i < 64; i++) {
      int j = (i * 5 + rounds) % 64;
      held = older(bank[i], bank[j]);
      if (!memcmp(&held, &bank[j], sizeof held)) sum = (sum + held.key) % 9973;
      held = bank[i]; bank[i] = bank[j]; bank[j] = held;
      bank[i].history[i % 31] = sum;
    }
  printf("%d\n", sum);
  return 0;
}
