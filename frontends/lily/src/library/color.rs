//! The extension module `color`. Its values are the ones that every dialect shares.

use polylect_core::{List, Result, Value, native};
use polylect_stdlib::color::Color;

use super::classes;
use super::exceptions::value_error;
use crate::declare::{Class, Module};

pub(super) static MODULE: Module = Module {
    name: "color",
    doc: "Colors.\n\n\
          ```lily\nimport color\nprint(color.Color(0, 0, 0))\n=> #000\n```",
    classes: &[&COLOR],
    natives: &[],
};

#[rustfmt::skip]
static COLOR: Class = Class {
    header: "class Color",
    doc: "A color with an opacity. It prints as CSS.\n\n\
          ```lily\nimport (Color) color\nprint(Color(18, 52, 86))\n=> #123456\n```",
    natives: &[
        &NEW, &FROM_HLS, &FROM_HSV, &HLS, &HSV, &INVERT, &LIGHTEN, &LUMINANCE, &MIX, &OVER, &PARSE,
        &RGBA,
    ],
};

fn tuple<T: Into<Value>>(parts: impl IntoIterator<Item = T>) -> List {
    List::tuple(parts.into_iter().map(Into::into).collect())
}

/// The color of these channels, each clipped to the range from 0 to 255.
///
/// ```lily
/// import (Color) color
/// print(Color(300, 0, 0))
/// => #f00
/// ```
#[native(
    name = "color.Color.<new>",
    signature = "class Color(red: Integer, green: Integer, blue: Integer, alpha: *Integer=255)"
)]
fn new(red: i64, green: i64, blue: i64, #[default(255)] alpha: i64) -> Color {
    Color::from_channels([red, green, blue, alpha].map(|channel| channel as f64))
}

/// The color of this hue, lightness and saturation, each from 0 to 1.
///
/// ```lily
/// import (Color) color
/// print(Color.from_hls(0.5, 0.5, 1.0))
/// => #0ff
/// ```
#[native(
    name = "color.Color.from_hls",
    signature = "static define from_hls(hue: Double, lightness: Double, saturation: Double): Color"
)]
fn from_hls(hue: f64, lightness: f64, saturation: f64) -> Color {
    Color::from_hlsa([hue, lightness, saturation, 1.0])
}

/// The color of this hue, saturation and value, each from 0 to 1.
///
/// ```lily
/// import (Color) color
/// print(Color.from_hsv(0.0, 1.0, 1.0))
/// => #f00
/// ```
#[native(
    name = "color.Color.from_hsv",
    signature = "static define from_hsv(hue: Double, saturation: Double, value: Double): Color"
)]
fn from_hsv(hue: f64, saturation: f64, value: f64) -> Color {
    Color::from_hsva([hue, saturation, value, 1.0])
}

/// Hue, lightness and saturation, each from 0 to 1.
///
/// ```lily
/// import (Color) color
/// print(Color(255, 0, 0).hls())
/// => <[0, 0.5, 1]>
/// ```
#[native(name = "color.Color.hls", signature = "define hls: Tuple[Double, Double, Double]")]
fn hls(color: &Color) -> List {
    tuple(color.hlsa().into_iter().take(3))
}

/// Hue, saturation and value, each from 0 to 1.
///
/// ```lily
/// import (Color) color
/// print(Color(255, 0, 0).hsv())
/// => <[0, 1, 1]>
/// ```
#[native(name = "color.Color.hsv", signature = "define hsv: Tuple[Double, Double, Double]")]
fn hsv(color: &Color) -> List {
    tuple(color.hsva().into_iter().take(3))
}

/// The opposite color.
///
/// ```lily
/// import (Color) color
/// print(Color(255, 0, 0).invert())
/// => #0ff
/// ```
#[native(name = "color.Color.invert", signature = "define invert: Color")]
fn invert(color: &Color) -> Color {
    color.inverted(1.0)
}

/// The color moved this part of the way to white, or if it is negative, to black.
///
/// ```lily
/// import (Color) color
/// print(Color(255, 0, 0).lighten(1.0))
/// => #fff
/// ```
#[native(name = "color.Color.lighten", signature = "define lighten(part: Double): Color")]
fn lighten(color: &Color, part: f64) -> Color {
    color.with_relative_lightness(part)
}

/// How bright the color looks, from 0 to 1.
///
/// ```lily
/// import (Color) color
/// print(Color(0, 255, 0).luminance() > 0.5)
/// => true
/// ```
#[native(name = "color.Color.luminance", signature = "define luminance: Double")]
fn luminance(color: &Color) -> f64 {
    color.luminance()
}

/// The color moved this part of the way to `other`.
///
/// ```lily
/// import (Color) color
/// print(Color(0, 0, 0).mix(Color(34, 68, 102)))
/// => #123
/// ```
#[native(
    name = "color.Color.mix",
    signature = "define mix(other: Color, part: *Double=0.5): Color"
)]
fn mix(color: &Color, other: &Color, #[default(0.5)] part: f64) -> Result<Color> {
    let mixed =
        Color::mix([(*color, 1.0 - part), (*other, part)]).filter(|_| (0.0..=1.0).contains(&part));
    mixed.ok_or_else(|| value_error("The part must be between 0 and 1."))
}

/// What one sees when this color is laid over `below`.
///
/// ```lily
/// import (Color) color
/// print(Color(255, 0, 0, 0).over(Color(0, 0, 255)))
/// => #00f
/// ```
#[native(name = "color.Color.over", signature = "define over(below: Color): Color")]
fn over(color: &Color, below: &Color) -> Color {
    color.over(*below)
}

/// The color that `css` spells with `#`, `rgb(..)`, `rgba(..)` or a basic name.
///
/// ```lily
/// import (Color) color
/// print([Color.parse("rgb(255, 0, 0)"), Color.parse("plaid")])
/// => [Some(#f00), None]
/// ```
#[native(name = "color.Color.parse", signature = "static define parse(css: String): Option[Color]")]
fn parse(css: &str) -> Value {
    classes::option(Color::from_css(css))
}

/// Red, green, blue and alpha, each from 0 to 255.
///
/// ```lily
/// import (Color) color
/// print(Color(1, 2, 3).rgba())
/// => <[1, 2, 3, 255]>
/// ```
#[native(
    name = "color.Color.rgba",
    signature = "define rgba: Tuple[Integer, Integer, Integer, Integer]"
)]
fn rgba(color: &Color) -> List {
    tuple(color.channels().map(i64::from))
}
