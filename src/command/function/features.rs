//! `has()`.

use std::io::IsTerminal;

use super::Arguments;
use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::command::builtin;
use crate::command::languages::{Language, python};
use crate::command::parser;
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::engine::script::vim_variables::{PATCH, VERSION};
use crate::protocol::FrontEndKind;

/// What is always there.
const PRESENT: &str = "vigrid autocmd emacs_tags keymap printer postscript find_in_path byte_offset cmdline_compl cmdline_hist cmdline_info comments eval ex_extra \
    extra_search file_in_path float fname_case iconv insert_expand jumplist lambda langmap cursorbind scrollbind linebreak listcmds localmap \
    modify_fname multi_byte multi_byte_encoding num64 reltime showcmd smartindent statusline tabpanel textobjects title \
    user_commands user-commands vartabs vertsplit vim9script vimscript-1 vimscript-2 vimscript-3 vimscript-4 virtualedit visual visualextra vreplace wildignore \
    wildmenu windows writebackup autochdir fork mouse_sgr path_extra profile startuptime nanotime system termresponse termguicolors unnamedplus \
    balloon_eval balloon_eval_term balloon_multiline mouseshape clipboard_provider gettext tabpanel \
    python3_compiled python3_dynamic python3_stable cryptv crypt-blowfish crypt-blowfish2 sodium";

/// What is there if the command or function that is its way in is.
const THROUGH: [(&str, &str); 28] = [
    ("browse", "browse()"),
    ("channel", "ch_open()"),
    ("cindent", "cindent()"),
    ("clientserver", "remote_expr()"),
    ("cmdwin", "getcmdwintype()"),
    ("conceal", "synconcealed()"),
    ("dialog_con", "confirm()"),
    ("diff", "diffthis"),
    ("digraphs", "digraphs"),
    ("folding", "foldopen"),
    ("job", "job_start()"),
    ("lispindent", "lispindent()"),
    ("lua", "luado"),
    ("menu", "menu"),
    ("mksession", "mksession"),
    ("mouse", "getmousepos()"),
    ("multi_lang", "menutranslate"),
    ("packages", "packadd"),
    ("persistent_undo", "wundo"),
    ("popupwin", "popup_create()"),
    ("quickfix", "copen"),
    ("signs", "sign"),
    ("spell", "spellgood"),
    ("syntax", "syntax"),
    ("terminal", "terminal"),
    ("textprop", "prop_add()"),
    ("timers", "timer_start()"),
    ("viminfo", "wviminfo"),
];

/// Features that Vim has names for and this editor lacks.
const ABSENT: &str = "acl all_builtin_terms amiga android arabic arp autoservername \
    beos browsefilter builtin_terms conpty cscope \
    cursorshape debug directx ebcdic farsi filterpipe \
    footer gui_athena gui_gnome gui_gtk gui_gtk2 gui_gtk3 gui_haiku gui_mac gui_motif gui_photon \
    gui_win32 gui_win32s haiku hangul_input hpux ipv6 mouse_dec mouse_gpm mouse_netterm \
    mouse_pterm mouse_sysmouse mouse_urxvt mouse_xterm multi_byte_ime \
    mouse_gpm_enabled netbeans_enabled netbeans_intg perl python \
    python_compiled python_dynamic qnx rightleft \
    sound sun sun_workshop tag_binary tag_old_static tcl terminfo \
    tgetent vcon vms vtp socketserver wayland wayland_clipboard wayland_focus_steal xattr win16 win32unix win95 \
    x11 xfontset xim xpm xpm_w32 xsmp xsmp_interact xterm_clipboard xterm_save";

fn has_patch(text: &[u8]) -> Option<bool> {
    let Some(release) = text.strip_prefix(b"-") else {
        return text.split_number().map(|(patch, _)| patch as i64 <= PATCH);
    };
    let numbers: Vec<i64> = release
        .split(|&c| c == b'.')
        .map(|part| part.split_number().map_or(0, |number| number.0 as i64))
        .collect();
    let [major, minor, patch] = numbers[..] else { return Some(false) };
    Some((major, minor, patch) <= (VERSION / 100, VERSION % 100, PATCH))
}

/// `None` if the name is not that of any feature.
fn feature(ed: &Editor, name: &[u8]) -> Option<bool> {
    let among = |names: &str| names.split_whitespace().any(|known| known.as_bytes() == name);
    Some(match name {
        [b'p', b'a', b't', b'c', b'h', rest @ ..] => has_patch(rest)?,
        b"python3" | b"pythonx" => python::is_installed(ed),
        b"ruby" => Language::Ruby.is_installed(),
        b"mzscheme" => Language::Scheme.is_installed(),
        b"unix" | b"libcall" => cfg!(unix),
        b"linux" => cfg!(target_os = "linux"),
        b"bsd" => cfg!(any(target_os = "freebsd", target_os = "openbsd", target_os = "netbsd")),
        b"mac" | b"macunix" | b"osx" | b"osxdarwin" => cfg!(target_os = "macos"),
        b"win32" | b"win64" | b"ole" => cfg!(windows),
        b"gui" | b"dialog_gui" | b"dnd" | b"drop_file" | b"toolbar" | b"winaltkeys" => cfg!(feature = "gui"),
        b"gui_running" => ed.front_end.kind() == FrontEndKind::Window,
        b"clipboard" | b"clipboard_working" => ed.front_end.has_clipboard(),
        b"syntax_items" => !ed.syntax().items().is_empty(),
        b"ttyin" => std::io::stdin().is_terminal() && ed.front_end.kind() != FrontEndKind::Window,
        b"ttyout" => std::io::stdout().is_terminal() && ed.front_end.kind() != FrontEndKind::Window,
        b"vim_starting" => !ed.script.get_vim("vim_did_enter").is_truthy(),
        _ if among(PRESENT) => true,
        _ if among(ABSENT) => false,
        _ => {
            let way_in = THROUGH.iter().find(|row| row.0.as_bytes() == name)?.1;
            way_in.strip_suffix("()").map_or_else(
                || parser::find(way_in.as_bytes()).is_some(),
                |function| builtin::find(function.as_bytes()).is_some(),
            )
        }
    })
}

pub fn has(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let found = feature(ed, &args.string(0)?.to_ascii_lowercase());
    Ok(if args.flag(1)? { found.is_some() } else { found == Some(true) }.into())
}
