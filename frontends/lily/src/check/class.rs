//! Classes: inheritance, properties, and the constructor, which is the class's body.

use polylect_core::Span;
use polylect_core::internal::call_stack;

use super::Checker;
use super::annotation::Owner;
use super::callee::Target;
use super::problem::{Check, Problem, count, listing};
use super::scope::{Frame, FrameKind, Level};
use super::symbols::{
    Class, ClassId, ClassKind, Function, FunctionId, Progress, Property, PropertyId, Symbol,
    VariableId,
};
use super::typed::{Callee, NodeId, NodeKind};
use super::types::Type;
use crate::syntax::names::Name;
use crate::syntax::tree::{self, Access, Binding, Dispatch, ForwardClass, Ident};

/// The most ancestors that a class may have.
const MAX_ANCESTORS: usize = 1000;

/// Lowering recurses through a class's ancestors.
fn are_too_many(ancestors: usize) -> bool {
    ancestors >= MAX_ANCESTORS || call_stack::cannot_hold(ancestors, call_stack::PASS_LEVEL)
}

impl Checker<'_> {
    /// Checks that a class or an enum of this name may start here.
    pub(super) fn require_new_class(&mut self, name: Ident, span: Span) -> Check<()> {
        if self.level != Level::File {
            return self.refuse(span, "a class or an enum is declared at the top level of a file");
        }
        if self.text(name.name).len() == 1 {
            return self.refuse(
                name.span,
                "a single letter names a generic; a class or an enum needs a longer name",
            );
        }
        let earlier = self.find_class(name.name);
        let is_kept = |&earlier: &Symbol| {
            self.symbols.site_of(earlier).is_none() || !self.may_replace(earlier)
        };
        earlier.filter(is_kept).map_or(Ok(()), |earlier| Err(self.redeclared(name, earlier)))
    }

    pub(super) fn forward_class(&mut self, forward: &ForwardClass, span: Span) -> Check<()> {
        self.require_new_class(forward.name, span)?;
        let class = Class::new(
            forward.name.name,
            ClassKind::Record,
            self.module,
            self.site(forward.name.span, None),
        );
        let class = self.symbols.add_class(Class {
            is_forward: true,
            generics: forward.generics.len(),
            ..class
        });
        // Its site will be that of its body.
        self.note(forward.name.span, Symbol::Class(class));
        self.scoped(Level::Class, |checker| {
            checker.class = Some(class);
            checker.add_generics(&forward.generics)?;
            forward.methods.iter().try_for_each(|method| match method.dispatch {
                Dispatch::Virtual => checker
                    .refuse(method.header.name.span, "a forward class cannot list virtual methods"),
                _ => checker.define(method, method.header.name.span, None).map(drop),
            })
        })
    }

    pub(super) fn class_declaration(
        &mut self,
        written: &tree::Class,
        span: Span,
        doc: Option<Span>,
    ) -> Check<()> {
        let class = self.start_class(&written.header, span, doc)?;
        self.self_construction = None;
        let built = self.scoped(Level::Class, |checker| {
            checker.class = Some(class);
            checker.add_generics(&written.header.generics)?;
            checker.class_body(class, written)
        });
        let functions = &self.symbols.functions;
        let open =
            self.forwards.extract_if(.., |&mut method| functions[method].class == Some(class));
        let open: Vec<_> = open.map(Symbol::Function).collect();
        if built.is_err() {
            self.symbols.modules[self.module]
                .classes
                .insert(written.header.name.name, Symbol::Broken);
        }
        built?;
        if !open.is_empty() {
            return Err(self.unresolved(written.end, "the class ends while", &open));
        }
        self.self_construction.map_or(Ok(()), |span| self.require_concrete(class, span))
    }

    fn start_class(
        &mut self,
        header: &tree::Header,
        span: Span,
        doc: Option<Span>,
    ) -> Check<ClassId> {
        let (name, generics) = (header.name, header.generics.len());
        let site = self.site(name.span, doc);
        let id = match self.symbols.modules[self.module].classes.get(&name.name) {
            Some(&Symbol::Class(id))
                if self.symbols.classes[id].is_forward && self.level == Level::File =>
            {
                id
            }
            _ => {
                self.require_new_class(name, span)?;
                return Ok(self.symbols.add_class(Class {
                    generics,
                    ..Class::new(name.name, ClassKind::Record, self.module, site)
                }));
            }
        };
        let place = self.symbols.place_of(Symbol::Class(id));
        let class = &mut self.symbols.classes[id];
        (class.is_forward, class.site) = (false, site);
        let declared = class.generics;
        if declared == generics {
            return Ok(id);
        }
        let message = format!(
            "`{}` was declared with {}, not {generics}",
            self.text(name.name),
            count(declared, "generic")
        );
        Err(self.problem(name.span, message).note(place, "declared `forward` here"))
    }

    fn class_body(&mut self, class: ClassId, written: &tree::Class) -> Check<()> {
        let (header, ty) = (&written.header, self.symbols.own_type(class));
        let mut constructor =
            Function::new(Name::CONSTRUCTOR, self.module, self.symbols.classes[class].site);
        (constructor.class, constructor.progress, constructor.generics) =
            (Some(class), Progress::Starting, self.generics);
        (constructor.ty, constructor.params) =
            self.signature(&header.params, None, ty, Owner::Function)?;
        let constructor = self.symbols.functions.add(constructor);
        self.symbols.classes[class].constructor = Some(constructor);
        self.frames.push(Frame::new(constructor, FrameKind::Constructor));
        let parent = written
            .parent
            .as_ref()
            .map(|parent| self.inherit(class, &parent.modules, parent.name))
            .transpose()?;
        let instance = self.hidden_variable(ty);
        let params = self.parameter_variables(constructor, Some(instance), &header.params)?;
        let mut steps = Vec::new();
        for (param, &(variable, _)) in header.params.iter().zip(&params[1..]) {
            if let (Some(name), Some(access)) = (param.name, param.property) {
                let value = self.variable_node(variable, name.span);
                let property =
                    self.declare_property(class, name, self.type_of(value), access, None)?;
                steps.push(self.initialize(instance, property, value, name.span));
            }
        }
        if let (Some(parent), Some(written)) = (parent, &written.parent) {
            steps.push(self.call_parent(parent, written, instance)?);
        }
        self.frame().receiver = Some(instance);
        let body = self.statements(&written.body);
        // Each method leaves an empty step, which every subclass's construction would look through.
        if let NodeKind::Block(statements) = &self.out.nodes[body].kind {
            steps.extend(
                statements
                    .iter()
                    .filter(|&&step| !matches!(self.out.nodes[step].kind, NodeKind::Unit)),
            );
        }
        let code = self.node(NodeKind::Block(steps), Type::UNIT, header.name.span);
        let code = self.then_give(code, instance, written.end);
        self.finish_body(params, code);
        Ok(())
    }

    /// Gives `class` its parent, and returns the parent's constructor.
    pub(super) fn inherit(
        &mut self,
        class: ClassId,
        modules: &[Ident],
        name: Ident,
    ) -> Check<FunctionId> {
        let id = self.class_named(modules, name)?;
        let parent = &self.symbols.classes[id];
        let reason = match parent.constructor {
            _ if id == class => "it is this very class",
            _ if parent.is_enum() => "it is an enum",
            _ if parent.kind == ClassKind::Opaque => "it is built in",
            None => "it has no body yet",
            _ if parent.generics > self.symbols.classes[class].generics => {
                "a subclass must repeat its parent's generics"
            }
            _ if are_too_many(self.symbols.ancestry(id).count()) => {
                "it already has too many ancestors"
            }
            Some(constructor) => {
                let Class { field_count, slot_count, abstract_count, .. } = *parent;
                let class = &mut self.symbols.classes[class];
                class.parent = Some(id);
                class.field_count = field_count;
                class.slot_count = slot_count;
                class.abstract_count = abstract_count;
                return Ok(constructor);
            }
        };
        self.refuse(
            name.span,
            format!("`{}` cannot be inherited from: {reason}", self.text(name.name)),
        )
    }

    fn call_parent(
        &mut self,
        constructor: FunctionId,
        parent: &tree::Parent,
        instance: VariableId,
    ) -> Check<NodeId> {
        let target = self.function_target(constructor, parent.name.span)?;
        let target = Target { callee: Callee::Inherited(constructor, instance), ..target };
        // The arguments see the parameters, but no member.
        let class = self.class.take();
        let call = self.apply(target, &parent.args, Type::UNKNOWN, parent.name.span);
        self.class = class;
        call
    }

    /// A member that a new one in `class` would clash with. A parent's private ones do not.
    pub(super) fn visible_member(&mut self, class: ClassId, name: Ident) -> Option<Symbol> {
        let member = self.symbols.member(class, name.name)?;
        let (owner, access) = match member {
            Symbol::Function(id) => {
                (self.symbols.functions[id].class, self.symbols.functions[id].access)
            }
            Symbol::Property(id) => {
                (Some(self.symbols.properties[id].class), self.symbols.properties[id].access)
            }
            _ => return Some(member),
        };
        (access != Access::Private || owner == Some(class)).then_some(member)
    }

    pub(super) fn declare_property(
        &mut self,
        class: ClassId,
        name: Ident,
        ty: Type,
        access: Access,
        doc: Option<Span>,
    ) -> Check<PropertyId> {
        if let Some(earlier) = self.visible_member(class, name) {
            return Err(self.redeclared(name, earlier));
        }
        let site = self.site(name.span, doc);
        let owner = &mut self.symbols.classes[class];
        let property = Property {
            name: name.name,
            ty,
            class,
            site,
            access,
            field: owner.field_count,
            is_ready: true,
        };
        let property = self.symbols.properties.add(property);
        owner.field_count += 1;
        owner.add_member(name.name, Symbol::Property(property));
        Ok(property)
    }

    /// `public var @name = value`
    pub(super) fn property_declaration(
        &mut self,
        binding: &Binding,
        access: Access,
        doc: Option<Span>,
    ) -> Check<NodeId> {
        let (Level::Class, Some(class), Some(instance)) =
            (self.level, self.class, self.frame().receiver)
        else {
            return self
                .refuse(binding.name.span, "a property is declared directly inside a class");
        };
        let id = self.declare_property(class, binding.name, Type::UNKNOWN, access, doc)?;
        self.symbols.properties[id].is_ready = false;
        let (value, ty) = self.first_value(binding).inspect_err(|_: &Problem| {
            self.symbols.classes[class].members.insert(binding.name.name, Symbol::Broken);
        })?;
        let property = &mut self.symbols.properties[id];
        (property.ty, property.is_ready) = (ty, true);
        Ok(self.initialize(instance, id, value, binding.name.span))
    }

    fn initialize(
        &mut self,
        instance: VariableId,
        property: PropertyId,
        value: NodeId,
        span: Span,
    ) -> NodeId {
        let Property { field, ty, .. } = self.symbols.properties[property];
        let instance = self.variable_node(instance, span);
        let target = self.node(NodeKind::Field(instance, field), ty, span);
        self.node(NodeKind::Assign(None, target, value), ty, span)
    }

    /// The function that the name of a class stands for.
    pub(super) fn constructor(&mut self, id: ClassId, span: Span) -> Check<FunctionId> {
        let (class, name) = (&self.symbols.classes[id], self.symbols.class_name(id));
        let Some(constructor) = class.constructor else {
            let reason = match class.variants.first() {
                Some(&first) => format!(
                    "is an enum; name a variant, such as `{name}.{}`",
                    self.text(self.symbols.variants[first].name)
                ),
                None if class.is_forward => "cannot be constructed before it has a body".into(),
                None => "has no constructor".into(),
            };
            return self.refuse(span, format!("`{name}` {reason}"));
        };
        match self.class == Some(id) {
            true => self.self_construction = Some(span),
            false => self.require_concrete(id, span)?,
        }
        self.usable(constructor, span)
    }

    fn require_concrete(&self, class: ClassId, span: Span) -> Check<()> {
        if self.symbols.classes[class].abstract_count == 0 {
            return Ok(());
        }
        let mut methods = vec![None; self.symbols.classes[class].slot_count];
        for &method in
            self.symbols.ancestry(class).flat_map(|id| &self.symbols.classes[id].virtuals)
        {
            methods[self.symbols.functions[method].slot].get_or_insert(method);
        }
        let missing: Vec<_> =
            methods.into_iter().flatten().filter(|&method| self.is_abstract(method)).collect();
        let Some(&first) = missing.first() else { return Ok(()) };
        let titles = listing(missing.iter().map(|&method| self.symbols.title(method)));
        let problem = self.problem(
            span,
            format!(
                "`{}` cannot be constructed: it has no body for {titles}",
                self.symbols.class_name(class)
            ),
        );
        Err(problem.note(self.symbols.place_of(Symbol::Function(first)), "declared `forward` here"))
    }
}
