# Robust statistics of a vector, for other scripts to include.
pragma include once

func mean(x) sum(x) / len(x)

func median(x) {
    if (len(x) == 0) fail 'the median of nothing'
    sorted := sort(x)
    middle := (len(x) + 1) / 2
    return mean(sorted[[floor(middle), ceiling(middle)]])
}

# The standard deviation that the median absolute deviation implies for Gaussian noise.
func noise(x) 1.4826 * median(abs(x - median(x)))
