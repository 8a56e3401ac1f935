//! A connection to SQLite.
//!
//! The arguments of a query alternate between SQL text and values. Each value becomes a
//! placeholder and is bound, so no value can ever be read as SQL.

use std::cell::RefCell;
use std::rc::Rc;

use polylect_core::{
    Context, Error, Fault, List, Native, Object, Result, Tracer, Value, View, budget, native,
};
use polylect_stdlib::date::{Date, DateTime};
use rusqlite::types::{Value as Sql, ValueRef};

use super::row::Row;

/// The budget is asked after so many instructions of SQLite's own machine.
const INSTRUCTIONS_PER_CHECK: u16 = 1000;

struct Connection(rusqlite::Connection);

pub(super) fn open(path: &str) -> Result<Value> {
    let mut connection = rusqlite::Connection::open(path).map_err(failure)?;
    let is_spent = || budget::work(INSTRUCTIONS_PER_CHECK.into()).is_err();
    connection.progress_handler(INSTRUCTIONS_PER_CHECK.into(), Some(is_spent)).map_err(failure)?;
    Ok(Value::object(Connection(connection)))
}

impl Connection {
    /// Runs a statement, and gives its first rows, up to `most`.
    fn run(&self, parts: &[Value], most: usize) -> Result<List> {
        let (sql, values) = statement_of(parts)?;
        let result = List::new();
        // Every statement is committed as it ends, but scripts written for `rul4` have to ask.
        if self.0.is_autocommit() && sql.trim().trim_end_matches(';').eq_ignore_ascii_case("commit")
        {
            return Ok(result);
        }
        let mut statement = self.0.prepare(&sql).map_err(failure)?;
        if statement.parameter_count() != values.len() {
            let error = Error::new(Fault::Value, "the SQL text and the values do not alternate");
            return Err(error.with_help("a value needs no quotes and no `?`: query(\"select * from t where name = \", name)"));
        }
        let columns: Rc<[String]> = statement.column_names().map(String::from).collect();
        let mut rows = statement.query(rusqlite::params_from_iter(values)).map_err(failure)?;
        while let Some(row) = rows.next().map_err(failure)? {
            if result.len() < most {
                let cell = |at| from_sql(row.get_ref(at).map_err(failure)?);
                let values = (0..columns.len()).map(cell).collect::<Result<List>>()?;
                result.push(Value::object(Row { columns: columns.clone(), values }))?;
            }
            if result.len() == most && most > 0 {
                break;
            }
        }
        Ok(result)
    }
}

impl Object for Connection {
    fn type_name(&self) -> &str {
        "connection"
    }

    fn attribute_names(&self) -> Vec<String> {
        ["query", "queryone", "execute"]
            .into_iter()
            .chain(VARIABLE_KINDS)
            .map(String::from)
            .collect()
    }

    fn method(&self, name: &str) -> Option<&'static Native> {
        let own = [&QUERY, &QUERYONE, &EXECUTE].into_iter().find(|method| method.name() == name);
        own.or(VARIABLE_KINDS.contains(&name).then_some(&VARIABLE))
    }
}

/// All rows of a query.
#[native(positional)]
fn query(this: &Connection, parts: &[Value]) -> Result<List> {
    this.run(parts, usize::MAX)
}

/// The first row of a query, or None.
#[native(positional)]
fn queryone(this: &Connection, parts: &[Value]) -> Result<Option<Value>> {
    Ok(this.run(parts, 1)?.get(0))
}

/// Runs a statement for its effect.
#[native(positional)]
fn execute(this: &Connection, parts: &[Value]) -> Result<()> {
    this.run(parts, 0).map(drop)
}

const VARIABLE_KINDS: [&str; 5] = ["int", "number", "str", "clob", "date"];

/// A holder whose attribute `value` is bound in its place. SQLite has no parameters that it
/// writes to, so all kinds are alike.
struct Variable(RefCell<Value>);

#[native]
fn variable(#[positional] _this: &Connection, value: Option<Value>) -> Value {
    Value::object(Variable(RefCell::new(value.into())))
}

impl Object for Variable {
    fn type_name(&self) -> &str {
        "variable"
    }

    fn attribute(&self, _cx: &mut Context, _this: &Value, name: &str) -> Result<Option<Value>> {
        Ok((name == "value").then(|| self.0.borrow().clone()))
    }

    fn attribute_names(&self) -> Vec<String> {
        vec!["value".into()]
    }

    fn set_attribute(&self, name: &str, value: Value) -> Result<()> {
        if name != "value" {
            return Err(Error::new(Fault::Type, format!("a variable has `value`, not `{name}`")));
        }
        drop(self.0.replace(value));
        Ok(())
    }

    fn trace(&self, tracer: &mut Tracer) {
        if let Ok(value) = self.0.try_borrow() {
            tracer.visit(&*value);
        }
    }

    fn clear(&self) {
        drop(self.0.replace(Value::NONE));
    }
}

fn statement_of(parts: &[Value]) -> Result<(String, Vec<Sql>)> {
    let (mut sql, mut values) = (String::new(), Vec::new());
    for pair in parts.chunks(2) {
        let text = pair[0].as_str().ok_or_else(|| {
            Error::new(
                Fault::Type,
                format!(
                    "SQL text and values alternate, so a string is due here, not {}",
                    pair[0].type_name()
                ),
            )
        })?;
        budget::reserve(sql.len() + text.len())?;
        sql.push_str(text);
        if let Some(value) = pair.get(1) {
            // The space keeps digits that follow from numbering the placeholder.
            sql.push_str("? ");
            let held = value.downcast::<Variable>().map(|variable| variable.0.borrow().clone());
            values.push(to_sql(held.as_ref().unwrap_or(value))?);
        }
    }
    Ok((sql, values))
}

fn to_sql(value: &Value) -> Result<Sql> {
    Ok(match value.view() {
        View::None => Sql::Null,
        View::Bool(truth) => Sql::Integer(truth.into()),
        View::Int(int) => Sql::Integer(int),
        View::BigInt(_) => {
            return Err(Error::new(Fault::Overflow, "SQLite has no integer this large"));
        }
        View::Float(float) => Sql::Real(float),
        View::Str(text) => Sql::Text(text.to_string()),
        _ => (value.downcast::<Date>().map(Date::to_string))
            .or_else(|| value.downcast::<DateTime>().map(DateTime::to_string))
            .map(Sql::Text)
            .ok_or_else(|| {
                Error::new(
                    Fault::Type,
                    format!("SQLite cannot hold a value of type {}", value.type_name()),
                )
            })?,
    })
}

/// A BLOB becomes a list of its bytes, since UL4 has no other type for them.
fn from_sql(cell: ValueRef) -> Result<Value> {
    Ok(match cell {
        ValueRef::Null => Value::NONE,
        ValueRef::Integer(int) => int.into(),
        ValueRef::Real(float) => float.into(),
        ValueRef::Text(bytes) => {
            budget::reserve(bytes.len()).map(|()| Value::from(&*String::from_utf8_lossy(bytes)))?
        }
        ValueRef::Blob(bytes) => budget::reserve_values(bytes.len())
            .map(|()| bytes.iter().copied().collect::<List>())?
            .into(),
    })
}

/// SQLite's error, or the budget's if that is what interrupted it.
fn failure(error: rusqlite::Error) -> Error {
    let spent = budget::work(INSTRUCTIONS_PER_CHECK.into()).err();
    spent.unwrap_or_else(|| Error::named("DatabaseError", format!("SQLite: {error}")))
}
