//! The channels against probability theory, and the detectors against brute force and Sionna.

mod channels;
mod detectors;
mod own_parts;
mod random;
mod uneven_noise;
mod vectors;
