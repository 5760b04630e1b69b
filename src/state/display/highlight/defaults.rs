//! The groups that are there with no colour scheme.

/// Each group's settings, then those that differ on a dark background.
pub const GROUPS: &[(&str, &str, &str)] = &[
    ("SpecialKey", "term=bold ctermfg=4 guifg=#2f69b3", "ctermfg=81 guifg=#6fb7e8"),
    ("NonText", "term=bold ctermfg=12 guifg=#62708a", "guifg=#8793ad"),
    ("Directory", "term=bold ctermfg=4 guifg=#1f5fbf", "ctermfg=159 guifg=#7ab8ff"),
    ("ErrorMsg", "term=standout ctermfg=15 ctermbg=1 guifg=#ffffff guibg=#c62828", ""),
    ("IncSearch", "term=reverse cterm=reverse gui=reverse", ""),
    ("Search", "term=reverse ctermbg=11 guifg=#1f2328 guibg=#ffe27a", "ctermfg=0 guibg=#e5c463"),
    ("MoreMsg", "term=bold ctermfg=2 gui=bold guifg=#13795b", "ctermfg=121 guifg=#5fd0a5"),
    ("ModeMsg", "term=bold cterm=bold gui=bold", ""),
    ("LineNr", "term=underline ctermfg=130 guifg=#646c78", "ctermfg=11 guifg=#8690a3"),
    ("LineNrAbove", "", ""),
    ("LineNrBelow", "", ""),
    (
        "CursorLineNr",
        "term=bold cterm=underline ctermfg=130 gui=bold guifg=#3d434c",
        "ctermfg=11 guifg=#c5cbd6",
    ),
    ("Question", "term=standout ctermfg=2 gui=bold guifg=#13795b", "ctermfg=121 guifg=#5fd0a5"),
    ("StatusLine", "term=bold,reverse cterm=bold,reverse gui=bold,reverse guifg=#3a4a56", "guifg=#aab4c4"),
    (
        "StatusLineNC",
        "term=reverse cterm=reverse gui=reverse guifg=#dde1e7 guibg=#4b535e",
        "guifg=#333944 guibg=#a0a8b6",
    ),
    (
        "VertSplit",
        "term=reverse cterm=reverse gui=reverse guifg=#dde1e7 guibg=#dde1e7",
        "guifg=#333944 guibg=#333944",
    ),
    ("Title", "term=bold ctermfg=5 gui=bold guifg=#8a3fb5", "ctermfg=225 guifg=#d2a0f5"),
    ("Visual", "term=reverse ctermfg=0 ctermbg=248 guibg=#c9dcf7", "guibg=#34496b"),
    ("VisualNOS", "term=bold,underline cterm=bold,underline gui=bold,underline", ""),
    ("WarningMsg", "term=standout ctermfg=1 guifg=#c62828", "ctermfg=224 guifg=#ff8a80"),
    ("WildMenu", "term=standout ctermfg=0 ctermbg=11 guifg=#1f2328 guibg=#ffe27a", ""),
    (
        "Folded",
        "term=standout ctermfg=4 ctermbg=248 guifg=#4b5a75 guibg=#e9edf3",
        "ctermfg=14 ctermbg=242 guifg=#9fb2d4 guibg=#282d37",
    ),
    (
        "FoldColumn",
        "term=standout ctermfg=4 ctermbg=248 guifg=#646c78",
        "ctermfg=14 ctermbg=242 guifg=#8690a3",
    ),
    ("DiffAdd", "term=bold ctermbg=81 guibg=#d8f3dc", "ctermbg=4 guibg=#1f3d2c"),
    ("DiffChange", "term=bold ctermbg=225 guibg=#e6ecfa", "ctermbg=5 guibg=#272f47"),
    (
        "DiffDelete",
        "term=bold ctermfg=12 ctermbg=159 guifg=#a33d3d guibg=#fbe4e4",
        "ctermbg=6 guifg=#e09a9f guibg=#3d2428",
    ),
    ("DiffText", "term=reverse cterm=bold ctermbg=9 gui=bold guibg=#bccdf5", "guibg=#3b4c80"),
    (
        "SignColumn",
        "term=standout ctermfg=4 ctermbg=248 guifg=#646c78",
        "ctermfg=14 ctermbg=242 guifg=#8690a3",
    ),
    ("Conceal", "ctermfg=7 ctermbg=242 guifg=#646c78", "guifg=#8690a3"),
    ("SpellBad", "term=reverse ctermbg=224 gui=undercurl guisp=#e03131", "ctermbg=9"),
    ("SpellCap", "term=reverse ctermbg=81 gui=undercurl guisp=#2f69b3", "ctermbg=12"),
    ("SpellRare", "term=reverse ctermbg=225 gui=undercurl guisp=#a855c7", "ctermbg=13"),
    ("SpellLocal", "term=underline ctermbg=14 gui=undercurl guisp=#1797a6", ""),
    ("Pmenu", "ctermfg=0 ctermbg=225 guibg=#e9edf3", "ctermbg=13 guibg=#2c323d"),
    ("PmenuSel", "ctermfg=0 ctermbg=7 guifg=#ffffff guibg=#13795b", "ctermfg=242 ctermbg=0 guibg=#1f7a5c"),
    ("PmenuSbar", "ctermbg=248 guibg=#dde1e7", "guibg=#333944"),
    ("PmenuThumb", "ctermbg=0 guibg=#646c78", "ctermbg=15"),
    (
        "TabLine",
        "term=underline cterm=underline ctermfg=0 ctermbg=7 guibg=#dde1e7",
        "ctermfg=15 ctermbg=242 guibg=#333944",
    ),
    ("TabLineSel", "term=bold cterm=bold gui=bold", ""),
    ("TabLineFill", "term=reverse cterm=reverse gui=reverse guifg=#dde1e7", "guifg=#333944"),
    ("CursorColumn", "term=reverse ctermbg=7 guibg=#f1f3f7", "ctermbg=242 guibg=#262a33"),
    ("CursorLine", "term=underline cterm=underline guibg=#f1f3f7", "guibg=#262a33"),
    ("ColorColumn", "term=reverse ctermbg=224 guibg=#f7eded", "ctermbg=1 guibg=#2e2830"),
    (
        "StatusLineTerm",
        "term=bold,reverse cterm=bold ctermfg=15 ctermbg=2 gui=bold guifg=#ffffff guibg=#13795b",
        "ctermfg=0 ctermbg=121",
    ),
    (
        "StatusLineTermNC",
        "term=reverse ctermfg=15 ctermbg=2 guifg=#0f664c guibg=#dde1e7",
        "ctermfg=0 ctermbg=121 guifg=#5fd0a5 guibg=#333944",
    ),
    ("ToolbarLine", "term=underline ctermbg=7 guibg=#eef0f3", "ctermbg=8 guibg=#2a2e37"),
    (
        "ToolbarButton",
        "cterm=bold ctermfg=15 ctermbg=8 gui=bold guifg=#ffffff guibg=#3a4a56",
        "ctermfg=0 ctermbg=7 guifg=#1c1f26 guibg=#aab4c4",
    ),
    ("Cursor", "guifg=bg guibg=fg", ""),
    ("lCursor", "guifg=bg guibg=fg", ""),
    ("MatchParen", "term=reverse ctermbg=14 guibg=#b7ecdc", "ctermbg=6 guibg=#2d5a50"),
    ("Normal", "", ""),
    ("PmenuShadow", "ctermfg=242 ctermbg=0 guifg=#4b535e guibg=#cdd2da", "guifg=#a0a8b6 guibg=#111317"),
    ("ComplMatchIns", "", ""),
];

/// The same for the groups of syntax files, which come with `:syntax on`.
pub const SYNTAX_GROUPS: &[(&str, &str, &str)] = &[
    ("Comment", "term=bold ctermfg=4 guifg=#5f6977", "ctermfg=14 guifg=#8f9aad"),
    ("Constant", "term=underline ctermfg=1 guifg=#0b7a55", "ctermfg=13 guifg=#7fd6a8"),
    ("Special", "term=bold ctermfg=5 guifg=#a84e08", "ctermfg=224 guifg=#f2ad6b"),
    ("Identifier", "term=underline ctermfg=6 guifg=#1f5fbf", "cterm=bold ctermfg=14 guifg=#7ab8ff"),
    ("Statement", "term=bold ctermfg=130 gui=bold guifg=#8a3fb5", "ctermfg=11 guifg=#d2a0f5"),
    ("PreProc", "term=underline ctermfg=5 guifg=#b5326b", "ctermfg=81 guifg=#f58fb8"),
    ("Type", "term=underline ctermfg=2 guifg=#0a7185", "ctermfg=121 guifg=#66cfe0"),
    (
        "Underlined",
        "term=underline cterm=underline ctermfg=5 gui=underline guifg=#1f5fbf",
        "ctermfg=81 guifg=#7ab8ff",
    ),
    ("Added", "ctermfg=2 guifg=#0b7a55", "ctermfg=10 guifg=#7fd6a8"),
    ("Changed", "ctermfg=12 guifg=#1f5fbf", "guifg=#7ab8ff"),
    ("Removed", "ctermfg=9 guifg=#c62828", "guifg=#ff8a80"),
    ("Bold", "term=bold cterm=bold gui=bold", ""),
    ("Italic", "term=italic cterm=italic gui=italic", ""),
    ("BoldItalic", "term=bold,italic cterm=bold,italic gui=bold,italic", ""),
    ("Ignore", "ctermfg=15 guifg=bg", "ctermfg=0"),
    ("Error", "term=reverse ctermfg=15 ctermbg=9 guifg=#ffffff guibg=#c62828", ""),
    ("Todo", "term=standout ctermfg=0 ctermbg=11 guifg=#1f2328 guibg=#ffe27a", ""),
];

/// Each group with those that link to it.
pub const LINKS: &[(&str, &str)] = &[
    ("NonText", "EndOfBuffer"),
    ("Search", "CurSearch QuickFixLine"),
    ("SignColumn", "CursorLineSign"),
    ("FoldColumn", "CursorLineFold"),
    ("DiffText", "DiffTextAdd"),
    ("Pmenu", "PmenuKind PmenuExtra PmenuMatch PmenuBorder"),
    ("PmenuSel", "PmenuKindSel PmenuExtraSel PmenuMatchSel PopupSelected"),
    ("Added", "PreInsert"),
    ("WarningMsg", "MessageWindow PopupNotification"),
    ("TabLine", "TabPanel"),
    ("TabLineSel", "TabPanelSel"),
    ("TabLineFill", "TabPanelFill"),
];

pub const SYNTAX_LINKS: &[(&str, &str)] = &[
    ("Constant", "String Character Number Boolean"),
    ("Number", "Float"),
    ("Identifier", "Function"),
    ("Statement", "Conditional Repeat Label Operator Keyword Exception"),
    ("PreProc", "Include Define Macro PreCondit"),
    ("Type", "StorageClass Structure Typedef"),
    ("Special", "Tag SpecialChar Delimiter SpecialComment Debug"),
];

#[cfg(test)]
mod tests {
    use crate::protocol::Rgb;
    use crate::state::display::highlight::Highlights;

    /// As WCAG 2 defines it.
    fn contrast(one: Rgb, other: Rgb) -> f64 {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            dark @ ..=0.04045 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        };
        let [one, other] = [one, other]
            .map(|Rgb(r, g, b)| 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05);
        one.max(other) / one.min(other)
    }

    #[test]
    fn text_stands_out_from_its_page() {
        // These show no text.
        let blank = ["Ignore", "VertSplit", "TabLineFill", "TabPanelFill", "PmenuThumb"];
        let mut faint = Vec::new();
        for dark in [false, true] {
            let mut highlights = Highlights::default();
            highlights.add_syntax_groups(true);
            highlights.reset(dark);
            let (text, page) = highlights.window_colours();
            for (id, group) in highlights.iter().filter(|(_, group)| !blank.contains(&&*group.name)) {
                let style = highlights.style(id);
                let ratio = contrast(style.fg.unwrap_or(text), style.bg.unwrap_or(page));
                faint.extend((ratio < 4.5).then(|| (group.name.clone(), dark, ratio)));
            }
        }
        assert_eq!(faint, []);
    }
}
