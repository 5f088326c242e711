//! Imports run one way. This reads the source, and fails on any circle among a folder's parts.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use ourscheme::Dialect;
use syn::visit::Visit;

type Name = Vec<String>;

/// The paths that a file mentions, each as written, and those that it exports again.
#[derive(Default)]
struct Mentions {
    all: Vec<Name>,
    exported: Vec<Name>,
}

impl Visit<'_> for Mentions {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let mut pending = vec![(Name::new(), &item.tree)];
        while let Some((mut name, tree)) = pending.pop() {
            match tree {
                syn::UseTree::Path(path) => {
                    name.push(path.ident.to_string());
                    pending.push((name, &path.tree));
                }
                syn::UseTree::Group(group) => {
                    pending.extend(group.items.iter().map(|tree| (name.clone(), tree)))
                }
                syn::UseTree::Name(syn::UseName { ident, .. })
                | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                    name.push(ident.to_string());
                    if matches!(item.vis, syn::Visibility::Inherited) {
                        self.all.push(name)
                    } else {
                        self.exported.push(name)
                    }
                }
                syn::UseTree::Glob(_) => self.all.push(name),
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let name: Name = path.segments.iter().map(|part| part.ident.to_string()).collect();
        if name.len() > 1 && ["crate", "super"].contains(&name[0].as_str()) {
            self.all.push(name);
        }
        syn::visit::visit_path(self, path);
    }

    /// Neither a module of tests nor `pub(in path)` imports anything.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn read_modules(folder: &Path, module: &[String], modules: &mut BTreeMap<Name, Mentions>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[stem.into()]].concat();
        if path.is_dir() {
            read_modules(&path, &inner, modules);
        } else if path.extension().is_some_and(|found| found == "rs") && stem != "tests" {
            let name = if ["mod", "lib"].contains(&stem) { module.to_vec() } else { inner };
            let file = syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap();
            modules.entry(name).or_default().visit_file(&file);
        }
    }
}

/// Where a path leads from a module, through every re-export.
fn resolve(modules: &BTreeMap<Name, Mentions>, from: &[String], path: &[String]) -> Name {
    let mut place = from.to_vec();
    for (index, part) in path.iter().enumerate() {
        match part.as_str() {
            "crate" => place.clear(),
            "super" => drop(place.pop()),
            "self" => {}
            _ => {
                let exports = modules.get(&place).map_or(&[][..], |module| &module.exported);
                let is_module = index + 1 < path.len()
                    && modules.contains_key(&[&place[..], std::slice::from_ref(part)].concat());
                match exports.iter().find(|export| !is_module && export[1..].last() == Some(part)) {
                    Some(export) => place = resolve(modules, &place, export),
                    None => place.push(part.clone()),
                }
            }
        }
    }
    place
}

/// The parts that import each other, with what each imports. Empty if there is no circle.
fn circles(mut imports: BTreeMap<String, BTreeSet<String>>) -> BTreeMap<String, BTreeSet<String>> {
    loop {
        let before = imports.clone();
        imports.values_mut().for_each(|used| used.retain(|part| before.contains_key(part)));
        imports.retain(|part, used| {
            !used.is_empty() && before.values().any(|other| other.contains(part))
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn no_parts_import_each_other() {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let folders: BTreeSet<_> =
        modules.keys().filter_map(|name| Some(name.split_last()?.1)).collect();
    let (mut found, mut import_count) = (BTreeMap::new(), 0);
    for folder in folders {
        // In the main folders, what `mod.rs` defines is a part too. Elsewhere it often defines a
        // type whose methods are spread over the other files.
        let is_main = ["", "eval", "cli", "syntax"].contains(&folder.join("/").as_str());
        let part = |name: &[String]| {
            let first = name.strip_prefix(folder)?.first();
            let is_module = |_: &&String| modules.contains_key(&name[..=folder.len()]);
            first.filter(is_module).cloned().or(is_main.then(|| "mod.rs".into()))
        };
        let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
        for (module, mentions) in &modules {
            let Some(user) = part(module) else { continue };
            let targets = mentions.all.iter().map(|path| resolve(&modules, module, path));
            let used = targets.filter_map(|target| part(&target)).filter(|used| *used != user);
            imports.entry(user.clone()).or_default().extend(used);
        }
        import_count += imports.values().flatten().count();
        found.insert(folder.join("/"), circles(imports));
    }
    found.retain(|_, circle| !circle.is_empty());
    assert!(import_count > 200, "too few imports were found");
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn a_circle_is_found() {
    let edges = [("a", "b"), ("b", "c"), ("c", "b")];
    let imports = edges.map(|(user, used)| (user.into(), [used.into()].into())).into();
    assert_eq!(circles(imports).keys().collect::<Vec<_>>(), ["b", "c"]);
}

/// Whether a line of code names a dialect: by its variant, with any path or none, or by its name.
fn names(line: &str, dialect: Dialect) -> bool {
    let variant = format!("{dialect:?}");
    let code: String = line.split('"').step_by(2).collect();
    let mut paths = code.split(|c: char| !c.is_alphanumeric() && c != ':' && c != '_');
    let by_variant = paths.any(|path| match path.rsplit_once("::") {
        // Other enums have a `Data` too.
        Some((owner, name)) => name == variant && (owner.ends_with("Dialect") || owner == "Self"),
        None => path == variant,
    });
    let mut strings = line.split('"').skip(1).step_by(2);
    let asks_for_name = line.contains("for_name") || line.contains(".name ==");
    by_variant || (asks_for_name && strings.any(|name| Dialect::for_name(name) == Some(dialect)))
}

#[test]
fn every_way_to_name_a_language_is_found() {
    for line in [
        "if dialect == Dialect::Racket {",
        "use crate::Dialect::{Guile, Racket};",
        "Self::Racket => true,",
        "matches!(dialect, Racket | Guile)",
        r#"dialect.language().name == "racket""#,
        r#"Dialect::for_name("rkt")"#,
    ] {
        assert!(names(line, Dialect::Racket), "{line}");
    }
    assert!(!names(r#"hint("Racket has a reader")"#, Dialect::Racket));
}

#[test]
fn only_the_languages_name_a_language() {
    let others = &crate::invariants::DIALECTS[2..];
    let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    let mut seen = 0;
    let mut found = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() && !path.ends_with("src/language") {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|found| found == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            // Examples and tests have to choose one.
            let code = text.lines().take_while(|line| *line != "#[cfg(test)]");
            for line in code.filter(|line| !line.trim_start().starts_with("//")) {
                if others.iter().any(|&dialect| names(line, dialect)) {
                    found.push(format!("{}: {line}", path.display()));
                }
            }
            seen += 1;
        }
    }
    assert!(seen > 100);
    assert!(found.is_empty(), "{found:#?}");
}
