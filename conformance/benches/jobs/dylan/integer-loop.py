"""CPython twin of integer-loop.dylan."""

from math import gcd


def churn(count: int) -> int:
    state = 12345
    total = 0
    for i in range(1, count + 1):
        state = state * 48271 % 2147483647
        total = (total + gcd(state, i) + (state >> 7) + (i << 3)) % 1000000007
    return total


print(churn(3000000))
