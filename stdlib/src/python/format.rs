//! `format`, `%` and `str.format` on values.

use polylect_core::{Error, Fault, Result, Value, View};

use super::{Number, Style, as_index, as_integer, get_item, repr, to_float, to_int, to_str};
use super::{write_str, wrong_type};
use crate::decimal::Decimal;
use crate::format::braces::{Piece, take_piece};
use crate::format::percent::{take_directive, take_key};
use crate::format::{Spec, invalid};
use crate::{cost, text};

/// `format(value, spec)`. With an empty `spec` it is `str(value)`, whatever the value.
pub fn format(value: &Value, spec: &str, style: &dyn Style) -> Result<String> {
    let mut out = String::new();
    write_field(&mut out, value, spec, style)?;
    Ok(out)
}

/// Appends what [`format`] gives.
pub fn write_field(out: &mut String, value: &Value, spec: &str, style: &dyn Style) -> Result<()> {
    if spec.is_empty() {
        return write_str(out, value, style);
    }
    let is_number = Number::of(value).is_some() || value.downcast::<Decimal>().is_some();
    if value.as_str().is_none() && !is_number {
        return Err(not_formattable(value));
    }
    write_formatted(out, value, &Spec::parse(spec)?)
}

/// Appends a number or a string under a specification that is already parsed.
pub fn write_formatted(out: &mut String, value: &Value, spec: &Spec) -> Result<()> {
    match (Number::of(value), value.as_str()) {
        (Some(Number::Int(int)), _) => spec.write_int(out, int),
        (Some(Number::Big(big)), _) => spec.write_big(out, big),
        (Some(Number::Float(float)), _) => spec.write_float(out, float),
        (Some(Number::Complex(complex)), _) => spec.write_complex(out, complex),
        (_, Some(text)) => spec.write_str(out, text),
        _ => spec.write_decimal(out, value.downcast().ok_or_else(|| not_formattable(value))?),
    }
}

fn not_formattable(value: &Value) -> Error {
    wrong_type("a format specifier needs a number or a string", value)
}

/// `template % arguments`. A tuple is several arguments, and a dict serves `%(key)s`.
pub fn percent(template: &str, arguments: &Value, style: &dyn Style) -> Result<String> {
    cost::try_parse(template.len())?;
    let mut unused = match arguments.view() {
        View::Tuple(items) => items.to_vec()?,
        _ => vec![arguments.clone()],
    }
    .into_iter();
    let (mut out, mut rest) = (String::new(), template);
    while let Some((literal, directive)) = rest.split_once('%') {
        cost::work(8)?;
        cost::append(&mut out, literal)?;
        rest = directive;
        if let Some(after) = rest.strip_prefix('%') {
            cost::append(&mut out, "%")?;
            rest = after;
            continue;
        }
        if rest.starts_with('(') && arguments.as_dict().is_none() {
            return Err(wrong_type("a format with %(key) needs a dict", arguments));
        }
        if let Some(key) = take_key(&mut rest)? {
            unused = vec![get_item(arguments, &key.into())?].into_iter();
        }
        let too_few = || Error::new(Fault::Type, "not enough arguments for format string");
        let (kind, spec) = take_directive(&mut rest, || {
            let count = unused.next().ok_or_else(too_few)?;
            as_index(&count).ok_or_else(|| wrong_type("* in a format needs an integer", &count))
        })?;
        write_directive(&mut out, kind, spec, &unused.next().ok_or_else(too_few)?, style)?;
    }
    // Python takes anything with keys or indexes for a mapping, which need not be used.
    if unused.len() > 0 && !matches!(arguments.view(), View::Dict(_) | View::List(_)) {
        return Err(Error::new(
            Fault::Type,
            "not all arguments converted during string formatting",
        ));
    }
    cost::append(&mut out, rest)?;
    Ok(out)
}

fn write_directive(
    out: &mut String,
    kind: char,
    spec: Spec,
    value: &Value,
    style: &dyn Style,
) -> Result<()> {
    let needs = |what| wrong_type(&format!("%{kind} needs {what}"), value);
    match kind {
        's' if spec == Spec::default() => write_str(out, value, style),
        's' | 'r' | 'a' => spec.percent_text().write_str(out, &convert(kind, value, style)?),
        'c' => {
            let spec = Spec { precision: None, ..spec.percent_text() };
            match (as_index(value), value.as_str()) {
                (Some(code), _) => Spec { kind: Some('c'), ..spec }.write_int(out, code),
                (_, Some(text)) if text.char_count() == 1 => spec.write_str(out, text),
                _ => Err(needs("an integer or one character")),
            }
        }
        'd' | 'i' | 'u' | 'e' | 'E' | 'f' | 'F' | 'g' | 'G' if Number::of(value).is_none() => {
            Err(needs("a number"))
        }
        'd' | 'i' | 'u' => write_formatted(out, &to_int(value)?, &spec.percent_int('d')),
        'o' | 'x' | 'X' => {
            let int = as_integer(value).ok_or_else(|| needs("an integer"))?;
            spec.percent_int(kind).write_big(out, &int)
        }
        'e' | 'E' | 'f' | 'F' | 'g' | 'G' => {
            Spec { kind: Some(kind), ..spec }.write_float(out, to_float(value)?)
        }
        _ => Err(invalid(format!("unsupported format character {kind:?}"))),
    }
}

fn convert(conversion: char, value: &Value, style: &dyn Style) -> Result<String> {
    match conversion {
        's' => to_str(value, style),
        'r' => repr(value, style),
        'a' => text::ascii_only(&repr(value, style)?),
        _ => Err(invalid(format!("unknown conversion specifier {conversion:?}"))),
    }
}

/// `template.format(*arguments)`.
///
/// A field may index its argument (`{0[key]}`), and take `.real` or `.imag` of a number.
pub fn str_format(template: &str, arguments: &[Value], style: &dyn Style) -> Result<String> {
    Fields { arguments, style, automatic: 0, numbered: false }.expand(template, 0)
}

struct Fields<'a> {
    arguments: &'a [Value],
    style: &'a dyn Style,
    /// How many fields without a number there have been.
    automatic: usize,
    numbered: bool,
}

impl Fields<'_> {
    fn expand(&mut self, mut template: &str, depth: usize) -> Result<String> {
        cost::try_parse(template.len())?;
        let mut out = String::new();
        while let Some(piece) = take_piece(&mut template)? {
            cost::work(8)?;
            match piece {
                Piece::Text(text) => cost::append(&mut out, text)?,
                Piece::Field { .. } if depth > 1 => {
                    return Err(invalid("format fields are nested too deeply"));
                }
                Piece::Field { name, conversion, spec } => {
                    let mut value = self.look_up(name)?;
                    if let Some(conversion) = conversion {
                        value = convert(conversion, &value, self.style)?.into();
                    }
                    let nested = spec.contains('{').then(|| self.expand(spec, depth + 1));
                    let nested = nested.transpose()?;
                    write_field(&mut out, &value, nested.as_deref().unwrap_or(spec), self.style)?;
                }
            }
        }
        Ok(out)
    }

    fn look_up(&mut self, name: &str) -> Result<Value> {
        let (first, mut path) = split_name(name);
        let mut value = self.argument(first)?;
        while !path.is_empty() {
            cost::work(8)?;
            if let Some(rest) = path.strip_prefix('.') {
                let (attribute, rest) = split_name(rest);
                (value, path) = (number_part(&value, attribute)?, rest);
            } else if let Some((key, rest)) = path.strip_prefix('[').and_then(|p| p.split_once(']'))
                && !key.is_empty()
            {
                let key = position(key).map_or_else(|| key.into(), Value::from);
                (value, path) = (get_item(&value, &key)?, rest);
            } else {
                return Err(invalid(format!("invalid format field {}", text::repr(name))));
            }
        }
        Ok(value)
    }

    fn argument(&mut self, name: &str) -> Result<Value> {
        let index = if name.is_empty() {
            self.automatic += 1;
            self.automatic - 1
        } else {
            self.numbered = true;
            position(name).ok_or_else(|| {
                Error::new(Fault::Key, format!("no argument is named {}", text::repr(name)))
            })?
        };
        if self.numbered && self.automatic > 0 {
            return Err(invalid("cannot mix automatic and manual field numbering"));
        }
        self.arguments.get(index).cloned().ok_or_else(|| {
            let count = self.arguments.len();
            Error::new(
                Fault::Index,
                format!("format field {index} has no argument ({count} given)"),
            )
        })
    }
}

fn split_name(name: &str) -> (&str, &str) {
    name.split_at(name.find(['.', '[']).unwrap_or(name.len()))
}

fn position(name: &str) -> Option<usize> {
    name.parse().ok().filter(|_| !name.starts_with('+'))
}

fn number_part(value: &Value, attribute: &str) -> Result<Value> {
    match (attribute, Number::of(value)) {
        ("real", Some(Number::Complex(complex))) => Ok(complex.re.into()),
        ("imag", Some(Number::Complex(complex))) => Ok(complex.im.into()),
        ("real", Some(Number::Float(float))) => Ok(float.into()),
        ("imag", Some(Number::Float(_))) => Ok(0.0.into()),
        ("real", Some(_)) => to_int(value),
        ("imag", Some(_)) => Ok(0.into()),
        _ => {
            let (kind, shown) = (value.type_name(), text::repr(attribute));
            Err(Error::new(Fault::Name, format!("a {kind} has no attribute {shown}")))
        }
    }
}
