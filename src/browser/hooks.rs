use wasm_bindgen::prelude::*;

use crate::generate::{CustomCall, Host};
use crate::value::{Value, parse_json};

#[wasm_bindgen(typescript_custom_section)]
const HOOKS: &str = r#"
export interface Hooks {
  /** Runs a user's generator on JSON arguments. Gives JSON, or throws a message. */
  generate(name: string, call: string, random: () => number): string
  progress(done: number, total: number): void
  /** Stored data has changed; `events` is a JSON array for `change` listeners. */
  changed(events: string): void
}
"#;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Hooks")]
    pub type Hooks;

    #[wasm_bindgen(method, catch, js_name = generate)]
    fn run_generator(
        this: &Hooks,
        name: &str,
        call: &str,
        random: &mut dyn FnMut() -> f64,
    ) -> Result<String, JsValue>;

    #[wasm_bindgen(method, js_name = progress)]
    fn report_progress(this: &Hooks, done: usize, total: usize);

    #[wasm_bindgen(method)]
    pub fn changed(this: &Hooks, events: &str);

    // Unlike crypto.randomUUID, this exists outside secure contexts too.
    #[wasm_bindgen(js_namespace = crypto, js_name = getRandomValues)]
    fn fill_random(bytes: &mut [u8]);
}

impl Host for Hooks {
    fn generate(&self, name: &str, call: CustomCall) -> Result<Value, String> {
        let arguments = Value::object([
            ("row", call.row.clone().into()),
            ("index", call.index.into()),
            ("previous", call.previous.cloned().into()),
        ]);
        let json = self
            .run_generator(name, &arguments.to_json(), &mut || (call.random)())
            .map_err(|thrown| thrown.as_string().unwrap_or_default())?;
        let value = parse_json(&json).map_err(|error| error.to_string())?;
        if value.fits_in_a_row() { Ok(value) } else { Err("its result is nested too deeply".into()) }
    }

    fn progress(&self, done: usize, total: usize) {
        self.report_progress(done, total);
    }
}

pub fn now() -> i64 {
    js_sys::Date::now() as i64
}

pub fn entropy() -> u128 {
    let mut bytes = [0; 16];
    fill_random(&mut bytes);
    u128::from_le_bytes(bytes)
}
