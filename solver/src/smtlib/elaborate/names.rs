//! A stack of bindings with lookup by name. A new binding hides an old one until it is dropped.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

struct Entry<T> {
    /// Where the name starts in `Names::text`.
    start: usize,
    len: u32,
    hidden: Option<u32>,
    meaning: T,
}

pub struct Names<T> {
    text: Vec<u8>,
    entries: Vec<Entry<T>>,
    /// The indices of the entries that are not hidden.
    visible: HashTable<u32>,
}

impl<T> Entry<T> {
    fn name<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        &text[self.start..][..self.len as usize]
    }
}

impl<T> Names<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            text: Vec::with_capacity(4 * capacity),
            entries: Vec::with_capacity(capacity),
            visible: HashTable::with_capacity(capacity),
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn index(&self, name: &[u8]) -> Option<usize> {
        let same = |&index: &u32| self.entries[index as usize].name(&self.text) == name;
        self.visible.find(FxBuildHasher.hash_one(name), same).map(|&index| index as usize)
    }

    #[inline]
    pub fn get(&self, name: &[u8]) -> Option<&T> {
        self.index(name).map(|index| &self.entries[index].meaning)
    }

    /// Whether `name` was bound after there were `len` bindings.
    pub fn is_bound_since(&self, name: &[u8], len: usize) -> bool {
        self.index(name).is_some_and(|index| index >= len)
    }

    pub fn bind(&mut self, name: &[u8], meaning: T) {
        let (text, entries) = (&self.text, &self.entries);
        let name_at = |&index: &u32| entries[index as usize].name(text);
        let new = entries.len() as u32;
        let slot = self.visible.entry(
            FxBuildHasher.hash_one(name),
            |index| name_at(index) == name,
            |index| FxBuildHasher.hash_one(name_at(index)),
        );
        let old = std::mem::replace(slot.or_insert(new).get_mut(), new);
        let hidden = (old != new).then_some(old);
        self.entries.push(Entry { start: text.len(), len: name.len() as u32, hidden, meaning });
        self.text.extend_from_slice(name);
    }

    /// Drops all but the first `len` bindings.
    pub fn truncate(&mut self, len: usize) {
        while self.entries.len() > len
            && let Some(entry) = self.entries.pop()
        {
            let hash = FxBuildHasher.hash_one(entry.name(&self.text));
            let dropped = self.entries.len() as u32;
            if let Ok(mut slot) = self.visible.find_entry(hash, |&index| index == dropped) {
                match entry.hidden {
                    Some(hidden) => *slot.get_mut() = hidden,
                    None => _ = slot.remove(),
                }
            }
            self.text.truncate(entry.start);
        }
    }

    /// The bindings, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &T)> {
        self.entries.iter().map(|entry| (entry.name(&self.text), &entry.meaning))
    }
}
