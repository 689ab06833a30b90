use std::collections::HashSet;

use super::{Keys, Text};

/// The fields that some objects have between them, in the order first seen.
#[derive(Default)]
pub struct Fields {
    pub names: Vec<Text>,
    seen: HashSet<Text>,
    /// Objects mostly have the fields of the one before.
    latest: Keys,
}

impl Fields {
    pub fn add(&mut self, keys: &Keys) {
        if *keys != self.latest {
            self.names.extend(keys.iter().filter(|name| self.seen.insert((*name).clone())).cloned());
            self.latest = keys.clone();
        }
    }
}
