//! What an engine offers to scripts by name, and how that gets into a VM.
//!
//! Values belong to one thread, so an engine holds recipes. Each VM follows a recipe once.

use std::collections::BTreeMap;
use std::sync::Arc;

use polylect_core::interface::Shape;
use polylect_core::{Context, Result, Value};

pub(super) type Recipe = Arc<dyn Fn(&mut Context) -> Result<Value> + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Offers {
    /// Replaced on every change while anyone refers to it, so its address names this set.
    shapes: Arc<BTreeMap<String, Shape>>,
    recipes: im::HashMap<String, Recipe>,
}

/// What one VM has made of offers so far.
#[derive(Default)]
struct Installed {
    current: Option<Arc<BTreeMap<String, Shape>>>,
    /// By the address of the recipe, which is kept so that no other can take it.
    made: BTreeMap<usize, (Recipe, Value)>,
}

impl Offers {
    pub fn shapes(&self) -> &Arc<BTreeMap<String, Shape>> {
        &self.shapes
    }

    pub(super) fn insert(&mut self, name: &str, shape: Shape, recipe: Recipe) {
        Arc::make_mut(&mut self.shapes).insert(name.to_owned(), shape);
        self.recipes.insert(name.to_owned(), recipe);
    }

    /// Makes these offers, and no others, what programs linked from now on find.
    pub fn install(&self, cx: &mut Context) -> Result<()> {
        let is_current = match &cx.state::<Installed>().current {
            Some(current) => Arc::ptr_eq(current, &self.shapes),
            None => self.shapes.is_empty(),
        };
        if is_current {
            return Ok(());
        }
        // Loading a library installs its own offers, so all values are made before any is set.
        let values = self.shapes.keys().map(|name| Ok((name, follow(&self.recipes[name], cx)?)));
        let values = values.collect::<Result<Vec<_>>>()?;
        let earlier = cx.state::<Installed>().current.replace(self.shapes.clone());
        for name in earlier.iter().flat_map(|shapes| shapes.keys()) {
            cx.set_external(name, Value::UNSET);
        }
        for (name, value) in values {
            cx.set_external(name, value);
        }
        Ok(())
    }
}

fn follow(recipe: &Recipe, cx: &mut Context) -> Result<Value> {
    let address = Arc::as_ptr(recipe).addr();
    if let Some((_, value)) = cx.state::<Installed>().made.get(&address) {
        return Ok(value.clone());
    }
    let value = recipe(cx)?;
    cx.state::<Installed>().made.insert(address, (recipe.clone(), value.clone()));
    Ok(value)
}
