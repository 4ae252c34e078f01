//! A cache that forgets by age and stays under a size.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// An entry outlives its last use by twice as many frames as it was in use for, up to this many.
const LONGEST_REST: u64 = 600;

pub struct Cache<K, V> {
    entries: FxHashMap<K, CacheEntry<V>>,
    frame: u64,
    bytes: usize,
    cap_bytes: usize,
}

struct CacheEntry<V> {
    value: V,
    bytes: usize,
    made: u64,
    used: u64,
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    pub fn new(cap_bytes: usize) -> Self {
        Self { entries: FxHashMap::default(), frame: 0, bytes: 0, cap_bytes }
    }

    pub fn get(&mut self, key: &K) -> Option<V> {
        let entry = self.entries.get_mut(key)?;
        entry.used = self.frame;
        Some(entry.value.clone())
    }

    pub fn insert(&mut self, key: K, value: V, bytes: usize) {
        // The largest entries save the most work, so one is kept even if it is past the cap.
        let bytes = bytes.min(self.cap_bytes / 4 * 3) + size_of::<(K, CacheEntry<V>)>();
        if self.bytes + bytes > self.cap_bytes {
            self.entries.clear();
            self.bytes = 0;
        }
        let entry = CacheEntry { value, bytes, made: self.frame, used: self.frame };
        self.bytes += bytes;
        self.bytes -= self.entries.insert(key, entry).map_or(0, |old| old.bytes);
    }

    pub fn next_frame(&mut self) {
        self.frame += 1;
        let life = |entry: &CacheEntry<V>| (2 * (entry.used - entry.made)).clamp(1, LONGEST_REST);
        self.entries.retain(|_, entry| self.frame - entry.used <= life(entry));
        self.bytes = self.entries.values().map(|entry| entry.bytes).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_used_again_outlives_what_is_not() {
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
