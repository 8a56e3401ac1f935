//! Colors with eight bits each of red, green, blue and opacity, and ways to derive one from another.
//!
//! Channels that arrive as fractions of 1 are rounded half up. Channels that arrive on the
//! scale of 0 to 255 are cut off. Both are then clipped to that range.

mod css;
mod object;
mod spaces;
#[cfg(test)]
mod tests;

/// An RGBA color. It prints as the shortest hexadecimal form of CSS, such as `#369c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// A color of red, green, blue and alpha, where an alpha of 255 is opaque.
    pub const fn new(red: u8, green: u8, blue: u8, alpha: u8) -> Color {
        Color([red, green, blue, alpha])
    }

    /// A color of four channels from 0 to 255.
    pub fn from_channels(channels: [f64; 4]) -> Color {
        Color(channels.map(|channel| channel as u8))
    }

    /// A color of four channels from 0 to 1.
    pub fn from_fractions(fractions: [f64; 4]) -> Color {
        Color::from_channels(fractions.map(|fraction| 255.0 * fraction + 0.5))
    }

    /// Red, green, blue and alpha, from 0 to 255.
    pub fn channels(self) -> [u8; 4] {
        self.0
    }

    /// Red, green, blue and alpha, from 0 to 1.
    pub fn fractions(self) -> [f64; 4] {
        self.0.map(|channel| f64::from(channel) / 255.0)
    }

    /// The color with `change` applied to red, green and blue, on the scale of 0 to 255.
    pub fn map(self, change: impl Fn(f64) -> f64) -> Color {
        let [red, green, blue, alpha] = self.0.map(f64::from);
        Color::from_channels([change(red), change(green), change(blue), alpha])
    }

    /// How bright the color looks, from 0 to 1.
    pub fn luminance(self) -> f64 {
        let [red, green, blue, _] = self.0.map(f64::from);
        (0.2126 * red + 0.7152 * green + 0.0722 * blue) / 255.0
    }

    /// The color mixed with as much white or black as gives it this luminance.
    pub fn with_luminance(self, wanted: f64) -> Color {
        let own = self.luminance();
        if own == 0.0 || own == 1.0 {
            self.map(|_| wanted * 255.0)
        } else if wanted > own {
            self.map(|channel| between(channel, 255.0, (wanted - own) / (1.0 - own)))
        } else if wanted < own {
            self.map(|channel| between(0.0, channel, wanted / own))
        } else {
            self
        }
    }

    /// The color with its luminance moved this part of the way to 1, or if negative to 0.
    pub fn with_relative_luminance(self, part: f64) -> Color {
        self.with_luminance(toward_an_end(self.luminance(), part))
    }

    /// The color moved this part of the way to its opposite.
    pub fn inverted(self, part: f64) -> Color {
        self.map(|channel| between(channel, 255.0 - channel, part))
    }

    /// What one sees when this color is laid over `below`.
    pub fn over(self, below: Color) -> Color {
        let (top, below) = (self.fractions(), below.fractions());
        let shows_through = 1.0 - top[3];
        let alpha = top[3] + below[3] * shows_through;
        let blend = |at: usize| {
            let light = top[at] * top[3] + below[at] * below[3] * shows_through;
            if alpha == 0.0 { light } else { light / alpha }
        };
        Color::from_fractions([blend(0), blend(1), blend(2), alpha])
    }

    /// The weighted mean of some colors, or `None` if their weights sum to zero.
    pub fn mix(parts: impl IntoIterator<Item = (Color, f64)>) -> Option<Color> {
        let (mut sums, mut total) = ([0.0; 4], 0.0);
        for (color, weight) in parts {
            total += weight;
            for (sum, channel) in sums.iter_mut().zip(color.0) {
                *sum += weight * f64::from(channel);
            }
        }
        (total != 0.0).then(|| Color::from_channels(sums.map(|sum| sum / total)))
    }
}

fn between(from: f64, to: f64, part: f64) -> f64 {
    (1.0 - part) * from + part * to
}

/// `level` moved `part` of the way to 1, or to 0 if `part` is negative.
fn toward_an_end(level: f64, part: f64) -> f64 {
    level + part * if part > 0.0 { 1.0 - level } else { level }
}
