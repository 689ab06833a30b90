use super::Value;

/// FNV-1a. Stored fingerprints and seeded rows depend on it, so it must never change.
pub fn stable_hash(state: u64, bytes: &[u8]) -> u64 {
    const OFFSET: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    bytes.iter().fold(state ^ OFFSET, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(PRIME))
}

impl Value {
    /// Folds this value into `state`, the same on every platform and in every release.
    pub fn fingerprint(&self, state: u64) -> u64 {
        match self {
            Value::Null => stable_hash(state, b"n"),
            Value::Bool(flag) => stable_hash(state, &[b'b', u8::from(*flag)]),
            Value::Int(whole) => stable_hash(state ^ 1, &whole.to_le_bytes()),
            Value::Float(number) => stable_hash(state ^ 2, &number.to_le_bytes()),
            Value::Text(text) => stable_hash(stable_hash(state, b"s"), text.as_bytes()),
            Value::Array(items) => stable_hash(
                items.iter().fold(stable_hash(state, b"["), |hash, item| item.fingerprint(hash)),
                b"]",
            ),
            Value::Object(object) => {
                let fields = object.iter().fold(stable_hash(state, b"{"), |hash, (key, value)| {
                    value.fingerprint(stable_hash(hash, key.as_bytes()))
                });
                stable_hash(fields, b"}")
            }
        }
    }
}
