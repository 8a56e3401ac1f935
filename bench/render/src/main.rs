//! `bench-render render|compile FILE COUNT THREADS` does one thing `COUNT` times in all, and then
//! prints what the template gives. A `.ul4` file goes to Polylect and a `.j2` file to minijinja,
//! each with its default settings. `FILE`'s twin in `.json`, if there is one, has the variables.

use std::hint::black_box;
use std::path::Path;
use std::{env, fs, thread};

use serde_json::Value as Json;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

trait Template: Sized + Sync {
    fn compile(text: &str) -> Result<Self>;

    /// Converts the data once, renders `count` times, and gives the last output.
    fn render(&self, data: &Json, count: usize) -> Result<String>;
}

impl Template for (polylect::Engine, polylect::Program) {
    fn compile(text: &str) -> Result<Self> {
        let mut engine = polylect::Engine::new();
        engine.set_jit(polylect::Jit::Auto);
        let program = engine.compile("template.ul4", text)?;
        Ok((engine, program))
    }

    fn render(&self, data: &Json, count: usize) -> Result<String> {
        let (mut vm, variables) = (self.0.vm(), polylect::Variables::new(data)?);
        (0..count).try_fold(String::new(), |_, _| Ok(black_box(vm.render(&self.1, &variables)?)))
    }
}

impl Template for minijinja::Environment<'static> {
    fn compile(text: &str) -> Result<Self> {
        let mut environment = minijinja::Environment::new();
        environment.add_template_owned("template", text.to_owned())?;
        Ok(environment)
    }

    fn render(&self, data: &Json, count: usize) -> Result<String> {
        let template = self.get_template("template")?;
        let variables = minijinja::Value::from(minijinja::value::Serde(data));
        (0..count)
            .try_fold(String::new(), |_, _| Ok(black_box(template.render(variables.clone())?)))
    }
}

fn repeat<T: Template>(verb: &str, file: &Path, count: usize, threads: usize) -> Result<String> {
    let text = fs::read_to_string(file)?;
    let data = match file.with_extension("json") {
        twin if twin.exists() => serde_json::from_str(&fs::read_to_string(twin)?)?,
        _ => Json::Object(Default::default()),
    };
    if verb == "compile" {
        (1..count).try_for_each(|_| T::compile(&text).map(|compiled| drop(black_box(compiled))))?;
        return T::compile(&text)?.render(&data, 1);
    }
    let template = T::compile(&text)?;
    let share = || template.render(&data, count.div_ceil(threads));
    thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|_| scope.spawn(share)).collect();
        let output = share()?;
        for other in others {
            if other.join().map_err(|_| "a thread panicked")?? != output {
                return Err("the threads' outputs differ".into());
            }
        }
        Ok(output)
    })
}

fn main() -> Result<()> {
    let words: Vec<String> = env::args().skip(1).collect();
    let [verb, file, count, threads] = &words[..] else {
        return Err("usage: bench-render render|compile FILE COUNT THREADS".into());
    };
    let repeat = if file.ends_with(".j2") {
        repeat::<minijinja::Environment>
    } else {
        repeat::<(polylect::Engine, polylect::Program)>
    };
    print!("{}", repeat(verb, file.as_ref(), count.parse()?, threads.parse()?)?);
    Ok(())
}
