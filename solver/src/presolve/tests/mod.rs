//! The presolver is sound, and its work follows the size of its input.

mod rules;
mod simplifier;
mod work;
