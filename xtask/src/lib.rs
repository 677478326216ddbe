//! Runs the Rust examples of the README and of `docs/` as doctests, and checks what the pages point at.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../../", $path))]
            mod $name {}
        )*

        #[cfg(test)]
        const WITH_RUST: &[&str] = &[$($path),*];
    };
}

pages! {
    any_code: "docs/any-code.md",
    baselines: "docs/baselines.md",
    bounds: "docs/bounds.md",
    channels: "docs/channels.md",
    codes: "docs/codes.md",
    contributing: "docs/contributing.md",
    decoders: "docs/decoders.md",
    fixed_point: "docs/fixed-point.md",
    linear_codes: "docs/linear-codes.md",
    list_on_demand: "docs/list-on-demand.md",
    nr: "docs/nr.md",
    receivers: "docs/receivers.md",
    report: "docs/report.md",
    simulation: "docs/simulation.md",
    tree_marginals: "docs/tree-marginals.md",
    tutorial: "docs/tutorial.md",
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::{Path, PathBuf};

    fn root() -> &'static Path {
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
    }

    fn pages() -> impl Iterator<Item = (PathBuf, String)> {
        let files = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
        let pages = files.chain([root().join("README.md")]).filter(|path| path.extension() == Some("md".as_ref()));
        pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
    }

    #[test]
    fn every_page_with_rust_in_it_is_run() {
        for (path, _) in pages().filter(|(_, text)| text.contains("```rust")) {
            assert!(super::WITH_RUST.iter().any(|page| root().join(page) == path), "{}", path.display());
        }
    }

    #[test]
    fn every_link_leads_to_a_file() {
        for (path, text) in pages() {
            let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
            for target in targets.filter(|target| !target.contains("://")) {
                assert!(path.with_file_name(target).exists(), "{}: {target}", path.display());
            }
        }
    }

    #[test]
    fn every_equation_has_its_function() {
        let page = fs::read_to_string(root().join("docs/equations.md")).unwrap();
        let rows: Vec<Vec<&str>> =
            page.lines().filter(|line| line.contains(".rs`")).map(|row| row.rsplit('`').collect()).collect();
        assert!(rows.len() > 20);
        for row in rows {
            let (function, file) = (row[1], row[3]);
            let source = fs::read_to_string(root().join("crates").join(file)).unwrap();
            assert!(
                ['(', '<'].iter().any(|next| source.contains(&format!("fn {function}{next}"))),
                "{file}: {function}"
            );
        }
    }
}
