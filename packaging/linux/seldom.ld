/* The code of libraries that most starts never run is kept together. The system reads a program in pieces
 * of 64 KB and more, so what lies between the functions in use would be held in memory with them. */
SECTIONS {
  .text.seldom : {
    *(.text.*zbus* .text.*zvariant* .text.*atspi* .text.*async_* .text.*serde* .text.*rmp*)
    *(.text.*wayland* .text.*smithay* .text.*sctk* .text.*wl_clipboard* .text.*calloop*)
    *(.text.*wgpu* .text.*naga* .text.*glyphon* .text.*3ash*)
    *(.text.*mlua* .text.*alacritty* .text.*crossterm* .text.*spellbook* .text.*imara* .text.*chardetng*)
    *(.text.*regex_* .text.*aho_corasick* .text.*encoding_rs* .text.*ttf_parser* .text.*3vte* .text.*3rfd*)
    *(.text.*accesskit* .text.*tracing* .text.*5image* .text.*3png* .text.*gimli* .text.*backtrace_rs*)
  }
} INSERT AFTER .text;
