//! What plots and maps share: the SVG element, the frame, the ticks and the titles of the axes.

use super::scale::Scale;
use super::{escape, mathml};
use crate::worksheet::{Axis, Figure};

/// The least distances between ticks, and the width of a digit, in pixels.
pub(super) const SPACING_ACROSS: f64 = 50.0;
pub(super) const SPACING_UP: f64 = 26.0;
const DIGIT_WIDTH: f64 = 6.5;
const MARGIN_ABOVE: f64 = 26.0;
const MARGIN_BELOW: f64 = 38.0;

/// A drawing area, with the origin at its top left corner.
pub(super) struct Canvas {
    pub x: Scale,
    pub y: Scale,
}

impl Canvas {
    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.x.place(x), self.y.length - self.y.place(y))
    }

    /// A line across the area at each tick, and a darker one at zero.
    pub fn grid(&self) -> String {
        let (width, height) = (self.x.length, self.y.length);
        let upright = inner_ticks(&self.x).map(|(x, text)| (format!("M{x:.1} 0V{height:.1}"), text));
        let level = inner_ticks(&self.y).map(|(y, text)| (format!("M0 {:.1}H{width:.1}", height - y), text));
        let line =
            |(path, text)| format!("<path class=\"{}\" d=\"{path}\"/>", if text == "0" { "axis" } else { "grid" });
        upright.chain(level).map(line).collect()
    }

    /// The whole drawing around its `content`, with a margin on the right of at least `room` pixels.
    pub fn finish(&self, figure: &Figure, (x, y): (&Axis, &Axis), content: &str, room: f64) -> String {
        let (width, height) = (self.x.length, self.y.length);
        let (across, up) = (self.x.ticks(), self.y.ticks());
        let left = (widest(&up) + 12.0).max(44.0);
        let (outer_width, outer_height) =
            (left + width + room.max(widest(&across) / 2.0 + 4.0), MARGIN_ABOVE + height + MARGIN_BELOW);
        let mut svg = format!(
            "<svg class=\"chart\" role=\"img\" aria-label=\"{}\" width=\"{outer_width:.0}\" height=\"{outer_height:.0}\" \
             viewBox=\"-{left:.0} -{MARGIN_ABOVE} {outer_width:.0} {outer_height:.0}\">\
             <rect class=\"axis\" width=\"{width:.1}\" height=\"{height:.1}\"/>{content}",
            escape(&figure.caption)
        );
        // Long numbers stand only at some of the ticks, or they would run into each other.
        let stride = ((widest(&across) + 6.0) * across.len().saturating_sub(1) as f64 / width).ceil().max(1.0);
        for (position, (x, number)) in across.iter().enumerate() {
            svg += &format!("<path class=\"axis\" d=\"M{x:.1} {height:.1}v4\"/>");
            if position % stride as usize == 0 {
                svg += &text((*x, height + 16.0), "middle", number);
            }
        }
        for (y, number) in &up {
            svg += &format!("<path class=\"axis\" d=\"M0 {:.1}h-4\"/>", height - y);
            svg += &text((-7.0, height - y + 4.0), "end", number);
        }
        svg += &text((width / 2.0, height + 32.0), "middle", &title(x));
        svg + &text((0.0, -10.0), "start", &title(y)) + "</svg>"
    }
}

/// The ticks that are not on the frame.
fn inner_ticks(scale: &Scale) -> impl Iterator<Item = (f64, String)> {
    scale.ticks().into_iter().filter(|(place, _)| (0.5..scale.length - 0.5).contains(place))
}

/// The width of the longest text, in pixels.
pub(super) fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|(_, text)| text.chars().count()).max().unwrap_or(0) as f64 * DIGIT_WIDTH
}

pub(super) fn text((x, y): (f64, f64), anchor: &str, html: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{html}</text>")
}

/// The quantity along an axis and its unit. A long formula is left to the caption.
pub(super) fn title(axis: &Axis) -> String {
    let label = if axis.label.chars().count() > 32 { "" } else { &axis.label };
    let label = with_subscripts(label, "<tspan class=\"low\">", "</tspan>");
    let unit = axis.unit.as_deref().map(mathml::unit_in_text);
    let unit = unit.map(|unit| unit.replace("<sup>", "<tspan class=\"high\">").replace("</sup>", "</tspan>"));
    unit.map_or_else(|| label.clone(), |unit| format!("{label} [{unit}]"))
}

/// Escapes a formula in plain text, and puts what follows the `_` of each name between two tags.
pub(super) fn with_subscripts(mut formula: &str, open: &str, close: &str) -> String {
    let mut html = String::new();
    while let Some((before, rest)) = formula.split_once('_') {
        let end = rest.find(|next: char| !next.is_alphanumeric() && !"_,.".contains(next)).unwrap_or(rest.len());
        html.extend([&escape(before), open, &rest[..end], close]);
        formula = &rest[end..];
    }
    html + &escape(formula)
}
