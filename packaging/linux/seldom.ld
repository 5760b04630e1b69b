/* Code that most starts never run is kept together. The system reads a program in pieces of 64 KB
 * and more, so what lies between the functions in use would be held in memory with them. */
SECTIONS {
  .text.seldom : {
    *(.text.*zbus* .text.*zvariant* .text.*atspi* .text.*async_* .text.*serde* .text.*rmp*)
    *(.text.*wayland* .text.*smithay* .text.*sctk* .text.*wl_clipboard* .text.*calloop*)
    *(.text.*wgpu* .text.*naga* .text.*glyphon* .text.*3ash*)
    *(.text.*mlua* .text.*languages* .text.*6bridge* .text.*command3api* .text.*command..api*)
    *(.text.*alacritty* .text.*crossterm* .text.*vigrid3tui* .text.*8terminal* .text.*8channels* .text.*4jobs*)
    *(.text.*spell* .text.*quickfix* .text.*10completion* .text.*7session* .text.*4tags* .text.*imara*)
    *(.text.*regex_* .text.*aho_corasick* .text.*encoding_rs* .text.*ttf_parser* .text.*3vte* .text.*3rfd*)
    *(.text.*accesskit* .text.*dark_mode* .text.*tracing* .text.*5image* .text.*3png* .text.*gimli* .text.*backtrace_rs*)
    *(.text.*function6plugin* .text.*function7testing* .text.*function7editing* .text.*function6buffer*)
    *(.text.*2ex4text* .text.*2ex9workspace* .text.*2ex4help* .text.*printing* .text.*engine6indent* .text.*7journal*)
  }
} INSERT AFTER .text;
