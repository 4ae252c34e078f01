//! Records draws from the program's vertex arrays, in client memory or in buffer objects.

mod buffers;
mod client;
mod copy;
mod draw;
mod elements;
mod indirect;
mod packed;
mod stored;

pub use buffers::Buffers;
pub use client::ClientCache;
pub use draw::ArrayDraw;
pub use elements::{Elements, IndirectCall};
pub use stored::StoredDraws;
