# Finds a hydrogen line in a made-up spectrum, and measures it by its moments.
include 'statistics.g'

const rest_frequency := 1420.405752     # MHz
const light_speed := 299792.458         # km/s

func gaussian(x, centre, width, peak=1) peak * exp(-4 * ln(2) * ((x - centre) / width)^2)

func hanning(y) {
    n := len(y)
    y[2:(n-1)] := (y[1:(n-2)] + 2 * y[2:(n-1)] + y[3:n]) / 4
    return y
}

func moments(velocity, brightness) {
    area := sum(brightness)
    centre := sum(brightness * velocity) / area
    return [centre=centre, spread=sqrt(sum(brightness * (velocity - centre)^2) / area)]
}

channels := 1:1024
frequency := 1419.9 + channels / 1024
velocity := light_speed * (1 - frequency / rest_frequency)
spectrum := 12 + gaussian(velocity, centre=-31, width=18, peak=6) + 0.4 * sin(channels^2)

spectrum := hanning(spectrum - median(spectrum))
in_line := spectrum > 4 * noise(spectrum)
line := moments(velocity[in_line], spectrum[in_line])

printf('%d channels above the noise\n', sum(in_line))
printf('centre %.1f km/s, spread %.1f km/s\n', line.centre, line.spread)
