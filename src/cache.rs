//! Lets a loop's cache misses overlap.
//!
//! In a large graph nearly every look at a neighbour misses the cache. A processor can wait for dozens of
//! misses at once, but not past a branch or a store that depends on one. So these loops only load.

/// Loads the values and drops them, so that the work that follows finds them in the cache.
#[inline]
pub(crate) fn fetch(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.fold(0, |all, value| all ^ value));
}

/// Visits the places of the items that pass the test, in order. Many are tested before any is visited.
#[inline]
pub(crate) fn sift(items: &[u32], test: impl Fn(u32) -> bool, mut visit: impl FnMut(usize)) {
    for (run, first) in items.chunks(64).zip((0..).step_by(64)) {
        let mut passed = run.iter().rfold(0u64, |bits, &item| bits << 1 | u64::from(test(item)));
        while passed != 0 {
            visit(first + passed.trailing_zeros() as usize);
            passed &= passed - 1;
        }
    }
}

#[test]
fn sifting_finds_what_filtering_finds() {
    for count in [0, 1, 63, 64, 65, 200] {
        let (items, mut places) = (Vec::from_iter((0..count).map(|item| item * item % 7)), Vec::new());
        sift(&items, |item| item < 3, |place| places.push(place));
        assert_eq!(places, Vec::from_iter((0..items.len()).filter(|&place| items[place] < 3)));
    }
}
