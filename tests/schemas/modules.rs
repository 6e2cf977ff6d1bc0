//! `;# import` and `;# include`, by the examples of draft-ietf-cbor-cddl-modules.

use super::*;

const COSE: &str = "key = {1 => tstr, * label => values}  label = int / tstr  values = any
    pair<t> = [t, label]  unused = bool";

fn load(main: &str, modules: &[(&str, &str)]) -> Schema {
    // No file can be joined with this one as it is.
    let main = format!("{main}\nclash = 1");
    let modules: Vec<_> =
        modules.iter().map(|(name, text)| (*name, format!("{text}\nclash = 2"))).collect();
    let modules = modules.iter().map(|(name, text)| (*name, &**text));
    Schema::parse_files([("main.cddl", &*main)].into_iter().chain(modules)).unwrap()
}

fn accepts(schema: &Schema, item: &str) -> bool {
    schema.first_rule().unwrap().validate(&encode(DCBOR, item)).is_ok()
}

#[test]
fn each_directive_brings_the_rules_that_the_draft_says() {
    let all = ["key", "label", "values", "unused", "c.key", "c.label", "c.values", "c.unused"];
    for (main, expected) in [
        ("r = key\n;# import cose", "key label values"),
        ("r = c.key\n;# import cose as c", "c.key c.label c.values"),
        ("r = key\n;#\u{a0}import  cose ; the keys", "key label values"),
        ("r = 1\n;# import cose", ""),
        ("r = 1\n;# include cose", "key label values unused"),
        ("r = 1\n;# import * from cose as c", "c.key c.label c.values c.unused"),
        ("r = 1\n;# include label, values from cose", "label values"),
        ("r = 1\n;# include c.label c.values from cose as c", "c.label c.values"),
        ("r = 1\n;# include key from cose", ""),
        ("r = 1\n;# import c.key from cose as c", "c.key c.label c.values"),
        ("r = 1\n;# import key from cose as c\r", "key c.key c.label c.values"),
        ("r = 1 ;# include cose\n;# import * from cose.cddl as d", ""),
    ] {
        let schema = load(main, &[("specs/cose.cddl", COSE)]);
        let usable: Vec<_> = all.into_iter().filter(|name| schema.rule(name).is_ok()).collect();
        assert_eq!(usable.join(" "), expected, "{main}");
    }
}

#[test]
fn a_module_keeps_its_meaning_beside_a_rule_of_the_same_name() {
    for directive in ["import cose", "include cose", "import key, pair from cose as c"] {
        let schema = load(
            &format!("r = [key, pair<label>]  label = bool\n;# {directive}"),
            &[("cose", COSE)],
        );
        assert!(accepts(&schema, r#"[{1: "", 2: 0}, [true, 1]]"#), "{directive}");
        assert!(!accepts(&schema, r#"[{1: "", true: 0}, [true, 1]]"#), "{directive}");
    }
}

#[test]
fn modules_may_nest_form_a_circle_and_extend_sockets() {
    let a = "a = [* b.b] / $more  $more /= 1\n;# import b as b";
    let schema =
        load("r = a  $more /= 2\n;# import a", &[("a", a), ("b", "b = {1: a}\n;# import a")]);
    assert!(accepts(&schema, "1") && accepts(&schema, "2") && accepts(&schema, "[{1: 1}]"));
    assert!(!accepts(&schema, "3") && !accepts(&schema, "[1]"));
}

#[test]
fn a_missing_module_matters_only_to_the_rules_that_need_it() {
    let schema = Schema::parse("r = int  s = c.key  t = typo\n;# import cose as c").unwrap();
    schema.validate(&[1]).unwrap();
    let message = |rule| schema.rule(rule).unwrap_err().to_string();
    assert!(message("s").ends_with("c.key is not defined, and the module cose was not found"));
    assert!(message("t").ends_with("typo is not defined"));
    assert!(message("c.key").ends_with("the module cose was not found"));
}

#[test]
fn given_files_are_still_joined() {
    let files = [("main", "r = [label, c.label]\n;# import cose as c"), ("cose", COSE)];
    assert!(accepts(&Schema::parse_files(files).unwrap(), "[1, 2]"));
}

#[test]
fn modules_that_double_at_each_link_are_refused() {
    let text = |it: usize| format!("r = 1\n;# include m{0} as a\n;# include m{0} as b", it + 1);
    let files: Vec<_> = (0..40).map(|it| (format!("m{it}"), text(it))).collect();
    let error =
        Schema::parse_files(files.iter().map(|(name, text)| (&**name, &**text))).unwrap_err();
    assert!(error.to_string().contains("expand to too many rules"), "{error}");
}
