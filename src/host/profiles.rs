//! Reads `profiles.toml`, which says what is known to help particular programs.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::flat_toml;

/// The data file explains the fields.
#[derive(Default)]
pub struct Profile {
    executables: Vec<String>,
    legacy: bool,
    overflows: bool,
    pub advice: Option<String>,
}

static PROFILES: LazyLock<Vec<Profile>> = LazyLock::new(|| {
    let entries = flat_toml::entries(include_str!("profiles.toml")).expect("valid profiles");
    let mut profiles = BTreeMap::<_, Profile>::new();
    for entry in entries {
        let (table, key) = entry.key.split_once('.').expect("a key in a table");
        let profile = profiles.entry(table.to_owned()).or_default();
        match key {
            "executables" => profile.executables = entry.value.split(' ').map(Into::into).collect(),
            "legacy" => profile.legacy = entry.value == "true",
            "overflows" => profile.overflows = entry.value == "true",
            "advice" => profile.advice = Some(entry.value),
            _ => panic!("profiles have no key {key}"),
        }
    }
    profiles.into_values().collect()
});

impl Profile {
    /// Whether to pose as OpenGL 1.5. That may change pixels, so under a style that does not paint
    /// it is done only for a build that would crash without it.
    pub fn wants_legacy(&self, paints: bool) -> bool {
        (paints && (self.legacy || self.overflows))
            || (self.overflows && cfg!(target_pointer_width = "32"))
    }
}

pub fn current() -> Option<&'static Profile> {
    named(&super::PROGRAM)
}

/// An executable's name in lower case, without any suffix. Builds are often named after their
/// platform too, as in `ioquake3.x86_64`.
pub fn family(executable: &str) -> String {
    executable.split(['.', '-']).next().unwrap_or_default().to_lowercase()
}

fn named(executable: &str) -> Option<&'static Profile> {
    let name = family(executable);
    PROFILES.iter().find(|profile| profile.executables.contains(&name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_is_found_under_a_platform_suffix_but_not_a_longer_name() {
        assert!(named("QuakeSpasm-sdl2").is_some_and(|profile| profile.legacy));
        assert!(named("ioquake3.x86_64").is_some_and(|profile| !profile.legacy));
        assert!(named("quakespasmodic").is_none());
    }

    #[test]
    fn games_that_overflow_get_legacy_mode() {
        for name in ["GLQUAKE.EXE", "glquake.glx", "quake2", "quake3.x86"] {
            assert!(named(name).is_some_and(|profile| profile.wants_legacy(true)), "{name}");
        }
    }
}
