//! Normal, Visual and Insert mode, as the user types them.

use crate::{edits, leaves};

#[test]
fn motions() {
    edits("|one two.three four", "3w", "one two.|three four");
    edits("one two.three fou|r", "2B", "one |two.three four");
    edits("|one two", "ee", "one tw|o");
    edits("one t|wo", "ge", "on|e two");
    edits("|a,b,c,d", "t,;", "a,|b,c,d");
    edits("a|bc\nx\nabc", "jj", "abc\nx\na|bc");
    edits("|f(a, \")\", (b))", "%", "f(a, \")\", (b)|)");
    edits("|One. Two!  Three", "))", "One. Two!  |Three");
    edits("|a\nb\n\nc", "}", "a\nb\n|\nc");
    edits("|東京 e\u{301}x", "wl", "東京 e\u{301}|x");
}

#[test]
fn operators() {
    edits("one |two three", "d2w", "one| ");
    edits("|one two\nthree", "wdw", "one| \nthree");
    edits("|one two", "cwnew", "ne|w two");
    edits("|a\nb\nc", "yjGp", "a\nb\nc\n|a\nb");
    edits("|straße", "gUiw", "|STRASSE");
    edits("|a\nb", ":set sw=4 et\r>j", "    |a\n    b");
    edits("|End.\n  next", "J", "End.|  next");
    edits("|x 0x0f -1", "\x01w2\x01", "x 0x10 |1");
    edits("|one two three four", ":set tw=9\rgqq", "one two\nthree\n|four");
    edits("|# one two three", ":set tw=9\rgqq", "# one two\n|# three");
}

#[test]
fn text_objects() {
    edits("one t|wo three", "daw", "one |three");
    edits("f(a, (|b), c)", "2di(", "f(|)");
    edits("say \"a \\\"|b\\\" c\" now", "da\"", "say |now");
    edits("<a><b>|x</b>y</a>", "d2it", "<a>|</a>");
    edits("One. T|wo. Three.", "das", "One. |Three.");
    edits("a\n|b\n\nc", "dap", "|c");
    edits("{\n\t|a\n\tb\n}", "di{", "{\n|}");
}

#[test]
fn selections() {
    edits("a|bc\ndef", "vjd", "a|f");
    edits("a|bc\ndef", "\x16jIxy", "a|xybc\ndxyef");
    edits("|ab\nc", "\x16j$Az", "|abz\ncz");
    edits("|one two", "yewvep", "one on|e");
    edits("|1\n1\n1", "VGg\x01", "|2\n3\n4");
    edits("|one two", "ve\x1b$gvU", "|ONE two");
    edits("|one two", "gh\x0fexy", "x|y two");
}

#[test]
fn insert_mode() {
    edits("|", "3iab", "ababa|b");
    edits("  |a", ":set ai\rob\r\rc", "  a\n  b\n\n  |c");
    edits("|abcd", ":set bs=2\rRxyz\x08", "x|ycd");
    edits("|", "ione two\x17\x16u00e9\x0ba:", "one é|ä");
    edits("|", ":set sts=4\ri\t\t\tx", "\t    |x");
    edits("|word", "yeA \x12\"\x0f0>", "|>word word");
    edits("|/* a", ":set fo+=r\rA\rb", "/* a\n * |b");
    edits("|alpha alps", "oal\x0e\x0e", "alpha alps\nalp|s");
}

#[test]
fn repeating() {
    edits("|a b c d e", "dw2.", "|d e");
    edits("|a\nb", "A!\x1bj.", "a!\nb|!");
    edits("|abcd\nefgh", "vldj.", "cd\n|gh");
    edits("|1\n2\n3", "qa\x01jq2@a", "2\n3\n|4");
    edits("|a\nb\nc", "dddd\"1p.", "c\nb\n|a");
}

#[test]
fn undoing() {
    edits("a|bc", "xxu", "a|c");
    edits("a|bc", "xxuu\x12", "a|c");
    edits("|abc", "xu$xg-", "|bc");
    edits("|abc", "xxU", "|abc");
    edits("a|b", "onew\x1bu", "a|b");
}

#[test]
fn searching_and_marks() {
    edits("|one two one two", "/two/e\rn", "one two one tw|o");
    edits("|one oner one", "*", "one oner |one");
    edits("|a x b x", "/x\r0cgny\x1b.", "a y b |y");
    edits("a\nb|c", "maggOnew\x1b`a", "new\na\nb|c");
    edits("a|b\nc\nd", "G\x0f", "a|b\nc\nd");
}

#[test]
fn mappings_and_abbreviations() {
    edits("|abc", ":nnoremap Q xx\rQ", "|c");
    edits("|", ":inoremap <expr> ; 6 * 7\ri;", "4|2");
    edits("|", ":iabbrev teh the\riteh end", "the en|d");
    edits("|a b", ":onoremap w $\rdw", "|");
}

#[test]
fn the_command_line() {
    edits("|aaa", ":s/a/b/\r:\x10\r", "|bba");
    edits("|a", ":set shiftw\t=2 expandt\t\r>>", "  |a");
    edits("|a", ":s/a/b/\ruq:k\r", "|b");
}

#[test]
fn folds() {
    edits("|a\nb\nc", "zfjdd", "|c");
    edits("|a\n\tb\n\tc\nd", ":set fdm=indent\rjj", "a\n\tb\n\tc\n|d");
    edits("|a {{{\nb }}}\nc", ":set fdm=marker\rzojx", "a {{{\n| }}}\nc");
}

#[test]
fn indenting_code() {
    edits(
        "|int f()\n{\nif (a)\nb();\nelse\nc(1,\n2);\n}",
        ":set sw=2 et\r=G",
        "|int f()\n{\n  if (a)\n    b();\n  else\n    c(1,\n        2);\n}",
    );
    edits("|(defun f (x)\n(+ x\n1))", ":set lisp et\r=G", "|(defun f (x)\n  (+ x\n     1))");
}

#[test]
fn a_block_whose_edge_cuts_a_tab() {
    edits("\tsum|\n}", "\x16jIww", "|ww\tsum\n}w");
    edits("|a\tb\none", "\x16jlAww", "|a\twwb\non\twwe");
}

#[test]
fn an_empty_block_leaves_the_register_alone() {
    edits("|a\n\nb", "ylj\x16dp", "a\n|a\nb");
}

#[test]
fn a_counted_search_may_wrap_back_to_where_it_began() {
    edits("|one three", "/e\r$x2nx", "one th|r");
}

#[test]
fn put_with_indent_shifts_the_later_lines_of_running_text() {
    edits("|a\nb\n    c", "vjyG]p", "a\nb\n    c|a\n    b");
}

#[test]
fn marks_stay_in_the_first_part_of_a_split_line() {
    edits("|a b", "ma:s/ /\\r/\r`a", "|a\nb");
}

#[test]
fn a_register_before_the_dot_holds_for_a_selection_too() {
    edits("|abcd", "vd\"_.p", "c|ad");
}

#[test]
fn filling_goes_on_past_a_star_that_it_brings_to_the_front() {
    edits("|aaaa bb * c\nd\ne", ":set tw=7\rgqG", "aaaa bb\n|* c d e");
}

#[test]
fn an_empty_tag_is_selected_whole() {
    edits("<b>|</b>x", "vitd", "|x");
}

#[test]
fn a_closed_fold_counts_as_one_line_and_one_word() {
    edits("|a b\nc d\ne", "zfjyyp", "a b\nc d\n|a b\nc d\ne");
    edits("|a b\nc d\ne", "zfjw", "a b\nc d\n|e");
    edits("|a\nb", ":set fdm=indent sw=2\rI  \x1bjI    \x1bk", "  |a\n    b");
}

#[test]
fn virtual_replace_makes_tabs_and_ends_lines() {
    edits("|aaaaaaaaaaaaa", ":set sts=4\rgR\t\tx", "\t|xaaaa");
    edits("|abc", "gRx\ry", "x\n|y");
}

#[test]
fn filling_heeds_the_indent_that_code_asks_for() {
    edits("|aa bb cc", ":set tw=5 indentexpr=2\rgqq:set inde=\r", "aa bb\n  |cc");
    edits("|1. aa bb", ":set tw=6 fo+=n\rgqq", "1. aa\n   |bb");
    edits("|#a b", ":set tw=2 fo=tcq1 com=:#\rgqq", "|#a b");
}

#[test]
fn what_is_copied_from_above_is_not_wrapped() {
    edits("abcdefgh\n|a b c", ":set tw=4\rA\x19", "abcdefgh\na b c|f");
}

#[test]
fn a_register_that_was_typed_can_be_put_with_the_cursor_after_it() {
    edits("|x", "iab\x1b0\".gP", "ab|abx");
}

#[test]
fn a_very_long_line_is_filled_like_any_other() {
    let script = "set textwidth=30\nlet words = range(3000)->mapnew({at -> repeat('é', at % 7) .. at .. (at % 500 ? '' : repeat('x', 900))})
        call setline(1, join(words))\ncall search('2500x')\nnormal! magqq\nlet long = [getline(1, '$'), getpos(\"'a\")[1:2]]
        %delete\ncall setline(1, words)\ncall search('2500x')\nnormal! magggqG";
    leaves(script, "[long[0] == getline(1, '$'), long[1] == getpos(\"'a\")[1:2], line('$')]", "[1, 1, 855]");
}
