//! Drawing rules from modules (draft-ietf-cbor-cddl-modules), which leaves a schema with none.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::source::{Fault, Source, Span};
use super::syntax::{Assignment, Directive, Expr, File, Form, Statement};

/// How many modules may draw on one another in a chain.
const MAX_DEPTH: usize = 64;

/// How many bytes of rules may be copied or searched. Prefixes can double the rules at each link.
const MAX_WORK: usize = 16 << 20;

/// The statements of the files `roots`, and those that their directives draw in. Names in
/// directives that the module lacks are added to `remarks`.
pub(super) fn link(
    source: &Source,
    files: &[File],
    roots: &[usize],
    remarks: &mut Vec<Fault>,
) -> Result<Vec<Statement>, Fault> {
    let prelude = files[0].statements.iter().map(|it| &*it.key).collect();
    Linker { source, files, prelude, modules: HashMap::new(), work: 0, remarks }.link(roots, 0)
}

struct Linker<'a> {
    source: &'a Source,
    files: &'a [File],
    prelude: HashSet<&'a str>,
    /// All the statements of each module. While a module is being linked, these are its own.
    modules: HashMap<usize, Rc<[Statement]>>,
    work: usize,
    remarks: &'a mut Vec<Fault>,
}

impl Linker<'_> {
    fn link(&mut self, roots: &[usize], depth: usize) -> Result<Vec<Statement>, Fault> {
        let roots = roots.iter().map(|&root| &self.files[root]);
        let mut rules: Vec<_> = roots.clone().flat_map(|it| &it.statements).cloned().collect();
        let mut directives: Vec<_> = roots.flat_map(|it| &it.directives).collect();
        directives.sort_by_key(|it| it.is_import);
        // The rules of one module can mention those of another.
        let (mut known, own) = (usize::MAX, rules.len());
        while core::mem::replace(&mut known, rules.len()) != rules.len() {
            for directive in &directives {
                let Ok(file) = directive.file else { continue };
                if depth == MAX_DEPTH || self.work > MAX_WORK {
                    let cause = "the modules nest too deeply, or expand to too many rules";
                    return Err(self.source.error(directive.at, cause));
                }
                let module = self.module(file, depth + 1)?;
                let drawn = self.draw(directive, &module, &rules, own);
                let size = |statements: &[Statement]| {
                    statements.iter().map(Statement::size).sum::<usize>()
                };
                self.work += size(&drawn) + (size(&rules) + size(&module)) / 64;
                rules.extend(drawn);
            }
        }
        Ok(rules)
    }

    fn module(&mut self, file: usize, depth: usize) -> Result<Rc<[Statement]>, Fault> {
        if !self.modules.contains_key(&file) {
            self.modules.insert(file, self.files[file].statements[..].into());
            let linked = self.link(&[file], depth)?;
            self.modules.insert(file, linked.into());
        }
        Ok(self.modules[&file].clone())
    }

    /// Returns the statements that `directive` adds to `rules`. The first `own` of those are the schema's own, and may
    /// override what it imports.
    fn draw(
        &mut self,
        directive: &Directive,
        module: &[Statement],
        rules: &[Statement],
        own: usize,
    ) -> Vec<Statement> {
        let mut by_name = HashMap::<&str, Vec<&Statement>>::new();
        module.iter().for_each(|it| by_name.entry(&it.key).or_default().push(it));
        let plain = by_name.keys().map(|&name| (name, [&directive.prefix, name].concat()));
        let plain: HashMap<_, _> = plain.collect();
        let mut keys = self.keys(directive, &by_name, &plain, rules);
        let (mut due, mut aliases) = (Vec::new(), Vec::new());
        if directive.takes_all(self.source) {
            due.extend(by_name.keys());
        } else if directive.names.is_empty() {
            let mentioned: HashSet<&str> =
                rules.iter().flat_map(|it| it.mentions().chain([&*it.key])).collect();
            due.extend(by_name.keys().filter(|&name| mentioned.contains(&*keys[name])));
        }
        for &span in directive.names.iter().filter(|&&it| self.source.get(it) != "*") {
            let listed = self.source.get(span);
            let bare = listed.strip_prefix(&directive.prefix).filter(|it| by_name.contains_key(it));
            let Some((&name, statements)) = by_name.get_key_value(bare.unwrap_or(listed)) else {
                let cause = format!("the module {} has no rule {listed}", directive.module);
                self.remarks.push(self.source.error(span.start, cause));
                continue;
            };
            due.push(name);
            if bare.is_none() && !rules.iter().any(|it| it.key == listed) {
                aliases.push(alias(listed, span, &keys[name], statements[0].parameters));
            }
        }

        let mut wanted = HashSet::new();
        while let Some(name) = due.pop() {
            if wanted.insert(name) && directive.is_import {
                let mentions = by_name[name].iter().flat_map(|it| it.mentions());
                due.extend(mentions.filter(|it| by_name.contains_key(it)));
            }
        }
        // A rule that stays behind has no meaning to keep, so a mention of it is left to the including schema.
        keys.iter_mut()
            .filter(|(name, _)| !wanted.contains(*name))
            .for_each(|(name, key)| key.clone_from(&plain[name]));
        let present: HashSet<_> = rules.iter().map(|it| (&*it.key, it.name.start)).collect();
        let is_new = |it: &&Statement| !present.contains(&(&*keys[&*it.key], it.name.start));
        let drawn = module.iter().filter(|it| wanted.contains(&*it.key)).filter(is_new);
        // A definition matters if it is drawn, or if it would have been drawn had another module not come first.
        let asked: HashSet<&str> = rules[..own].iter().flat_map(Statement::mentions).collect();
        let matters = |it: &&Statement| match wanted.contains(&*it.key) {
            true => keys[&*it.key] != plain[&*it.key],
            false => directive.names.is_empty() && asked.contains(&*plain[&*it.key]),
        };
        let rivals = if directive.is_import { &rules[own..] } else { rules };
        for statement in module.iter().filter(matters) {
            self.remark_on_rival(&statement.renamed(&plain), rivals);
        }
        drawn.map(|it| it.renamed(&keys)).chain(aliases).collect()
    }

    /// Tells `lint` if one of `rules` defines the name of `drawn` in another way.
    fn remark_on_rival(&mut self, drawn: &Statement, rules: &[Statement]) {
        let defines = |it: &Statement| {
            it.assignment == Assignment::Define && !self.source.is_prelude(it.name.start)
        };
        let rival = rules.iter().find(|it| it.key == drawn.key && defines(it) && defines(drawn));
        self.work += rules.len() / 16;
        if let Some(rival) = rival.filter(|it| it.body.as_ref().ok() != drawn.body.as_ref().ok()) {
            let cause = format!(
                "{} is defined differently in {}",
                drawn.key,
                self.source.line(rival.name.start)
            );
            self.remarks.push(self.source.error(drawn.name.start, cause));
        }
    }

    /// The name that each rule of a module gets among `rules`. If that name is taken, the rule gets
    /// one that no schema can spell, so that the module keeps its meaning.
    fn keys<'m>(
        &self,
        directive: &Directive,
        module: &HashMap<&'m str, Vec<&Statement>>,
        plain: &HashMap<&str, String>,
        rules: &[Statement],
    ) -> HashMap<&'m str, String> {
        let defines = |it: &&Statement| it.assignment == Assignment::Define;
        let owners: HashMap<&str, Span> =
            rules.iter().filter(defines).map(|it| (&*it.key, it.name)).collect();
        let key = |name: &str, statements: &[&Statement]| {
            let key = plain[name].clone();
            let is_other = |owner: &Span| statements.iter().all(|it| it.name != *owner);
            let is_taken = self.prelude.contains(&*key) || owners.get(&*key).is_some_and(is_other);
            match is_taken && statements.iter().any(defines) {
                true => format!("{}:{key}", directive.module),
                false => key,
            }
        };
        module.iter().map(|(&name, statements)| (name, key(name, statements))).collect()
    }
}

/// The rule `name = target`, for a name that a directive lists without its prefix.
fn alias(name: &str, span: Span, target: &str, parameters: usize) -> Statement {
    let expr = |form| Expr { form, span, is_generic: parameters > 0 };
    let arguments = (0..parameters).map(Form::Parameter).map(expr).collect();
    let body = Ok(expr(Form::Name(target.into(), arguments)));
    Statement { key: name.into(), name: span, parameters, assignment: Assignment::Define, body }
}
