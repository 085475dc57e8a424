//! Damage, interruptions, and archives from strangers.

mod damage;
mod interruption;
mod power_cuts;
mod rot;
mod shares;
mod strangers;
