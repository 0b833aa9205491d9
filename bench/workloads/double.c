/* Double precision, which the M4F does in software. */
#include <math.h>
#include <stdio.h>

int main(void) {
  double sum = 0;
  for (int i = 1; i <= 1600000; i++) sum += sin(i * 0.001) / sqrt(i + 0.5);
  printf("%.12f\n", sum);
  return 0;
}
