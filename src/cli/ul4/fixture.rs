//! Gives a template its data and its neighbours when `polylect test` renders it.

use std::path::{Path, PathBuf};

use polylect_core::Dict;

use super::inputs::blame_user;
use super::{data, job};
use crate::{Compiler, Result, Variables, Vm};

/// The files beside `page.ul4` that hold its variables, as `page.EXTENSION`.
const DATA_EXTENSIONS: [&str; 4] = ["json", "yaml", "yml", "toml"];

/// The variables of `template`. With a `folder`, its templates become globals of `vm`.
pub(crate) fn prepare_test(
    vm: &mut Vm,
    compiler: &Compiler,
    template: &Path,
    folder: Option<&Path>,
) -> Result<Variables> {
    let defaults = data::Defaults { format: None, encoding: None, settings: &[] };
    let beside = DATA_EXTENSIONS.iter().map(|extension| template.with_extension(extension));
    let open = |path: PathBuf| data::Input::open(&path.into_os_string().into(), &defaults);
    let files = beside.filter(|path| path.is_file()).map(open).collect::<Result<Vec<_>>>()?;
    let templates = folder.map(|folder| job::read_folder(compiler, folder)).transpose()?;
    let variables = vm.enter(|cx| {
        let variables = Dict::new();
        files.iter().try_for_each(|file| file.merge_into(&variables))?;
        if let Some(templates) = &templates {
            let globals = templates.to_values(cx)?.copy()?;
            data::merge(&globals, &variables)?;
            polylect_ul4::set_globals(cx, globals);
        }
        Ok(variables)
    });
    variables.map(Variables).map_err(blame_user)
}
