//! Damage, interruptions, and archives from strangers.

mod damage;
mod interruption;
mod strangers;
