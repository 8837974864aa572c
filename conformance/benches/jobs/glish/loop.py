def step(state: int, i: int) -> int:
    return (state * 31 + i) % 65521


def weight(v: int, scale: float = 0.5) -> float:
    if v % 2 == 0:
        return v * scale
    return -v / 4


state = 1
total = 0.0
for i in range(1, 1000001):
    state = step(state, i)
    total += weight(state)
print("%d %.2f" % (state, total))
