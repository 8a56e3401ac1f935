//! The module `operator`: attribute and item access as functions, mostly for sort keys.

use polylect_core::{
    Arguments, Context, Error, Fault, List, Object, Result, Str, Tracer, Value, budget, native,
};

use crate::library::{Member, Module, Type, access, wrong_type};

pub(super) static MODULE: Module =
    Module::new("operator", "Various operators as functions", |at| {
        [&ATTRGETTER, &ITEMGETTER].get(at).copied().map(Member::Type)
    });

static ATTRGETTER: Type =
    Type::new(Some("operator"), "attrgetter", "A function that gives attributes of its argument")
        .with_constructor(&NEW_ATTRGETTER);
static ITEMGETTER: Type =
    Type::new(Some("operator"), "itemgetter", "A function that gives items of its argument")
        .with_constructor(&NEW_ITEMGETTER);

/// A function that gives an attribute of its argument, or a list of several. A name may have dots.
///
/// ```ul4
/// <?print sorted([{"n": 2}, {"n": 1}], key=operator.attrgetter("n"))?>
/// => [{'n': 1}, {'n': 2}]
/// ```
#[native(name = "attrgetter")]
fn new_attrgetter(attrs: &[Value]) -> Result<Value> {
    if let Some(other) = attrs.iter().find(|name| name.as_str().is_none()) {
        return Err(wrong_type("the name of an attribute is a string", other));
    }
    Ok(Value::object(Getter { keys: attrs.iter().collect(), gets_items: false }))
}

/// A function that gives an item of its argument, or a list of several.
///
/// ```ul4
/// <?print operator.itemgetter(2, 0)("abc")?>
/// => ['c', 'a']
/// ```
#[native(name = "itemgetter", positional)]
fn new_itemgetter(item: &Value, items: &[Value]) -> Value {
    Value::object(Getter { keys: [item].into_iter().chain(items).collect(), gets_items: true })
}

pub(in crate::library) struct Getter {
    keys: List,
    gets_items: bool,
}

impl Getter {
    pub(in crate::library) fn own_type(&self) -> &'static Type {
        if self.gets_items { &ITEMGETTER } else { &ATTRGETTER }
    }

    fn get(&self, cx: &mut Context, owner: &Value, key: &Value) -> Result<Value> {
        budget::work(1)?;
        match key.as_str().filter(|_| !self.gets_items) {
            Some(path) => path.split('.').try_fold(owner.clone(), |owner, name| {
                budget::work(4)?;
                access::get_attr_required(cx, &owner, &Str::new(name))
            }),
            None => access::get_item_required(owner, key),
        }
    }
}

impl Object for Getter {
    fn type_name(&self) -> &str {
        self.own_type().name
    }

    fn call(&self, cx: &mut Context, _this: &Value, arguments: Arguments) -> Result<Value> {
        let ([owner], []) = (arguments.positional, arguments.keywords) else {
            return Err(Error::new(
                Fault::Arguments,
                format!("an {} takes one argument", self.type_name()),
            ));
        };
        if let [only] = &*self.keys.items() {
            return self.get(cx, owner, only);
        }
        let found = self.keys.iter().map(|key| self.get(cx, owner, &key)).collect::<Result<_>>()?;
        Ok(if self.gets_items { List::tuple(found) } else { List::from(found) }.into())
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.keys);
    }
}
