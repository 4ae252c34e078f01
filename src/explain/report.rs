//! An explanation as JSON, and as tables for a person.

use std::fmt;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::id::Id;
use crate::scene::{Label, Level};

/// The tables leave out draws with less of the picture than this.
const LEAST_LISTED_SHARE: f64 = 0.0005;

/// The JSON that `docs/explain.md` describes.
#[derive(Clone, Debug, PartialEq)]
pub struct Explanation(pub Value);

impl Explanation {
    /// `counts` gives the number of pixels that show each pair of `labels`.
    pub(super) fn new(
        labels: &[Label],
        counts: &FxHashMap<[usize; 2], usize>,
        size: [i32; 2],
    ) -> Self {
        let all = counts.values().sum::<usize>().max(1);
        let grouped = |describe: &dyn Fn(&Label) -> Value| {
            let described: Vec<_> = labels.iter().map(describe).collect();
            let first_alike = |it| described.iter().position(|other| other == it).unwrap_or(0);
            let groups: Vec<_> = described.iter().map(first_alike).collect();
            let mut pixels = vec![0; labels.len()];
            for (pair, count) in counts {
                let [under, over] = pair.map(|label| groups[label]);
                pixels[under] += count;
                pixels[over] += if over == under { 0 } else { *count };
            }
            let mut firsts: Vec<_> = (0..labels.len()).filter(|&at| groups[at] == at).collect();
            firsts.sort_by_key(|&at| std::cmp::Reverse(pixels[at]));
            let with_share = |at: usize| {
                let mut row = described[at].clone();
                row["share"] = json!((pixels[at] as f64 / all as f64 * 1e5).round() / 1e5);
                row
            };
            Value::from_iter(firsts.into_iter().map(with_share))
        };
        let name = |id: Option<Id>| id.map(|id| id.to_string());
        let draws = grouped(&|it| {
            json!({
                "role": it.role,
                "level": level_name(it.level),
                "reason": it.reason,
                "texture": name(it.subject.texture),
                "shader": name(it.subject.shader),
            })
        });
        let roles = grouped(&|it| json!({ "role": it.role, "level": level_name(it.level) }));
        Self(json!({ "width": size[0], "height": size[1], "roles": roles, "draws": draws }))
    }
}

fn level_name(level: Level) -> &'static str {
    match level {
        Level::Rebuilt => "rebuilt",
        Level::Captured => "captured",
        Level::Image => "image",
        Level::None => "none",
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let rows = |name| self.0[name].as_array().map_or(&[][..], Vec::as_slice);
        let share = |row: &Value| row["share"].as_f64().unwrap_or(0.0);
        let text = |row: &Value, name| row[name].as_str().unwrap_or("-").to_owned();
        let start =
            |row: &Value| format!("{:5.1}%  {:12}  ", 100.0 * share(row), text(row, "role"));
        writeln!(out, " share  role          level")?;
        for row in rows("roles") {
            writeln!(out, "{}{}", start(row), text(row, "level"))?;
        }
        writeln!(out, "\n share  role          level    texture    shader     reason")?;
        let listed = rows("draws").partition_point(|row| share(row) >= LEAST_LISTED_SHARE);
        for row in &rows("draws")[..listed] {
            let [level, texture, shader, reason] =
                ["level", "texture", "shader", "reason"].map(|name| text(row, name));
            writeln!(out, "{}{level:7}  {texture:9}  {shader:9}  {reason}", start(row))?;
        }
        match rows("draws").len() - listed {
            0 => Ok(()),
            left => writeln!(out, "and {left} more that hardly show; --json lists them"),
        }
    }
}
