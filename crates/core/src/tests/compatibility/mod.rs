//! Archives that earlier releases and other programs wrote.

mod dialects;
mod released;
mod resaved;
mod specification;
