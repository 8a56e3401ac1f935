//! Finds where two values first differ. Instances are compared by their properties.

use foldhash::HashSet;
use polylect_core::{Dict, Result, Value, View, budget, stack};

use super::shown;
use crate::library::{classes, equality};

/// Strings of up to this many bytes can be compared by eye.
const SHORT_TEXT: usize = 40;
/// So many of the innermost steps to a difference are named.
const MAX_STEPS: usize = 12;

pub(super) struct Difference {
    /// The way to it from the outside, innermost step first, such as `.name` and `[2]`.
    steps: Vec<String>,
    actual: Option<Value>,
    expected: Option<Value>,
}

pub(super) fn first(actual: &Value, expected: &Value) -> Result<Option<Difference>> {
    Comparison::default().values(actual, expected)
}

impl Difference {
    fn between(actual: Option<Value>, expected: Option<Value>) -> Difference {
        Difference { steps: Vec::new(), actual, expected }
    }

    fn inside(mut self, step: String) -> Difference {
        match self.steps.len() {
            ..MAX_STEPS => self.steps.push(step),
            MAX_STEPS => self.steps.push("...".into()),
            _ => {}
        }
        self
    }

    /// Where it is and what is there, unless the two values themselves say that.
    pub fn describe(&self) -> Result<Option<String>> {
        let mut place: String = self.steps.iter().rev().map(String::as_str).collect();
        let mut sides = [self.actual.clone(), self.expected.clone()];
        if let [Some(actual), Some(expected)] = &sides
            && let (Some(actual), Some(expected)) = (actual.as_str(), expected.as_str())
            && actual.len().max(expected.len()) > SHORT_TEXT
        {
            let same = actual.bytes().zip(expected.bytes()).take_while(|(a, b)| a == b).count();
            let at = actual.floor_char_boundary(same);
            let rest = |text: &str| text[at..text.floor_char_boundary(at + SHORT_TEXT)].into();
            place = format!("{place} byte {at}").trim_start().to_owned();
            sides = [Some(rest(actual)), Some(rest(expected))];
        }
        if place.is_empty() {
            return Ok(None);
        }
        let [actual, expected] =
            sides.map(|side| side.as_ref().map_or(Ok("nothing".into()), shown));
        Ok(Some(format!("first at {place}: {}, not {}", actual?, expected?)))
    }
}

#[derive(Default)]
struct Comparison {
    /// The pairs of containers met so far. None has differed, so meeting one again ends a cycle.
    seen: HashSet<(usize, usize)>,
}

impl Comparison {
    fn values(&mut self, actual: &Value, expected: &Value) -> Result<Option<Difference>> {
        budget::work(4 + equality::cost(actual))?;
        let subscript = |index: usize| format!("[{index}]");
        match (actual.view(), expected.view()) {
            (View::List(_) | View::Tuple(_) | View::Dict(_) | View::Record(_), _)
                if !self.is_new(actual, expected)? =>
            {
                Ok(None)
            }
            (View::List(a), View::List(b)) | (View::Tuple(a), View::Tuple(b)) => {
                self.sequences(a.iter(), b.iter(), subscript)
            }
            (View::Dict(a), View::Dict(b)) => self.hashes(a, b),
            (View::Record(a), View::Record(b)) if std::ptr::eq(a.class(), b.class()) => {
                let step = |index| match a.field_names().nth(index) {
                    Some(name) if !classes::is_variant(a) => format!(".{name}"),
                    _ if a.field_count() == 1 => format!(".{}", a.class().name),
                    _ => format!(".{}[{index}]", a.class().name),
                };
                self.sequences(a.fields(), b.fields(), step)
            }
            _ if equality::equal(actual, expected)? => Ok(None),
            _ => Ok(Some(Difference::between(Some(actual.clone()), Some(expected.clone())))),
        }
    }

    fn is_new(&mut self, actual: &Value, expected: &Value) -> Result<bool> {
        let Some(pair) = actual.identity().zip(expected.identity()) else { return Ok(true) };
        if self.seen.len() == self.seen.capacity() {
            budget::reserve(self.seen.len() * 4 * size_of_val(&pair))?;
        }
        Ok(self.seen.insert(pair))
    }

    /// Compares two items, of which one may be missing.
    fn parts(
        &mut self,
        actual: Option<Value>,
        expected: Option<Value>,
    ) -> Result<Option<Difference>> {
        match (&actual, &expected) {
            (Some(actual), Some(expected)) => stack::descend(|| self.values(actual, expected)),
            _ => Ok(Some(Difference::between(actual, expected))),
        }
    }

    fn sequences(
        &mut self,
        mut actual: impl Iterator<Item = Value>,
        mut expected: impl Iterator<Item = Value>,
        step: impl Fn(usize) -> String,
    ) -> Result<Option<Difference>> {
        let pairs = std::iter::repeat_with(|| (actual.next(), expected.next()));
        for (index, (a, b)) in pairs.take_while(|(a, b)| a.is_some() || b.is_some()).enumerate() {
            if let Some(found) = self.parts(a, b)? {
                return Ok(Some(found.inside(step(index))));
            }
        }
        Ok(None)
    }

    fn hashes(&mut self, actual: &Dict, expected: &Dict) -> Result<Option<Difference>> {
        // Once all keys of `actual` have matched, `expected` has others only if it is larger.
        let others = expected.iter().filter(|_| expected.len() > actual.len());
        for (key, _) in actual.iter().chain(others) {
            if let Some(found) = self.parts(actual.get(&key)?, expected.get(&key)?)? {
                return Ok(Some(found.inside(format!("[{}]", shown(&key)?))));
            }
        }
        Ok(None)
    }
}
