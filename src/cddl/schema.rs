//! The public face: a schema, and one of its rules.

use core::fmt::{self, Debug};
use std::sync::{Arc, OnceLock};

use super::load;
use super::program::Program;
use super::rules::Rules;
use super::source::Fault;
use super::syntax::NOT_FOUND;
use super::{matcher::Run, resolve};
use crate::error::Result;
use crate::options::Options;

/// A CDDL schema, which is parsed once and then checks any number of items. A clone is cheap.
///
/// ```
/// let schema = dcbor::cddl::Schema::parse("point = [x: int, y: int]")?;
/// schema.validate(&dcbor::to_vec(&(3, -4))?)?;
/// assert!(schema.validate(&dcbor::to_vec(&(3, "four"))?).is_err());
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone)]
pub struct Schema {
    shared: Arc<Shared>,
    options: Options,
}

struct Shared {
    rules: Rules,
    /// The index of the first rule.
    first: Option<usize>,
    /// For each rule that has been asked for, its program or its fault.
    programs: Vec<OnceLock<Result<Arc<Program>, Fault>>>,
}

impl Schema {
    /// Parses a schema, which checks data with the default [`Options`].
    ///
    /// # Errors
    ///
    /// Returns [`ErrorKind::InvalidSchema`](crate::ErrorKind::InvalidSchema), with the line and the
    /// column, if the text is not CDDL. Other faults are errors only if the chosen rule reaches them,
    /// so [`first_rule`](Self::first_rule) and [`rule`](Self::rule) report them.
    /// [`lint`](super::lint()) lists all faults.
    ///
    /// ```
    /// let error = dcbor::cddl::Schema::parse("point = [int, int").unwrap_err();
    /// assert_eq!(error.to_string(), "line 1, column 18: expected `]`, found the end of the text");
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_files([("", text)])
    }

    /// Parses several texts as one schema. Each text comes with the file name that errors give it.
    ///
    /// `;# import cose` and `;# include cose` refer to the file that is named `cose` or `cose.cddl`,
    /// in any folder. This function reads no file by itself.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`parse`](Self::parse).
    ///
    /// ```
    /// let files = [("order.cddl", "order = [+ sku]"), ("common.cddl", "sku = uint")];
    /// dcbor::cddl::Schema::parse_files(files)?.validate(&[0x81, 0x07])?;
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn parse_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        Self::parse_with(files, |_, _| Err(NOT_FOUND.into()))
    }

    /// Works like [`parse_files`](Self::parse_files), and asks `find` for each module that is not among the files.
    ///
    /// `find` gets the name of the file that has the directive, and that of the module. It returns the name and the text of
    /// a file. If it has none, it returns the end of the sentence "the module …", for the error about a name that is missing.
    ///
    /// # Errors
    ///
    /// Returns the errors of `parse_files`.
    ///
    /// ```
    /// let find = |_: &str, module: &str| match module {
    ///     "units" => Ok(("units.cddl".into(), "meters = uint".into())),
    ///     _ => Err("is not part of this program".into()),
    /// };
    /// dcbor::cddl::Schema::parse_with([("main", "height = meters\n;# import units")], find)?.validate(&[0x07])?;
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn parse_with<'a>(
        files: impl IntoIterator<Item = (&'a str, &'a str)>,
        mut find: impl FnMut(&str, &str) -> core::result::Result<(String, String), String>,
    ) -> Result<Self> {
        let (rules, faults) = load::load(files, &mut find);
        if let Some(fault) = faults.into_iter().next() {
            return Err(fault.into());
        }
        let first = rules.first_name().and_then(|name| rules.by_name.get(name)).copied();
        let programs = rules.definitions.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { shared: Arc::new(Shared { rules, first, programs }), options: Options::new() })
    }

    /// Sets the profile that data must follow, and the limits.
    ///
    /// ```
    /// use dcbor::{Options, Profile, cddl::Schema};
    ///
    /// let schema = Schema::parse("ratio = float")?.with_options(Options::new().profile(Profile::Cde));
    /// schema.validate(&[0xf9, 0x40, 0x00])?;
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Checks that `bytes` are one item that follows the profile and matches the first rule.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`first_rule`](Self::first_rule) and of [`Rule::validate`].
    ///
    /// ```
    /// let schema = dcbor::cddl::Schema::parse("percent = 0..100")?;
    /// let error = schema.validate(&[0x18, 0x65]).unwrap_err();
    /// assert_eq!(error.to_string(), "rule percent (line 1): expected 0..100, found 101 at byte 0");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn validate(&self, bytes: &[u8]) -> Result<()> {
        self.run(self.first_program()?, bytes).strict()
    }

    /// Checks that `bytes` are one well-formed item, deterministic or not, that matches the first rule.
    ///
    /// # Errors
    ///
    /// Fails if the first rule has a fault, as [`first_rule`](Self::first_rule) does, or if the data
    /// is rejected, as [`Rule::validate_lenient`] describes.
    ///
    /// ```
    /// let schema = dcbor::cddl::Schema::parse("list = [* int]")?;
    /// schema.validate_lenient(&[0x9f, 0x18, 0x01, 0xff])?;
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn validate_lenient(&self, bytes: &[u8]) -> Result<()> {
        self.run(self.first_program()?, bytes).lenient()
    }

    /// Returns the first rule, which describes the data of the schema as a whole.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`rule`](Self::rule).
    ///
    /// ```
    /// let error = dcbor::cddl::Schema::parse("list = [* itme]")?.first_rule().unwrap_err();
    /// assert_eq!(error.to_string(), "line 1, column 11: itme is not defined");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn first_rule(&self) -> Result<Rule> {
        Ok(Rule { program: self.first_program()?.clone(), schema: self.clone() })
    }

    /// Returns the rule with this name.
    ///
    /// # Errors
    ///
    /// Returns [`ErrorKind::InvalidSchema`](crate::ErrorKind::InvalidSchema) if there is no such rule,
    /// if it is a group or generic, or if it reaches a fault, such as a name that is not defined or a
    /// control that is not supported.
    ///
    /// ```
    /// let schema = dcbor::cddl::Schema::parse("order = [+ sku]  sku = uint")?;
    /// schema.rule("sku")?.validate(&[0x07])?;
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn rule(&self, name: &str) -> Result<Rule> {
        let missing = || self.shared.rules.no_rule(Some(name));
        let index = *self.shared.rules.by_name.get(name).ok_or_else(missing)?;
        Ok(Rule { program: self.program(index)?.clone(), schema: self.clone() })
    }

    fn first_program(&self) -> Result<&Arc<Program>> {
        self.program(self.shared.first.ok_or_else(|| self.shared.rules.no_rule(None))?)
    }

    fn program(&self, index: usize) -> Result<&Arc<Program>> {
        let Shared { rules, programs, .. } = &*self.shared;
        let resolve = || resolve::resolve(rules, &rules.definitions[index]);
        let program = programs[index].get_or_init(|| resolve().map(Arc::new));
        program.as_ref().map_err(|fault| fault.clone().into())
    }

    fn run<'a>(&'a self, program: &'a Program, data: &'a [u8]) -> Run<'a> {
        Run { rules: &self.shared.rules, program, options: self.options, data }
    }
}

impl Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.shared.rules.first_name();
        f.debug_struct("Schema")
            .field("first_rule", &first)
            .field("options", &self.options)
            .finish()
    }
}

/// One rule of a [`Schema`], ready for checking data. Cloning it is cheap.
///
/// ```
/// let reply = dcbor::cddl::Schema::parse("request = tstr  reply = bool")?.rule("reply")?;
/// std::thread::spawn(move || reply.validate(&[0xf5])).join().unwrap()?;
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone)]
pub struct Rule {
    schema: Schema,
    program: Arc<Program>,
}

impl Rule {
    /// Checks that `bytes` are one item that follows the profile and matches this rule.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`validate`](crate::validate) if the bytes do not follow the profile. If
    /// they do not match, it returns [`ErrorKind::SchemaMismatch`](crate::ErrorKind::SchemaMismatch),
    /// with the path, the byte and the rule. [`ErrorKind::DepthLimit`](crate::ErrorKind::DepthLimit)
    /// and [`ErrorKind::WorkLimit`](crate::ErrorKind::WorkLimit) mean that no verdict was reached.
    ///
    /// ```
    /// let rule = dcbor::cddl::Schema::parse("user = {name: tstr}")?.first_rule()?;
    /// let error = rule.validate(b"\xa1\x64name\x07").unwrap_err();
    /// assert_eq!((error.path(), error.offset()), (".name", Some(6)));
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn validate(&self, bytes: &[u8]) -> Result<()> {
        self.schema.run(&self.program, bytes).strict()
    }

    /// Checks that `bytes` are one well-formed item, deterministic or not, that matches this rule.
    ///
    /// The data is judged as it was sent. A float is not an integer even if it is whole, text is not
    /// normalized, and the offset of an error counts the sender's bytes.
    ///
    /// # Errors
    ///
    /// Fails if the data is not well-formed, has invalid UTF-8, repeats a map key, or exceeds a limit.
    /// If the data does not match, the error is [`ErrorKind::SchemaMismatch`](crate::ErrorKind::SchemaMismatch).
    ///
    /// ```
    /// let rule = dcbor::cddl::Schema::parse("r = {x: int, y: int}")?.first_rule()?;
    /// let error = rule.validate_lenient(b"\xa2\x61y\x01\x61x\x60").unwrap_err();
    /// assert_eq!((error.path(), error.offset()), (".x", Some(6)));
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn validate_lenient(&self, bytes: &[u8]) -> Result<()> {
        self.schema.run(&self.program, bytes).lenient()
    }
}

impl Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.schema.shared.rules.name_at(self.program.root.span.start);
        f.debug_struct("Rule").field("name", &name).field("options", &self.schema.options).finish()
    }
}
