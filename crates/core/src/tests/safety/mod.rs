//! Damage, interruptions, and archives from strangers.

mod damage;
mod interruption;
mod shares;
mod strangers;
