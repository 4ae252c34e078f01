//! The reference page, from the option table.

use super::OPTIONS;

const HEAD: &str = "\
# Style keys

`inkgl styles --keys` prints this page. A key goes in a [style file](styles.md), after `--set`, or in
`INKGL_SET`. With `walls.` or `models.` in front it applies to those alone, except under `picture`, `paper` and
`backdrop`. The defaults are the `cartoon` preset. The keys of [rules](explain.md#rules) have a page of
their own.

| Key | Default | Takes | Meaning |
| --- | --- | --- | --- |
";

pub fn reference_page() -> String {
    let row = |it: &super::StyleOption| {
        format!("| `{}` | `{}` | {} | {} |\n", it.key, it.default, it.accepts(), it.help)
    };
    OPTIONS.iter().map(row).fold(HEAD.into(), |page, row| page + &row)
}
