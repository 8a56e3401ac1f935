//! Copies JavaScript's values into scripts' values, and back.

use polylect::runtime::{
    BigInt, Context, Cursor, Dict, Error, Fault, List, Platform, Result, SafeText, Value, View,
    budget, stack,
};
use polylect::stdlib::date::{DateTime, Zoned};
use polylect::stdlib::number::{parse_int, write_radix};

use crate::abi::{JavaScript, Reference};
use crate::functions;
use crate::wire::{self, Encode, Encoded, MAX_DEPTH, put_text};

const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// The value in a message from JavaScript.
pub fn decode(message: &[u8]) -> Result<Value> {
    Reader(message).value()
}

/// What is left of a message. Our own TypeScript has written it, so it is well formed.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (bytes, rest) = self.0.split_first_chunk().expect("a message is whole");
        self.0 = rest;
        *bytes
    }

    fn text(&mut self) -> Result<&'a str> {
        let length = u32::from_le_bytes(self.take()) as usize;
        budget::reserve(length)?;
        let bytes = self.0.split_off(..length).expect("a message is whole");
        Ok(str::from_utf8(bytes).expect("TextEncoder writes UTF-8"))
    }

    /// The next item of a container, unless that has ended.
    fn item(&mut self) -> Result<Option<Value>> {
        if let Some(rest) = self.0.strip_prefix(&[wire::END]) {
            self.0 = rest;
            return Ok(None);
        }
        stack::descend(|| self.value()).map(Some)
    }

    fn value(&mut self) -> Result<Value> {
        let [tag] = self.take();
        Ok(match tag {
            wire::NULL => Value::NONE,
            wire::FALSE => false.into(),
            wire::TRUE => true.into(),
            wire::INT => Value::int(f64::from_le_bytes(self.take()) as i64),
            wire::FLOAT => f64::from_le_bytes(self.take()).into(),
            wire::BIG_INT => parse_int(self.text()?, 16)?.into(),
            wire::TEXT => self.text()?.into(),
            wire::INSTANT => local_time(self.text()?)?,
            wire::FUNCTION => functions::value(Reference(u32::from_le_bytes(self.take()))),
            wire::LIST => {
                let list = List::new();
                while let Some(item) = self.item()? {
                    list.push(item)?;
                }
                list.into()
            }
            wire::SET => {
                let set = Dict::new_set();
                while let Some(item) = self.item()? {
                    set.add(item)?;
                }
                set.into()
            }
            wire::DICT => {
                let dict = Dict::new();
                while let Some(key) = self.item()? {
                    dict.insert(key, self.item()?.into())?;
                }
                dict.into()
            }
            _ => unreachable!("there is no tag {tag}"),
        })
    }
}

/// A `Date` is shown in the local zone, as JavaScript shows it.
fn local_time(instant: &str) -> Result<Value> {
    let time = Zoned::parse(instant)?;
    let local = JavaScript.time_zone().and_then(|zone| time.in_zone(&zone).ok());
    Ok(local.unwrap_or(time).into())
}

/// A result for JavaScript. The copy is paid for, since shared parts can make it huge.
pub fn encode(cx: &mut Context, value: &Value) -> Result<Encoded> {
    let mut writer = Writer { cx, out: Vec::new(), callbacks: None };
    writer.value(value, 0)?;
    Ok(Encoded(writer.out))
}

/// The arguments of a JavaScript function, and the script's functions among them, by their numbers.
pub fn encode_arguments(cx: &mut Context, arguments: &[Value]) -> Result<(Encoded, Vec<Value>)> {
    let mut writer = Writer { cx, out: vec![wire::LIST], callbacks: Some(Vec::new()) };
    for argument in arguments {
        writer.value(argument, 1)?;
    }
    writer.out.push(wire::END);
    Ok((Encoded(writer.out), writer.callbacks.unwrap_or_default()))
}

struct Writer<'a, 'vm> {
    cx: &'a mut Context<'vm>,
    out: Vec<u8>,
    /// The functions so far, if functions may cross.
    callbacks: Option<Vec<Value>>,
}

impl Writer<'_, '_> {
    fn text(&mut self, tag: u8, text: &str) -> Result<()> {
        budget::reserve(self.out.len().saturating_add(text.len()))?;
        put_text(&mut self.out, tag, text);
        Ok(())
    }

    fn big_int(&mut self, number: &BigInt) -> Result<()> {
        let mut digits = String::new();
        write_radix(&mut digits, number, 16)?;
        self.text(wire::BIG_INT, &digits)
    }

    fn part(&mut self, part: &Value, depth: usize) -> Result<()> {
        if depth == MAX_DEPTH {
            let message = format!("the value is nested over {MAX_DEPTH} deep, or is cyclic");
            return Err(Error::new(Fault::Recursion, message));
        }
        if self.out.capacity() - self.out.len() < 16 {
            budget::reserve(self.out.len())?;
            self.out.reserve(16);
        }
        stack::descend(|| self.value(part, depth + 1))
    }

    fn items(&mut self, tag: u8, container: &Value, depth: usize) -> Result<()> {
        self.out.push(tag);
        let mut items = Cursor::new(container)?;
        while let Some(item) = items.next(self.cx)? {
            self.part(&item, depth)?;
        }
        self.out.push(wire::END);
        Ok(())
    }

    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value.view() {
            View::Unset | View::None | View::Atom(_) => self.out.push(wire::NULL),
            View::Bool(truth) => truth.encode(&mut self.out),
            View::Int(number) if number.unsigned_abs() <= MAX_SAFE_INTEGER => {
                (number as f64).encode(&mut self.out);
            }
            View::Int(number) => self.big_int(&number.into())?,
            View::BigInt(number) => self.big_int(number)?,
            View::Float(number) => number.encode(&mut self.out),
            View::Byte(byte) => f64::from(byte).encode(&mut self.out),
            View::Str(text) => self.text(wire::TEXT, text)?,
            View::List(_) | View::Tuple(_) => self.items(wire::LIST, value, depth)?,
            View::Set(_) => self.items(wire::SET, value, depth)?,
            View::Dict(dict) => {
                self.out.push(wire::DICT);
                for (key, value) in dict.iter() {
                    self.part(&key, depth)?;
                    self.part(&value, depth)?;
                }
                self.out.push(wire::END);
            }
            View::Record(record) => self.part(&record.to_data()?, depth)?,
            View::Function(_) => self.function(value)?,
            _ => self.object(value, depth)?,
        }
        Ok(())
    }

    fn function(&mut self, function: &Value) -> Result<()> {
        let Some(callbacks) = &mut self.callbacks else {
            let message = "a script's function can only be an argument of a JavaScript function";
            return Err(Error::new(Fault::Type, message));
        };
        self.out.push(wire::FUNCTION);
        self.out.extend((callbacks.len() as u32).to_le_bytes());
        callbacks.push(function.clone());
        Ok(())
    }

    fn object(&mut self, value: &Value, depth: usize) -> Result<()> {
        if let Some(text) = SafeText::of(value) {
            return self.text(wire::TEXT, text);
        } else if let Some(time) = value.downcast::<Zoned>() {
            return self.text(wire::INSTANT, &format!("{}Z", time.in_zone("UTC")?.time().iso()));
        } else if let Some(time) = value.downcast::<DateTime>() {
            return self.text(wire::TEXT, &time.iso());
        }
        let Some(object) = value.as_object() else { return self.function(value) };
        if let Some(data) = object.to_data()? {
            return self.part(&data, depth);
        }
        // The library's types, such as decimals and colours, cross as their text.
        if object.host_type().is_some() {
            let mut text = String::new();
            object.write_text(&mut text)?;
            return self.text(wire::TEXT, &text);
        }
        match value.type_name() {
            "undefined" => self.value(&Value::NONE, depth),
            _ if object.is_iterable() => self.items(wire::LIST, value, depth),
            // Templates and wrapped functions are objects, and only a call shows which can be called.
            _ if self.callbacks.is_some() => self.function(value),
            name => {
                let message = format!("JavaScript has no form for a value of type {name}");
                Err(Error::new(Fault::Type, message))
            }
        }
    }
}
