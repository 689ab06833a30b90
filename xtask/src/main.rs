//! Writes the JavaScript glue for a WASM module. It shares the lock file with the crate, so the two halves of
//! wasm-bindgen are always the same version.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder] = &arguments[..] else { return Err("usage: xtask MODULE.wasm FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("module").no_modules(true)?;
    bindgen.typescript(true).ts_typed_array_buffers(true).omit_default_module_path(true);
    Ok(bindgen.generate(folder)?)
}
