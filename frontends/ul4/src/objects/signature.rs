//! The signature of a template, with the values of its defaults.

use polylect_core::{Object, Result, Tracer, Value, stack};

use super::NodeRef;
use crate::library;
use crate::syntax::ParameterKind;

pub(super) struct Signature {
    pub(super) template: NodeRef,
    /// One for each parameter that has a default.
    pub(super) defaults: Box<[Value]>,
}

impl Object for Signature {
    fn type_name(&self) -> &str {
        "Signature"
    }

    fn write_text(&self, out: &mut String) -> Result<()> {
        let tree = self.template.tree();
        let mut defaults = self.defaults.iter();
        out.push('(');
        for (index, parameter) in
            tree.parameters(self.template.id).unwrap_or_default().iter().enumerate()
        {
            let stars = match parameter.kind {
                ParameterKind::Rest => "*",
                ParameterKind::KeywordRest => "**",
                _ => "",
            };
            out.extend([if index > 0 { ", " } else { "" }, stars, tree.spelling(parameter.name)]);
            if let Some(default) = parameter.default.and_then(|_| defaults.next()) {
                out.push('=');
                stack::descend(|| library::output::write_repr(out, default))?;
            }
        }
        out.push(')');
        Ok(())
    }

    fn write_repr(&self, out: &mut String) -> Result<()> {
        out.push_str("<Signature ");
        self.write_text(out)?;
        out.push('>');
        Ok(())
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.template.trace(tracer);
        tracer.visit_all(&self.defaults);
    }
}
