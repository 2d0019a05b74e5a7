//! The hash map for keys that the program computes.

/// Fast, and open to crafted collisions, so a key never comes from a file's text.
pub type FastMap<K, V> = fxhash::FxHashMap<K, V>;
