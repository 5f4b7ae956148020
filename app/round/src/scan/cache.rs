//! The most recently used instances, within a bound on their memory.

use std::collections::VecDeque;
use std::sync::Arc;

use bookscan_model::Instance;
use bookscan_model::files::FileError;
use bookscan_model::read::read_instance;
use parking_lot::Mutex;

use crate::summary::InstanceSummary;

/// About thirty instances of Hash Code size. The latest is kept whatever its size.
const CAPACITY_BYTES: usize = 150_000_000;

#[derive(Debug, Default)]
pub struct InstanceCache {
    /// By fingerprint, the latest first.
    recent: Mutex<VecDeque<(String, Arc<Instance>)>>,
}

impl InstanceCache {
    pub fn keep(&self, fingerprint: &str, instance: Arc<Instance>) {
        let mut recent = self.recent.lock();
        recent.retain(|(kept, _)| kept != fingerprint);
        recent.push_front((fingerprint.into(), instance));
        let mut bytes = 0;
        let fitting = recent.iter().take_while(|(_, instance)| {
            bytes += size_of_val(instance.scores())
                + instance.arrays().map(size_of_val).iter().sum::<usize>();
            bytes <= CAPACITY_BYTES
        });
        let fitting = fitting.count();
        recent.truncate(fitting.max(1));
    }

    /// The instance from the cache, or from its file if that still holds it.
    pub fn load(&self, summary: &InstanceSummary) -> Result<Arc<Instance>, FileError> {
        let kept =
            self.recent.lock().iter().find(|(kept, _)| *kept == summary.fingerprint).cloned();
        let instance = match kept {
            Some((_, instance)) => instance,
            None => {
                let path = summary.path.clone().unwrap_or_else(|| summary.name.clone().into());
                let instance = read_instance(&path)?.instance;
                if instance.fingerprint() != summary.fingerprint {
                    return Err(FileError::new(
                        &path,
                        "the instance has changed since it was opened",
                    ));
                }
                Arc::new(instance)
            }
        };
        self.keep(&summary.fingerprint, Arc::clone(&instance));
        Ok(instance)
    }
}
