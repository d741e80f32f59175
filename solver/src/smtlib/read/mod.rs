//! From bytes to S-expressions, one command at a time.

mod decode;
mod position;
mod reader;
mod sexpr;

pub use decode::text;
pub use reader::Reader;
pub use sexpr::{Items, Kind, Sexpr};
