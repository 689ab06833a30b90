//! The user's own generators, which the host runs.

use crate::generate::compiler::Compiler;
use crate::generate::maker::Maker;
use crate::generate::settings::CustomCall;
use crate::generate::vocabulary::name_hash;
use crate::value::{Object, Problem, Value};

pub fn custom(compiler: &mut Compiler, name: &str) -> Maker {
    compiler.calls_host = true;
    let names = &compiler.settings.custom_names;
    let alike = || names.iter().find(|own| name_hash(own) == name_hash(name));
    let name = names.iter().find(|own| *own == name).or_else(alike).cloned().unwrap_or_default();
    let (host, place) = (compiler.settings.host.clone(), compiler.place.clone());
    Maker::new(move |draw| {
        let world = draw.world;
        let filled = world.own_row().into_iter().flat_map(Object::iter).filter(|field| !field.1.is_null());
        let row = Object::from_entries(filled.map(|(key, value)| (key.clone(), value.clone())).collect());
        let previous = world.tables.get(world.table).and_then(|rows| rows.get(world.row.checked_sub(1)?));
        let call = CustomCall { row: &row, index: draw.index, previous, random: &mut || draw.random.unit() };
        let result: Result<Value, String> =
            host.as_ref().map_or_else(|| Err("it cannot run here".into()), |host| host.generate(&name, call));
        result.map_or_else(
            |thrown| {
                let message = format!("The generator \"{name}\" failed at row {}: {thrown}.", world.row);
                world.fail(Problem::new(&place, message, "Mend the function in the \"generators\" option."))
            },
            Some,
        )
    })
}
