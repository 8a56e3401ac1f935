//! A pair of bounds as a value. The positions of syntax tree nodes are these, and UL4ON has them.

use polylect_core::{Context, Object, Result, Tracer, Value, stack};
use polylect_stdlib::python;

use super::output;

pub(crate) struct Slice {
    pub(crate) start: Value,
    pub(crate) stop: Value,
}

impl Slice {
    pub(super) fn between(start: &Value, stop: &Value) -> Value {
        Value::object(Slice { start: start.clone(), stop: stop.clone() })
    }
}

impl Object for Slice {
    fn type_name(&self) -> &str {
        "slice"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        out.push_str("slice(");
        for bound in [&self.start, &self.stop] {
            output::write_repr(out, bound)?;
            out.push_str(", ");
        }
        out.push_str("None)");
        Ok(())
    }

    fn equals(&self, other: &Value) -> bool {
        let Some(other) = other.downcast::<Slice>() else { return false };
        let both = || {
            Ok(python::equal(&self.start, &other.start)? && python::equal(&self.stop, &other.stop)?)
        };
        stack::descend(both).unwrap_or(false)
    }

    fn key_hash(&self) -> Option<u64> {
        let hash = |bound| python::as_index(bound).unwrap_or(0).cast_unsigned();
        Some(hash(&self.start).rotate_left(32) ^ hash(&self.stop))
    }

    fn attribute(&self, _cx: &mut Context, _this: &Value, name: &str) -> Result<Option<Value>> {
        Ok(match name {
            "start" => Some(self.start.clone()),
            "stop" => Some(self.stop.clone()),
            _ => None,
        })
    }

    fn attribute_names(&self) -> Vec<String> {
        vec!["start".into(), "stop".into()]
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.start, &self.stop]);
    }
}
