//! What crosses the socket. A request is words, each ended by a zero byte, and then a line feed;
//! they are bytes because paths are. The reply is one line of JSON.

use std::ffi::OsStr;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::control::{Request, ScreenshotOptions, Setting, Status};
use crate::explain::Explanation;
use crate::export::ExportOptions;

/// The requests that take no argument, by their verbs.
const BARE: [(&str, Request); 11] = [
    ("explain", Request::Explain),
    ("status", Request::Status),
    ("reset", Request::Reset),
    ("next", Request::Next),
    ("previous", Request::Previous),
    ("toggle", Request::Toggle),
    ("split", Request::Split),
    ("stats", Request::Stats),
    ("tune", Request::Tune),
    ("stop-recording", Request::StopRecording),
    ("stop-dump", Request::StopDump),
];

pub fn write_request(request: &Request) -> Vec<u8> {
    let flags =
        if let Request::Export(_, options) = request { options.words() } else { String::new() };
    let (verb, words): (_, Vec<&OsStr>) = match request {
        Request::Style(name) => ("style", vec![name.as_ref()]),
        Request::Set(all) => {
            ("set", all.iter().flat_map(|(key, value)| [key.as_ref(), value.as_ref()]).collect())
        }
        Request::Screenshot(path, options) => {
            let flags = [(options.hides_hud, "no-hud"), (options.is_transparent, "transparent")];
            let flags = flags.into_iter().filter(|it| it.0).map(|it| it.1.as_ref());
            ("screenshot", [path.as_ref()].into_iter().chain(flags).collect())
        }
        // Without options, a shim of any version understands the request.
        Request::Export(path, options) if *options == ExportOptions::default() => {
            ("export", vec![path.as_ref()])
        }
        Request::Export(path, options) => {
            let textures = options.textures.iter().map(|folder| folder.as_os_str());
            let words = [path.as_ref(), flags.as_ref()];
            ("export-with", words.into_iter().chain(textures).collect())
        }
        Request::DumpFrame(path) => ("dump-frame", vec![path.as_ref()]),
        Request::Textures(path) => ("textures", vec![path.as_ref()]),
        Request::Record(path) => ("record", vec![path.as_ref()]),
        Request::Dump(path) => ("dump", vec![path.as_ref()]),
        bare => (BARE.iter().find(|it| it.1 == *bare).map_or("", |it| it.0), Vec::new()),
    };
    let words = words.into_iter().map(OsStr::as_encoded_bytes);
    let all: Vec<_> = [verb.as_bytes()].into_iter().chain(words).chain([&b"\n"[..]]).collect();
    all.join(&0)
}

pub fn read_request(bytes: &[u8]) -> Result<Request, String> {
    let bytes = bytes.strip_suffix(b"\0\n").ok_or("the request is cut short")?;
    let words: Vec<_> = bytes.split(|&byte| byte == 0).collect();
    let text = |word: &[u8]| String::from_utf8_lossy(word).into_owned();
    Ok(match words[..] {
        [b"style", name] => Request::Style(text(name)),
        [b"set", ref all @ ..] if all.len() % 2 == 0 => {
            Request::Set(all.chunks(2).map(|pair| (text(pair[0]), text(pair[1]))).collect())
        }
        [b"screenshot", file, ref flags @ ..] => {
            let [hides_hud, is_transparent] =
                ["no-hud", "transparent"].map(|it| flags.contains(&it.as_bytes()));
            Request::Screenshot(path(file), ScreenshotOptions { hides_hud, is_transparent })
        }
        [b"export", file] => Request::Export(path(file), ExportOptions::default()),
        [b"export-with", file, words, ref folder @ ..] if folder.len() < 2 => {
            let textures = folder.first().map(|it| path(it));
            Request::Export(path(file), ExportOptions::from_words(&text(words), textures)?)
        }
        [b"dump-frame", file] => Request::DumpFrame(path(file)),
        [b"textures", folder] => Request::Textures(path(folder)),
        [b"record", file] => Request::Record(path(file)),
        [b"dump", file] => Request::Dump(path(file)),
        _ => BARE.into_iter().find(|it| words == [it.0.as_bytes()]).map(|it| it.1).ok_or_else(
            || {
                let version = env!("CARGO_PKG_VERSION");
                format!(
                    "the program's shim, version {version}, has no request {:.40?}",
                    text(words[0])
                )
            },
        )?,
    })
}

#[cfg(unix)]
fn path(word: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(word).into()
}

#[cfg(windows)]
fn path(word: &[u8]) -> PathBuf {
    String::from_utf8_lossy(word).as_ref().into()
}

pub fn write_reply(outcome: Result<Status, String>) -> String {
    let setting = |it: &Setting| json!([it.key, it.value, it.source]);
    let reply = outcome.map_or_else(
        |error| json!({ "error": error }),
        |it| {
            json!({
                "style": setting(&it.style),
                "on": it.is_on,
                "settings": Value::from_iter(it.settings.iter().map(setting)),
                "others": Value::from_iter(it.others.iter().map(setting)),
                "facts": it.facts,
                "revision": it.revision,
                "settled": it.is_settled,
                "refusal": it.refusal,
                "warning": it.warning,
                "explanation": it.explanation.map(|it| it.0),
            })
        },
    );
    format!("{reply}\n")
}

/// Parses a reply. A field that another version leaves out or adds is no error.
pub fn read_reply(line: &str) -> Result<Status, String> {
    let reply: Value = serde_json::from_str(line)
        .map_err(|error| format!("the program's answer cannot be read: {error}"))?;
    if let Some(error) = reply["error"].as_str() {
        return Err(error.into());
    }
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let list = |name| reply[name].as_array().into_iter().flatten();
    let setting =
        |it: &Value| Setting { key: text(&it[0]), value: text(&it[1]), source: text(&it[2]) };
    Ok(Status {
        style: setting(&reply["style"]),
        is_on: reply["on"] != false,
        settings: list("settings").map(setting).collect(),
        others: list("others").map(setting).collect(),
        facts: list("facts").map(|it| (text(&it[0]), text(&it[1]))).collect(),
        revision: reply["revision"].as_u64().unwrap_or_default(),
        is_settled: reply["settled"] != false,
        refusal: reply["refusal"].as_str().map(Into::into),
        warning: reply["warning"].as_str().map(Into::into),
        explanation: reply["explanation"]
            .is_object()
            .then(|| Explanation(reply["explanation"].clone())),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_arrives_whole_or_not_at_all() {
        let odd_path = path(b"/caf\xe9/a\nb.png");
        let settings = vec![("a".into(), "f(x, y) {\n}".into()), ("b".into(), String::new())];
        let export = |words, textures| {
            Request::Export("/a.glb".into(), ExportOptions::from_words(words, textures).unwrap())
        };
        let others = [
            export("", None),
            export("keep-transforms", None),
            export("no-baked-light,keep-transforms", Some("/textures".into())),
            export("outlines,page=A4+5", None),
            Request::Screenshot(
                odd_path,
                ScreenshotOptions { hides_hud: true, is_transparent: false },
            ),
            Request::Set(settings),
            Request::Style("ink".into()),
        ];
        for request in BARE.map(|it| it.1).into_iter().chain(others) {
            let bytes = write_request(&request);
            assert_eq!(read_request(&bytes), Ok(request));
            assert!((0..bytes.len()).all(|end| read_request(&bytes[..end]).is_err()));
        }
    }
}
