//! A cache that evicts entries by age, and is emptied when it would pass its size limit.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// An entry outlives its last use by twice as many frames as it was in use for, up to this many.
const MAX_IDLE_FRAMES: u64 = 600;

pub struct Cache<K, V> {
    entries: FxHashMap<K, CacheEntry<V>>,
    frame: u64,
    bytes: usize,
    cap_bytes: usize,
}

struct CacheEntry<V> {
    value: V,
    bytes: usize,
    /// The frame in which the entry was inserted.
    inserted: u64,
    /// The last frame in which the entry was used.
    last_used: u64,
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    pub fn new(cap_bytes: usize) -> Self {
        Self { entries: FxHashMap::default(), frame: 0, bytes: 0, cap_bytes }
    }

    pub fn get(&mut self, key: &K) -> Option<V> {
        let entry = self.entries.get_mut(key)?;
        entry.last_used = self.frame;
        Some(entry.value.clone())
    }

    pub fn insert(&mut self, key: K, value: V, bytes: usize) {
        // The largest entries save the most work, so an entry larger than the cap is still kept. It
        // counts as three quarters of the cap.
        let bytes = bytes.min(self.cap_bytes / 4 * 3) + size_of::<(K, CacheEntry<V>)>();
        if self.bytes + bytes > self.cap_bytes {
            self.entries.clear();
            self.bytes = 0;
        }
        let entry = CacheEntry { value, bytes, inserted: self.frame, last_used: self.frame };
        self.bytes += bytes;
        self.bytes -= self.entries.insert(key, entry).map_or(0, |old| old.bytes);
    }

    pub fn next_frame(&mut self) {
        self.frame += 1;
        let idle_limit = |entry: &CacheEntry<V>| {
            (2 * (entry.last_used - entry.inserted)).clamp(1, MAX_IDLE_FRAMES)
        };
        self.entries.retain(|_, entry| self.frame - entry.last_used <= idle_limit(entry));
        self.bytes = self.entries.values().map(|entry| entry.bytes).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reused_entry_outlives_an_unused_one() {
        let mut cache = Cache::new(1 << 20);
        cache.insert("wall", (), 10);
        cache.insert("pose", (), 10);
        for _ in 0..5 {
            cache.next_frame();
            cache.get(&"wall");
        }
        (0..10).for_each(|_| cache.next_frame());
        assert_eq!((cache.get(&"wall"), cache.get(&"pose")), (Some(()), None));
    }

    #[test]
    fn an_entry_past_the_cap_is_kept_with_small_ones_but_not_with_another() {
        let mut cache = Cache::new(10_000);
        cache.insert("statue", (), 50_000);
        cache.insert("plinth", (), 100);
        assert_eq!((cache.get(&"statue"), cache.get(&"plinth")), (Some(()), Some(())));
        cache.insert("mountain", (), 50_000);
        assert_eq!((cache.get(&"statue"), cache.get(&"mountain")), (None, Some(())));
    }

    #[test]
    fn the_cap_holds_with_no_frames() {
        let mut cache = Cache::new(10_000);
        for key in 0..1000 {
            cache.insert(key, (), 900);
            assert!(cache.entries.len() * 900 <= 10_000);
        }
        assert_eq!(cache.get(&999), Some(()));
    }
}
