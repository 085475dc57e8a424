//! Numbers in base 29, spelled in Babel's alphabet.

use std::sync::OnceLock;

use num_bigint::BigUint;
use num_integer::Integer;

pub(super) const ALPHABET: &[u8; 29] = b"abcdefghijklmnopqrstuvwxyz .,";
/// The most digits that always fit in 64 bits.
const WORD_DIGITS: usize = 13;
const WORD_BASE: u64 = 29u64.pow(WORD_DIGITS as u32);
/// Numbers of up to this many digits are converted word by word, and longer ones are halved first.
const LEAF_DIGITS: usize = WORD_DIGITS * 15;

pub(super) fn is_digit(character: u8) -> bool {
    character.is_ascii_lowercase() | (character == b' ') | (character == b'.') | (character == b',')
}

fn value_of(character: u8) -> u64 {
    const VALUES: [u8; 256] = {
        let (mut values, mut value) = ([0; 256], 0);
        while value < ALPHABET.len() {
            values[ALPHABET[value] as usize] = value as u8;
            value += 1;
        }
        values
    };
    VALUES[usize::from(character)].into()
}

/// The value of a few digits; one that passes 64 bits counts as the largest.
pub(super) fn small_value(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |sum: u64, digit| sum.saturating_mul(29).saturating_add(value_of(*digit)))
}

/// Fills `digits` with the lowest digits of a value.
pub(super) fn spell_small(mut value: u64, digits: &mut [u8]) {
    for digit in digits.iter_mut().rev() {
        *digit = ALPHABET[(value % 29) as usize];
        value /= 29;
    }
}

/// Drops leading zeros, but for the one that spells zero itself.
pub(super) fn shortest(digits: &[u8]) -> &[u8] {
    let first = digits.iter().position(|digit| *digit != b'a');
    &digits[first.unwrap_or(digits.len().saturating_sub(1))..]
}

/// At least as many digits as any number of so many bytes has, and for a page at most one more.
pub(super) fn digits_for(bytes: u64) -> u64 {
    // 8 / log2(29) is 1.646774…
    bytes.saturating_mul(164_678) / 100_000 + 1
}

/// Where to split a run of digits, and the weight of the upper part. Every page reuses these powers.
fn split(digits: usize) -> (usize, &'static BigUint) {
    let level = ((digits - 1) / LEAF_DIGITS).ilog2() as usize;
    (digits - (LEAF_DIGITS << level), power(level))
}

fn power(level: usize) -> &'static BigUint {
    static POWERS: [OnceLock<BigUint>; usize::BITS as usize] = [const { OnceLock::new() }; _];
    POWERS[level].get_or_init(|| match level {
        0 => BigUint::from(29u8).pow(LEAF_DIGITS as u32),
        _ => power(level - 1).pow(2),
    })
}

/// Fills `digits` with a number that fits in them.
pub(super) fn spell(number: &BigUint, digits: &mut [u8]) {
    if digits.len() > LEAF_DIGITS {
        let (at, weight) = split(digits.len());
        let (upper, lower) = number.div_rem(weight);
        spell(&upper, &mut digits[..at]);
        return spell(&lower, &mut digits[at..]);
    }
    // Unlike in `to_radix_be`, the radix is a constant here, so single digits need no division.
    let mut words = number.to_u64_digits();
    for group in digits.rchunks_mut(WORD_DIGITS) {
        let mut remainder = 0;
        for word in words.iter_mut().rev() {
            let dividend = u128::from(remainder) << 64 | u128::from(*word);
            let quotient = (dividend / u128::from(WORD_BASE)) as u64;
            remainder = word.wrapping_sub(quotient.wrapping_mul(WORD_BASE));
            *word = quotient;
        }
        words.pop_if(|word| *word == 0);
        spell_small(remainder, group);
    }
}

/// The number that digits spell. Halving keeps a long record far from quadratic time.
pub(super) fn value(digits: &[u8]) -> BigUint {
    if digits.len() > LEAF_DIGITS {
        let (at, weight) = split(digits.len());
        return value(&digits[..at]) * weight + value(&digits[at..]);
    }
    let word = |group: &[u8]| group.iter().fold(0, |sum, digit| sum * 29 + value_of(*digit));
    digits.rchunks(WORD_DIGITS).rev().fold(BigUint::ZERO, |number, group| number * WORD_BASE + word(group))
}
