//! Typing, saving and what shows, with each painter.

use crate::desktop::Desktop;

const MARK: u32 = 0xfe01fd;
const ACCENT: u32 = 0x13795b;

fn types_shows_and_saves(renderer: &str) {
    let vimrc = "set hlsearch\nhighlight Search guibg=#fe01fd guifg=#000000\nlet @/ = 'needle'";
    let desktop = Desktop::editing("hay\n", vimrc, &["--renderer", renderer]);
    assert_eq!(desktop.picture().count(MARK), 0);
    desktop.types("A needle, ");
    desktop.xdotool("key ctrl+k");
    desktop.types("U:ber!");
    // Six cells of 9 by 18 pixels, less the letters on them.
    desktop.expect_picture("the match", |picture| (500..6 * 9 * 18 - 50).contains(&picture.count(MARK)));
    desktop.xdotool("key Escape");
    desktop.types(":w\r");
    desktop.expect_file("text", "hay needle, Über!\n");
    assert!(
        desktop
            .value("trim(execute('version'))->split('\\n')[-1]")
            .starts_with(&format!("Renderer: {renderer}"))
    );
}

#[test]
fn the_cpu_painter_shows_what_is_typed() {
    types_shows_and_saves("cpu");
}

#[test]
fn the_gpu_painter_shows_what_is_typed() {
    types_shows_and_saves("gpu");
}

/// No channel of any pixel differs by more than 4 in 255.
#[test]
fn the_painters_agree_on_a_frame_with_all_the_chrome() {
    let [cpu, gpu] = ["cpu", "gpu"].map(|renderer| {
        let vimrc = "set showtabline=2 guioptions+=bl hlsearch\nhighlight Search gui=undercurl,bold guisp=red\nlet @/ = 'e'";
        let desktop = Desktop::editing("e\u{301} 日本 ┌─╮ ▒ \u{e0b0} text\n", vimrc, &["--renderer", renderer]);
        desktop.xdotool("mousemove 0 899 key alt+f");
        desktop.expect_picture("the File menu", |picture| picture.count(ACCENT) > 1000);
        desktop.picture()
    });
    assert_eq!((cpu.width, cpu.height), (gpu.width, gpu.height));
    let channels = |picture: &crate::desktop::Picture| {
        picture.pixels.iter().flat_map(|pixel| pixel.to_le_bytes()).collect::<Vec<u8>>()
    };
    let worst = channels(&cpu).into_iter().zip(channels(&gpu)).map(|(a, b)| a.abs_diff(b)).max();
    assert!(worst <= Some(4), "{worst:?}");
}

#[test]
fn a_font_changes_at_once_and_a_bad_one_is_refused() {
    let desktop = Desktop::editing("", "", &[]);
    let before = desktop.picture().width;
    desktop.types(":set guifont=DejaVu\\ Sans\\ Mono\\ 14\r");
    desktop.expect_picture("cells of 11 pixels", |picture| picture.width == before + 80 * 2);
    desktop.types(":silent! set guifont=Nowhere\\ 9\r");
    assert_eq!(
        desktop.value("v:errmsg[:3] .. ' ' .. &guifont .. ' ' .. &columns"),
        "E596 DejaVu Sans Mono 14 80"
    );
}

#[test]
fn the_grid_follows_the_window() {
    let desktop =
        Desktop::editing("", "autocmd VimResized * call writefile([&columns .. 'x' .. &lines], 'size')", &[]);
    let picture = desktop.picture();
    desktop.xdotool(&format!(
        "windowsize {} {} {}",
        desktop.window,
        picture.width + 10 * 9,
        picture.height - 4 * 18
    ));
    desktop.expect_file("size", "90x20\n");
}
