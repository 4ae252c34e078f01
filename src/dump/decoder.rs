//! From a dump's records to commands that are safe to run, and events.

use rustc_hash::FxHashMap;

use super::event::*;
use super::store::{Store, is_stored};
use crate::gl::table::Op;
use crate::record::{Command, Flaw};

pub enum Item<'a> {
    Call(Command<'a>),
    /// A call that is not replayed. Each argument takes two words.
    Listed {
        function: &'a DumpFunction,
        arguments: &'a [u32],
    },
    Event(Event<'a>),
    /// The dump's own bookkeeping.
    Nothing,
}

pub struct DumpFunction {
    /// The name, which has only letters, digits and underscores.
    pub name: String,
    /// `None` for a function that this build does not know.
    pub op: Option<Op>,
}

#[derive(Default)]
pub struct Decoder {
    functions: FxHashMap<u16, DumpFunction>,
    store: Store<(Op, Box<[u32]>)>,
    /// The last record said that the dump is complete.
    pub has_ended: bool,
}

impl Decoder {
    #[inline]
    pub fn read<'a>(&'a mut self, kind: u16, words: &'a [u32]) -> Result<Item<'a>, String> {
        let flawed = |flaw: Flaw| format!("a record {flaw}");
        self.has_ended = kind == END;
        let op = match (kind, words) {
            (END, []) => return Ok(Item::Nothing),
            (DEFINE, [number, name @ ..]) => return self.define(*number, name).map_err(flawed),
            (REPEAT, &[number]) => {
                let (op, words) = self
                    .store
                    .get(number)
                    .ok_or_else(|| flawed("repeats one that is not there"))?;
                return call(*op, words);
            }
            (DRAW, _) => Op::ARRAY_DRAW,
            (..FIRST_EVENT, _) => {
                let function = self.function(kind)?;
                function
                    .op
                    .ok_or_else(|| format!("{} is no function that inkgl knows", function.name))?
            }
            _ => {
                return Ok(match Event::read(kind, words).map_err(flawed)? {
                    Event::Listed { function, arguments } => {
                        Item::Listed { function: self.function(function)?, arguments }
                    }
                    event => Item::Event(event),
                });
            }
        };
        if is_stored(words) {
            self.store.push(words.len(), (op, words.into()), drop);
        }
        call(op, words)
    }

    fn function(&self, number: u16) -> Result<&DumpFunction, String> {
        self.functions
            .get(&number)
            .ok_or_else(|| format!("function {number} is called before it has a name"))
    }

    fn define(&mut self, number: u32, name: &[u32]) -> Result<Item<'static>, Flaw> {
        if number >= FIRST_EVENT.into() || name.len() > LONGEST_TEXT_WORDS {
            return Err("names a function past the limits");
        }
        let name = words_to_text(name);
        if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            return Err("gives a function a name that none can have");
        }
        let function = DumpFunction { op: Op::named(name.as_bytes()), name };
        match self.functions.insert(number as u16, function) {
            None => Ok(Item::Nothing),
            Some(_) => Err("names a function twice"),
        }
    }
}

#[inline]
fn call(op: Op, words: &[u32]) -> Result<Item<'_>, String> {
    Command::checked(op, words).map(Item::Call).map_err(|flaw| format!("{} {flaw}", op.spec().name))
}
