//! The ids that a version gives its new files.

use std::sync::Arc;

use uuid::{Builder, Uuid};

/// UUIDs that count up from a random one. Format 1.0.0 lists every id in every version, and ids
/// with nothing in common would be a third of the packed manifest.
pub(super) struct InodeIds(u128);

impl InodeIds {
    pub fn new() -> Self {
        Self(Uuid::new_v4().as_u128())
    }

    pub fn draw(&mut self) -> Arc<str> {
        self.0 = self.0.wrapping_add(1);
        Builder::from_random_bytes(self.0.to_be_bytes()).into_uuid().to_string().into()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn they_stay_distinct_and_of_version_4_when_the_count_carries_over() {
        let mut ids = InodeIds(u128::MAX - 5);
        let drawn: HashSet<Uuid> = (0..10).map(|_| ids.draw().parse().unwrap()).collect();
        assert_eq!(drawn.len(), 10);
        for id in drawn {
            assert_eq!((id.get_version_num(), id.get_variant()), (4, uuid::Variant::RFC4122));
        }
    }

    #[test]
    fn two_copies_of_an_archive_do_not_give_the_same_id() {
        assert_ne!(InodeIds::new().draw(), InodeIds::new().draw());
    }
}
