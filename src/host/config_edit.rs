//! Writes a program's settings into the config file, and leaves every other line as its user wrote it.

use crate::flat_toml::entries_and_mistakes;
use crate::style::spelled;

/// The text of a config file in which `program` has these keys and values. The error says why the file
/// cannot be changed safely.
pub fn with_program_keys(
    text: &str,
    program: &str,
    keys: &[(String, &str)],
) -> Result<String, String> {
    let (bom, text) = text.split_at(if text.starts_with('\u{feff}') { 3 } else { 0 });
    let (entries, mistakes) = entries_and_mistakes(text);
    let prefix = spelled(&format!("programs.{program}."));
    let own = |key: &str| spelled(key).strip_prefix(&prefix).map(String::from);
    let is_replaced = |key: &str| {
        own(key).is_some_and(|own| {
            keys.iter()
                .any(|it| [&*it.0, it.0.trim_start_matches("set.")].map(spelled).contains(&own))
        })
    };
    let replaced =
        Vec::from_iter(entries.iter().filter(|it| is_replaced(&it.key)).map(|it| it.line));
    let numbered = text.lines().zip(1..).filter(|it| !replaced.contains(&it.1));
    let mut lines = Vec::from_iter(numbered.map(|it| it.0.to_owned()));
    let heading = format!("[programs.{}]", quoted(program));
    // The heading may be spelt in several ways, which all give a key under it the same name.
    let opens_section = |line: &String| {
        let (probe, _) = entries_and_mistakes(&format!("{line}\nprobe = 0"));
        line.trim_start().starts_with('[')
            && probe.first().is_some_and(|it| own(&it.key).as_deref() == Some("probe"))
    };
    let at = lines.iter().position(opens_section).unwrap_or_else(|| {
        lines.extend((!lines.is_empty()).then(String::new).into_iter().chain([heading]));
        lines.len() - 1
    });
    lines.splice(
        at + 1..at + 1,
        keys.iter().map(|(key, value)| format!("{key} = {}", quoted(value))),
    );
    let ending = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let new = lines.join(ending) + ending;

    let (new_entries, new_mistakes) = entries_and_mistakes(&new);
    match new_entries.len() + replaced.len() == entries.len() + keys.len()
        && new_mistakes.len() <= mistakes.len()
    {
        true => Ok([bom, &new].concat()),
        false => Err(format!(
            "a key for {program} shares its line with another, or spans several; give each its own line"
        )),
    }
}

/// Quotes text as a TOML string, which has every escape that JSON has.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(text: &str) -> Result<String, String> {
        with_program_keys(
            text,
            "game.x86",
            &[("style".into(), "ink"), ("set.ridge.width".into(), "3")],
        )
    }

    #[test]
    fn a_new_section_goes_at_the_end_and_saving_again_changes_nothing() {
        let once = saved("# Mine\nstyle = cel").unwrap();
        assert_eq!(
            once,
            "# Mine\nstyle = cel\n\n[programs.\"game.x86\"]\nstyle = \"ink\"\nset.ridge.width = \"3\"\n"
        );
        assert_eq!(saved(&once), Ok(once));
    }

    #[test]
    fn old_values_go_and_every_other_line_stays() {
        let old = "[programs.'Game.x86']\nlegacy = true # needed\nstyle = 'cel'\n\n[programs.other]\nstyle = 'cel'\n";
        let new = "[programs.'Game.x86']\nstyle = \"ink\"\nset.ridge.width = \"3\"\nlegacy = true # needed\n\n[programs.other]\nstyle = 'cel'\n";
        assert_eq!(saved(old).unwrap(), new);
    }

    #[test]
    fn a_key_that_shares_its_line_is_never_lost() {
        assert!(
            saved("[programs.'game.x86']\nset = { ridge.width = 1, valley.width = 2 }").is_err()
        );
    }
}
