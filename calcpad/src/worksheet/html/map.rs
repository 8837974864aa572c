//! `$Map` as bands of colour with a legend.

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use super::canvas::{self, Canvas, SPACING_ACROSS, SPACING_UP};
use super::scale::{self, Scale};
use crate::worksheet::{Figure, Map};

/// From low to high. They grow ever lighter, so a grey print keeps their order.
const BANDS: [[u8; 3]; 12] = [
    [68, 1, 84],
    [72, 33, 115],
    [67, 62, 133],
    [56, 88, 140],
    [45, 112, 142],
    [37, 133, 142],
    [30, 155, 138],
    [43, 176, 127],
    [81, 197, 106],
    [133, 213, 74],
    [194, 223, 35],
    [253, 231, 37],
];
/// The colour where there is no value. It follows the bands in the palette.
const BLANK: [u8; 3] = [255; 3];
/// The longest side of the image, in pixels.
const MOST_PIXELS: f64 = 1000.0;

pub(super) fn draw(figure: &Figure, map: &Map, meter: &Meter) -> Result<String> {
    let (width, height) = (figure.width, figure.height);
    let canvas = Canvas { x: Scale::tight(&map.x, width, SPACING_ACROSS), y: Scale::tight(&map.y, height, SPACING_UP) };
    let [columns, rows] = [width, height].map(|pixels| pixels.clamp(2.0, MOST_PIXELS) as u32);
    meter.steps(u64::from(columns * rows) / 16)?;
    let png = encode(map, columns, rows).map_err(|cause| Error::io("encode a map", &cause.into()))?;
    let (legend, room) = legend(map, width, height);
    let content = format!(
        "<image width=\"{width:.1}\" height=\"{height:.1}\" preserveAspectRatio=\"none\" \
         href=\"data:image/png;base64,{}\"/>{legend}",
        STANDARD.encode(png)
    );
    Ok(canvas.finish(figure, (&map.x, &map.y), &content, room))
}

fn encode(map: &Map, columns: u32, rows: u32) -> Result<Vec<u8>, png::EncodingError> {
    let share = |index: u32, count: u32| (f64::from(index) + 0.5) / f64::from(count);
    let row = |row| (0..columns).map(move |column| band(map, value(map, share(column, columns), share(row, rows))));
    let pixels: Vec<_> = (0..rows).rev().flat_map(row).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, columns, rows);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette([BANDS.as_flattened(), &BLANK].concat());
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(bytes)
}

/// The value at shares of the width and the height, between the four nearest points of the grid.
fn value(map: &Map, across: f64, up: f64) -> f64 {
    let (x, y) = (across * (map.columns - 1) as f64, up * (map.rows - 1) as f64);
    let corner = y as usize * map.columns + x as usize;
    let between = |low: f64, high: f64, share: f64| low * (1.0 - share) + high * share;
    let along = |start: usize| between(map.values[start], map.values[start + 1], x.fract());
    between(along(corner), along(corner + map.columns), y.fract())
}

/// The index in the palette.
fn band(map: &Map, value: f64) -> u8 {
    // Halves cannot overflow. A map that is constant has the first band.
    let range = map.z.max / 2.0 - map.z.min / 2.0;
    let share = if range > 0.0 { (value / 2.0 - map.z.min / 2.0) / range } else { 0.0 };
    (if value.is_nan() { BANDS.len() } else { ((share * BANDS.len() as f64) as usize).min(BANDS.len() - 1) }) as u8
}

/// The bar of colours with the values at their borders, and the room that it takes.
fn legend(map: &Map, width: f64, height: f64) -> (String, f64) {
    let (count, left) = (BANDS.len() as f64, width + 14.0);
    let thickness = height / count;
    let mut svg = canvas::text((left + 14.0, -10.0), "end", &canvas::title(&map.z));
    for (index, [red, green, blue]) in BANDS.iter().enumerate() {
        let top = height - (index + 1) as f64 * thickness;
        svg += &format!(
            "<rect class=\"band\" x=\"{left:.1}\" y=\"{top:.2}\" width=\"14\" height=\"{thickness:.2}\" \
             fill=\"#{red:02x}{green:02x}{blue:02x}\"/>"
        );
    }
    let resolution = (map.z.max / count - map.z.min / count) / 10.0;
    let stride = [1, 2, 3, 4, 6].into_iter().find(|&stride| stride as f64 * thickness >= 14.0);
    let stride = stride.filter(|_| resolution > 0.0).unwrap_or(BANDS.len());
    let border = |index: usize| {
        let share = index as f64 / count;
        (height * (1.0 - share), scale::label(map.z.min * (1.0 - share) + map.z.max * share, resolution))
    };
    let borders: Vec<_> = (0..=BANDS.len()).step_by(stride).map(border).collect();
    svg.extend(borders.iter().map(|(y, number)| canvas::text((left + 19.0, y + 4.0), "start", number)));
    (svg, 38.0 + canvas::widest(&borders))
}
