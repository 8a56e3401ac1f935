//! The library `Lang`: numbers from text, the ends of a script, random numbers.

use polylect_core::{Context, Error, Native, Result, Value, budget, native};
use polylect_stdlib::random::{Random, Xoshiro256, fresh_seed};

use crate::entry::exit_with;
use crate::value::{Number, Numeral, shown, text, truncated};

pub(super) static FUNCTIONS: &[&Native] = &[
    &ABS,
    &MIN,
    &MAX,
    &PARSE_INT,
    &PARSE_FLOAT,
    &IS_INT,
    &IS_FLOAT,
    &MAX_INT,
    &MIN_INT,
    &FLOAT,
    &EXIT,
    &ABORT,
    &RANDOM,
    &SEED,
    &CHARACTER_SET,
];

/// The absolute value of a number.
///
/// ```wmls
/// extern function main() { Console.println(Lang.abs(-2.5)); }
/// => 2.5
/// ```
#[native(name = "Lang.abs")]
fn abs(value: &Value) -> Option<Number> {
    match Number::of(value)? {
        Number::Int(int) => int.checked_abs().map(Number::Int),
        Number::Float(float) => Some(Number::Float(float.abs())),
    }
}

/// The smaller of two numbers, or the first if they are equal.
///
/// ```wmls
/// extern function main() { Console.println(Lang.min(7, "12")); }
/// => 7
/// ```
#[native(name = "Lang.min")]
fn min(first: &Value, second: &Value) -> Option<Number> {
    let (first, second) = (Number::of(first)?, Number::of(second)?);
    Some(if second.compare(first).is_lt() { second } else { first })
}

/// The larger of two numbers, or the first if they are equal.
///
/// ```wmls
/// extern function main() { Console.println(Lang.max(7, 7.5)); }
/// => 7.5
/// ```
#[native(name = "Lang.max")]
fn max(first: &Value, second: &Value) -> Option<Number> {
    let (first, second) = (Number::of(first)?, Number::of(second)?);
    Some(if second.compare(first).is_gt() { second } else { first })
}

/// The decimal integer at the start of a string, or `invalid` if there is none.
///
/// ```wmls
/// extern function main() { Console.println(Lang.parseInt(" 42.9 km")); }
/// => 42
/// ```
#[native(name = "Lang.parseInt")]
fn parse_int(string: &Value) -> Option<i32> {
    Numeral::leading(&text(string)?).integer_part()
}

/// The number at the start of a string, as a float, or `invalid` if there is none.
///
/// ```wmls
/// extern function main() { Console.println(Lang.parseFloat("4.25e1 km")); }
/// => 42.5
/// ```
#[native(name = "Lang.parseFloat")]
fn parse_float(string: &Value) -> Option<f32> {
    Numeral::leading(&text(string)?).float()
}

/// Whether `Lang.parseInt` finds an integer.
///
/// ```wmls
/// extern function main() { Console.println(Lang.isInt("km 42")); }
/// => false
/// ```
#[native(name = "Lang.isInt")]
fn is_int(value: &Value) -> Option<bool> {
    text(value).map(|_| parse_int(value).is_some())
}

/// Whether `Lang.parseFloat` finds a number.
///
/// ```wmls
/// extern function main() { Console.println(Lang.isFloat("-.5")); }
/// => true
/// ```
#[native(name = "Lang.isFloat")]
fn is_float(value: &Value) -> Option<bool> {
    text(value).map(|_| parse_float(value).is_some())
}

/// The largest integer.
///
/// ```wmls
/// extern function main() { Console.println(Lang.maxInt()); }
/// => 2147483647
/// ```
#[native(name = "Lang.maxInt")]
fn max_int() -> i32 {
    i32::MAX
}

/// The least integer.
///
/// ```wmls
/// extern function main() { Console.println(Lang.minInt()); }
/// => -2147483648
/// ```
#[native(name = "Lang.minInt")]
fn min_int() -> i32 {
    i32::MIN
}

/// Whether there are floats, which there always are.
///
/// ```wmls
/// extern function main() { Console.println(Lang.float()); }
/// => true
/// ```
#[native(name = "Lang.float")]
fn float() -> bool {
    true
}

/// Ends the script at once, and gives `value` to whoever started it.
///
/// ```wmls
/// extern function main() {
///     Console.println("first");
///     Lang.exit(0);
///     Console.println("second");
/// }
/// => first
/// ```
#[native(name = "Lang.exit")]
fn exit(value: Value) -> Result<()> {
    Err(exit_with(value))
}

/// Ends the script with an error that has this description.
///
/// ```wmls
/// extern function main() {
///     var stock = 3;
///     if (stock < 0) Lang.abort("the stock is negative");
///     Console.println(stock);
/// }
/// => 3
/// ```
#[native(name = "Lang.abort")]
fn abort(description: &Value) -> Result<()> {
    Err(Error::named("ProgrammedAbort", shown(description).to_string()))
}

/// A random integer from 0 up to and with `most`, or `invalid` if that is negative.
///
/// ```wmls
/// extern function main() { Console.println(Lang.random(5) + 1 <= 6); }
/// => true
/// ```
#[native(name = "Lang.random")]
fn random(cx: &mut Context, most: &Value) -> Option<i64> {
    let most = truncated(most)?.into();
    cx.state::<Generator>().0.between(0, most)
}

/// Starts the random numbers anew, and gives `""`. The same seed repeats them, unless it is
/// negative.
///
/// ```wmls
/// extern function main() {
///     Lang.seed(7);
///     var first = Lang.random(1000);
///     Lang.seed(7);
///     Console.println(Lang.random(1000) == first);
/// }
/// => true
/// ```
#[native(name = "Lang.seed")]
fn seed(cx: &mut Context, seed: &Value) -> Option<&'static str> {
    let seed = u64::try_from(truncated(seed)?).unwrap_or_else(|_| {
        // This asks the operating system.
        budget::spend(8);
        fresh_seed()
    });
    *cx.state() = Generator(Xoshiro256::new(seed));
    Some("")
}

/// IANA's number for the character set: 106, which is UTF-8.
///
/// ```wmls
/// extern function main() { Console.println(Lang.characterSet()); }
/// => 106
/// ```
#[native(name = "Lang.characterSet")]
fn character_set() -> i32 {
    106
}

struct Generator(Xoshiro256);

impl Default for Generator {
    fn default() -> Generator {
        Generator(Xoshiro256::new(fresh_seed()))
    }
}

/// Keeps a run from inheriting the seed of the one before.
pub(crate) fn forget_seed(cx: &mut Context) {
    *cx.state() = Generator::default();
}
