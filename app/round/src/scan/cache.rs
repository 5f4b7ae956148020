//! The most recently used instances, within a bound on their memory.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use bookscan_files::FileError;
use bookscan_history::InstanceSummary;
use bookscan_model::Instance;
use parking_lot::Mutex;

use crate::loading::InstanceSource;

/// About twenty instances of Hash Code size. The latest is kept whatever its size.
const CAPACITY_BYTES: usize = 150_000_000;

#[derive(Debug, Default)]
pub struct InstanceCache(Mutex<Recent>);

#[derive(Debug, Default)]
struct Recent {
    /// By fingerprint, each with the number of its last use.
    instances: HashMap<String, (u64, Arc<Instance>)>,
    /// The fingerprints by that number.
    uses: BTreeMap<u64, String>,
    bytes: usize,
}

impl InstanceCache {
    pub fn keep(&self, fingerprint: &str, instance: Arc<Instance>) {
        let Recent { instances, uses, bytes } = &mut *self.0.lock();
        let now = uses.last_key_value().map_or(0, |(last, _)| last + 1);
        *bytes += instance.bytes();
        uses.insert(now, fingerprint.into());
        if let Some((used, earlier)) = instances.insert(fingerprint.into(), (now, instance)) {
            uses.remove(&used);
            *bytes -= earlier.bytes();
        }
        while *bytes > CAPACITY_BYTES && uses.len() > 1 {
            let oldest = uses.pop_first().and_then(|(_, oldest)| instances.remove(&oldest));
            *bytes -= oldest.map_or(0, |(_, instance)| instance.bytes());
        }
    }

    /// The instance from the cache, or from its file if that still holds it.
    pub fn load(&self, summary: &InstanceSummary) -> Result<Arc<Instance>, FileError> {
        let held =
            self.0.lock().instances.get(&summary.fingerprint).map(|(_, one)| Arc::clone(one));
        let instance = InstanceSource { summary: summary.clone(), held }.load()?;
        self.keep(&summary.fingerprint, Arc::clone(&instance));
        Ok(instance)
    }
}
