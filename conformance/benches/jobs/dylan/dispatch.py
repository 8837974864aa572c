"""CPython twin of dispatch.dylan."""


class Vec:
    __slots__ = ("x", "y")

    def __init__(self, x: int, y: int) -> None:
        self.x = x
        self.y = y

    def __add__(self, other: "Vec | int") -> "Vec":
        if isinstance(other, Vec):
            return Vec(self.x + other.x, self.y + other.y)
        if isinstance(other, int):
            return Vec(self.x + other, self.y - other)
        return NotImplemented


def walk(count: int) -> Vec:
    step = Vec(3, 5)
    place = Vec(0, 0)
    for i in range(1, count + 1):
        place = place + step + i
    return place


place = walk(1500000)
print(place.x, place.y)
