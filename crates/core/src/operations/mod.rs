//! What can be done to archives, each written once against trees.
