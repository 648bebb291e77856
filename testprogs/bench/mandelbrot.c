#include <stdio.h>
static int stays(double a, double b) {
  double x = 0, y = 0;
  int n = 0;
  for (; n < 100 && x * x + y * y <= 4.0; n++) {
    double t = x * x - y * y + a;
    y = 2.0 * x * y + b; x = t;
  }
  return n == 100;
}
int main(void) {
  int side, inside = 0;
  if (scanf("%d", &side) != 1) return 1;
  double step = 2.5 / side;
  for (int row = 0; row < side; row++)
    for (int column = 0; column < side; column++)
      inside += stays(column * step - 2.0, row * step - 1.25);
  printf("side = %d\n", inside);
  return 0;
}
