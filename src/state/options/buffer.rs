//! The options that each buffer has a value for.

use super::checks::*;
use super::form::Form::*;
use super::table::*;

options! {
    buffer_effects:
    AUTOCOMPLETE: bool = GlobalOrBuffer("autocomplete", "ac", false);
    AUTOINDENT: bool = Buffer("autoindent", "ai", false).off_in_paste();
    AUTOREAD: bool = GlobalOrBuffer("autoread", "ar", false);
    BACKUPCOPY: Words = GlobalOrBuffer("backupcopy", "bkc", "auto")
        .takes(ListOf("yes auto no breaksymlink breakhardlink")).only(one_way_to_back_up).vi("yes");
    BALLOONEXPR: Words = GlobalOrBuffer("balloonexpr", "bexpr", "").expression();
    BINARY: bool = Buffer("binary", "bin", false) => on_change(follow_binary);
    BOMB: bool = Buffer("bomb", "", false) => on_change(count_as_modified);
    BUFHIDDEN: Words = Buffer("bufhidden", "bh", "").takes(OneOf(" hide unload delete wipe"));
    BUFLISTED: bool = Buffer("buflisted", "bl", true) => on_change(announce_listing);
    BUFTYPE: Words = Buffer("buftype", "bt", "")
        .takes(OneOf(" nofile nowrite quickfix help terminal acwrite prompt popup"));
    CINDENT: bool = Buffer("cindent", "cin", false).vim_only();
    CINKEYS: Words = Buffer("cinkeys", "cink", "0{,0},0),0],:,0#,!^F,o,O,e").takes(List);
    CINOPTIONS: Words = Buffer("cinoptions", "cino", "").takes(List);
    CINSCOPEDECLS: Words = Buffer("cinscopedecls", "cinsd", "public,protected,private").takes(List);
    CINWORDS: Words = Buffer("cinwords", "cinw", "if,else,while,do,for,switch").takes(List);
    COMMENTS: Words = Buffer("comments", "com", "s1:/*,mb:*,ex:*/,://,b:#,:%,:XCOMM,n:>,fb:-")
        .takes(List).check(comment_leaders);
    COMMENTSTRING: Words = Buffer("commentstring", "cms", "/* %s */").check(comment_string);
    COMPLETE: Words = Buffer("complete", "cpt", ".,w,b,u,t,i").completes("words,. w b u k kspell s i d ] t U F o").takes(List).check(completion_sources);
    COMPLETEFUNC: Words = Buffer("completefunc", "cfu", "").function().secure();
    COMPLETEOPT: Words = GlobalOrBuffer("completeopt", "cot", "menu,preview")
        .takes(ListOf("menu menuone longest preview popup popuphidden noinsert noselect fuzzy nosort preinsert nearest"));
    COMPLETESLASH: Words = Buffer("completeslash", "csl", "");
    COPYINDENT: bool = Buffer("copyindent", "ci", false).vim_only();
    CRYPTMETHOD: Words = GlobalOrBuffer("cryptmethod", "cm", "blowfish2")
        .takes(OneOf(" zip blowfish blowfish2 xchacha20 xchacha20v2"));
    DEFINE: Words = GlobalOrBuffer("define", "def", "^\\s*#\\s*define");
    DICTIONARY: Words = GlobalOrBuffer("dictionary", "dict", "").takes(List).only(no_wildcards).file_names();
    ENDOFFILE: bool = Buffer("endoffile", "eof", false);
    DIFFANCHORS: Words = GlobalOrBuffer("diffanchors", "dia", "");
    ENDOFLINE: bool = Buffer("endofline", "eol", true);
    EQUALPRG: Words = GlobalOrBuffer("equalprg", "ep", "").file_names().secure();
    ERRORFORMAT: Words = GlobalOrBuffer("errorformat", "efm", "%*[^\"]\"%f\"%*\\D%l: %m,\"%f\"%*\\D%l: %m,%-Gg%\\?make[%*\\d]: *** [%f:%l:%m,%-Gg%\\?make: *** [%f:%l:%m,%-G%f:%l: (Each undeclared identifier is reported only once,%-G%f:%l: for each function it appears in.),%-GIn file included from %f:%l:%c:,%-GIn file included from %f:%l:%c\\,,%-GIn file included from %f:%l:%c,%-GIn file included from %f:%l,%-G%*[ ]from %f:%l:%c,%-G%*[ ]from %f:%l:,%-G%*[ ]from %f:%l\\,,%-G%*[ ]from %f:%l,%f:%l:%c:%m,%f(%l):%m,%f:%l:%m,\"%f\"\\, line %l%*\\D%c%*[^ ] %m,%D%*\\a[%*\\d]: Entering directory %*[`']%f',%X%*\\a[%*\\d]: Leaving directory %*[`']%f',%D%*\\a: Entering directory %*[`']%f',%X%*\\a: Leaving directory %*[`']%f',%DMaking %*\\a in %f,%f|%l| %m")
        .takes(List);
    EXPANDTAB: bool = Buffer("expandtab", "et", false).off_in_paste().off_in_binary().vim_only();
    FILEENCODING: Words = Buffer("fileencoding", "fenc", "").completes("encoding").only(no_comma).changes_text()
        => vet_text(encoding_name).on_change(count_as_modified);
    FILEFORMAT: Words = Buffer("fileformat", "ff", "unix").takes(OneOf("unix dos mac")).changes_text()
        => on_change(follow_file_format);
    FILETYPE: Words = Buffer("filetype", "ft", "").completes("filetype").takes(Name)
        => on_change(announce_new_file_type).on_repeat(announce_same_file_type);
    FINDFUNC: Words = GlobalOrBuffer("findfunc", "ffu", "").function().secure();
    FIXENDOFLINE: bool = Buffer("fixendofline", "fixeol", true);
    FORMATEXPR: Words = Buffer("formatexpr", "fex", "").expression();
    FORMATLISTPAT: Words = Buffer("formatlistpat", "flp", "^\\s*\\d\\+[\\]:.)}\\t ]\\s*");
    FORMATOPTIONS: Words = Buffer("formatoptions", "fo", "tcq")
        .takes(Flags("tcro/q2vlb1mMBn,aw]jp")).vi("vt");
    FORMATPRG: Words = GlobalOrBuffer("formatprg", "fp", "").file_names().secure();
    FSYNC: bool = GlobalOrBuffer("fsync", "fs", true).secure();
    GREPFORMAT: Words = GlobalOrBuffer("grepformat", "gfm", "%f:%l:%m,%f:%l%m,%f  %l%m").takes(List);
    GREPPRG: Words = GlobalOrBuffer("grepprg", "gp", "grep -n $* /dev/null").file_names().secure();
    IMINSERT: usize = Buffer("iminsert", "imi", 0).takes(Within(0, 2));
    IMSEARCH: i64 = Buffer("imsearch", "ims", -1).takes(Within(-1, 2));
    INCLUDE: Words = GlobalOrBuffer("include", "inc", "^\\s*#\\s*include");
    INCLUDEEXPR: Words = Buffer("includeexpr", "inex", "").expression();
    INDENTEXPR: Words = Buffer("indentexpr", "inde", "").expression().vim_only();
    INDENTKEYS: Words = Buffer("indentkeys", "indk", "0{,0},0),0],:,0#,!^F,o,O,e").takes(List);
    INFERCASE: bool = Buffer("infercase", "inf", false);
    ISKEYWORD: Words = Buffer("iskeyword", "isk", "@,48-57,_,192-255").takes(Characters)
        => then(parse_keyword);
    KEY: Words = Buffer("key", "", "").secure().secret() => vet_text(unless_stars).then(follow_key);
    KEYMAP: Words = Buffer("keymap", "kmp", "").completes("keymap").takes(Name) => then(keymap::load);
    KEYWORDPRG: Words = GlobalOrBuffer("keywordprg", "kp", "man")
        .shorthand(help_when_empty).file_names().secure();
    LISP: bool = Buffer("lisp", "", false);
    LISPOPTIONS: Words = Buffer("lispoptions", "lop", "").takes(ListOf("expr:"));
    LISPWORDS: Words = GlobalOrBuffer("lispwords", "lw", "defun,define,defmacro,set!,lambda,if,case,let,flet,let*,letrec,do,do*,define-syntax,let-syntax,letrec-syntax,destructuring-bind,defpackage,defparameter,defstruct,deftype,defvar,do-all-symbols,do-external-symbols,do-symbols,dolist,dotimes,ecase,etypecase,eval-when,labels,macrolet,multiple-value-bind,multiple-value-call,multiple-value-prog1,multiple-value-setq,prog1,progv,typecase,unless,unwind-protect,when,with-input-from-string,with-open-file,with-open-stream,with-output-to-string,with-package-iterator,define-condition,handler-bind,handler-case,restart-bind,restart-case,with-simple-restart,store-value,use-value,muffle-warning,abort,continue,with-slots,with-slots*,with-accessors,with-accessors*,defclass,defmethod,print-unreadable-object")
        .takes(List);
    MAKEENCODING: Words = GlobalOrBuffer("makeencoding", "menc", "").completes("encoding");
    MAKEPRG: Words = GlobalOrBuffer("makeprg", "mp", "make").file_names().secure();
    MATCHPAIRS: Words = Buffer("matchpairs", "mps", "(:),{:},[:]").takes(List).only(character_pairs);
    MODELINE: bool = Buffer("modeline", "ml", false).off_in_binary();
    MODIFIABLE: bool = Buffer("modifiable", "ma", true) => vet_flag(no_running_job).then(end_terminal);
    MODIFIED: bool = Buffer("modified", "mod", false) => then(drop_wish_for_modified);
    NRFORMATS: Words = Buffer("nrformats", "nf", "bin,octal,hex")
        .takes(ListOf("bin octal hex alpha unsigned blank"));
    OMNIFUNC: Words = Buffer("omnifunc", "ofu", "").function().secure();
    OSFILETYPE: Words = Buffer("osfiletype", "oft", "");
    PATH: Words = GlobalOrBuffer("path", "pa", ".,/usr/include,,").takes(Folders).file_names();
    PRESERVEINDENT: bool = Buffer("preserveindent", "pi", false).vim_only();
    QUOTEESCAPE: Words = Buffer("quoteescape", "qe", "\\");
    READONLY: bool = Buffer("readonly", "ro", false) => then(end_read_only_mode);
    SHIFTWIDTH: usize = Buffer("shiftwidth", "sw", 8).takes(Between(0, 9999)) => then(follow_indent);
    SHORTNAME: bool = Buffer("shortname", "sn", false);
    SMARTINDENT: bool = Buffer("smartindent", "si", false).vim_only();
    SOFTTABSTOP: i64 = Buffer("softtabstop", "sts", 0)
        .takes(Within(i64::MIN, 9999)).off_in_paste().vim_only();
    SPELLCAPCHECK: Words = Buffer("spellcapcheck", "spc", "[.?!]\\_[\\])'\"\t ]\\+");
    SPELLFILE: Words = Buffer("spellfile", "spf", "").takes(List).only(word_files).file_names().secure()
        => then(load_speller_anew);
    SPELLLANG: Words = Buffer("spelllang", "spl", "en").takes(List).only(language_names)
        => then(follow_language);
    SPELLOPTIONS: Words = Buffer("spelloptions", "spo", "").takes(ListOf("camel"));
    SUFFIXESADD: Words = Buffer("suffixesadd", "sua", "").takes(List);
    SWAPFILE: bool = Buffer("swapfile", "swf", true);
    SYNMAXCOL: usize = Buffer("synmaxcol", "smc", 3000);
    SYNTAX: Words = Buffer("syntax", "syn", "").completes("filetype").takes(Name)
        => on_change(announce_new_syntax).on_repeat(announce_same_syntax);
    TABSTOP: usize = Buffer("tabstop", "ts", 8).takes(Between(1, 9999)) => then(follow_tab_width);
    TAGCASE: Words = GlobalOrBuffer("tagcase", "tc", "followic")
        .takes(OneOf("followic ignore match followscs smart"));
    TAGFUNC: Words = Buffer("tagfunc", "tfu", "").function().secure();
    TAGS: Words = GlobalOrBuffer("tags", "tag", "./tags,./TAGS,tags,TAGS").takes(List).file_names();
    TERMWINSCROLL: usize = Buffer("termwinscroll", "twsl", 10000).takes(AtLeast(1));
    TEXTMODE: bool = Buffer("textmode", "tx", false) => then(follow_text_mode);
    TEXTWIDTH: usize = Buffer("textwidth", "tw", 0)
        .takes(AtLeast(0)).off_in_paste().off_in_binary().vim_only();
    THESAURUS: Words = GlobalOrBuffer("thesaurus", "tsr", "").takes(List).only(no_wildcards).file_names();
    THESAURUSFUNC: Words = GlobalOrBuffer("thesaurusfunc", "tsrfu", "").function().secure();
    UNDOFILE: bool = Buffer("undofile", "udf", false) => on_change(read_undo_file);
    UNDOLEVELS: i64 = GlobalOrBuffer("undolevels", "ul", 1000).unset_as(-123_456)
        => vet_number(after_undo_step);
    VARSOFTTABSTOP: Words = Buffer("varsofttabstop", "vsts", "").takes(List).check(tab_widths).off_in_paste();
    VARTABSTOP: Words = Buffer("vartabstop", "vts", "").takes(List).check(tab_widths)
        => then(forget_wanted_column);
    WRAPMARGIN: usize = Buffer("wrapmargin", "wm", 0).off_in_paste().off_in_binary();
}
