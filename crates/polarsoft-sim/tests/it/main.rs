//! The simulator against closed forms, and against itself however its work is split.

mod bounds;
mod counting;
mod memory;
mod ml_bound;
mod own_parts;
mod rare;
mod released;
mod scheduling;
mod uncoded;
