//! The benchmark's peer for Babel: standard input to base 29 in pages, by num-bigint on one core.

use std::io::{self, Read, Write};

const PAGE_BYTES: usize = 1813;

fn main() -> io::Result<()> {
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input)?;
    let mut out = io::BufWriter::new(io::stdout().lock());
    for page in input.chunks(PAGE_BYTES) {
        out.write_all(&num_bigint::BigUint::from_bytes_be(page).to_radix_be(29))?;
    }
    out.flush()
}
