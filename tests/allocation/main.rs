//! A search allocates only in the cases of the manual's Memory table, and no more than it says.

mod counting;
mod never;
mod table;
