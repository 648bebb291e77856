#include <stdio.h>
int main(void) {
  int line[200], c;
  while ((c = getchar()) != EOF) {
    int length = 0;
    for (; c != '\n'; c = getchar()) line[length++] = c;
    printf("%d ", length);
    while (length > 0) { c = line[--length]; putchar(c >= 'a' && c <= 'z' ? c - 32 : c); }
    putchar('\n');
  }
  return 0;
}
