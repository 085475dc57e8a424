//! Damage, interruptions, and archives from strangers.

mod damage;
mod interruption;
mod passwords;
mod power_cuts;
mod rot;
mod shares;
mod strangers;
