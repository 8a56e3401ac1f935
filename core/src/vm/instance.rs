//! A program linked into a VM: its constants, globals and the caches of its sites.
#![allow(unsafe_code)]

use std::cell::{Cell, UnsafeCell};
use std::sync::Arc;

use foldhash::HashMap;

use super::frames::Site;
use super::methods::MethodCache;
use super::{Context, Links};
use crate::budget::Charge;
use crate::compile::{Compiled, ConstId, GlobalId, Instr, NativeId};
use crate::ir::{ClassDef, Const, Constant, Exported, FunctionId, Global};
use crate::value::{Closure, Shared, Tag};
use crate::{
    Class, Dict, Error, Fault, Handle, Native, Object, Program, Result, Str, Tracer, Value,
};

/// A program linked into a VM, with globals of its own. Its functions keep it alive.
#[derive(Clone, Debug)]
pub struct Instance(Handle<Linked>);

pub(crate) struct Linked {
    program: Program,
    /// The start of the program's code, saving a load on each call.
    pub(super) code: *const Instr,
    /// The same for the text that it writes.
    pub(super) text: *const u8,
    pub(super) max_depth: usize,
    #[cfg_attr(not(jit), expect(dead_code))]
    pub(super) links: Links,
    /// Written while linking and by the collector; no reference into one outlasts an instruction.
    constants: Box<[UnsafeCell<Value>]>,
    globals: Box<[Shared]>,
    /// For each key site, its key and where that was found last.
    pub(super) keys: Box<[(Str, Cell<u32>)]>,
    /// One for each call site.
    pub(super) methods: Box<[MethodCache]>,
    _charge: Charge,
}

impl Linked {
    #[inline(always)]
    pub fn program(&self) -> &Compiled {
        &self.program.0
    }

    pub(super) fn constant(&self, constant: Const) -> Value {
        // SAFETY: cloning runs no other code.
        self.constants
            .get(constant.index())
            .map_or(Value::UNSET, |it| unsafe { (*it.get()).clone() })
    }

    fn set_constant(&self, index: usize, value: Value) {
        // SAFETY: no reference into a constant is live outside an instruction.
        drop(unsafe { self.constants[index].get().replace(value) });
    }

    pub(super) fn global(&self, global: GlobalId) -> &Shared {
        &self.globals[global.0 as usize]
    }

    /// # Safety
    /// The id is an operand of this program, and the reference is dropped before other code runs.
    #[inline(always)]
    pub(super) unsafe fn constant_operand(&self, constant: ConstId) -> &Value {
        // SAFETY: operands were checked against the number of constants.
        unsafe { &*self.constants.get_unchecked(constant.0 as usize).get() }
    }

    /// `None` while the instance is being linked, or after the collector emptied it.
    ///
    /// # Safety
    /// As for [`Linked::constant_operand`], of an operand that is a class.
    #[inline(always)]
    pub(super) unsafe fn class_operand(&self, class: ConstId) -> Option<&Handle<Class>> {
        // SAFETY: linking stores nothing but a class in such a constant.
        unsafe {
            let value = self.constant_operand(class);
            (value.tag() == Tag::Object).then(|| Handle::of_unchecked(value))
        }
    }

    /// # Safety
    /// The id is an operand of this program.
    #[inline(always)]
    pub(super) unsafe fn global_operand(&self, global: GlobalId) -> &Shared {
        // SAFETY: operands were checked against the number of globals.
        unsafe { self.globals.get_unchecked(global.0 as usize) }
    }

    #[inline(always)]
    pub(super) fn native(&self, native: NativeId) -> &'static Native {
        self.program().natives[usize::from(native.0)]
    }

    #[inline]
    pub(super) fn instance(&self) -> Instance {
        // SAFETY: `link_with` makes every `Linked`, and puts it in a handle at once.
        Instance(unsafe { Handle::from_content(self) })
    }

    /// A closure of one of the program's functions.
    #[inline]
    pub(super) fn closure(&self, function: usize, capture: impl FnMut(usize) -> Value) -> Value {
        let function = &self.program().functions[function];
        // SAFETY: the bytecode check saw a header at each function's entry.
        unsafe {
            Closure::make(
                &self.instance().0,
                function.entry as u32,
                function.captures as u32,
                capture,
            )
        }
    }
}

impl Object for Linked {
    fn type_name(&self) -> &str {
        "instance"
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all(&self.globals);
        (0..self.constants.len() as u32).for_each(|at| tracer.visit(&self.constant(Const(at))));
    }

    fn clear(&self) {
        (0..self.constants.len()).for_each(|at| self.set_constant(at, Value::UNSET));
    }
}

impl Instance {
    pub(crate) fn of(value: &Value) -> Option<Instance> {
        value.as_handle().cloned().map(Instance)
    }

    /// The program that it is an instance of.
    pub fn program(&self) -> &Program {
        &self.0.program
    }

    /// The top level, as a function.
    pub fn main(&self) -> Value {
        self.0.closure(0, |_| Value::UNSET)
    }

    /// A function of the program, unless it captures something.
    pub fn function(&self, function: FunctionId) -> Option<Value> {
        let captures = self.0.program().functions.get(function.index())?.captures;
        (captures == 0).then(|| self.0.closure(function.index(), |_| Value::UNSET))
    }

    /// The value of a constant.
    pub fn constant(&self, constant: Const) -> Value {
        self.0.constant(constant)
    }

    /// The value of a global, which may be unset.
    pub fn global(&self, global: Global) -> Value {
        self.0.globals.get(global.index()).map_or(Value::UNSET, Shared::get)
    }

    /// Assigns a global.
    pub fn set_global(&self, global: Global, value: Value) {
        if let Some(cell) = self.0.globals.get(global.index()) {
            cell.set(value);
        }
    }

    /// The last global that was declared with this name.
    pub fn global_named(&self, name: &str) -> Option<Global> {
        self.0.program().globals.iter().rposition(|it| **it == *name).map(|at| Global(at as u32))
    }

    /// The globals that are set, by name.
    pub fn globals(&self) -> impl Iterator<Item = (&str, Value)> {
        self.cells().map(|(name, cell)| (name, cell.get())).filter(|(_, value)| !value.is_unset())
    }

    fn cells(&self) -> impl Iterator<Item = (&str, &Shared)> {
        self.0.program().globals.iter().map(|name| &**name).zip(&self.0.globals)
    }

    /// The program's exports by name, as they are now. Those that are unset are left out.
    pub fn exports(&self) -> Result<Dict> {
        let program = self.0.program();
        let values = program.exported.iter().map(|exported| match *exported {
            Exported::Function(function) => self.function(function).unwrap_or(Value::UNSET),
            Exported::Global(global) => self.global(global),
        });
        let names = program.exports.iter().map(|export| &export.name);
        Dict::from_entries(names.zip(values).filter(|(_, value)| !value.is_unset()))
    }
}

/// For [`Tracer::visit`], in an object that holds an instance.
impl AsRef<Value> for Instance {
    fn as_ref(&self) -> &Value {
        self.0.as_ref()
    }
}

impl Context<'_> {
    /// Links a program, with fresh globals.
    pub fn link(&mut self, program: &Program) -> Result<Instance> {
        self.link_with(program, |_| None)
    }

    /// Links a program the first time that this VM sees it, and then gives the same instance.
    pub fn link_once(&mut self, program: &Program) -> Result<Instance> {
        let address = Arc::as_ptr(&program.0) as usize;
        if let Some(instance) = self.vm.linked.get(&address) {
            return Ok(instance.clone());
        }
        let instance = self.link(program)?;
        // Before the table grows, forget the programs that nobody can ask for again.
        if self.vm.linked.len() == self.vm.linked.capacity() {
            self.vm.linked.retain(|_, known| known.program().is_held_by_a_host());
        }
        self.vm.linked.insert(address, instance.clone());
        Ok(instance)
    }

    /// Links a program that shares those of its globals whose names `other` has too.
    pub fn link_beside(&mut self, program: &Program, other: &Instance) -> Result<Instance> {
        self.link_after(program, std::slice::from_ref(other))
    }

    /// Like [`Context::link_beside`], for many. Each global is shared with the last that has it.
    pub fn link_after(&mut self, program: &Program, earlier: &[Instance]) -> Result<Instance> {
        let cells: HashMap<&str, &Shared> = earlier.iter().flat_map(Instance::cells).collect();
        self.link_with(program, |name| cells.get(name).map(|&cell| cell.clone()))
    }

    /// Links a program that shares these globals of `other`: pairs of that one's and its own.
    pub(crate) fn link_sharing(
        &mut self,
        program: &Program,
        other: &Instance,
        pairs: &[(Global, Global)],
    ) -> Result<Instance> {
        let cell = |&(theirs, own): &(Global, Global)| {
            Some((&**program.0.globals.get(own.index())?, other.0.globals.get(theirs.index())?))
        };
        let cells: HashMap<&str, &Shared> = pairs.iter().filter_map(cell).collect();
        self.link_with(program, |name| cells.get(name).map(|&cell| cell.clone()))
    }

    /// The instance whose code called the running native, or whose constant it computes.
    pub fn instance(&self) -> Option<Instance> {
        self.vm.frames.calling_instance()
    }

    fn link_with(
        &mut self,
        program: &Program,
        shared: impl Fn(&str) -> Option<Shared>,
    ) -> Result<Instance> {
        let compiled = &*program.0;
        self.vm.profiler.iter().for_each(|profiler| profiler.note_linked(program));
        let key = |key: &Const| match &compiled.constants[key.index()] {
            Constant::Str(text) => (Str::new(text), Cell::new(0)),
            _ => Default::default(),
        };
        let global = |name: &str| shared(name).unwrap_or_else(|| Shared::new(Value::UNSET));
        let slots = compiled.constants.len() + compiled.keys.len() + compiled.call_sites.len();
        // Code that a script has compiled in mid-run is memory of the script's.
        let code = if self.depth() > 0 { 2 * compiled.code.len() } else { 0 };
        let charge = Charge::new((slots + code) * size_of::<Value>())?;
        let constants: Box<[_]> =
            compiled.constants.iter().map(|_| UnsafeCell::new(Value::UNSET)).collect();
        let globals: Box<[_]> = compiled.globals.iter().map(|name| global(name)).collect();
        let keys: Box<[_]> = compiled.keys.iter().map(key).collect();
        let instance = Instance(Handle::new(Linked {
            _charge: charge,
            links: Links::new(&compiled.tiers, self.vm.jit, &constants, &globals, &keys),
            program: program.clone_for_instance(),
            code: compiled.code.as_ptr(),
            text: compiled.text.as_ptr(),
            max_depth: compiled.semantics.max_depth(),
            constants,
            globals,
            keys,
            methods: compiled.call_sites.iter().map(MethodCache::new).collect(),
        }));
        self.vm.frames.allow_depth(instance.0.max_depth);
        // SAFETY: the instance outlives the call.
        unsafe { self.at_site(Site::linking(&instance.0), |cx| cx.make_constants(&instance.0))? };
        Ok(instance)
    }

    fn make_constants(&mut self, linked: &Linked) -> Result<()> {
        for (index, constant) in linked.program().constants.iter().enumerate() {
            let value = self.make_constant(linked, constant)?;
            if linked.program().is_class[index] {
                as_class(&value)?;
            }
            linked.set_constant(index, value);
        }
        Ok(())
    }

    fn make_constant(&mut self, linked: &Linked, constant: &Constant) -> Result<Value> {
        Ok(match *constant {
            Constant::Unset => Value::UNSET,
            Constant::None => Value::NONE,
            Constant::Bool(truth) => truth.into(),
            Constant::Int(number) => number.into(),
            Constant::Float(number) => number.0.into(),
            Constant::Byte(byte) => Value::byte(byte),
            Constant::Str(ref text) => Str::concat(&[text])?.into(),
            Constant::BigInt(ref number) => number.clone().into(),
            Constant::Atom(atom) => atom.into(),
            Constant::Native(native) => native.into(),
            Constant::Function(function) => linked.closure(function.index(), |_| Value::UNSET),
            Constant::External(ref name) => self.link_external(name)?.unwrap_or(Value::UNSET),
            Constant::Callable(ref callable) => callable.to_value(),
            Constant::Type(def) => def.to_value(),
            Constant::Library(module) => module.to_value(),
            Constant::Class(ref class) => Value::object(make_class(linked, class)?),
            Constant::Computed(native, ref arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|&it| linked.constant(it)).collect();
                self.call(&native.into(), &arguments)?
            }
        })
    }
}

fn make_class(linked: &Linked, def: &ClassDef) -> Result<Class> {
    let method = |method: &FunctionId| linked.closure(method.index(), |_| Value::UNSET);
    Ok(Class {
        name: Str::new(&def.name),
        parent: def.parent.map(|parent| as_class(&linked.constant(parent))).transpose()?,
        fields: def.fields.iter().map(Str::from).collect(),
        tag: def.tag,
        methods: def.methods.iter().map(method).collect(),
        data: def.data.map_or(Value::NONE, |data| linked.constant(data)),
    })
}

fn as_class(value: &Value) -> Result<Handle<Class>> {
    value.as_handle().cloned().ok_or_else(|| Error::new(Fault::Internal, "a constant is no class"))
}
