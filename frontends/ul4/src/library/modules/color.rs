//! The module `color`, and the builtins that make colors.
//!
//! `color` was once the type itself, so the module can be called and used with `isinstance`.

use polylect_core::{Error, Fault, Native, Result, Value, native};
use polylect_stdlib::color::Color;
use polylect_stdlib::{python, text};

use crate::library::{Member, Module, Type, wrong_type};

pub(super) static MODULE: Module =
    Module::new("color", "Types and functions for handling RGBA colors", |at| {
        MEMBERS.get(at).copied()
    })
    .formerly(&COLOR);

static MEMBERS: [Member; 3] =
    [Member::Type(&COLOR), Member::Function(&CSS), Member::Function(&MIX)];

pub(in crate::library) static COLOR: Type =
    Type::new(Some("color"), "Color", "A color with 8 bits each of red, green, blue and opacity")
        .with_constructor(&NEW_COLOR);

pub(in crate::library) static FUNCTIONS: &[&Native] = &[&RGB, &HLS, &HSV];

/// A color of channels from 0 to 255. `color(..)` is the same.
///
/// ```ul4
/// <?print color.Color(0x33, 0x66, 0x99)?>
/// => #369
/// ```
#[native(name = "Color")]
fn new_color(
    #[default(0.0)] r: f64,
    #[default(0.0)] g: f64,
    #[default(0.0)] b: f64,
    #[default(255.0)] a: f64,
) -> Color {
    Color::from_channels([r, g, b, a])
}

/// The color that CSS text names. Other text gives `default`, or is an error without one.
///
/// ```ul4
/// <?print [color.css("teal"), color.css("rgb(51, 102, 153)")]?>
/// => [#008080, #369]
/// ```
#[native(positional)]
fn css(value: &str, default: Option<Value>) -> Result<Value> {
    // Unlike CSS, UL4 has always taken magenta for purple.
    let color = Color::from_css(if value == "magenta" { "purple" } else { value });
    let unknown = || Error::new(Fault::Value, format!("{} is not a CSS color", text::repr(value)));
    color.map(Value::from).or(default).ok_or_else(unknown)
}

/// The mean of some colors. A number among them is the weight of the colors after it.
///
/// ```ul4
/// <?print color.mix(#000, 4, #fff)?>
/// => #ccc
/// ```
#[native]
fn mix(args: &[Value]) -> Result<Color> {
    let (mut parts, mut weight) = (Vec::new(), 1.0);
    for argument in args {
        match (argument.downcast::<Color>(), python::Number::of(argument)) {
            (Some(&color), _) => parts.push((color, weight)),
            (_, Some(_)) => weight = python::to_float(argument)?,
            _ => return Err(wrong_type("`mix` needs colors and numbers", argument)),
        }
    }
    Color::mix(parts)
        .ok_or_else(|| Error::new(Fault::Value, "`mix` needs a color with a weight above 0"))
}

/// A color of red, green, blue and opacity, each from 0 to 1.
///
/// ```ul4
/// <?print rgb(1, 0.6, 0)?>
/// => #f90
/// ```
#[native]
fn rgb(r: f64, g: f64, b: f64, #[default(1.0)] a: f64) -> Color {
    Color::from_fractions([r, g, b, a])
}

/// A color of hue, lightness, saturation and opacity, each from 0 to 1.
///
/// ```ul4
/// <?print hls(0.5, 0.5, 1)?>
/// => #0ff
/// ```
#[native]
fn hls(h: f64, l: f64, s: f64, #[default(1.0)] a: f64) -> Color {
    Color::from_hlsa([h, l, s, a])
}

/// A color of hue, saturation, value and opacity, each from 0 to 1.
///
/// ```ul4
/// <?print hsv(0, 1, 0.6)?>
/// => #900
/// ```
#[native]
fn hsv(h: f64, s: f64, v: f64, #[default(1.0)] a: f64) -> Color {
    Color::from_hsva([h, s, v, a])
}
