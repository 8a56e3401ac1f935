//! Carries definitions from one input at a prompt to the next.
//!
//! Later inputs are unknown, so everything at the top level is a global, and anything may be nil.

use polylect_core::Span;

use super::Checker;
use super::checked::{ExprId, Initial, Kind, Statement};
use super::names::Binding;
use crate::edition2014::types::{Type, Types};

/// What the inputs so far have defined.
#[derive(Clone, Default)]
pub(in crate::edition2014) struct Session {
    pub types: Types,
    /// The name, the type, and the global that holds it. A name defined again gets a new global,
    /// since earlier methods rely on the type of the old one.
    pub globals: Vec<(String, Type, String)>,
    pub inputs: usize,
}

impl<'s> Checker<'s> {
    pub(super) fn inherit(&mut self, session: &'s Session) {
        for (name, ty, global) in &session.globals {
            let id = self.new_variable(Span::default(), *ty);
            let variable = &mut self.out.variables[id];
            (variable.initial, variable.shared) = (Some(Initial::Inherited), true);
            variable.lasting_name = Some(global.clone());
            self.visible.insert(name, Binding::Variable(id));
            self.declared.push(name);
        }
    }

    /// Echoes a final expression, and notes what the next input inherits.
    pub(super) fn hand_on(&mut self, session: &Session) {
        self.echo();
        let (mut globals, mut stores) = (Vec::new(), Vec::new());
        for name in std::mem::take(&mut self.declared) {
            let id = match self.visible[name] {
                Binding::Variable(id) => id,
                Binding::Method(method) => {
                    let (span, ty) = (self.out.methods[method].name, self.out.methods[method].ty);
                    let (id, value) =
                        (self.new_variable(span, ty), self.add(Kind::Method(method), ty, span));
                    stores.push(self.assign(id, value, span));
                    id
                }
                Binding::Builtin(_) => continue,
            };
            let variable = &mut self.out.variables[id];
            (variable.shared, variable.starts_nil) = (true, true);
            let global =
                variable.lasting_name.get_or_insert_with(|| format!("{name}#{}", session.inputs));
            globals.push((name.into(), variable.ty, global.clone()));
        }
        let stores = self.add_from(None, Kind::Sequence(stores), Type::NIL, Span::default());
        self.out.top_level.insert(0, self.out.statements.len());
        self.out.statements.push(Statement::Expression(stores));
        self.out.nil.reach_everything();
        self.out.session =
            Some(Session { types: self.out.types.clone(), globals, inputs: session.inputs + 1 });
    }

    fn echo(&mut self) {
        let Some(&last) = self.out.top_level.last() else { return };
        if let Statement::Expression(value) = self.out.statements[last]
            && self.is_worth_showing(value)
        {
            self.out.statements[last] = Statement::Show { heading: String::new(), value };
        }
    }

    fn is_worth_showing(&self, value: ExprId) -> bool {
        let assigns = matches!(
            self.out.expressions[value].kind,
            Kind::Assign(..) | Kind::Store { .. } | Kind::Sequence(_)
        );
        !assigns && self.ty(value) != Type::NIL
    }
}
