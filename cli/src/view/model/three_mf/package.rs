//! The ZIP archive of a 3MF file, whose members are called parts.

use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use zip::ZipArchive;

use super::xml::{self, Tag};
use crate::view::model::files::{MOST_BYTES, percent_decoded};

const RELATIONSHIPS: &str = "_rels/.rels";
const USUAL_MODEL: &str = "3D/3dmodel.model";

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    pub names: Rc<Names>,
    /// How many more bytes may be unpacked.
    allowance: u64,
}

/// The index of each part, by [`key`].
pub struct Names(HashMap<String, usize>);

impl Names {
    pub fn find(&self, name: &str) -> Result<usize> {
        let index = self.0.get(&key(name)).copied();
        index.with_context(|| format!("its archive has no part {name:.200?}"))
    }
}

/// Names are URIs from the archive's root, in any letter case.
fn key(name: &str) -> String {
    percent_decoded(name).replace('\\', "/").trim_start_matches(['/', '.']).to_lowercase()
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        ensure!(bytes.starts_with(b"PK"), "it is no ZIP archive, as a 3MF file is");
        let archive = ZipArchive::new(Cursor::new(bytes));
        let archive = archive.context("its ZIP archive is damaged or cut short")?;
        let named =
            (0..archive.len()).filter_map(|at| Some((key(archive.name_for_index(at)?), at)));
        Ok(Self { names: Rc::new(Names(named.collect())), archive, allowance: MOST_BYTES as u64 })
    }

    pub fn name(&self, part: usize) -> String {
        self.archive.name_for_index(part).unwrap_or_default().into()
    }

    /// The part that says what to build.
    pub fn root(&mut self) -> Result<usize> {
        let mut target = None;
        if let Ok(part) = self.names.find(RELATIONSHIPS) {
            self.read_xml(part, |tag| {
                if tag.name == "Relationship" && tag.text("Type")?.ends_with("/3dmodel") {
                    target = Some(tag.text("Target")?.into_owned());
                }
                Ok(())
            })?;
        }
        self.names.find(target.as_deref().unwrap_or(USUAL_MODEL))
    }

    pub fn read_xml(&mut self, part: usize, take: impl FnMut(&Tag) -> Result<()>) -> Result<()> {
        let read = self.unpack(part, |input| xml::read(BufReader::new(input), take));
        read.with_context(|| format!("{:.200}", self.name(part)))
    }

    pub fn read_bytes(&mut self, name: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.unpack(self.names.find(name)?, |input| {
            Ok(input.read_to_end(&mut bytes).map(drop)?)
        })?;
        Ok(bytes)
    }

    fn unpack(
        &mut self,
        part: usize,
        read: impl FnOnce(&mut dyn Read) -> Result<()>,
    ) -> Result<()> {
        let member = self.archive.by_index(part)?;
        let size = member.size();
        self.allowance = (self.allowance.checked_sub(size))
            .context("it unpacks to more than the limit of 1 GiB")?;
        // One more byte lets the reader reach the end, where it checks the checksum.
        read(&mut member.take(size + 1))
    }
}
