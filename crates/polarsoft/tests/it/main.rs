//! The descriptions build what they say, and keep their saved form.

mod fuzz;
mod linear;
mod loops;
mod mistakes;
mod nr;
mod outputs;
mod specs;
