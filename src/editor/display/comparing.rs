//! Keeping the differences of diff mode up to date.

use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::engine::diff::{self, Hunk};
use crate::engine::file_format;
use crate::engine::text::Text;
use crate::os::{attributes, path};
use crate::state::display::diffs::Diffs;
use crate::state::events::Event;
use crate::state::opt;
use crate::state::options::Setter;

impl Editor {
    /// Compares again if anything has changed.
    pub fn update_diffs(&mut self) {
        let Some(made_from) = self.outdated_diffs() else { return };
        let texts: Vec<Text> = made_from.0.iter().map(|(id, _)| self.buffers[*id].text().clone()).collect();
        // User code that runs meanwhile must not set it off again.
        self.diffs = Diffs { blocks: Vec::new(), made_from: made_from.clone() };
        let blocks = diff::blocks(&texts, |old, new| {
            let own = self
                .with_text_locked(|editor| editor.hunks_by_expression(old, new))
                .map_err(|error| self.report_uncaught(error));
            own.ok().flatten().unwrap_or_else(|| diff::hunks(old, new, &made_from.1))
        });
        self.diffs = Diffs { blocks, made_from };
        self.windows.for_each_mut(|window| {
            window.folds_made_from = window.folds_made_from.filter(|_| !window.options.get(opt::DIFF))
        });
        self.with_text_locked(|editor| editor.fire(Event::DiffUpdated))
            .unwrap_or_else(|error| self.report_uncaught(error));
    }

    /// `None` if 'diffexpr' is empty.
    fn hunks_by_expression(&mut self, old: &Text, new: &Text) -> Result<Option<Vec<Hunk>>> {
        if self.get(opt::DIFFEXPR).is_empty() {
            return Ok(None);
        }

        let output = self.through_files(
            &[("fname_in", old), ("fname_new", new)],
            self.get(opt::DIFFEXPR).as_bytes(),
            self.setter(opt::DIFFEXPR.0),
        )?;
        let hunks =
            output.map(|output| diff::read_hunks(&output)).filter(|hunks| !hunks.is_empty() || old == new);
        hunks.map(Some).ok_or_else(|| err!(97, "Cannot create diffs"))
    }

    /// Evaluates an expression with texts in the files that some `v:` variables name, and gives
    /// what it leaves in `v:fname_out`.
    pub fn through_files(
        &mut self,
        inputs: &[(&str, &Text)],
        expression: &[u8],
        setter: Option<Setter>,
    ) -> Result<Option<Vec<u8>>> {
        let mut names = Vec::new();
        for (variable, text) in
            inputs.iter().map(|&(variable, text)| (variable, Some(text))).chain([("fname_out", None)])
        {
            let write = |name: Vec<u8>| {
                if let Some(text) = text {
                    file_format::encode(
                        text,
                        text.all(),
                        &Default::default(),
                        &mut std::fs::File::create(path::to_path(&name))?,
                    )?;
                }
                Ok(name)
            };
            let name = attributes::temporary_name()
                .and_then(write)
                .map_err(|_| err!(810, "Cannot read or write temp files"))?;
            self.script.set_vim(variable, &name);
            names.push(path::to_path(&name));
        }
        let evaluated = self.evaluate_for(setter, expression);
        let output = names.last().and_then(|name| std::fs::read(name).ok());
        names.iter().for_each(|name| drop(std::fs::remove_file(name)));
        evaluated.map(|_| output)
    }
}
