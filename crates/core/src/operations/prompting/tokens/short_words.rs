//! Byte-pair encoding of words that fit in one machine word.

use foldhash::HashMap;

pub(super) const SHORT_BYTES: usize = 7;
const NO_TOKEN: u32 = u32::MAX;

/// The rank of each short token. A lower rank is merged first.
pub(super) struct ShortWords {
    of_two_bytes: Vec<u32>,
    of_more: HashMap<u64, u32>,
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// The bytes from `start` to `end`, below a bit that tells their length.
fn key(word: u64, start: usize, end: usize) -> u64 {
    let mark = 1 << (8 * (end - start));
    (word >> (8 * start)) & (mark - 1) | mark
}

impl ShortWords {
    pub fn new<'a>(tokens: impl Iterator<Item = (&'a [u8], u32)>) -> Self {
        let (mut of_two_bytes, mut of_more) = (vec![NO_TOKEN; 1 << 16], Vec::new());
        for (bytes, rank) in tokens {
            match bytes.len() {
                2 => of_two_bytes[number(bytes) as usize] = rank,
                length @ 3..=SHORT_BYTES => of_more.push((key(number(bytes), 0, length), rank)),
                _ => {}
            }
        }
        Self { of_two_bytes, of_more: of_more.into_iter().collect() }
    }

    fn rank(&self, word: u64, start: usize, end: usize) -> u32 {
        let key = key(word, start, end);
        match end - start {
            2 => self.of_two_bytes[usize::from(key as u16)],
            _ => self.of_more.get(&key).copied().unwrap_or(NO_TOKEN),
        }
    }

    /// The tokens of a word of 1 to [`SHORT_BYTES`] bytes.
    pub fn count(&self, bytes: &[u8]) -> usize {
        let (word, length) = (number(bytes), bytes.len());
        if length == 1 || self.rank(word, 0, length) != NO_TOKEN {
            return 1;
        }
        if length == 2 {
            return 2;
        }
        // Each border of a part has a bit in `borders`. `joins` has the rank of merging across it above
        // its place, so that the least is the leftmost of the best.
        let (mut borders, mut joins) = ((2u32 << length) - 1, [u32::MAX; 8]);
        let join = |rank: u32, border: usize| rank << 3 | border as u32;
        for (border, slot) in joins.iter_mut().enumerate().take(length).skip(1) {
            *slot = join(self.rank(word, border - 1, border + 1), border);
        }
        // The whole is no token, so two parts stay two.
        for parts in (3..=length).rev() {
            let best = joins.into_iter().min().unwrap_or(u32::MAX);
            if best >= join(NO_TOKEN, 0) {
                return parts;
            }
            let gone = (best & 7) as usize;
            borders ^= 1 << gone;
            joins[gone] = u32::MAX;
            let before = |border: usize| (borders & ((1 << border) - 1)).ilog2() as usize;
            let after = |border: usize| border + 1 + (borders >> (border + 1)).trailing_zeros() as usize;
            for border in [before(gone), after(gone)] {
                if parts > 3 && 0 < border && border < length {
                    joins[border] = join(self.rank(word, before(border), after(border)), border);
                }
            }
        }
        2
    }
}
