//! Records draws from the program's vertex arrays, in client memory or in buffer objects.

mod buffers;
mod client;
mod copy;
mod draw;

pub use buffers::Buffers;
pub use client::ClientCache;
pub use copy::Elements;
pub use draw::ArrayDraw;
