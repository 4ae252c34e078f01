//! From a dump's records to commands that are safe to run, and events.

use rustc_hash::FxHashMap;

use super::event::*;
use super::store::{Store, is_stored};
use crate::gl::table::{Effect, Op};
use crate::record::{Command, Flaw};

pub enum Item<'a> {
    Call(Command<'a>),
    Listed(ListedCall<'a>),
    Event(Event<'a>),
    /// The dump's own bookkeeping, or a record that is skipped.
    Nothing,
}

/// A call that is not in the stream.
#[derive(Clone, Copy)]
pub struct ListedCall<'a> {
    pub function: &'a DumpFunction,
    /// Each argument takes two words.
    pub arguments: &'a [u32],
    /// What a last argument points to, which is then not among the `arguments`. For a call that is
    /// played, it has the length that the other arguments say.
    pub memory: Option<&'a [u32]>,
}

impl ListedCall<'_> {
    /// The arguments, each as a signed integer, a double or an address.
    pub fn values(&self) -> impl Iterator<Item = u64> {
        self.arguments.chunks_exact(2).map(|pair| u64::from(pair[1]) << 32 | u64::from(pair[0]))
    }

    /// The four numbers that end a call such as `glProgramEnvParameter4f`, in any of its forms.
    pub fn vector(&self) -> Option<[f64; 4]> {
        let words = self.memory.or(self.arguments.get(4..))?;
        match <[u32; 4]>::try_from(words) {
            Ok(floats) => Some(floats.map(|bits| f32::from_bits(bits).into())),
            Err(_) => <[u32; 8]>::try_from(words).ok().map(bytemuck::cast),
        }
    }

    /// Whether the call is past OpenGL 1.5 and may have changed the picture, so that a replay
    /// without it may differ. A draw that has a hook is followed by its vertices, or by a gap.
    pub fn is_extension(&self) -> bool {
        let DumpFunction { name, op } = self.function;
        name.starts_with("gl")
            && !name.starts_with("glX")
            && op.map(Op::spec).is_none_or(|spec| match spec.effect {
                Effect::Attaches | Effect::Blits => true,
                Effect::Discards => name.contains("Clear"),
                Effect::Draws | Effect::Unknown | Effect::EndsView => spec.is_foreign,
                _ => false,
            })
    }
}

pub struct DumpFunction {
    /// The name, which has only letters, digits and underscores.
    pub name: String,
    /// `None` for a function that this build does not know.
    pub op: Option<Op>,
}

pub struct Decoder {
    version: u32,
    functions: FxHashMap<u16, DumpFunction>,
    store: Store<(Op, Box<[u32]>)>,
    /// The last record said that the dump is complete.
    pub has_ended: bool,
}

impl Decoder {
    pub fn new(version: u32) -> Self {
        Self { version, functions: Default::default(), store: Store::default(), has_ended: false }
    }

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
            (LISTED_WITH_MEMORY.., _) if self.version == 1 => {
                return Err(flawed("is of an unknown kind"));
            }
            _ => {
                return match Event::read(kind, words).map_err(flawed)? {
                    Some(Event::Listed { function, arguments }) => {
                        self.listed(function, arguments, None)
                    }
                    Some(Event::ListedWithMemory { function, arguments, memory }) => {
                        self.listed(function, arguments, Some(memory))
                    }
                    event => Ok(event.map_or(Item::Nothing, Item::Event)),
                };
            }
        };
        if is_stored(words) {
            self.store.push(words.len(), (op, words.into()), drop);
        }
        call(op, words)
    }

    fn listed<'a>(
        &'a self,
        function: u16,
        arguments: &'a [u32],
        memory: Option<&'a [u32]>,
    ) -> Result<Item<'a>, String> {
        let call = ListedCall { function: self.function(function)?, arguments, memory };
        if let Some(memory) = memory
            && let Some(spec) = call.function.op.map(Op::spec).filter(|spec| spec.played.is_some())
            && spec.played_bytes(&Vec::from_iter(call.values())).map(|it| it.div_ceil(4))
                != Some(memory.len())
        {
            return Err(format!("{} has more or less data than its arguments say", spec.name));
        }
        Ok(Item::Listed(call))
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
