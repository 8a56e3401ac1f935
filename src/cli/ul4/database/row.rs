//! A row of a query's result: a sequence of values whose columns are also its attributes.

use std::rc::Rc;

use polylect_core::{Context, Dict, Error, Fault, List, Native, Object, Result, Value, native};
use polylect_stdlib::{python, text};

pub(super) struct Row {
    pub columns: Rc<[String]>,
    pub values: List,
}

impl Row {
    /// As in SQL, the case of a name does not matter.
    fn column(&self, name: &str) -> Option<Value> {
        self.values.get(self.columns.iter().position(|column| column.eq_ignore_ascii_case(name))?)
    }

    fn entries(&self) -> impl Iterator<Item = (&str, Value)> {
        self.columns.iter().map(String::as_str).zip(self.values.iter())
    }
}

impl Object for Row {
    fn type_name(&self) -> &str {
        "row"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        python::write_repr(out, &Dict::from_entries(self.entries())?.into(), &python::Plain)
    }

    fn length(&self) -> Option<usize> {
        Some(self.values.len())
    }

    fn attribute(&self, _cx: &mut Context, _this: &Value, name: &str) -> Result<Option<Value>> {
        Ok(self.column(name))
    }

    fn attribute_names(&self) -> Vec<String> {
        self.columns.to_vec()
    }

    fn method(&self, name: &str) -> Option<&'static Native> {
        [&KEYS, &ITEMS]
            .into_iter()
            .find(|method| method.name() == name && self.column(name).is_none())
    }

    fn item(&self, key: &Value) -> Result<Option<Value>> {
        let Some(name) = key.as_str() else {
            return python::get_item(self.values.as_ref(), key).map(Some);
        };
        let missing =
            || Error::new(Fault::Key, format!("the row has no column {}", text::repr(name)));
        self.column(name).map(Some).ok_or_else(missing)
    }

    fn is_iterable(&self) -> bool {
        true
    }

    fn next(&self, _cx: &mut Context, position: &mut usize) -> Result<Option<Value>> {
        Ok(self.values.get(*position).inspect(|_| *position += 1))
    }
}

/// The names of the columns.
#[native(positional)]
fn keys(this: &Row) -> List {
    this.entries().map(|(name, _)| name).collect()
}

/// Each column's name with its value.
#[native(positional)]
fn items(this: &Row) -> List {
    this.entries().map(|(name, value)| List::tuple(vec![name.into(), value])).collect()
}
