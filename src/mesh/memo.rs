//! Remembers one value that is derived from a mesh, under a style's settings as a rule.

use std::sync::Arc;

use parking_lot::Mutex;

/// The latest result, and the settings that it was computed for. A mesh outlives a change of style,
/// so a result must not be used under other settings.
pub struct Memo<K, T: ?Sized>(Mutex<Option<(K, Arc<T>)>>);

impl<K: PartialEq, T: ?Sized> Memo<K, T> {
    pub fn new() -> Self {
        Self(Mutex::new(None))
    }

    pub fn get<V: Into<Arc<T>>>(&self, settings: K, compute: impl FnOnce() -> V) -> Arc<T> {
        let mut latest = self.0.lock();
        latest.take_if(|(old, _)| *old != settings);
        latest.get_or_insert_with(|| (settings, compute().into())).1.clone()
    }
}
