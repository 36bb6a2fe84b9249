//! Gives each distinct id a number.
//!
//! Most large files name their vertices with small whole numbers, which index a plain table. The
//! table's length follows the count of ids, not their size, so one huge id costs nothing. Every
//! other id goes to a hash table whose entries hold short ids whole, to save a cache miss.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use super::{MAX_VERTICES, NONE, Names};
use crate::{Error, Result};

/// The most digits in a [`plain_number`].
pub(crate) const PLAIN_DIGITS: usize = 9;
const SMALLEST_TABLE_LIMIT: usize = 1 << 20;
const TABLE_SLOTS_PER_ID: usize = 16;
/// Marks a key that is an id's hash, not the id itself.
const HASHED: u64 = 0xff << 56;

#[derive(Debug, Default)]
pub(crate) struct Ids {
    names: Names,
    by_number: Vec<u32>,
    by_key: HashTable<(u64, u32)>,
    hasher: foldhash::fast::RandomState,
}

/// The number that `id` spells, if no other spelling gives that number: `7`, but not `007`.
pub(crate) fn plain_number(id: &str) -> Option<u32> {
    let plain = (1..=PLAIN_DIGITS).contains(&id.len()) && (id.len() == 1 || !id.starts_with('0'));
    let append = |number, byte: u8| byte.is_ascii_digit().then(|| number * 10 + u32::from(byte - b'0'));
    if plain { id.bytes().try_fold(0, append) } else { None }
}

impl Ids {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn get(&self, index: u32) -> &str {
        self.names.get(index)
    }

    pub fn find(&self, id: &str) -> Option<u32> {
        plain_number(id).and_then(|number| self.in_table(number)).or_else(|| self.hashed(id))
    }

    /// The id's index, which is the next free one if the id is new.
    pub fn intern(&mut self, id: &str) -> Result<u32> {
        let number = plain_number(id);
        if let Some(index) = number.and_then(|number| self.in_table(number)) {
            return Ok(index);
        }
        // A number is in the hash table if it came before the plain table could reach it.
        let known = self.hashed(id);
        let index = match known {
            Some(index) => index,
            None if self.len() < MAX_VERTICES => self.names.push(id),
            None => return Err(Error::TooLarge(format!("more than {MAX_VERTICES} vertices, the limit"))),
        };
        let reach = SMALLEST_TABLE_LIMIT.max(TABLE_SLOTS_PER_ID * self.len());
        match number.map(|number| number as usize) {
            Some(slot) if slot < reach => {
                if slot >= self.by_number.len() {
                    self.by_number.resize(slot + 1, NONE);
                }
                self.by_number[slot] = index;
            }
            _ if known.is_none() => {
                let (key, hasher) = (self.key(id), &self.hasher);
                self.by_key.insert_unique(hasher.hash_one(key), (key, index), |old| hasher.hash_one(old.0));
            }
            _ => {}
        }
        Ok(index)
    }

    /// [`Self::intern`] for an id that is already parsed.
    #[inline]
    pub fn intern_number(&mut self, number: u32) -> Result<u32> {
        match self.in_table(number) {
            Some(index) => Ok(index),
            None => self.intern(&number.to_string()),
        }
    }

    pub(super) fn into_names(self) -> Names {
        self.names
    }

    #[inline]
    fn in_table(&self, number: u32) -> Option<u32> {
        self.by_number.get(number as usize).copied().filter(|&index| index != NONE)
    }

    fn hashed(&self, id: &str) -> Option<u32> {
        let key = self.key(id);
        let same = |entry: &(u64, u32)| entry.0 == key && (key < HASHED || self.get(entry.1) == id);
        self.by_key.find(self.hasher.hash_one(key), same).map(|entry| entry.1)
    }

    fn key(&self, id: &str) -> u64 {
        if id.len() < 8 {
            id.bytes().fold(0, |key, byte| key << 8 | u64::from(byte)) | (id.len() as u64) << 56
        } else {
            self.hasher.hash_one(id) | HASHED
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_keeps_its_index_once_the_table_grows_to_reach_it() {
        let mut ids = Ids::default();
        let early = ids.intern("2000000").unwrap();
        assert!(ids.by_number.is_empty());
        for number in 0..200_000 {
            ids.intern_number(number).unwrap();
        }
        assert_eq!(ids.intern_number(2_000_000).unwrap(), early);
        assert_eq!(ids.in_table(2_000_000), Some(early));
        assert_eq!(ids.len(), 200_001);
    }

    #[test]
    fn ids_that_differ_only_in_spelling_stay_apart() {
        let spellings =
            ["7", "07", "007", "+7", "7.0", "", "\0", "\0\0", "4000000000", "eight ch", "eight cH"];
        let mut ids = Ids::default();
        for _ in 0..2 {
            for (index, id) in spellings.iter().enumerate() {
                assert_eq!(ids.intern(id).unwrap(), index as u32);
                assert_eq!(ids.find(id), Some(index as u32));
            }
        }
        assert_eq!(ids.by_number.len(), 8);
    }
}
