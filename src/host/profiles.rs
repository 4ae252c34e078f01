//! What is known to help particular programs.

pub struct Profile {
    executables: &'static [&'static str],
    /// Whether the program has a fixed-function renderer, and uses it on OpenGL 1.5.
    pub legacy: bool,
    /// What to try when the program draws with shaders.
    pub advice: Option<&'static str>,
}

const PROFILES: &[Profile] = &[
    Profile { executables: &["quakespasm"], legacy: true, advice: None },
    // The default renderer of these games quits on OpenGL 1.5.
    Profile {
        executables: &["openarena", "ioquake3"],
        legacy: false,
        advice: Some("start it with `+set cl_renderer opengl1`"),
    },
];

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
    PROFILES.iter().find(|profile| profile.executables.contains(&name.as_str()))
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
}
