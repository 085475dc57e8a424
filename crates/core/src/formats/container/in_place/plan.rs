use foldhash::HashMap;

use super::tidy;
use crate::formats::container::layout::Piece;
use crate::formats::container::member::Member;
use crate::formats::container::print::is_header_of;

/// What extending a ZIP does with the pieces that it has.
pub(super) struct Plan<'a> {
    /// The members, by index, whose bytes are there under another name or time. Every program
    /// expects both of an entry's headers to agree, so they are copied.
    pub moving: Vec<usize>,
    moving_bytes: u64,
    /// The pieces that the next state does not use, in order.
    pub dead: Vec<&'a Piece>,
}

impl<'a> Plan<'a> {
    pub fn new(members: &[Member], pieces: &'a [Piece], old_length: u64) -> Self {
        let mut unused: HashMap<u64, &Piece> = pieces.iter().map(|piece| (piece.start, piece)).collect();
        let mut moving = Vec::new();
        for (index, member) in
            members.iter().enumerate().filter(|(_, member)| member.header_start < old_length)
        {
            let header = unused.get(&member.header_start).and_then(|piece| piece.header.as_deref());
            if header.is_some_and(|header| is_header_of(member, header)) {
                unused.remove(&member.header_start);
            } else {
                moving.push(index);
            }
        }
        Self {
            moving_bytes: moving.iter().map(|&index| members[index].packed).sum(),
            moving,
            dead: pieces.iter().filter(|piece| unused.contains_key(&piece.start)).collect(),
        }
    }

    /// The first entry tells the file's type, so it has to stay.
    pub fn is_possible(&self) -> bool {
        self.dead.iter().all(|piece| piece.start > 0 && tidy::can_be_hidden(piece))
    }

    pub fn wastes_a_quarter(&self, length_so_far: u64) -> bool {
        let dead_bytes: u64 = self.dead.iter().map(|piece| piece.length()).sum();
        dead_bytes >= (length_so_far + self.moving_bytes) / 4
    }
}
